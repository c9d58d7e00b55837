/* How a unit's best plan and bound closed in on each other. */
#ifndef DMCLP_MODEL_TRACE_H
#define DMCLP_MODEL_TRACE_H

#include "base/arena.h"
#include "model/partition.h"

/* The steps of a solve that is under way. All zeros is empty; free() the steps. */
struct trace_recorder {
    struct trace_step *steps;
    size_t count, capacity;
};

/* Adds the unit's results so far. A step that changes neither value nor bound is left out, unless
 * it `always` counts. So is one for which there is no memory, which costs the solve nothing. */
void trace_note(struct trace_recorder *recorder, const struct unit *unit,
                const struct interval_result *so_far, bool always);

/* Moves the recorded steps to the end of the trace, which then lives in the arena. */
void trace_extend(struct trace *trace, struct trace_recorder *recorder, struct arena *arena);

/* Gives each interval of a row its part of the steps. False if they are out of order or range. */
bool trace_deal(const struct trace_step *steps, int64_t count, struct interval_result *results,
                int32_t intervals);

#endif
