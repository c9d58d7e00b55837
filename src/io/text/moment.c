#include "io/text/moment.h"

#include "base/array.h"
#include "base/unicode.h"
#include "io/text/numeral.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

/* A fraction of a second, and then Z, UTC, +02:00 or nothing. */
static bool read_zone(const char *at, struct moment *moment)
{
    at += *at == '.' ? 1 + strspn(at + 1, DIGITS) : 0;
    at += *at == ' ';
    moment->has_offset = *at != '\0';
    at += strncmp(at, "UTC", 3) == 0 ? 3 : 0;
    struct tm zone = {0};
    at = *at ? strptime(at, "%z", &zone) : at;
    moment->offset = (int32_t)zone.tm_gmtoff;
    return at && !*at;
}

static bool read_clock(const char *text, struct moment *moment)
{
    static const char *const formats[] = {"%I:%M:%S %p", "%I:%M %p", "%I %p", "%H:%M:%S", "%H:%M"};
    /* strptime knows no hour past 23. */
    const long late = strspn(text, DIGITS) == 2 && text[2] == ':' ? strtol(text, NULL, 10) : 0;
    for (size_t at = 0; at < COUNT_OF(formats); at++) {
        struct tm clock = {.tm_hour = (int)late};
        const int skip = late > 23 ? 2 : 0;
        const char *rest = strptime(text + skip, formats[at] + skip, &clock);
        moment->seconds = (clock.tm_hour * 60 + clock.tm_min) * 60 + clock.tm_sec;
        if (rest && !(skip && strchr(formats[at], 'p')) && read_zone(rest, moment))
            return true;
    }
    return false;
}

static bool read_date(const char *text, const char *format, struct moment *moment)
{
    struct tm date = {.tm_mday = 1};
    const char *rest = strptime(text, format, &date);
    const int day_of_month = date.tm_mday;
    *moment = (struct moment){.has_date = true, .day = timegm(&date) / SECONDS_PER_DAY};
    /* %Y takes the 5 of 5/6/24 for a year, and timegm turns 31 April into 1 May. */
    if (!rest || date.tm_year < 0 || date.tm_mday != day_of_month)
        return false;
    const size_t gap = strspn(rest, "T ,");
    return !*rest || (gap > 0 && read_clock(rest + gap, moment));
}

bool moment_read(const char *text, bool month_first, struct moment *moment)
{
    static const char *const by_order[2][4] = {{"%d/%m/%y", "%d/%m/%Y", "%d-%m-%y", "%d-%m-%Y"},
                                               {"%m/%d/%y", "%m/%d/%Y", "%m-%d-%y", "%m-%d-%Y"}};
    static const char *const sure[] = {"%Y-%m-%d", "%Y/%m/%d", "%d.%m.%y", "%d.%m.%Y",
                                       "%d-%b-%y", "%d-%b-%Y", "%d %b %Y", "%b %d, %Y",
                                       "%Y-%m",    "%b %Y",    "%b-%y"};
    char plain[64];
    text_as_seen(text, plain, sizeof plain);
    for (size_t at = 0; at < COUNT_OF(sure); at++)
        if (read_date(plain, sure[at], moment))
            return true;
    for (size_t at = 0; at < COUNT_OF(*by_order); at++)
        if (read_date(plain, by_order[month_first][at], moment))
            return true;
    *moment = (struct moment){0};
    return read_clock(plain, moment);
}
