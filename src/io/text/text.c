#include "io/text/text.h"

#include "base/array.h"
#include "io/text/foreign.h"
#include "model/size.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { SPARE_BYTES = 4096 };

static bool is_utf8(const struct text *text)
{
    for (size_t at = 0; at < text->size;) {
        uint64_t word = UINT64_MAX;
        if (at + sizeof word <= text->size)
            memcpy(&word, text->bytes + at, sizeof word);
        const size_t length =
            word & 0x8080808080808080U ? (size_t)utf8_length(text->bytes + at) : sizeof word;
        if (length == 0)
            return false;
        at += length;
    }
    return true;
}

/* UTF-16 shows in its byte-order mark, or in a zero byte beside the first character. NULL stands
 * for UTF-8. */
static const char *encoding_of(const struct text *text)
{
    const char *start = text->bytes;
    if (text->size >= 2 && (memcmp(start, "\xff\xfe", 2) == 0 || (start[0] && !start[1])))
        return "UTF-16LE";
    if (text->size >= 2 && (memcmp(start, "\xfe\xff", 2) == 0 || (!start[0] && start[1])))
        return "UTF-16BE";
    return is_utf8(text) ? NULL : "Windows-1252";
}

static dmclp_status convert_to_utf8(struct text *text, const char *encoding, struct error *error)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return error_set(error, DMCLP_E_INPUT, "this system cannot read %s; save it as UTF-8",
                         encoding);
    size_t left = text->size, room = 3 * text->size;
    char *bytes = array_new(room + 1, 1), *in = text->bytes, *out = bytes;
    if (bytes)
        iconv(converter, &in, &left, &out, &room);
    iconv_close(converter);
    if (!bytes)
        return error_memory(error);
    const size_t offset = text->size - left;
    free(text->bytes);
    *text = (struct text){bytes, out - bytes, encoding};
    if (left > 0)
        return error_set(error, DMCLP_E_INPUT,
                         "this is not text in UTF-8 or %s, from byte %zu on; save it as UTF-8",
                         encoding, offset + 1);
    return DMCLP_OK;
}

static dmclp_status decode(const char *path, struct text *text, struct error *error)
{
    static const char mark[] = "\xef\xbb\xbf";
    TRY(refuse_foreign_bytes(path, text, error));
    const char *encoding = encoding_of(text);
    if (encoding)
        TRY(convert_to_utf8(text, encoding, error));
    if (strlen(text->bytes) < text->size)
        return error_set(error, DMCLP_E_INPUT,
                         "this is not text, as it holds a zero byte; save it as UTF-8");
    size_t skip = 0;
    while (strncmp(text->bytes + skip, mark, strlen(mark)) == 0)
        skip += strlen(mark);
    text->size -= skip;
    if (skip > 0)
        memmove(text->bytes, text->bytes + skip, text->size + 1);
    /* DOS tools end a file with Ctrl-Z. */
    if (text->size > 0 && text->bytes[text->size - 1] == '\x1a')
        text->bytes[--text->size] = '\0';
    return refuse_foreign_text(path, text, error);
}

static dmclp_status read_bytes(FILE *file, size_t most_bytes, struct text *text,
                               struct error *error)
{
    struct stat facts;
    size_t capacity = 0, expected = fstat(fileno(file), &facts) == 0 ? (size_t)facts.st_size : 0;
    do {
        expected = MAX(expected, text->size);
        if (expected > most_bytes)
            return error_set(error, DMCLP_E_INPUT, "the file is larger than the limit of %zu MiB",
                             most_bytes >> 20);
        /* A pipe has no size, and each round takes up to as much again as it has given. */
        TRY(size_check_memory((double)expected, error));
        if (!ARRAY_RESERVE(text->bytes, capacity, expected + SPARE_BYTES))
            return error_memory(error);
        text->size += fread(text->bytes + text->size, 1, capacity - 1 - text->size, file);
        if (ferror(file))
            return error_set(error, errno == EISDIR ? DMCLP_E_INPUT : DMCLP_E_IO,
                             "cannot read it: %s", strerror(errno));
    } while (!feof(file) || text->size > most_bytes);
    text->bytes[text->size] = '\0';
    return DMCLP_OK;
}

dmclp_status text_read(const char *path, size_t most_bytes, struct text *text, struct error *error)
{
    *text = (struct text){0};
    FILE *file = fopen(path, "rb");
    if (!file)
        return error_set(error, DMCLP_E_INPUT, "%s: cannot open it: %s", path, strerror(errno));
    dmclp_status status = read_bytes(file, most_bytes, text, error);
    fclose(file);
    if (status == DMCLP_OK)
        status = decode(path, text, error);
    if (status != DMCLP_OK) {
        error_locate(error, "%s", path);
        free(text->bytes);
        *text = (struct text){0};
    }
    return status;
}

char *text_next_line(char **cursor)
{
    char *line = *cursor, *end = line + strcspn(line, "\r\n");
    if (*line == '\0')
        return NULL;
    *cursor = end + (*end != '\0') + (end[0] == '\r' && end[1] == '\n');
    *end = '\0';
    return line;
}
