/* Progress of long work, on standard error: a bar with the time left on a terminal, and now and
 * then a plain line in a log. Short work shows nothing. One thread uses it. */
#ifndef DMCLP_BATCH_PROCESS_PROGRESS_H
#define DMCLP_BATCH_PROCESS_PROGRESS_H

#include "model/partition.h"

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

/* The lines that follow one long solve's plan, bound, gap and nodes. Any thread may print them. */
struct solve_log {
    int64_t instance; /* or -1 if there is only one */
    double started, next_shown;
};

struct solve_log solve_log_start(int64_t rows, int64_t instance, double now);
/* `work_left` is the search's forecast, if it is above 0. */
void solve_log_update(struct solve_log *log, const struct unit *unit,
                      const struct interval_result *so_far, double work_left);

/* `cause` may be NULL. */
void solve_warn(int64_t instance, const struct unit *unit, const char *text, const char *cause);

struct duration_text {
    char text[32];
};

/* Such as "0.25 s", "3 min 20 s" or "2 h 05 min". */
struct duration_text duration_text(double seconds);

#endif
