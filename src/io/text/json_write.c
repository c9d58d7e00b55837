#include "io/text/json_write.h"

#include "base/array.h"
#include "base/number.h"
#include "io/text/text.h"

#include <inttypes.h>
#include <math.h>

/* A byte that is not UTF-8 is taken for Latin-1. */
static void write_string(FILE *file, const char *text)
{
    fputc('"', file);
    while (*text) {
        const unsigned char byte = (unsigned char)*text;
        const int length = utf8_length(text);
        if (byte == '"' || byte == '\\')
            fprintf(file, "\\%c", byte);
        else if (length == 0 || byte < ' ' || byte == '<' || byte == '\x7f')
            fprintf(file, "\\u%04x", byte);
        else
            fwrite(text, 1, length, file);
        text += MAX(length, 1);
    }
    fputc('"', file);
}

static void start_value(struct json_writer *writer, const char *key)
{
    if (writer->after_value)
        fputs(", ", writer->file);
    if (key) {
        write_string(writer->file, key);
        fputs(": ", writer->file);
    }
    writer->after_value = true;
}

static void begin(struct json_writer *writer, const char *key, char bracket)
{
    start_value(writer, key);
    fputc(bracket, writer->file);
    writer->after_value = false;
}

static void end(struct json_writer *writer, char bracket)
{
    fputc(bracket, writer->file);
    writer->after_value = true;
}

void json_begin_object(struct json_writer *writer, const char *key)
{
    begin(writer, key, '{');
}

void json_end_object(struct json_writer *writer)
{
    end(writer, '}');
}

void json_begin_array(struct json_writer *writer, const char *key)
{
    begin(writer, key, '[');
}

void json_end_array(struct json_writer *writer)
{
    end(writer, ']');
}

void json_text(struct json_writer *writer, const char *key, const char *text)
{
    start_value(writer, key);
    if (text)
        write_string(writer->file, text);
    else
        fputs("null", writer->file);
}

void json_number(struct json_writer *writer, const char *key, double number)
{
    start_value(writer, key);
    fputs(isfinite(number) ? number_text(number).text : "null", writer->file);
}

void json_whole(struct json_writer *writer, const char *key, int64_t number)
{
    start_value(writer, key);
    fprintf(writer->file, "%" PRId64, number);
}

void json_ids(struct json_writer *writer, const char *key, const struct labels *labels,
              const int32_t *indices, int32_t count)
{
    json_begin_array(writer, key);
    for (int32_t at = 0; at < count; at++)
        json_text(writer, NULL, LABEL(labels, indices[at]));
    json_end_array(writer);
}

void json_end_line(struct json_writer *writer)
{
    fputc('\n', writer->file);
    writer->after_value = false;
}
