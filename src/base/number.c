#include "base/number.h"

#include <errno.h>
#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* A program that calls the library may have chosen decimal commas. This is local to the thread. */
static locale_t enter_c_locale(void)
{
    return uselocale(newlocale(LC_ALL_MASK, "C", (locale_t)0));
}

static void leave_c_locale(locale_t previous)
{
    const locale_t ours = uselocale(previous);
    if (ours != previous)
        freelocale(ours);
}

bool parse_number(const char *text, double *value)
{
    if (text[strspn(text, "0123456789+-.eE")] != '\0')
        return false;
    char *end;
    const locale_t previous = enter_c_locale();
    *value = strtod(text, &end);
    leave_c_locale(previous);
    return end != text && *end == '\0' && isfinite(*value);
}

bool parse_whole(const char *text, int64_t *value)
{
    double number;
    if (!parse_number(text, &number))
        return false;
    char *end;
    errno = 0;
    *value = strtoll(text, &end, 10);
    if (*end == '\0')
        return errno == 0;
    if (number != floor(number) || fabs(number) > 0x1p53)
        return false;
    *value = (int64_t)number;
    return true;
}

struct number_text number_text(double value)
{
    struct number_text out;
    if (value == floor(value) && fabs(value) <= 0x1p53) {
        snprintf(out.text, sizeof out.text, "%lld", (long long)value);
        return out;
    }
    const locale_t previous = enter_c_locale();
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(out.text, sizeof out.text, "%.*g", digits, value);
        if (strtod(out.text, NULL) == value)
            break;
    }
    leave_c_locale(previous);
    return out;
}

bool parse_switch(const char *text, bool *value)
{
    static const char *const words[] = {"no", "yes", "false", "true", "0", "1", "off", "on", NULL};
    for (int index = 0; words[index]; index++)
        if (strcasecmp(text, words[index]) == 0) {
            *value = index % 2 == 1;
            return true;
        }
    return false;
}
