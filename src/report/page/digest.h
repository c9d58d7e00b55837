/* What one pass over many results leaves for people to read. Its size has a fixed limit. */
#ifndef DMCLP_REPORT_PAGE_DIGEST_H
#define DMCLP_REPORT_PAGE_DIGEST_H

#include "report/figure/table.h"
#include "report/stats/comparison.h"

enum notable_kind { NOTABLE_FAILED, NOTABLE_UNPROVEN, NOTABLE_SLOWEST, NOTABLE_KINDS };
enum { MOST_NOTABLE = 10, MOST_VARIANTS = MOST_METHODS };

struct notable {
    double rank; /* the largest comes first */
    struct row_stats stats;
    struct phrase choices; /* those in `stats` do not last */
};

struct digest {
    const struct run_info *run;
    struct tally all;      /* with no intervals, as its rows have no place in the grid */
    int32_t variant_count; /* those past MOST_VARIANTS count only in `all` */
    struct tally variants[MOST_VARIANTS];
    struct notable_rows {
        int count;
        struct notable items[MOST_NOTABLE];
    } notables[NOTABLE_KINDS];
    struct comparison comparison; /* of the variants, with their names; its memory serves all */
    struct table groups;          /* a row for each combination of the swept values */
    int64_t group_count, most_groups;
    enum timer timer;                 /* the CPU's, unless some row lacks it */
    struct phrase foresight, empties; /* what a reader must know of the figures, or empty */
    struct phrase proviso;            /* follows the word "coverage", as " with foresight" does */

    struct outcome_figures figures[MOST_VARIANTS]; /* of the current instance */
    int32_t figure_count;
    stats_visitor *also;
    void *user;
};

/* Reads all chosen rows, and shows each to `also` unless that is NULL. Call digest_free even after
 * a failure. */
dmclp_status digest_read(struct digest *digest, struct reading *reading, int64_t most_groups,
                         stats_visitor *also, void *user, struct error *error);
void digest_free(struct digest *digest);

/* "CPU time", or "wall time". */
const char *digest_time_name(const struct digest *digest);

/* For an axis. A figure may be saved by itself, so these say all that it assumes. */
struct phrase digest_coverage_label(const struct digest *digest);
const char *digest_time_label(const struct digest *digest);

/* Compares the solver options that the sweep file lists. */
void digest_variants(struct table *table, const struct digest *digest);

void digest_notables(struct table *table, const struct digest *digest, enum notable_kind kind);

#endif
