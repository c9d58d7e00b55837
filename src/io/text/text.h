/* Text files as editors and spreadsheets save them, turned into UTF-8. */
#ifndef DMCLP_IO_TEXT_TEXT_H
#define DMCLP_IO_TEXT_TEXT_H

#include "base/error.h"
#include "base/unicode.h"

#include <stddef.h>

#define NO_BREAK_SPACE "\xc2\xa0"
#define BYTE_ORDER_MARK "\xef\xbb\xbf"

/* UTF-8 with no byte-order mark, and no NUL but the one that closes it. free() the bytes. */
struct text {
    char *bytes;
    size_t size;
    const char *encoding; /* what it was converted from, or NULL */
};

/* Reads a file or pipe of at most `most_bytes` in UTF-8, UTF-16 or Windows-1252 (which includes
 * Latin-1). Line ends stay as they are. On failure there is nothing to free. */
dmclp_status text_read(const char *path, size_t most_bytes, struct text *text, struct error *error);

/* Cuts off the line at *cursor, which may end in LF, CRLF or CR, and moves on. NULL at the end. */
char *text_next_line(char **cursor);

/* Returns the status. A failure's message gains the file's name, and the line unless that is 0. */
static inline dmclp_status text_locate(dmclp_status status, const char *path, int32_t line,
                                       struct error *error)
{
    return error_at(error, status, line > 0 ? "%s:%d" : "%s", path, line);
}

#define text_error(error, path, line, ...)                                                         \
    text_locate(error_set(error, DMCLP_E_INPUT, __VA_ARGS__), path, line, error)

/* Refuses a file that it knows by its name and its first bytes. The message names no place. */
dmclp_status refuse_foreign(const char *path, const char *bytes, struct error *error);

/* The path as a word of a command that a message suggests; FILE if it would need quotes. */
const char *path_in_command(const char *path);

#endif
