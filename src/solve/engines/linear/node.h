/* The work on one node of the tree. Each lane bounds one part of the node: the plans on
 * a set of sides of its candidates. */
#ifndef DMCLP_LINEAR_NODE_H
#define DMCLP_LINEAR_NODE_H

#include "solve/engines/linear/candidates.h"
#include "solve/engines/linear/certificate.h"
#include "solve/engines/linear/root.h"
#include "solve/search/tree.h"

struct linear_shared {
    struct subproblem core; /* what the root leaves */
    struct root_progress root;
    struct pseudocosts pseudocosts;
};

struct linear_node {
    struct dive *dive;
    const struct subproblem *core;
    const uint8_t *core_state;
    struct subproblem sub;
    int64_t bound;

    struct branch_candidate candidates[MAX_CANDIDATES];
    int32_t candidate_count;
    struct relaxation lp;
    struct pdhg pdhg;
    struct certifier certifier;
    struct iterate iterate; /* scratch, like the next */
    uint8_t *state;

    int32_t lanes;         /* how many are in use */
    side_set sides[LANES]; /* per lane */
    side_set implied;      /* the sides that every better plan is on */
    uint32_t refuted;      /* a bit per lane: its sides hold no better plan */
};

static inline bool is_refuted(const struct linear_node *node, int32_t lane)
{
    return node->refuted >> lane & 1;
}

/* How much more a lane must lose to be refuted, by one of the PDHG estimates. */
double linear_node_room(const struct linear_node *node, const struct lanes *loss, int32_t lane);

/* Takes a run of steps in all lanes, and marks those whose certificate refutes them. */
void linear_node_advance(struct linear_node *node, float balance);

/* Adds a child for each of these lanes that is not refuted. */
void linear_node_add_children(struct linear_node *node, uint32_t lanes);

/* engine.explore, where `shared` is a struct linear_shared. */
void linear_explore(const void *shared, struct dive *dive, const struct node *tree_node);

#endif
