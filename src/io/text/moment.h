/* A time of day, a date, or both: 8:00, 25:10:00, 8:00 PM, 2024-05-13 or 2024-05-13T08:00:00Z. */
#ifndef DMCLP_IO_TEXT_MOMENT_H
#define DMCLP_IO_TEXT_MOMENT_H

#include <stdbool.h>
#include <stdint.h>

enum { SECONDS_PER_DAY = 86400 };

struct moment {
    bool has_date;
    int64_t day;     /* from 1970, or 0 without a date */
    int32_t seconds; /* from the day's start; timetables go on past 24:00 */
};

/* The whole text must be a moment. It is taken as the clock on the wall shows it, in any zone. */
bool moment_read(const char *text, struct moment *moment);

#endif
