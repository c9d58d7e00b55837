/* The work on one node: its bound, the splits that this forces, and its children.
 * Values and bounds are in the lanes' units, without the secured weight. */
#ifndef DMCLP_SOLVE_ENGINES_GROUPS_REFINE_H
#define DMCLP_SOLVE_ENGINES_GROUPS_REFINE_H

#include "solve/engines/groups/picks.h"

struct refiner {
    const struct pick_table *table;
    const struct slack_kernel *kernel;
    struct slack_lanes lanes;
    int32_t goal; /* a node that cannot reach it is dropped */
    int64_t work, nodes;
};

struct picked_node {
    struct pick_list list;
    int16_t *slack;  /* per lane */
    int32_t covered; /* by the picks' best degrees */
};

/* The splits of one pick that may reach the goal. */
struct viable_splits {
    int32_t place;                  /* of the pick; -1 if the node is a single plan */
    int32_t count;                  /* with the splits that are not viable */
    int32_t bounds[MOST_PICKS + 1]; /* for each split */
};

/* False means out of memory. */
bool refiner_start(struct refiner *refiner, const struct pick_table *table,
                   const struct search *search, struct arena *arena);

/* Sets the goal to what a plan of this value has in the lanes. */
void refiner_aim(struct refiner *refiner, const struct problem *problem, int64_t value);

/* The most that a plan with this much in the lanes is worth. */
int64_t refiner_value(const struct refiner *refiner, const struct problem *problem, int32_t units);

/* Computes the slack of a node's list. It and take_split say whether the node may reach the goal.
 */
bool load_node(struct refiner *refiner, struct picked_node *node);

/* The child may be the parent itself. */
bool take_split(struct refiner *refiner, const struct picked_node *parent, int32_t place,
                int32_t split, struct picked_node *child);

/* Narrows the node last loaded or split while its look-ahead forces splits, and then chooses a pick
 * to branch on. False means that it cannot reach the goal. */
bool refine_node(struct refiner *refiner, struct picked_node *node, struct viable_splits *splits);

/* About the work that it takes to find all plans that reach the refiner's goal. It is too low if
 * the search must halt. */
double forecast_pass(struct refiner *refiner, const struct search *search, struct arena *arena);

#endif
