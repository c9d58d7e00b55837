/* The best schedule with at most so many switches. It is a shortest path over runs of intervals,
 * each with one layout. Every run has a best known layout and a bound, at first the sum of its
 * intervals' bounds. Only the runs on the path with the highest bound are solved, side by side, and
 * each result also bounds the runs that contain it. */
#ifndef DMCLP_SOLVE_ENGINES_RUNS_RUNS_H
#define DMCLP_SOLVE_ENGINES_RUNS_RUNS_H

#include "solve/problem/schedule.h"

/* The table of runs grows with the square of the intervals. */
enum { MOST_SWITCHING_INTERVALS = 2000 };

struct runs;

/* For the search of the schedule's outline, which must have a plan. NULL means that the search is
 * over. */
struct runs *runs_new(struct search *search, const struct schedule_problem *schedule);
void runs_free(struct runs *runs);

/* Solves the runs of one more path, and brings the search's plan and bound up to date. */
void runs_advance(struct runs *runs);

#endif
