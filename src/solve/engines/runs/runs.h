/* The best schedule with at most so many switches. It is a shortest path over runs of intervals,
 * each with one layout. Every run has a best known layout and a bound, at first the sum of its
 * intervals' bounds. Only the runs on the path with the highest bound are solved, side by side, and
 * each result also bounds the runs that contain it. */
#ifndef DMCLP_SOLVE_ENGINES_RUNS_RUNS_H
#define DMCLP_SOLVE_ENGINES_RUNS_RUNS_H

#include "solve/search/tree.h"

/* The table of runs grows with the square of the intervals. */
enum { MOST_SWITCHING_INTERVALS = 2000 };

extern const struct engine RUNS_ENGINE;
struct tree *runs_tree(struct search *search);

#endif
