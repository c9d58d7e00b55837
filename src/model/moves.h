/* What changes from one layout to the next, straight from the definition.
 *
 * Where one layout follows another, the moves are the sites opened or the sites closed, whichever
 * are fewer, so a change of k is free in itself. A switch is a place where the two differ at all.
 */
#ifndef DMCLP_MODEL_MOVES_H
#define DMCLP_MODEL_MOVES_H

#include "base/arena.h"
#include "model/solution.h"

/* Between layouts of these sizes, which have so many sites in common. */
struct changes changes_of(int32_t before, int32_t after, int32_t common);

/* Both layouts ascend. */
struct changes changes_between(const struct interval_result *before,
                               const struct interval_result *after);

/* None unless it and the one before have layouts. Those into the first are its lead-in's. */
struct changes changes_into(const struct interval_result *results, int32_t interval);

/* The sites that open and close when one interval gives way to the next. Start with all zeros, and
 * use it again and again. */
struct switching {
    struct site_list opened, closed;
    size_t opened_capacity, closed_capacity;
};

/* At the start of one of the intervals. The first follows the instance's start, or in a cycle the
 * last, as its lead-in says; the instance may be NULL if it has no start. Nothing switches next to
 * an interval that has no plan. False means out of memory. */
bool switching_find(struct switching *switching, const struct instance *instance,
                    const struct interval_result *results, int32_t intervals, int32_t interval);
void switching_free(struct switching *switching);

/* Which unit goes where when one layout follows another. */
struct relocation {
    int32_t from, to; /* a site that closes, and one that opens */
    double distance;  /* NaN without coordinates */
};

/* The moves into an interval, by ascending `from`; into the first from the start, or in a cycle
 * from the last. Where the sites have coordinates the total distance is the least, and otherwise
 * they pair up in order. Beyond ALWAYS_LEAST_MOVES, it may be the least only within each of several
 * regions. Sites that a change of k leaves over are no moves. Returns their number, or -1 if memory
 * runs out. */
enum { ALWAYS_LEAST_MOVES = 500 };
int32_t relocations_into(const struct instance *instance, const struct interval_result *results,
                         int32_t interval, struct arena *arena, struct relocation **relocations);

#endif
