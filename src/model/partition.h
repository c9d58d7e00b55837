/* Which intervals are solved together, and which need no solve of their own.
 *
 * A unit is a run of intervals that is solved as one, and only a unit as a whole has a bound. A
 * twin is an interval with the same data as an earlier one, whose result it takes. */
#ifndef DMCLP_MODEL_PARTITION_H
#define DMCLP_MODEL_PARTITION_H

#include "base/arena.h"
#include "base/options.h"
#include "model/solution.h"

enum unit_kind {
    UNIT_INTERVAL, /* one interval */
    UNIT_FIXED,    /* all intervals, with one layout */
    UNIT_SCHEDULE, /* all intervals, joined by RULES_OF_SCHEDULES */
};

/* The kind of all units under these options. An instance with a start makes it a schedule. */
enum unit_kind unit_kind_for(const struct options *options);

struct unit {
    const struct instance *instance;
    enum unit_kind kind;
    int32_t first, end;  /* the intervals */
    int32_t k, required; /* k is that of the first interval, and counts the required sites */
    int32_t twin_count;
    int32_t *twins; /* of the first interval, ascending */
};

/* One layout for the intervals from `first` to before `end`, which have the same k. No twins. */
struct unit unit_spanning(const struct instance *instance, int32_t first, int32_t end);

static inline int32_t unit_intervals(const struct unit *unit)
{
    return unit->end - unit->first;
}

/* Whether its value is an integral over time. */
static inline bool unit_counts_time(const struct unit *unit)
{
    return unit_intervals(unit) > 1 || unit->kind == UNIT_SCHEDULE;
}

/* What a weight of this interval is multiplied by within the unit. */
static inline double unit_factor(const struct unit *unit, int32_t interval)
{
    const double *times = unit->instance->times;
    return unit_counts_time(unit) ? times[interval + 1] - times[interval] : 1;
}

/* Copies the results of the unit's intervals, layouts included, to their places in a solution,
 * where they may be already. The twins get them too, with no effort counted. */
void unit_settle(const struct unit *unit, const struct interval_result *results,
                 struct solution *solution);

struct partition {
    int32_t count;
    struct unit *units; /* by their first intervals */
    int32_t *unit_of;   /* per interval: the unit that holds it, or whose twin it is */
};

/* Takes time in proportion to the weights. False means out of memory. */
bool partition_build(struct partition *partition, const struct instance *instance,
                     const struct options *options, struct arena *arena);

/* Plans from outside, from which searches start. This checks a whole instance's plans, the limits
 * of a schedule included, and offers them to each unit that has no result yet. */
dmclp_status warm_start_offer(const struct partition *partition, const struct options *options,
                              struct solution *plans, struct solution *solution,
                              struct error *error);

#endif
