/* Bounds a schedule by site prices, in rounds. A round searches the prices, solves the intervals at
 * them side by side, and finds the shortest path through what they gave. Where the scores engine
 * can, an interval gives a list of its best layouts, longer in each round. */
#ifndef DMCLP_SOLVE_ENGINES_PRICES_ROUNDS_H
#define DMCLP_SOLVE_ENGINES_PRICES_ROUNDS_H

#include "solve/engines/prices/prices.h"
#include "solve/search/team.h"
#include "solve/search/tree.h"

struct price_rounds {
    struct search *search;
    struct site_prices prices;
    struct priced_interval *priced; /* per interval */
    struct interval_effort *effort;
    struct team team;

    int32_t rounds, list_length;
    int64_t interval_work;     /* the limit of one interval's solve */
    int64_t solving_work;      /* what the last round's solves took together */
    bool prices_help;          /* the last search of them was worth its work */
    bool intervals_lag;        /* their own gaps are most of the whole's, so the prices can wait */
    bool is_halfway;           /* a halt has come between the prices and the end of their round */
    bool listed;               /* the last round listed every interval */
    int64_t price_bound;       /* the lowest that prices alone gave, in units of the weights */
    int64_t depth;             /* how far below an interval's best a better schedule may go */
    int32_t rounds_since_gain; /* since that fell noticeably */
};

extern const struct engine PRICES_ENGINE;
struct tree *prices_tree(struct search *search);

/* False means out of memory. Free it even then. */
bool price_rounds_start(struct price_rounds *pricing, const struct schedule_problem *schedule,
                        struct arena *arena);
void price_rounds_free(struct price_rounds *pricing);

/* For the search of the schedule's outline, which must have a plan. Returns a bound. */
int64_t price_rounds_advance(struct price_rounds *pricing, struct search *search);

/* Of the interval that has the most. */
double count_layouts(const struct schedule_problem *schedule);

/* Closes the cells that no nearly optimal layout of their interval uses. It suits a cost so small
 * that a better schedule must be nearly optimal in every interval, where the relaxation's own gaps
 * would hide the moves.
 *
 * A flag for each cell, taken from the search's arena: false if no better schedule has it. NULL if
 * moves are too dear for that, or memory runs out. */
const bool *screen_cells(struct search *search);

#endif
