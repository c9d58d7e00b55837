/* Formats that users have and dmclp does not read, each with the way to convert it. */
#ifndef DMCLP_IO_TEXT_FOREIGN_H
#define DMCLP_IO_TEXT_FOREIGN_H

#include "io/text/text.h"

/* Refuses a file that it knows by its name and its first bytes. The message names no place. */
dmclp_status refuse_foreign(const char *path, const char *bytes, struct error *error);

/* The path as a word of a command that a message suggests; FILE if it would need quotes. */
const char *path_in_command(const char *path);

#endif
