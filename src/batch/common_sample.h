/* A common plan for a group whose stack is too large for the time limit. The plan is sought on the
 * stack of the first members, and then scored on each member in turn, so its value is still the
 * mean over all of them. */
#ifndef DMCLP_BATCH_COMMON_SAMPLE_H
#define DMCLP_BATCH_COMMON_SAMPLE_H

#include "batch/job.h"

/* The seconds that a search has, once so many have gone on other work for the common plan. */
double common_search_seconds(double time_limit, double other_seconds);

/* Gives the job the stack of its group, or else of a sample. Then `pass_seconds` is about how long
 * one thread takes to go through all the members; otherwise it is 0. */
dmclp_status common_stack(struct job *job, struct source *source, double *pass_seconds);

/* Gives a job without plans a quick one for the base, if there is a base, to start from. */
void common_offer_base(struct job *job, const struct work *work);

/* Solves a loaded job that has a sample. The row is never worse than the plans that it came with.
 */
dmclp_status common_solve_sample(struct job *job, const struct work *work, double pass_seconds,
                                 double seconds_spent);

struct group_scoring {
    struct source *source;
    int64_t row;
    int32_t threads;
    double deadline;           /* it fails then, */
    const atomic_int *stop;    /* or once this is set; may be NULL */
    struct solution *plans[2]; /* the second may be NULL */
};

/* Gives the plans the value and the weights that they have on average over a row's group. The
 * result does not depend on the threads. */
dmclp_status common_score(const struct group_scoring *scoring, struct error *error);

/* Points unproven results to the other plans where those are better: interval by interval, or as
 * a whole if the intervals are `joined`. What is bounded keeps its bound. */
void common_take_better(struct interval_result *results, const struct solution *other,
                        const double *times, bool joined);

#endif
