/* A node has some sites open, m more to choose, and a list of candidates. Sorted by score, child t
 * opens candidate t and closes those before it. It can gain at most the m scores from t on, and
 * keeps only the candidates that could be part of a better plan. Near the leaves the pair bound
 * (overlaps.h) tightens both. The last two sites are tried, and a plan that looks better on the
 * grid is then valued exactly.
 *
 * A node of the shared tree is searched on a grid packed for it alone. When the dive's work is
 * spent, what is left of each level goes back to the tree. */
#ifndef DMCLP_SOLVE_ENGINES_SCORES_DESCENT_H
#define DMCLP_SOLVE_ENGINES_SCORES_DESCENT_H

#include "solve/engines/scores/overlaps.h"
#include "solve/search/tree.h"

/* The payload of a node of the shared tree: the open sites, then the candidates. */
struct subtree {
    int32_t open_count, candidate_count;
    int32_t sites[];
};

struct level {
    struct demand_lanes demand;
    struct candidate_list list;
    int64_t *gains;      /* per child: the most that it adds, in half units */
    int32_t *ends;       /* per child: the candidates from here on are of no use to it */
    int32_t *child_rows; /* scratch */
    struct pair_bound pairs;
};

struct descent {
    struct dive *dive;
    const struct lane_kernel *kernel;
    const struct overlap_kernel *pair_kernel;
    struct byte_grid grid;
    const int32_t *site_of_row;
    int32_t *plan, open_count; /* the sites open at the current node */
    int64_t target;            /* in half units of the grid */
    int64_t row_work;          /* in fine units, like `work` */
    int64_t work, quota;
    bool drops_unreachable;
    int32_t pair_choices; /* the pair bound serves the levels up to this */
    bool lists_plans;     /* as notes of the dive, whose target then stays; see scores_list */
    struct level *levels; /* by the number of sites left to choose */
    int32_t *rows, *scores, *alone, *ranks, *taken, *cover; /* scratch */
    int16_t *prices;
    uint8_t *helped;
};

/* Packs the grid of a subtree, or with NULL of the whole tree, and sets up its top level. Returns
 * the number of sites left to choose, or -1 if memory runs out. */
int32_t descent_start(struct descent *descent, struct dive *dive, const struct subtree *subtree);

/* Shortlists a node's candidates into its level, and bounds its children. `covered` is in half
 * units. The demand of this number of choices is already in the level. */
void descent_expand(struct descent *descent, int32_t choices, const int32_t *rows, int32_t count,
                    int64_t covered);

/* Points `rows` at the candidates of an expanded node's child. Returns their number, or -1 if the
 * child cannot reach the target. */
int32_t descent_child(struct descent *descent, int32_t choices, int32_t child, int64_t covered,
                      const int32_t **rows);

/* Searches below such a node. */
void descend(struct descent *descent, int32_t choices, const int32_t *rows, int32_t count,
             int64_t covered);

/* Searches a node of the shared tree, and counts the work. */
void descend_from(struct dive *dive, const struct node *node, bool lists_plans);

#endif
