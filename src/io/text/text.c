#include "io/text/text.h"

#include "base/array.h"
#include "io/text/foreign.h"
#include "model/size.h"

#include <errno.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { SPARE_BYTES = 4096, REPLACEMENT_CHARACTER = 0xfffd };

static char *put_utf8(char *out, uint32_t code)
{
    static const unsigned char lead[] = {0, 0xc0, 0xe0, 0xf0};
    int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(lead[more] | code >> 6 * more);
    while (more-- > 0)
        *out++ = (char)(0x80 | (code >> 6 * more & 0x3f));
    return out;
}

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

/* Valid UTF-8 sequences are kept, since a file that was pasted together may hold both encodings. */
static char *from_windows_1252(const struct text *text, char *out)
{
    static const uint16_t from_0x80[] = {
        0x20ac, 0x81,   0x201a, 0x192,  0x201e, 0x2026, 0x2020, 0x2021, 0x2c6,  0x2030, 0x160,
        0x2039, 0x152,  0x8d,   0x17d,  0x8f,   0x90,   0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x2dc,  0x2122, 0x161,  0x203a, 0x153,  0x9d,   0x17e,  0x178};
    for (size_t at = 0; at < text->size;) {
        const unsigned char byte = (unsigned char)text->bytes[at];
        const int length = utf8_length(text->bytes + at);
        out = length > 0 ? mempcpy(out, text->bytes + at, length)
                         : put_utf8(out, byte < 0xa0 ? from_0x80[byte - 0x80] : byte);
        at += MAX(length, 1);
    }
    return out;
}

static uint32_t utf16_unit(const struct text *text, size_t at, bool big_endian)
{
    const unsigned char *bytes = (const unsigned char *)text->bytes + at;
    return at + 2 <= text->size ? (uint32_t)bytes[!big_endian] << 8 | bytes[big_endian] : 0;
}

static char *from_utf16(const struct text *text, bool big_endian, char *out)
{
    for (size_t at = 0; at < text->size; at += 2) {
        uint32_t code = utf16_unit(text, at, big_endian);
        const uint32_t next = utf16_unit(text, at + 2, big_endian);
        if ((code & 0xfc00) == 0xd800 && (next & 0xfc00) == 0xdc00) {
            code = 0x10000 + ((code & 0x3ff) << 10 | (next & 0x3ff));
            at += 2;
        } else if ((code & 0xf800) == 0xd800)
            code = REPLACEMENT_CHARACTER;
        out = put_utf8(out, code);
    }
    return out;
}

/* By its byte-order mark, or else by two ASCII characters at the start. */
static bool is_utf16(const struct text *text, bool big_endian)
{
    const uint32_t first = utf16_unit(text, 0, big_endian),
                   second = utf16_unit(text, 2, big_endian);
    return first == 0xfeff || (first > 0 && first < 0x80 && second > 0 && second < 0x80);
}

static bool convert_to_utf8(struct text *text)
{
    const bool big_endian = is_utf16(text, true), wide = big_endian || is_utf16(text, false);
    if (!wide && is_utf8(text))
        return true;
    char *bytes = array_new(text->size + 1, 3);
    if (!bytes)
        return false;
    const char *end = wide ? from_utf16(text, big_endian, bytes) : from_windows_1252(text, bytes);
    free(text->bytes);
    *text = (struct text){bytes, end - bytes, wide ? "UTF-16" : "Windows-1252"};
    return true;
}

static dmclp_status decode(const char *path, struct text *text, struct error *error)
{
    static const char mark[] = "\xef\xbb\xbf";
    TRY(refuse_foreign_bytes(path, text, error));
    if (!convert_to_utf8(text))
        return error_memory(error);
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
