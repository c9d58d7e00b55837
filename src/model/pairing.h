/* Which unit goes where when one layout follows another. */
#ifndef DMCLP_MODEL_PAIRING_H
#define DMCLP_MODEL_PAIRING_H

#include "base/arena.h"
#include "model/solution.h"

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
