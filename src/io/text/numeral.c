#include "io/text/numeral.h"

#include "base/array.h"
#include "base/number.h"
#include "base/unicode.h"

#include <string.h>
#include <strings.h>

enum { MOST_NUMERAL_BYTES = 400, GROUP = 3, MOST_EXACT_DIGITS = 15 };

/* The usual case: a few digits with at most one mark. Both the digits and the power of ten are
 * exact doubles, so their quotient is correctly rounded, just as strtod's result is. */
static bool read_short(const char *text, struct numeral *numeral)
{
    static const double powers[] = {1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                    1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
    const char *const first = text + (*text == '-' || *text == '+'), *at = first;
    uint64_t digits = 0;
    for (; *at >= '0' && *at <= '9'; at++)
        digits = 10 * digits + (*at - '0');
    const long before = at - first;
    long after = 0;
    const char mark = *at;
    if (mark == '.' || mark == ',')
        for (at++; *at >= '0' && *at <= '9'; at++, after++)
            digits = 10 * digits + (*at - '0');
    if (*at != '\0' || before + after == 0 || before + after > MOST_EXACT_DIGITS)
        return false;
    const bool ambiguous = after == GROUP && before >= 1 && before <= GROUP && *first != '0';
    const double whole = (double)(*text == '-' ? -(int64_t)digits : (int64_t)digits);
    *numeral = (struct numeral){ambiguous ? NUMERAL_AMBIGUOUS : NUMERAL_SURE, whole / powers[after],
                                whole, mark, 0};
    return true;
}

/* Copies the text without the blanks around it, and with typographic characters made plain. */
static bool simplify(const char *text, char plain[MOST_NUMERAL_BYTES])
{
    text_as_seen(text, plain, MOST_NUMERAL_BYTES);
    const bool fits = strlen(plain) + 2 < MOST_NUMERAL_BYTES;
    for (char *at = plain; (at = strchr(at, *"\u2019")); at++)
        if (strncmp(at, "\u2019", 3) == 0 || strncmp(at, "\u2212", 3) == 0) {
            *at = strncmp(at, "\u2019", 3) == 0 ? '\'' : '-';
            memmove(at + 1, at + 3, strlen(at + 3) + 1);
        }
    return fits;
}

/* Takes out marks that surely group thousands, and returns which they were, or 0. */
static char remove_groups(char *digits)
{
    const size_t before = strspn(digits, DIGITS);
    const char mark = digits[before];
    if (before < 1 || before > GROUP || *digits == '0' || mark == '\0' || !strchr(".,' ", mark))
        return 0;
    const char *end = digits + before;
    int groups = 0;
    for (; *end == mark && strspn(end + 1, DIGITS) == GROUP; end += 1 + GROUP)
        groups++;
    const bool has_decimals = (*end == '.' || *end == ',') && *end != mark;
    const bool needs_proof = mark == '.' || mark == ',';
    if (groups == 0 || *end == mark || (needs_proof && groups == 1 && !has_decimals))
        return 0;
    char *out = digits;
    for (const char *at = digits; *at; at++)
        if (at >= end || *at != mark)
            *out++ = *at;
    *out = '\0';
    return mark;
}

struct numeral numeral_read(const char *text)
{
    static const char *const missing[] = {"",     "na",   "n/a", "#n/a", "<na>",     "nan", "-nan",
                                          "null", "none", "inf", "+inf", "infinity", "\\n"};
    struct numeral numeral = {NUMERAL_TEXT, 0, 0, 0, 0};
    char plain[MOST_NUMERAL_BYTES];
    if (read_short(text, &numeral) || !simplify(text, plain) || read_short(plain, &numeral))
        return numeral;
    numeral.group_mark = remove_groups(plain + (*plain == '-' || *plain == '+'));
    char *mark = strpbrk(plain, ".,");
    if (mark) {
        numeral.decimal_mark = *mark;
        *mark = '.';
    }
    if (parse_number(plain, &numeral.value))
        numeral.kind = NUMERAL_SURE;
    for (size_t at = 0; numeral.kind == NUMERAL_TEXT && at < COUNT_OF(missing); at++)
        if (strcasecmp(plain, missing[at]) == 0)
            numeral.kind = NUMERAL_MISSING;
    return numeral;
}
