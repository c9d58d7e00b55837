/* Writes JSON on one line. It is valid whatever the text, and safe inside an HTML script element.
 * Each call takes the member's key, or NULL inside an array and at the top. The caller checks the
 * stream for errors at the end. */
#ifndef DMCLP_IO_TEXT_JSON_WRITE_H
#define DMCLP_IO_TEXT_JSON_WRITE_H

#include "model/labels.h"

#include <stdio.h>

/* Start with `{.file = stdout}`. It places the commas. */
struct json_writer {
    FILE *file;
    bool after_value;
};

void json_begin_object(struct json_writer *writer, const char *key);
void json_end_object(struct json_writer *writer);
void json_begin_array(struct json_writer *writer, const char *key);
void json_end_array(struct json_writer *writer);

/* NULL, NaN and infinity are written as null. */
void json_text(struct json_writer *writer, const char *key, const char *text);
void json_number(struct json_writer *writer, const char *key, double number);
void json_whole(struct json_writer *writer, const char *key, int64_t number);

/* An array of ids, as strings. */
void json_ids(struct json_writer *writer, const char *key, const struct labels *labels,
              const int32_t *indices, int32_t count);

/* Ends the line after a value at the top; another may follow. */
void json_end_line(struct json_writer *writer);

#endif
