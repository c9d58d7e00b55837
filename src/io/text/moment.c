#include "io/text/moment.h"

#include <string.h>
#include <strings.h>
#include <time.h>

#define DIGITS "0123456789"

/* One or two digits. */
static bool take_field(const char **at, int32_t *field)
{
    const size_t length = strspn(*at, DIGITS);
    if (length < 1 || length > 2)
        return false;
    for (*field = 0; **at >= '0' && **at <= '9'; ++*at)
        *field = 10 * *field + (**at - '0');
    return true;
}

static bool take_sixtieths(const char **at, int32_t *field)
{
    return *(*at)++ == ':' && take_field(at, field) && *field < 60;
}

static bool is_zone(const char *text)
{
    if (*text == '+' || *text == '-')
        return text[1] && !text[1 + strspn(text + 1, DIGITS ":")];
    return !*text || strcmp(text, "Z") == 0 || strcmp(text, "UTC") == 0;
}

static bool read_clock(const char *at, int32_t *seconds)
{
    int32_t hour, minute, second = 0;
    if (!take_field(&at, &hour) || !take_sixtieths(&at, &minute) ||
        (*at == ':' && !take_sixtieths(&at, &second)))
        return false;
    if (*at == '.')
        at += 1 + strspn(at + 1, DIGITS);
    at += *at == ' ';
    const bool afternoon = strcasecmp(at, "pm") == 0;
    const bool half_day = afternoon || strcasecmp(at, "am") == 0;
    *seconds = ((half_day ? hour % 12 + 12 * afternoon : hour) * 60 + minute) * 60 + second;
    return half_day ? hour <= 12 : is_zone(at);
}

bool moment_read(const char *text, struct moment *moment)
{
    *moment = (struct moment){0};
    if (strspn(text, DIGITS) != 4)
        return read_clock(text, &moment->seconds);
    struct tm date = {0};
    const char *rest = strptime(text, text[4] == '/' ? "%Y/%m/%d" : "%Y-%m-%d", &date);
    if (!rest)
        return false;
    *moment = (struct moment){true, timegm(&date) / SECONDS_PER_DAY, 0};
    return !*rest || ((*rest == 'T' || *rest == ' ') && read_clock(rest + 1, &moment->seconds));
}
