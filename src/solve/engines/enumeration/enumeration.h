/* Solves a schedule with few layouts by a dynamic programme over all of them.
 *
 * A table has an entry for each set of one size. Two layouts are at most m moves apart if they
 * share a subset with m sites fewer than the smaller one. So the best schedules up to the layouts
 * of one interval pass down to those subsets, a site at a time, and from there up to the next
 * interval's layouts. No two layouts are ever compared. */
#ifndef DMCLP_SOLVE_ENGINES_ENUMERATION_ENUMERATION_H
#define DMCLP_SOLVE_ENGINES_ENUMERATION_ENUMERATION_H

#include "solve/search/kernel.h"
#include "solve/search/tree.h"

/* What it would take. INFINITY if the tables are too large. */
double enumeration_work(const struct schedule_problem *schedule);

extern const struct engine ENUMERATION_ENGINE;
struct tree *enumeration_tree(struct search *search);

struct enumeration_kernel {
    /* For each of `count` rows of degrees, sums the digits of the points whose lack it meets, and
     * adds that to its value, times 2^shift. A row has `width` points, a multiple of LANES. */
    void (*complete)(const int32_t *degrees, int32_t count, size_t width, const int32_t *lack,
                     const uint32_t *digits, int32_t shift, int64_t *values);

    /* Raises each of `count` entries to its counterpart. */
    void (*raise)(int64_t *entries, const int64_t *others, size_t count);
};
DECLARE_KERNELS(enumeration_kernel);

enum {
    MOST_ENUMERATED_SITES = 24, /* the tables of all sizes up to a larger k never fit */
    TABLE_BYTES = 256 << 20,
    LAYOUT_WORK = 6,
    POINTS_PER_WORK = 40,
    LAYOUTS_PER_LOOK = 10000,         /* at the clock */
    MOST_ENUMERATED_CELLS = 10000000, /* sites times points */
};

#endif
