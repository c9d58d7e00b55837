/* The inside of a tree, for the files that grow it, store it and share it. */
#ifndef DMCLP_SOLVE_SEARCH_TREE_PRIVATE_H
#define DMCLP_SOLVE_SEARCH_TREE_PRIVATE_H

#include "solve/search/round.h"
#include "solve/search/team.h"

struct tree {
    struct search *search;
    const struct engine *engine;
    void *shared;
    int64_t dive_work;
    bool has_root; /* the engine has finished its work there */
    bool is_spent;
    int64_t rounds, work; /* so far */
    struct frontier frontier;
    struct team team;
    struct round round; /* its slots are made when first needed */
    size_t slot_count, slot_capacity;
    double room;      /* the memory that was at hand at the last look */
    size_t next_look; /* is due when the open nodes take so many bytes */
};

/* Adds an empty dive to the round. NULL means out of memory. */
struct dive_slot *tree_add_dive(struct tree *tree);

/* Takes in what the round's dives have found and left, and empties the round. */
void tree_merge_dives(struct tree *tree);

/* Whether a checkpoint that held this dive would be taken. */
bool dive_is_sound(const struct tree *tree, const struct dive_slot *slot);

/* An engine by its name, and its shared state. Loading finds the one and takes the other from the
 * arena. */
void engine_save(struct archive *archive, const struct tree *tree);
const struct engine *engine_load(struct archive *archive, const struct search *search,
                                 engine_finder *find, void **shared);

#endif
