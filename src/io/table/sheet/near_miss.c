/* Ids that were changed on their way through a spreadsheet or a script. */
#include "io/table/sheet/sheet.h"

#include "base/array.h"
#include "base/number.h"
#include "base/unicode.h"
#include "io/text/numeral.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { KEY_BYTES = MOST_TABLE_ID_BYTES + 3 };

bool looks_gather(struct labels *looks, const struct labels *ids)
{
    /* Most ids are one word of ASCII, which looks as it is. */
    uint8_t is_plain = true;
    for (const char *at = ids->text, *end = at ? at + ids->text_size : at; at < end; at++)
        is_plain &= (uint8_t)((*at == '\0') | ((*at > ' ') & (*at < 0x7f)));
    char look[KEY_BYTES];
    for (int32_t index = 0; !is_plain && index < ids->count; index++) {
        text_as_seen(LABEL(ids, index), look, sizeof look);
        if (!labels_append(looks, look))
            return false;
    }
    int32_t repeat;
    return labels_index(looks, &repeat);
}

int32_t looks_find(const struct labels *looks, const struct labels *ids, const char *id)
{
    char look[KEY_BYTES];
    text_as_seen(id, look, sizeof look);
    const int32_t plain = labels_find(ids, look);
    return plain >= 0 ? plain : labels_find(looks, look);
}

int32_t looks_resolve(const struct labels *looks, const struct labels *ids, int32_t count,
                      const char *id)
{
    const int32_t found = labels_resolve(ids, count, id);
    return found >= 0 ? found : looks_find(looks, ids, id);
}

/* The first bytes of the combining accents, U+0300 to U+037F, in UTF-8. */
static const char ACCENT_LEADS[] = "\xcc\xcd";

/* Passes over accented letters, whether they are one character or a letter and an accent. */
static const char *skip_accented(const char *at)
{
    while (*at && ((unsigned char)*at >= 0x80 || (at[1] && strchr(ACCENT_LEADS, at[1]))))
        at++;
    return at;
}

static bool differ_in_accents(const char *a, const char *b)
{
    if (!strpbrk(a, ACCENT_LEADS) == !strpbrk(b, ACCENT_LEADS))
        return false;
    const char *const start = a;
    while (*(a = skip_accented(a)) == *(b = skip_accented(b)) && *a)
        a++, b++;
    return *a == *b && *skip_accented(start);
}

/* What all spellings of an id but those of its accents have in common. */
static void spelling_key(const char *id, char key[KEY_BYTES])
{
    const struct numeral numeral = numeral_read(id);
    if (numeral.kind == NUMERAL_SURE && fabs(numeral.value) < 1e15) {
        snprintf(key, KEY_BYTES, "%s", number_text(numeral.value).text);
        return;
    }
    text_as_seen(id, key, KEY_BYTES);
    char *out = key;
    for (const char *at = key; *at; out++) {
        /* A word processor puts U+2010 to U+2015 for '-', and U+2018 or U+2019 for "'". */
        const unsigned char last = strncmp(at, "\xe2\x80", 2) == 0 ? (unsigned char)at[2] : 0;
        const int typed = last >= 0x90 && last <= 0x95   ? '-'
                          : last == 0x98 || last == 0x99 ? '\''
                                                         : 0;
        *out = (char)(typed ? typed : *at >= 'A' && *at <= 'Z' ? *at - 'A' + 'a' : *at);
        at += typed ? strlen("\u2019") : 1;
    }
    *out = '\0';
}

static bool explain(const char *one, const char *other, struct error *remark)
{
    const char *difference = strcasecmp(one, other) == 0 ? "capitals"
                             : is_numeral(one)           ? "how the number is written"
                             : differ_in_accents(one, other)
                                 ? "how Unicode stores the accents"
                                 : "the kind of space, dash or apostrophe";
    error_write(remark, "%s and %s differ in %s, and ids are text, so write them alike",
                quoted(one).text, quoted(other).text, difference);
    return true;
}

bool are_spelled_alike(const char *one, const char *other)
{
    char keys[2][KEY_BYTES];
    spelling_key(one, keys[0]);
    spelling_key(other, keys[1]);
    return strcmp(keys[0], keys[1]) == 0 || differ_in_accents(one, other);
}

bool find_near_miss(const struct labels *ids, int32_t count, const char *unknown,
                    struct error *remark)
{
    for (int32_t index = 0; index < count; index++)
        if (strcmp(LABEL(ids, index), unknown) != 0 &&
            are_spelled_alike(LABEL(ids, index), unknown))
            return explain(unknown, LABEL(ids, index), remark);
    return false;
}

/* Each id with a combining accent costs a pass over the list, so only the first few are tried. */
bool find_two_spellings(const struct labels *ids, struct error *remark)
{
    enum { MOST_PASSES = 20 };
    struct labels keys = {0};
    char key[KEY_BYTES];
    int32_t repeat = -1, passes = 0;
    bool fits = true;
    for (int32_t index = 0; fits && index < ids->count; index++) {
        spelling_key(LABEL(ids, index), key);
        fits = labels_append(&keys, key);
    }
    bool found =
        fits && labels_index(&keys, &repeat) && repeat >= 0 &&
        explain(LABEL(ids, repeat), LABEL(ids, labels_find(&keys, LABEL(&keys, repeat))), remark);
    labels_free(&keys);
    for (int32_t index = 0; !found && index < ids->count && passes < MOST_PASSES; index++)
        if (strpbrk(LABEL(ids, index), ACCENT_LEADS)) {
            found = find_near_miss(ids, ids->count, LABEL(ids, index), remark);
            passes++;
        }
    return found;
}

struct error unknown_id(const struct labels *ids, int32_t count, const char *noun, const char *id)
{
    struct error remark;
    if (find_near_miss(ids, count, id, &remark))
        error_at(&remark, DMCLP_E_INPUT, "no %s has this id", noun);
    else
        error_write(&remark, "no %s has the id %s; their ids are like %s", noun, quoted(id).text,
                    quoted(LABEL(ids, 0)).text);
    return remark;
}

/* Matching names is slow, and a long list that has subtotals has a total at one end too. */
int32_t find_summary(const struct labels *ids)
{
    enum { IDS_AT_EACH_END = 2000 };
    for (int32_t at = 0; at < ids->count; at++)
        if (MIN(at, ids->count - at) < IDS_AT_EACH_END && name_is_summary(LABEL(ids, at)))
            return at;
    return -1;
}

dmclp_status doubt_summary(const struct sheet *sheet, const struct labels *ids,
                           const int32_t *lines, const char *noun)
{
    const int32_t at = find_summary(ids);
    if (at < 0)
        return DMCLP_OK;
    return sheet_doubt(sheet, lines[at], "totals",
                       "%s seems to hold totals, weights or the like, and to be no %s; remove it",
                       quoted(LABEL(ids, at)).text, noun);
}
