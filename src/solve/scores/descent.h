/* A node has some sites open, m more to choose, and a list of candidates. Sorted by score, child t
 * opens candidate t and closes those before it. It can gain at most the m scores from t on, and
 * keeps only the candidates that could be part of a better plan. The last two sites are not bounded
 * but tried, and a plan that looks better on the grid is then valued exactly.
 *
 * A node of the shared tree is searched on a grid packed for it alone. When the dive's work is
 * spent, what is left of each level goes back to the tree. */
#ifndef DMCLP_SOLVE_SCORES_DESCENT_H
#define DMCLP_SOLVE_SCORES_DESCENT_H

#include "solve/scores/lanes.h"
#include "solve/search/tree.h"

/* The payload of a node of the shared tree: the open sites, then the candidates. */
struct subtree {
    int32_t open_count, candidate_count;
    int32_t sites[];
};

struct level {
    struct demand_lanes demand;
    int32_t *rows, *scores; /* the candidates, best first */
};

struct descent {
    struct dive *dive;
    const struct lane_kernel *kernel;
    struct byte_grid grid;
    const int32_t *site_of_row;
    int32_t *plan, open_count; /* the sites open at the current node */
    int64_t target;            /* in half units of the grid */
    int64_t row_work;          /* in fine units, like `work` */
    int64_t work, quota;
    bool drops_unreachable;
    bool lists_plans;     /* as notes of the dive, whose target then stays; see listing.h */
    struct level *levels; /* by the number of sites left to choose */
    int32_t *rows, *scores, *ranks, *taken, *cover; /* scratch */
    int16_t *prices;
};

/* Packs the grid of a subtree, or with NULL of the whole tree, and sets up its top level. Returns
 * the number of sites left to choose, or -1 if memory runs out. */
int32_t descent_start(struct descent *descent, struct dive *dive, const struct subtree *subtree);

/* Shortlists a node's candidates and returns their number. `covered` is in half units, like the
 * `ceiling` on what can be. The demand of this number of choices is already in its level. */
int32_t descent_expand(struct descent *descent, int32_t choices, const int32_t *rows, int32_t count,
                       int64_t covered, int64_t *ceiling);

/* Searches below such a node. */
void descend(struct descent *descent, int32_t choices, const int32_t *rows, int32_t count,
             int64_t covered);

#endif
