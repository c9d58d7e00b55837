/* Formats that users have and dmclp does not read, each with the way to convert it. */
#ifndef DMCLP_IO_TEXT_FOREIGN_H
#define DMCLP_IO_TEXT_FOREIGN_H

#include "io/text/text.h"

/* Each refuses a file that it knows. The first looks at the bytes as they were read, and the second
 * at decoded text. The message does not name the place. */
dmclp_status refuse_foreign_bytes(const char *path, const struct text *bytes, struct error *error);
dmclp_status refuse_foreign_text(const char *path, const struct text *text, struct error *error);

/* The path as a word of a command that a message suggests; FILE if it would need quotes. */
const char *path_in_command(const char *path);

#endif
