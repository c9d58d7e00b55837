/* Judges schedules by a dynamic programme over all layouts, which shares no code with the search or
 * with the model's count of moves. A layout is a word with a bit for each site. */
#ifndef DMCLP_TEST_SCHEDULE_JUDGE_H
#define DMCLP_TEST_SCHEDULE_JUDGE_H

#include "base/options.h"
#include "model/solution.h"

struct schedule_case {
    struct instance *instance;
    struct options options;
};

/* About the steps that best_schedule takes. */
double judging_steps(const struct schedule_case *drawn);

/* The highest integral, or -INFINITY if no schedule keeps the rules. `best`, unless NULL, receives
 * the layouts. Long doubles add whole numbers exactly up to 2^64. */
long double best_schedule(const struct schedule_case *drawn, struct solution *best);

/* The integral of the layouts, or -INFINITY if they break a rule. */
long double net_value(const struct schedule_case *drawn, const struct solution *solution);

/* Whether the schedule keeps the rules, its totals are true, and its bound is at least `least`, the
 * value of some schedule. If it is called optimal, as it must be if `proven`, so is its value. */
bool accepts_schedule(const struct schedule_case *drawn, const struct solution *solution,
                      long double least, bool proven);

#endif
