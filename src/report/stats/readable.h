/* Numbers and names for people to read. Files for programs get number_text() and whole ids.
 * Use each as `readable(x).text` within one call. NaN reads as a dash. */
#ifndef DMCLP_REPORT_STATS_READABLE_H
#define DMCLP_REPORT_STATS_READABLE_H

#include "model/labels.h"
#include "report/stats/statistics.h"

#include <stdbool.h>

struct phrase {
    char text[480];
};

struct phrase phrase(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* The separator is left out while the list is empty. */
void phrase_append(struct phrase *list, const char *separator, const char *item);

/* With commas between thousands, and six digits unless the whole part has more. */
struct phrase readable(double value);
struct phrase readable_mean(double value); /* one decimal from 100 up, so that a column lines up */
struct phrase readable_count(int64_t count, const char *noun); /* "1 site", "1,200 sites" */
struct phrase readable_seconds(double seconds);                /* "35 ms", "12.5 s", "3.2 h" */

/* A time, with a mark if a limit cut off any of the solves that it is made of. */
#define CUT_OFF_MARK "*"
#define CUT_OFF_NOTE CUT_OFF_MARK " A limit cut some solves off, so finishing would take longer."
struct phrase readable_time(double seconds, bool cut_off);

/* All of nothing is 100. */
static inline double percent_of(double part, double whole)
{
    return whole > 0 ? 100 * part / whole : 100;
}

/* Rounding never turns a share into none or all. */
struct phrase readable_percent(double share);
struct phrase readable_range(struct estimate share); /* "41.9% (38.9 to 45.0)" */

/* A user's text on one line, cut to `most` characters. */
enum { LONGEST_ID = 30, LONGEST_SENTENCE = 240 };
struct phrase readable_name(const char *name, int most);

/* An interval's name, or else its number from 1. */
struct phrase readable_interval(const struct labels *names, int32_t interval);

/* The characters in UTF-8 text. */
int text_length(const char *text);

#endif
