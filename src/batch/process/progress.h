/* Progress of long work, on standard error: a bar with the time left on a terminal, and now and
 * then a plain line in a log. Short work shows nothing. One thread uses it. */
#ifndef DMCLP_BATCH_PROCESS_PROGRESS_H
#define DMCLP_BATCH_PROCESS_PROGRESS_H

#include <stdbool.h>
#include <stdint.h>

#define MOST_LINE_PERIOD 600.0 /* seconds */

struct progress {
    const char *what;
    int64_t first, total;
    double started, next_shown;
    bool terminal, bar_visible;
};

/* `what` is like "instances solved". `done` counts those that an earlier run finished. */
struct progress progress_start(const char *what, int64_t done, int64_t total);

/* Cheap enough to call for every item. */
void progress_update(struct progress *progress, int64_t done);

/* Takes the bar away. Call it at the end, and before printing anything else. */
void progress_clear(struct progress *progress);

/* What another thread starts a line with, to take the bar away. */
const char *progress_eraser(void);

struct duration_text {
    char text[32];
};

/* Such as "0.25 s", "3 min 20 s" or "2 h 05 min". */
struct duration_text duration_text(double seconds);

#endif
