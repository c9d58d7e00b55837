/* Chooses among the engines by letting them race. Each grows a tree of its own, and all
 * share the best plan. A tree's gap tends to close by equal steps each time that its work doubles,
 * which foretells when it will be done. The work goes to the one that should be done first, and a
 * little to the others. */
#ifndef DMCLP_SOLVE_RACE_RACE_H
#define DMCLP_SOLVE_RACE_RACE_H

#include "solve/search/tree.h"

struct entrant {
    const struct engine *engine;
    unsigned accepts; /* kinds of rule */

    /* Returns a tree for the race to grow and free; NULL if the search is over. */
    struct tree *(*plant)(struct search *search);

    /* Optional: a better forecast than the pace gives, of all the work that the tree needs. */
    double (*forecast)(struct search *search, const void *shared);

    /* Optional: a truer entry work, for a fraction of it. It is asked once, when the entry is due.
     */
    double (*probe)(struct search *search);
};

enum { MOST_ENTRANTS = 5 };

/* Those that take part. An entry's work is about that before its bound means anything. The cheapest
 * starts at once, and each other once the leader looks like needing far more. */
struct field {
    struct entrant entrants[MOST_ENTRANTS];
    double entry_work[MOST_ENTRANTS];
    int32_t count;
};

/* Runs the entrants and the planner until the search is over, or no entrant can do more. */
void race_run(struct search *search, const struct field *field);

/* The engine that the options force, if it can take the problem; or else those that suit it. */
struct field choose_entrants(struct search *search);

/* The scores engine alone, if it would be done before presolve had paid for itself; or none. */
struct field entrants_if_tiny(const struct search *search);

/* Finds an engine that branches, for dives on other ranks. */
engine_finder engine_named;

/* The exact method: a local search, presolve, and the engine that suits the problem. Runs until the
 * search is over. However soon that is, a greedy plan gets a moment. */
void exact_solve(struct search *search);

#endif
