/* A common plan for a group whose stack is too large for the time limit. The plan is sought on the
 * stack of the first members, and then scored on each member in turn, so its value is still the
 * mean over all of them. */
#ifndef DMCLP_BATCH_COMMON_SAMPLE_H
#define DMCLP_BATCH_COMMON_SAMPLE_H

#include "io/source/source.h"
#include "model/score.h"

/* The part of a time limit that stacking and the common plan may take. The rest is for the base and
 * the members alone; see common_gains.h. */
#define COMMON_PART_OF_LIMIT 0.8

/* The seconds that a search has, once so many have gone on other work for the common plan. */
double common_search_seconds(double time_limit, double other_seconds);

/* The most degrees, over all intervals, that a stack may have under this limit. */
double common_most_degrees(double time_limit);

struct sampled_group {
    struct source *source;
    int64_t row;
    int64_t members_stacked; /* when the stack became too large */
    double seconds_spent;    /* on that */
    int32_t threads;
};

/* Fills in a new solution of any instance with the group's k. */
dmclp_status common_solve_sample(const struct sampled_group *sampled, const struct options *options,
                                 struct solution *solution, struct error *error);

/* Gives the plans the value and the weights that they have on average over a row's group. It fails
 * at the deadline, and at a stop request. The result does not depend on the threads. */
dmclp_status common_score(struct source *source, int64_t row, int32_t threads, double deadline,
                          struct solution *plans, struct error *error);

#endif
