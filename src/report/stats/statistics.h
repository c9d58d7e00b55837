/* Running statistics in bounded memory, with 95% confidence intervals. Those that take an arena
 * leave its `failed` for the caller to test. */
#ifndef DMCLP_REPORT_STATS_STATISTICS_H
#define DMCLP_REPORT_STATS_STATISTICS_H

#include "base/arena.h"

#include <stdint.h>

/* All zeros is an empty sample. */
struct sample {
    int64_t count;
    double mean, squares; /* squares: the summed squared deviations from the mean */
    double least, most;
};

/* NaN stands for what too few observations cannot tell. */
struct estimate {
    double value, low, high;
};

void sample_add(struct sample *sample, double value);

double sample_most(const struct sample *sample); /* NaN if it is empty */

/* The sample standard deviation; NaN below two observations. */
double sample_deviation(const struct sample *sample);

/* The mean, with Student's interval. */
struct estimate estimate_mean(const struct sample *sample);

/* Cuts off what an interval has outside the range of its quantity. */
struct estimate estimate_within(struct estimate estimate, double least, double most);

/* A mean that is never negative, unless some of its values are: the cost of moves can do that. */
struct estimate estimate_amount(const struct sample *sample);

/* Where an instance lies in its grid. All zeros will do if there is just one cell. */
struct grid_place {
    int64_t cell, replicate, replicates;
    bool is_paired; /* the cells may share a replicate's draws */
};

/* Past so many, replicates are added up in this many groups, which are just as independent. */
enum { MOST_REPLICATE_SUMS = 2000 };

/* A sample from any cells of a grid. The cells were chosen, and only the replicates drawn. So the
 * differences between cells are no noise, and a replicate is one draw, however many cells it is in.
 * All zeros is empty. */
struct grid_sample {
    struct sample values;
    bool is_pooled; /* it has several cells, or several values of an instance */

    struct grid_place last;
    struct replicate_sum *sums;
    struct cell_sum {
        double total, kept, seen;
    } cell;               /* the last one */
    int64_t cells, draws; /* before the last cell; a draw is a replicate of a cell */
};

/* Takes the cells in turn. NaN is an instance that was drawn, but does not count. */
void grid_sample_add(struct grid_sample *sample, struct grid_place place, double value,
                     struct arena *arena);

/* In a full grid, this is Student's interval on the means of the replicates. */
struct estimate grid_mean(const struct grid_sample *sample);

/* The percentage of ones among zeros and ones, with Wilson's interval, which stays honest near 0
 * and 100. Several cells count as so many independent trials as would be equally precise. */
struct estimate grid_percent(const struct grid_sample *sample);

/* Linear between the values, as in R and NumPy. It reorders them, and gives NaN if there are none.
 */
double quantile(double *values, int64_t count, double share);

/* The values of a sample for its quantiles: all, or past so many an even draw of them. All zeros is
 * empty. */
enum { MOST_KEPT_VALUES = 10000 };
struct kept_values {
    int64_t count, room;
    double *values;
    bool lacks_some; /* one was NaN, and so are all quantiles */
};

void keep_value(struct kept_values *kept, double value, struct arena *arena);
double kept_quantile(const struct kept_values *kept, double share);

static inline double kept_median(const struct kept_values *kept)
{
    return kept_quantile(kept, 0.5);
}

/* The shifted geometric mean of times, exp(mean of log(t + shift)) - shift, heeds neither a few
 * very long times nor the noise in very short ones. Its sample is of shifted_log. */
#define TIME_SHIFT 0.01
double shifted_log(double seconds);
double shifted_geometric_mean(const struct sample *logs); /* NaN if it is empty */

/* 100 part / whole. Nothing out of nothing counts as `of_nothing`. */
static inline double percent(double part, double whole, double of_nothing)
{
    return whole > 0 ? 100 * (part / whole) : of_nothing;
}

#endif
