#include "model/trace.h"

#include "base/array.h"

#include <string.h>

void trace_note(struct trace_recorder *recorder, const struct unit *unit,
                const struct interval_result *so_far, bool always)
{
    struct trace_step step = {unit->first, so_far->work, so_far->seconds, so_far->value,
                              so_far->bound};
    if (unit->kind != UNIT_INTERVAL) {
        const struct totals totals =
            solution_totals(so_far, unit->instance->times + unit->first, unit_intervals(unit));
        step.value = totals.objective;
        step.bound = totals.bound;
    }
    const struct trace_step *last =
        recorder->count > 0 ? &recorder->steps[recorder->count - 1] : NULL;
    const bool repeats = last && last->value == step.value && last->bound == step.bound;
    if (repeats && (!always || last->work == step.work))
        return;
    if (ARRAY_RESERVE(recorder->steps, recorder->capacity, recorder->count + 1) && recorder->steps)
        recorder->steps[recorder->count++] = step;
}

void trace_extend(struct trace *trace, struct trace_recorder *recorder, struct arena *arena)
{
    const size_t added = recorder->count;
    struct trace_step *steps = added ? TAKE(arena, struct trace_step, trace->count + added) : NULL;
    recorder->count = 0;
    if (!steps)
        return;
    if (trace->count > 0)
        memcpy(steps, trace->steps, trace->count * sizeof *steps);
    memcpy(steps + trace->count, recorder->steps, added * sizeof *steps);
    *trace = (struct trace){steps, trace->count + (int64_t)added};
}

bool trace_deal(const struct trace_step *steps, int64_t count, struct interval_result *results,
                int32_t intervals)
{
    for (int64_t at = 0; at < count; at++) {
        const int64_t s = steps[at].interval;
        if (s < (at > 0 ? steps[at - 1].interval : 0) || s >= intervals)
            return false;
        if (results[s].trace.count++ == 0)
            results[s].trace.steps = &steps[at];
    }
    return true;
}
