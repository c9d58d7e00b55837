/* The engine for sparse problems: it prices k, and eliminates the sites one by one.
 * docs/elimination.md has the mathematics. */
#ifndef DMCLP_SOLVE_ELIMINATION_H
#define DMCLP_SOLVE_ELIMINATION_H

#include "solve/search/tree.h"

extern const struct engine ELIMINATION_ENGINE;

/* Returns a tree to grow and then free; or NULL if memory runs out. It is correct for any problem.
 */
struct tree *elimination_tree(struct search *search);

/* About the work of its first attempt; or INFINITY if points see too many sites for tables. */
double elimination_entry_work(const struct problem *problem);

/* Orders the sites, and returns the work that this foretells. If that is little, it makes the
 * attempt at once, which mostly ends the search. */
double elimination_probe(struct search *search);

#endif
