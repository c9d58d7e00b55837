#include "io/text/text.h"

#include "base/array.h"
#include "model/size.h"

#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { SPARE_BYTES = 4096 };

/* UTF-16 shows in its byte-order mark, or in a zero byte beside the first character. NULL stands
 * for UTF-8. What is partly UTF-8 is no Windows-1252, where that part would read as other ids. */
static dmclp_status find_encoding(struct text *text, struct error *error)
{
    const char *start = text->bytes;
    const bool is_little = text->size >= 2 && (memcmp(start, "\xff\xfe", 2) == 0 || !start[1]);
    const bool is_big = text->size >= 2 && (memcmp(start, "\xfe\xff", 2) == 0 || !start[0]);
    text->encoding = is_little == is_big ? NULL : is_little ? "UTF-16LE" : "UTF-16BE";
    size_t wide = 0, foreign = 0; /* a byte of each kind, from 1 */
    for (size_t at = 0, length; !text->encoding && at < text->size; at += MAX(length, 1)) {
        uint64_t word = UINT64_MAX;
        if (at + sizeof word <= text->size)
            memcpy(&word, start + at, sizeof word);
        length = word & 0x8080808080808080U ? (size_t)utf8_length(start + at) : sizeof word;
        foreign = length == 0 ? at + 1 : foreign;
        /* Windows-1252 has such pairs too, where a space or a quote follows an accented capital. */
        wide = length > 1 && length < sizeof word && (length > 2 || start[at] <= '\xc5') ? at + 1
                                                                                         : wide;
    }
    if (wide && foreign)
        return error_set(error, DMCLP_E_INPUT,
                         "this mixes UTF-8, as at byte %zu, with another encoding, as at byte %zu; "
                         "save all its parts as UTF-8",
                         wide, foreign);
    text->encoding = foreign ? "Windows-1252" : text->encoding;
    return DMCLP_OK;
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
    TRY(refuse_foreign(path, text->bytes, error));
    TRY(find_encoding(text, error));
    if (text->encoding)
        TRY(convert_to_utf8(text, text->encoding, error));
    if (strlen(text->bytes) < text->size)
        return error_set(error, DMCLP_E_INPUT,
                         "this is not text, as it holds a zero byte; save it as UTF-8");
    size_t skip = 0;
    while (strncmp(text->bytes + skip, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)) == 0)
        skip += strlen(BYTE_ORDER_MARK);
    text->size -= skip;
    if (skip > 0)
        memmove(text->bytes, text->bytes + skip, text->size + 1);
    /* DOS tools end a file with Ctrl-Z. */
    if (text->size > 0 && text->bytes[text->size - 1] == '\x1a')
        text->bytes[--text->size] = '\0';
    return DMCLP_OK;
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
        free(text->bytes);
        *text = (struct text){0};
    }
    return text_locate(status, path, 0, error);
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
