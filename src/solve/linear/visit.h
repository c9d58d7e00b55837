/* The work on one node of the tree. Each lane of a batch bounds one part of the node: the plans on
 * a set of sides of its trials. */
#ifndef DMCLP_LINEAR_VISIT_H
#define DMCLP_LINEAR_VISIT_H

#include "solve/linear/batch.h"
#include "solve/linear/certificate.h"
#include "solve/search/tree.h"

struct visit {
    struct dive *dive;
    const struct subproblem *core;
    const uint8_t *core_state;
    struct subproblem sub;
    int64_t bound;

    struct trial trials[MAX_TRIALS];
    int32_t trial_count;
    struct relaxation lp;
    struct batch batch;
    struct certifier certifier;
    struct iterate iterate; /* scratch, like the next */
    uint8_t *state;

    int32_t lanes;         /* how many are in use */
    side_set sides[LANES]; /* per lane */
    side_set implied;      /* the sides that every better plan is on */
    uint32_t refuted;      /* a bit per lane: its sides hold no better plan */
};

static inline bool is_refuted(const struct visit *visit, int32_t lane)
{
    return visit->refuted >> lane & 1;
}

/* How much more a lane must lose to be refuted, by one of the batch's estimates. */
double visit_room(const struct visit *visit, const struct lanes *loss, int32_t lane);

/* Takes a run of steps in all lanes, and marks those whose certificate refutes them. */
void visit_advance(struct visit *visit, float balance);

/* Adds a child for each of these lanes that is not refuted. */
void visit_add_children(struct visit *visit, uint32_t lanes);

/* Once lane s has tried side s alone: branches on the best trial, or on several at once if few of
 * the leaves should survive. */
void visit_branch(struct visit *visit);

/* The balance of steps rises by this factor from run to run, as the multipliers settle. */
#define BALANCE_RISE 2.2F

#endif
