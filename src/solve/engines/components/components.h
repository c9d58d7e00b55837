/* Groups of sites that share no point are joined only by k. With f_c(m) the optimum of component c
 * on m sites, the whole optimum is the best sum of f_c(m_c) over counts that add up to k at most.
 * The f_c need not be concave, so a dynamic programme finds the counts. */
#ifndef DMCLP_SOLVE_ENGINES_COMPONENTS_COMPONENTS_H
#define DMCLP_SOLVE_ENGINES_COMPONENTS_COMPONENTS_H

#include "solve/search/tree.h"

/* The number of sites in the largest component. */
int32_t largest_component(const struct problem *problem, struct arena *arena);

extern const struct engine COMPONENTS_ENGINE;
struct tree *components_tree(struct search *search);

#endif
