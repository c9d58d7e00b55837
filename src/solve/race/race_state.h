/* All that a race knows, and its checkpoints. */
#ifndef DMCLP_SOLVE_RACE_RACE_STATE_H
#define DMCLP_SOLVE_RACE_RACE_STATE_H

#include "solve/plans/planner.h"
#include "solve/race/race.h"

struct runner {
    const struct entrant *entrant;
    struct tree *tree; /* NULL until it enters */
    double entry_work;
    bool is_probed;
    bool has_plans;   /* the planner has run ahead of its entry */
    bool is_entering; /* its tree is planted, and its root unfinished */
    bool withdrawn;   /* it is spent, or ran out of memory */
    int64_t work, bound;
    int64_t step_start, step_end; /* in the tree's own work; the end is 0 between steps */
    int64_t entry_start;          /* in the search's work */
    double fall, doublings;       /* of the bound and of the work, with older ones fading */
    double forecast;
    int64_t forecast_value; /* of the best plan when that was made */
};

struct race {
    struct search *search;
    const struct field *field;
    double began;          /* by the clock; it is read only under a deadline */
    int64_t work_at_start; /* the search's, then */
    struct planner planner;
    int32_t count;
    struct runner runners[MOST_ENTRANTS];
    int64_t work; /* of all runners */
    bool is_short_of_memory;

    /* The search's own observer, while the race stands in for it. */
    bool (*observe)(const struct search *search, void *user);
    void *user;
};

/* These need search->checkpoints. */

/* Goes on from a checkpoint of this very race, if there is one. */
void race_restore(struct race *race);

/* Saves a checkpoint if one is due. Call it between rounds. */
void race_save(struct race *race);

/* Likewise when the search ends without a proof, and holds it in memory if the caller has room. */
void race_suspend(struct race *race);

#endif
