/* The one way from what a method has found for a unit to results in the user's terms. Values come
 * from the instance itself, never from the search. */
#ifndef DMCLP_SOLVE_UNIT_OUTCOME_H
#define DMCLP_SOLVE_UNIT_OUTCOME_H

#include "base/options.h"
#include "solve/problem/schedule.h"
#include "solve/search/search.h"
#include "solve/unit/request.h"
#include "solve/unit/translate.h"

struct unit_outcome {
    struct translation translation;
    struct interval_result *results; /* of the unit's intervals */
    bool *open;                      /* scratch per site of the instance */
    struct interval_result earlier;  /* the effort that an earlier solve spent */
    double earlier_bound, started, cpu_started;

    /* The plan in the results, as the search values it and as the user does. Valuing one is a pass
     * over all the data. */
    int64_t searched_value;
    double value;
};

/* Takes note of what the results hold already. Test arena->failed. */
struct unit_outcome outcome_start(const struct unit *unit, const struct options *options,
                                  struct interval_result *results, struct arena *arena);

/* Marks in `open` the sites of an interval's result, if it has any. */
void outcome_mark_layout(const struct unit_outcome *outcome, int32_t interval);

/* Gives a search the bound of the earlier solve. */
void outcome_pass_on_bound(const struct unit_outcome *outcome, struct search *search);

/* Writes the layout in `open`, a bound on the unit's value, and the time. */
void outcome_write_open(struct unit_outcome *outcome, double bound);

/* Writes the plan, bound and effort of a search of the unit's problem. */
void outcome_write_search(struct unit_outcome *outcome, const struct search *search);

/* What a unit of kind UNIT_SCHEDULE needs beyond the others. */
dmclp_status state_schedule(const struct solve_request *request, struct unit_outcome *outcome,
                            double deadline, struct arena *arena, struct schedule_problem *schedule,
                            struct error *error);

/* Offers the plan that the results hold. If that breaks a rule or uses a site that the problem has
 * dropped, a schedule that follows it is built. */
void offer_earlier_schedule(const struct unit_outcome *outcome, struct search *search);

/* The paper's separation method, as printed. Problem (4) by Algorithm 1: opens the required sites,
 * and then those with the largest scores sum_j mu_j a_ij, the first among equals. `open` has a flag
 * per site. False means out of memory.
 */
bool separation_plan(const struct unit *unit, enum multipliers multipliers, struct arena *arena,
                     bool *open);

/* L(w), a true bound: the k largest scores with the weights as multipliers, rounded up.
 * The paper has no such bound. Infinite if memory runs out. */
double separation_bound(const struct unit *unit, struct arena *arena);

/* Problems (19) and (20): sum_j w_j min(1, cover_j). It bounds problem (5) for these open sites,
 * and is no bound on the optimum. */
double separation_paper_dual(const struct instance *instance, int32_t interval, const bool *open);

#endif
