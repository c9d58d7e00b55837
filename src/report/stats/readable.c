#include "report/stats/readable.h"

#include "base/array.h"
#include "base/quoted.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct phrase phrase(const char *format, ...)
{
    struct phrase out;
    va_list values;
    va_start(values, format);
    vsnprintf(out.text, sizeof out.text, format, values);
    va_end(values);
    return out;
}

void phrase_append(struct phrase *list, const char *separator, const char *item)
{
    *list = phrase("%s%s%s", list->text, list->text[0] ? separator : "", item);
}

struct phrase readable(double value)
{
    if (isnan(value))
        return phrase("-");
    const bool wide = fabs(value) >= 99999.5 && fabs(value) < 1e16;
    const struct phrase plain = phrase(wide ? "%.0f" : "%.6g", value + 0.0);
    const char *from = plain.text, *whole_end = from + strspn(from, "-0123456789");
    struct phrase out = {""};
    for (char *to = out.text; *from; from++) {
        *to++ = *from;
        if (*from != '-' && whole_end - from > 1 && (whole_end - from) % 3 == 1)
            *to++ = ',';
    }
    return out;
}

struct phrase readable_mean(double value)
{
    if (!(fabs(value) >= 100 && fabs(value) < 99999.5))
        return readable(value);
    const long long tenths = llround(10 * value);
    return phrase("%s.%lld", readable(trunc((double)tenths / 10)).text, llabs(tenths % 10));
}

struct phrase readable_count(int64_t count, const char *noun)
{
    return phrase("%s %s%s", readable((double)count).text, noun, plural(count));
}

struct phrase readable_seconds(double seconds)
{
    if (isnan(seconds))
        return phrase("-");
    if (seconds > 0 && seconds < 0.9995e-3)
        return phrase("%.3g \u00b5s", 1e6 * seconds);
    if (seconds > 0 && seconds < 0.9995)
        return phrase("%.3g ms", 1000 * seconds);
    if (seconds < 600)
        return phrase("%.3g s", seconds);
    return seconds < 36000 ? phrase("%.3g min", seconds / 60)
                           : phrase("%s h", readable(round(seconds / 360) / 10).text);
}

struct phrase readable_time(double seconds, bool cut_off)
{
    return phrase("%s%s", readable_seconds(seconds).text,
                  cut_off && !isnan(seconds) ? CUT_OFF_MARK : "");
}

static struct phrase share_digits(double share)
{
    const double margin = MIN(fabs(share), fabs(100 - share));
    if (margin < 1e-9 || margin >= 0.095)
        return phrase("%.1f", margin < 1e-9 ? fabs(share) : share);
    return phrase("%.*f", (int)ceil(-log10(margin)), share);
}

struct phrase readable_percent(double share)
{
    return isnan(share) ? phrase("-") : phrase("%s%%", share_digits(share).text);
}

struct phrase readable_range(struct estimate share)
{
    if (isnan(share.low))
        return readable_percent(share.value);
    return phrase("%s (%s to %s)", readable_percent(share.value).text, share_digits(share.low).text,
                  share_digits(share.high).text);
}

static bool starts_character(char byte)
{
    return ((unsigned char)byte & 0xc0) != 0x80;
}

struct phrase readable_name(const char *name, int most)
{
    const bool cut = text_length(name) > most;
    struct phrase out = {""};
    size_t size = 0;
    for (int length = 0; name[size] && size < sizeof out.text - sizeof "..."; size++) {
        if (starts_character(name[size]) && ++length > most - 3 * cut)
            break;
        out.text[size] = (char)((unsigned char)name[size] < ' ' ? ' ' : name[size]);
    }
    if (name[size])
        memcpy(out.text + size, "...", sizeof "...");
    return out;
}

struct phrase readable_interval(const struct labels *names, int32_t interval)
{
    return interval < names->count ? readable_name(LABEL(names, interval), LONGEST_ID)
                                   : phrase("%d", interval + 1);
}

int text_length(const char *text)
{
    int length = 0;
    for (; *text; text++)
        length += starts_character(*text);
    return length;
}
