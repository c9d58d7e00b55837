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
                                    gap_percent(totals->objective, totals->bound),
                                    {totals->seconds, totals->cpu_seconds},
                                    totals->outcome == DMCLP_OPTIMAL,
                                    stats->cut_off,
                                    is_empty(totals)};
}

/* NaN stays NaN. */
static double measurable(double seconds)
{
    return seconds < LEAST_SECONDS ? LEAST_SECONDS : seconds;
}

static void add_pair(struct method_stats *method, struct grid_place place,
                     const struct outcome_figures *own, const struct outcome_figures *first,
                     struct arena *arena)
{
    const double difference = own->objective - first->objective;
    const bool differs = 100 * fabs(difference) > NEGLIGIBLE_PERCENT * fabs(first->objective);
    method->better += differs && difference > 0;
    method->worse += differs && difference < 0;
    grid_sample_add(&method->objective_difference, place,
                    differs             ? difference
                    : isnan(difference) ? NAN
                                        : 0,
                    arena);
    grid_sample_add(&method->seconds_difference, place,
                    own->seconds[WALL_TIME] - first->seconds[WALL_TIME], arena);
    for (enum timer timer = 0; timer < TIMERS; timer++)
        grid_sample_add(&method->log_time_ratios[timer], place,
                        log(measurable(own->seconds[timer]) / measurable(first->seconds[timer])),
                        arena);
}

/* The time profile is Dolan and Moré's: a proof's time over that of the fastest proof. */
static void add_own(struct method_stats *method, const struct outcome_figures *own, double fastest,
                    struct arena *arena)
{
    const double seconds = own->seconds[WALL_TIME];
    method->optimal += own->optimal;
    method->cut_off += own->cut_off;
    sample_add(&method->objective, own->objective);
    sample_add(&method->gap, own->gap);
    sample_add(&method->seconds, seconds);
    sample_add(&method->shifted_log_seconds, shifted_log(seconds));
    for (enum timer timer = 0; timer < TIMERS; timer++)
        keep_value(&method->times[timer], own->seconds[timer], arena);
    count_in(method, PROFILE_GAP, own->gap);
    if (own->optimal) {
        method->fastest += seconds <= fastest;
        count_in(method, PROFILE_TIME, seconds / fastest);
    }
}

void comparison_add(struct comparison *comparison, struct grid_place place,
                    const struct outcome_figures *figures)
{
    static const struct outcome_figures uncounted = {.objective = NAN, .seconds = {NAN, NAN}};
    double fastest = INFINITY;
    bool all_empty = true;
    for (int32_t m = 0; m < comparison->count; m++) {
        all_empty &= figures[m].is_empty;
        if (figures[m].optimal)
            fastest = fmin(fastest, measurable(figures[m].seconds[WALL_TIME]));
    }
    ++*(all_empty ? &comparison->empty : &comparison->instances);
    for (int32_t m = 0; m < comparison->count; m++) {
        struct method_stats *method = &comparison->methods[m];
        add_pair(method, place, all_empty ? &uncounted : &figures[m], figures, &comparison->memory);
        if (!all_empty)
            add_own(method, &figures[m], fastest, &comparison->memory);
    }
}

struct estimate time_ratio(const struct method_stats *method, enum timer timer)
{
    const struct grid_sample *logs = &method->log_time_ratios[timer];
    if (logs->values.count < method->seconds.count)
        return (struct estimate){NAN, NAN, NAN};
    const struct estimate mean = grid_mean(logs);
    return (struct estimate){exp(mean.value), exp(mean.low), exp(mean.high)};
}
