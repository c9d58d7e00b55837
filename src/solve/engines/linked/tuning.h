/* The numbers that steer the linked relaxation, each with its reason. None affects a proof. */
#ifndef DMCLP_SOLVE_ENGINES_LINKED_TUNING_H
#define DMCLP_SOLVE_ENGINES_LINKED_TUNING_H

/* Step sizes (steps.c): guesses at how far the variables have yet to move. */
#define STEP_SHARE 0.99     /* of the longest step that converges */
#define LEVEL_DISTANCE 0.15 /* of a level whose gain is 0 */
#define LEAST_DISTANCE 0.01 /* the share of that which even a hopeless site keeps */
#define NEAR_GAIN 0.1       /* of a site's price: a level with a larger gain or loss moves less */
#define LEAST_ROW_SHARE 0.1 /* of its weight, for a point that is covered many times */
#define BUDGET_DISTANCE 0.3 /* of a site's price */
#define TRANSITION_DISTANCE 0.2 /* likewise, for the prices of a limit */
#define MOST_REBALANCE 2.0      /* in one run; larger jumps oscillate */

/* Nodes (branching.c). A run of steps is slow if it closes less than a share of the gap, and still
 * if it hardly changes the bound at all. The root's bound serves all nodes, so it is more patient.
 */
enum {
    BLOCK_WORK = 25, /* of one site in one step */
    FIRST_STEPS = 32,
    CHILD_STEPS = 64,
    MOST_STEPS = 1024,
    STEPS_FROM_PLAN = 96,
    ROOT_PATIENCE = 4, /* slow runs in a row before branching; a still one counts three times */
    NODE_PATIENCE = 3,
    LINKED_DIVE_WORK = 5000000, /* a few runs, so that limits and progress are seen often */
};
#define ROOT_SLOW_SHARE 0.05
#define NODE_SLOW_SHARE 0.1
#define ROOT_STILL_SHARE 0.005
#define NODE_STILL_SHARE 0.02

/* Trials of cells (probes.c). They go on in batches until one has a score that is enough: the
 * product of the shares of the gap that its two sides close. */
enum { MOST_CANDIDATES = 12, TRIALS_PER_BATCH = 3, TRIAL_STEPS = 64 };
#define ENOUGH_SCORE 0.02
#define LEAST_GAIN 0.003    /* added to each side, so that one side alone still counts */
#define LEAST_DOUBT 0.05    /* a level nearer to whole is noise of the steps */
#define BUDGET_PROMISE 0.1  /* a site's price counts so much beside a move's */
#define REPEAT_PENALTY 10.0 /* an interval's fractional cells mostly stand for one choice */

#endif
