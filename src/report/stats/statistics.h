/* Running statistics in constant memory, with 95% confidence intervals. */
#ifndef DMCLP_REPORT_STATS_STATISTICS_H
#define DMCLP_REPORT_STATS_STATISTICS_H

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

/* The percentage of successes, with Wilson's interval, which stays honest near 0 and 100. */
struct estimate estimate_percent(int64_t successes, int64_t trials);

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
