/* The work on one node of the tree. Each lane bounds one part of the node: the plans on
 * a set of sides of its candidates. */
#ifndef DMCLP_LINEAR_NODE_H
#define DMCLP_LINEAR_NODE_H

#include "solve/engines/linear/certificate.h"
#include "solve/engines/linear/pdhg.h"
#include "solve/engines/linear/subproblem.h"
#include "solve/search/tree.h"

/* Chooses the sets of sites that a node tries to branch on, and learns from the outcomes. How far a
 * candidate around a site lowered the bound: closing, then opening; per unit of level. */
struct pseudocost_sample {
    int32_t site; /* by its name */
    float rate[2];
};

/* The recent mean of such rates. */
struct pseudocost {
    float rate[2];
    int32_t count;
};

struct pseudocosts {
    struct pseudocost *of_site; /* by name */
    struct pseudocost overall;
};

void pseudocosts_learn(struct pseudocosts *pseudocosts, const struct pseudocost_sample *sample);

/* Fills in from 1 to MAX_CANDIDATES candidates and counts them. Without `sets` each has one site.
 * The subproblem must have a site. Test arena->failed. */
int32_t choose_candidates(struct arena *arena, const struct subproblem *sub,
                          const struct pseudocosts *pseudocosts, bool sets,
                          struct branch_candidate *candidates);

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
