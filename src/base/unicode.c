#include "base/unicode.h"

#include "base/array.h"

#include <stdint.h>

int utf8_length(const char *at)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char lead = (unsigned char)*at;
    if (lead < 0x80)
        return 1;
    if (lead < 0xc0 || lead > 0xf4)
        return 0;
    const int length = 2 + (lead >= 0xe0) + (lead >= 0xf0);
    uint32_t code = lead & 0x7fU >> length;
    for (int index = 1; index < length; index++) {
        if ((at[index] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (at[index] & 0x3f);
    }
    return code >= least[length] && code <= 0x10ffff && code >> 11 != 0xd800 >> 11 ? length : 0;
}

bool text_is_utf8(const char *text)
{
    for (int length; *text; text += length)
        if ((length = utf8_length(text)) == 0)
            return false;
    return true;
}

struct unseen unseen_at(const char *at)
{
    /* Unicode's white space, then its controls, soft hyphen, zero-width characters, marks of
     * direction and byte-order mark. */
    static const struct {
        uint32_t first, last;
        bool is_space;
    } ranges[] = {{'\t', '\r', true},      {' ', ' ', true},        {0xa0, 0xa0, true},
                  {0x2000, 0x200a, true},  {0x2028, 0x2029, true},  {0x202f, 0x202f, true},
                  {0x205f, 0x205f, true},  {0x3000, 0x3000, true},  {1, 0x1f, false},
                  {0x7f, 0x9f, false},     {0xad, 0xad, false},     {0x200b, 0x200f, false},
                  {0x202a, 0x202e, false}, {0x2060, 0x2069, false}, {0xfeff, 0xfeff, false}};
    if (*at > ' ' && *at < 0x7f)
        return (struct unseen){0};
    const int length = utf8_length(at);
    uint32_t code = (unsigned char)*at & (length > 1 ? 0x7fU >> length : 0x7f);
    for (int index = 1; index < length; index++)
        code = code << 6 | (at[index] & 0x3f);
    for (size_t range = 0; range < COUNT_OF(ranges); range++)
        if (code >= ranges[range].first && code <= ranges[range].last)
            return (struct unseen){length, ranges[range].is_space};
    return (struct unseen){0};
}

void text_as_seen(const char *text, char *seen, size_t size)
{
    size_t length = 0;
    bool owes_space = false;
    while (*text && length + 2 < size) {
        const struct unseen unseen = unseen_at(text);
        if (unseen.length > 0) {
            owes_space |= unseen.is_space && length > 0;
            text += unseen.length;
            continue;
        }
        if (owes_space)
            seen[length++] = ' ';
        owes_space = false;
        seen[length++] = *text++;
    }
    seen[length] = '\0';
}
