/* A result as a report sees it: the rows of the chosen instances, and their data on demand. */
#ifndef DMCLP_REPORT_STATS_READING_H
#define DMCLP_REPORT_STATS_READING_H

#include "batch/process/progress.h"
#include "batch/store/tree_file.h"
#include "io/result/results.h"
#include "io/text/selection.h"
#include "report/stats/readable.h"

#include <stdio.h>

/* Below this share of the time that was spent solving, CPU time shows that a run did not get its
 * cores. Its wall times then say more of the machine than of the program. Shorter runs are noise.
 */
#define LEAST_CPU_SHARE 0.8
#define LEAST_JUDGED_SECONDS 0.05

struct reading {
    const char *path;
    const char *moved; /* the user's --input, or NULL */
    struct results *results;
    const struct run_info *run;
    bool is_paired, has_family; /* as its sweep file says */
    struct phrase noise; /* the keys that vary scenarios which were solved one by one, or empty */
    struct selection chosen; /* empty means all */
    struct phrase caveat;    /* a warning that pages repeat, or empty */
    bool only_unproven;      /* of the chosen instances, only the rows that are not optimal */
    bool shows_progress;
    struct progress progress;
    int64_t rows_read;
    dmclp_status status;                 /* of the pass over the rows */
    double solving_seconds, cpu_seconds; /* of the chosen rows so far that have a CPU time */

    /* Opened and loaded only for those who ask, so most reports need no input. */
    struct source *source;
    const struct instance *instance;
    int64_t loaded;                    /* its number */
    const struct group_service *group; /* of a common plan, once service_load has run; or NULL */
    struct arena group_memory;

    struct arena memory;  /* for what a report takes once; it lasts until reading_close */
    struct arena scratch; /* for one interval or cell: whoever needs it resets it */
};

/* `instances` is the user's --instance, or NULL. Call reading_close even after a failure. */
dmclp_status reading_open(struct reading *reading, const char *path, const char *moved,
                          const char *instances, struct error *error);
void reading_close(struct reading *reading);

dmclp_status reading_open_source(struct reading *reading, struct error *error);

/* Loads the instance of a row that has not failed into reading->instance. For a common plan it
 * is that of source_make_typical, which has the user's own points, and never the stack. */
dmclp_status reading_load(struct reading *reading, const struct result_row *row,
                          struct error *error);

static inline bool reading_is_partial(const struct reading *reading)
{
    return reading->chosen.count > 0 || reading->only_unproven;
}

struct grid_place reading_place(const struct reading *reading, int64_t instance);

/* After a pass over the rows: that their solves did not get their cores, or else empty. */
struct phrase reading_starvation(const struct reading *reading);

bool reading_has_one_instance(const struct reading *reading);

/* Of that one instance, the row with the best plan; a failed row if none has a plan, and NULL if an
 * unfinished run has not come to it. */
dmclp_status reading_best_row(struct reading *reading, const struct result_row **row,
                              struct error *error);

/* Refuses to write a report over the result or its input. */
dmclp_status reading_check_output(const struct reading *reading, const char *path,
                                  struct error *error);

/* What writes a table or a page of a result. */
typedef dmclp_status report_writer(struct reading *reading, FILE *out, struct error *error);

/* A pass gives each chosen row, valid until the next, and then NULL. reading->status then says
 * whether it came to the end. */
void reading_start(struct reading *reading);
const struct result_row *reading_next(struct reading *reading, struct error *error);

/* A pass that hands each row to `visit`, until that fails. */
typedef dmclp_status row_visitor(void *user, const struct result_row *row, struct error *error);
dmclp_status reading_visit(struct reading *reading, row_visitor *visit, void *user,
                           struct error *error);

/* A warning of the bounds that io/result/doubt.h is about, or empty if the result has none. */
struct phrase old_proofs_warning(struct reading *reading);

/* That warning, for a result that is known to have such bounds or that only may. */
struct phrase old_proofs_text(const struct run_info *run, bool are_known);

typedef void saved_search_visitor(void *user, const struct tree_head *head);

/* Hands over the saved searches of the chosen instances, by row and interval. A finished interval
 * has none. It reads through the rows, so call it between other passes over them. */
void saved_searches_visit(const struct reading *reading, saved_search_visitor *visit, void *user);

/* A guess at the rest of one, on one core; NaN if there is none. A unit of work takes about a
 * nanosecond. */
double saved_search_seconds_left(const struct tree_head *head);

#endif
