/* The linear bound: multipliers on the points' covering rows, found by a first-order method.
 * docs/linear-bound.md has the mathematics. */
#ifndef DMCLP_SOLVE_LINEAR_H
#define DMCLP_SOLVE_LINEAR_H

#include "solve/search/tree.h"

extern const struct engine LINEAR_ENGINE;

/* Solves the root, and returns a tree to grow and then free; or NULL if the search is over. The
 * root stays in the search's arena. This suits crisp problems best, and is correct for all. */
struct tree *linear_tree(struct search *search);

/* Likewise with cuts, which give a better bound and dearer nodes. */
struct tree *cuts_tree(struct search *search);

/* Minimises the paper's L(lambda) until it converges or the search is over. It keeps the best plan
 * that Algorithm 1 gives on the way, and the least bound. */
void multiplier_search(struct search *search);

#endif
