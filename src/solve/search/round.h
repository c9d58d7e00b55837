/* A round's dives may run in other processes. The library only offers them: a runner, which the
 * program supplies, carries them there and back. A dive gives the same result wherever it runs.
 *
 * What travels is written by the functions here, and is read into a replica of the tree. */
#ifndef DMCLP_SOLVE_SEARCH_ROUND_H
#define DMCLP_SOLVE_SEARCH_ROUND_H

#include "solve/search/dive.h"

struct round {
    struct tree *tree;
    const struct engine *engine;
    struct dive_slot **slots;
    int32_t count;
    int32_t threads;    /* that are running its dives here */
    atomic_int next;    /* the first dive that nobody has claimed */
    bool may_pause;     /* a checkpoint would hold its dives */
    atomic_bool paused; /* for one: no further dive starts here */
    int64_t quota;
    bool failed;         /* the runner sets it if a dive has come back in part */
    int64_t tree_number; /* for the runner to tell trees apart; 0 until it sets one */
    double lent_seconds; /* the CPU time of the dives that other ranks have run */
};

/* Rounds of several trees may be open at once, each on its own thread. */
struct round_runner {
    void *user;

    /* From now on, any thread may claim dives of the round. */
    void (*open)(void *user, struct round *round);

    /* Waits for the dives that were claimed, unless the search must halt. Afterwards the runner
     * does not touch the round. Dives that are not marked as done are run here. */
    void (*close)(void *user, struct round *round, const struct search *search);

    int64_t least_work; /* of a tree, before its rounds are opened */
};

/* Claims at most so many dives from *first on, and counts them. */
int32_t round_claim(struct round *round, int32_t most, int32_t *first);

/* All that does not change from round to round: the problem, the options and the engine's state. */
void round_write_tree(struct archive *archive, const struct round *round);

/* The rest: the plan, the bound, the quota and what the engine has learned. */
void round_write_state(struct archive *archive, const struct round *round);

/* What a helper needs to run a tree's dives. */
struct replica;

/* The kernel and the stop flag are the helper's own. NULL means out of memory, or no such engine.
 */
struct replica *replica_read_tree(struct archive *archive, engine_finder *find,
                                  enum kernel_choice kernel, const atomic_int *stop);
void replica_free(struct replica *replica);

/* While none of its dives is left. */
void replica_read_state(struct archive *archive, struct replica *replica);

/* A slot for dive_archive to load a dive into. NULL means out of memory. */
struct dive_slot *replica_new_dive(const struct replica *replica);

#endif
