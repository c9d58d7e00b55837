#include "io/table/near_miss.h"

#include "base/quoted.h"
#include "io/text/numeral.h"

#include <math.h>
#include <string.h>
#include <strings.h>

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

static bool is_same_number(const char *text, struct numeral numeral)
{
    if (numeral.kind != NUMERAL_SURE || fabs(numeral.value) >= 1e15)
        return false;
    const struct numeral other = numeral_read(text);
    return other.kind == NUMERAL_SURE && other.value == numeral.value;
}

bool find_near_miss(const struct labels *ids, int32_t count, const char *unknown,
                    struct error *remark)
{
    const struct numeral numeral = numeral_read(unknown);
    for (int32_t index = 0; index < count; index++) {
        const char *id = LABEL(ids, index);
        const char *difference = strcasecmp(id, unknown) == 0     ? "capitals"
                                 : is_same_number(id, numeral)    ? "how the number is written"
                                 : differ_in_accents(id, unknown) ? "how Unicode stores the accents"
                                                                  : NULL;
        if (difference) {
            error_write(remark, "%s and %s differ in %s, and ids are text, so write them alike",
                        quoted(unknown).text, quoted(id).text, difference);
            return true;
        }
    }
    return false;
}
