#include "report/stats/comparison.h"

#include <math.h>

enum { STEPS_PER_DECADE = 25 };
static const double LEAST_GAP_PERCENT = 1e-3;

/* No clock tells times below this apart. */
static const double LEAST_SECONDS = 1e-6;

static double first_edge(enum profile profile)
{
    return profile == PROFILE_TIME ? 1 : LEAST_GAP_PERCENT;
}

double profile_edge(enum profile profile, int step)
{
    return first_edge(profile) * pow(10, (double)step / STEPS_PER_DECADE);
}

static void count_in(struct method_stats *method, enum profile profile, double value)
{
    const double step = ceil(STEPS_PER_DECADE * log10(value / first_edge(profile)));
    method->profiles[profile][(int)fmin(fmax(step, 0), PROFILE_STEPS - 1)]++;
}

struct outcome_figures outcome_figures_of(const struct row_stats *stats)
{
    const struct totals *totals = &stats->totals;
    return (struct outcome_figures){totals->objective,
                                    gap_percent(totals->objective, totals->bound), totals->seconds,
                                    totals->outcome == DMCLP_OPTIMAL, stats->cut_off};
}

static void add_pair(struct method_stats *method, const struct outcome_figures *own,
                     const struct outcome_figures *first)
{
    const double difference = own->objective - first->objective;
    const bool differs = 100 * fabs(difference) > NEGLIGIBLE_PERCENT * fabs(first->objective);
    method->better += differs && difference > 0;
    method->worse += differs && difference < 0;
    sample_add(&method->objective_difference, differs ? difference : 0);
    sample_add(&method->seconds_difference, own->seconds - first->seconds);
    sample_add(&method->log_time_ratio,
               log(fmax(own->seconds, LEAST_SECONDS) / fmax(first->seconds, LEAST_SECONDS)));
}

/* The time profile is Dolan and Moré's: a proof's time over that of the fastest proof. */
void comparison_add(struct comparison *comparison, const struct outcome_figures *figures)
{
    double fastest = INFINITY;
    for (int32_t m = 0; m < comparison->count; m++)
        if (figures[m].optimal)
            fastest = fmin(fastest, fmax(figures[m].seconds, LEAST_SECONDS));
    comparison->instances++;
    for (int32_t m = 0; m < comparison->count; m++) {
        struct method_stats *method = &comparison->methods[m];
        const struct outcome_figures *own = &figures[m];
        method->optimal += own->optimal;
        method->cut_off += own->cut_off;
        sample_add(&method->objective, own->objective);
        sample_add(&method->gap, own->gap);
        sample_add(&method->seconds, own->seconds);
        sample_add(&method->shifted_log_seconds, shifted_log(own->seconds));
        add_pair(method, own, figures);
        count_in(method, PROFILE_GAP, own->gap);
        if (own->optimal) {
            method->fastest += own->seconds <= fastest;
            count_in(method, PROFILE_TIME, own->seconds / fastest);
        }
    }
}

struct estimate time_ratio(const struct method_stats *method)
{
    const struct estimate mean = estimate_mean(&method->log_time_ratio);
    return (struct estimate){exp(mean.value), exp(mean.low), exp(mean.high)};
}
