/* A time of day, a date, or both: 8:00, 25:10:00, 8:00 PM, 13 May 2024, 5/13/24 8:00 or
 * 2024-05-13T08:00:00Z. */
#ifndef DMCLP_IO_TEXT_MOMENT_H
#define DMCLP_IO_TEXT_MOMENT_H

#include <stdbool.h>
#include <stdint.h>

enum { SECONDS_PER_DAY = 86400 };

struct moment {
    bool has_date, has_offset;
    int64_t day;     /* from 1970, or 0 without a date */
    int32_t seconds; /* from the day's start, on the local clock; timetables go on past 24:00 */
    int32_t offset;  /* of that clock from UTC, in seconds */
};

/* The whole text must be a moment. `month_first` says what 5/6/2024 is. */
bool moment_read(const char *text, bool month_first, struct moment *moment);

#endif
