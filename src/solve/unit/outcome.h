/* Gives what a method has found for a unit in the user's terms. Values come from the instance
 * itself, never from the search. */
#ifndef DMCLP_SOLVE_UNIT_OUTCOME_H
#define DMCLP_SOLVE_UNIT_OUTCOME_H

#include "solve/search/search.h"
#include "solve/unit/translate.h"

struct unit_outcome {
    const struct unit *unit;
    struct interval_result *results; /* of its intervals */
    struct demand *demand;           /* likewise; unit_problem fills it in, and the scale */
    struct scale scale;
    bool *open;                     /* per site of the instance */
    struct interval_result earlier; /* the effort that an earlier solve spent */
    double earlier_bound, started, cpu_started;

    /* The plan in the results, as the search values it and as the user does. Valuing one is a pass
     * over all the data. */
    int64_t searched_value;
    double value;
};

/* Takes note of what the results hold already. Test arena->failed. */
struct unit_outcome outcome_start(const struct unit *unit, struct interval_result *results,
                                  struct arena *arena);

/* Writes the plan in `open`, a bound on the unit's value, and the time. */
void outcome_write_open(struct unit_outcome *outcome, double bound);

/* Writes the plan, bound and effort of a search of the unit's problem. */
void outcome_write_search(struct unit_outcome *outcome, const struct search *search);

#endif
