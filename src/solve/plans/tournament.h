/* Finds the largest of many values without a pass over all: a tree of winners over keys that are at
 * least the values. A value that falls is noticed when its key wins. One that rises must be told.
 */
#ifndef DMCLP_SOLVE_PLANS_TOURNAMENT_H
#define DMCLP_SOLVE_PLANS_TOURNAMENT_H

#include "base/arena.h"

#include <stdint.h>

struct tournament {
    const int64_t *values;
    int64_t *keys;
    int32_t *winners; /* node n has the children 2n and 2n + 1, and item i is node count + i */
    int32_t count;
    int64_t matches; /* played since the start */
};

/* Of one value or more. False means out of memory. */
bool tournament_start(struct tournament *tournament, const int64_t *values, int32_t count,
                      struct arena *arena);

/* The item with the largest value; the first among equals. */
int32_t tournament_winner(struct tournament *tournament);

/* Call it for each item whose value may have risen. */
void tournament_raise(struct tournament *tournament, int32_t item);

#endif
