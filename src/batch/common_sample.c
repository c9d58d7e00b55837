#include "batch/common_sample.h"

#include "base/array.h"
#include "base/clock.h"
#include "batch/process/signals.h"
#include "solve/solver.h"

#include <math.h>
#include <stdlib.h>

/* Stating a stack as a problem, presolving it and finding its first plan cannot be cut short. They
 * take about this long for each degree, and may always take a moment. */
static const double SETUP_SECONDS_PER_DEGREE = 50e-9, MOMENT_SECONDS = 0.1;
static const double LEAST_SEARCH_PART = 0.05; /* of the time limit */

/* The setup of a sample takes about this part of its time, which leaves enough for swaps. */
static const double SAMPLE_SETUP_PART = 0.1;
enum { LEAST_SAMPLE = 8 };

/* A group is scored in so many runs of members, each summed in order by one thread. */
enum { SCORED_RUNS = 256 };

double common_search_seconds(double time_limit, double other_seconds)
{
    return fmax(COMMON_PART_OF_LIMIT * time_limit - other_seconds, LEAST_SEARCH_PART * time_limit);
}

double common_most_degrees(double time_limit)
{
    return fmax((1 - COMMON_PART_OF_LIMIT) * time_limit, MOMENT_SECONDS) / SETUP_SECONDS_PER_DEGREE;
}

static void add_figures(struct interval_result *sum, const struct interval_result *more)
{
    sum->value += more->value;
    sum->total_weight += more->total_weight;
    sum->reachable_weight += more->reachable_weight;
    sum->required_value += more->required_value;
}

static dmclp_status add_member(struct source *source, int64_t number, const struct solution *plans,
                               struct interval_result *sums, struct error *error)
{
    const struct instance *member;
    if (source_load_member(source, number, &member, error) != DMCLP_OK) {
        error_locate(error, "instance %lld", (long long)number);
        return DMCLP_E_INPUT;
    }
    struct scorecard card;
    const dmclp_status status = scorecard_fill(&card, member, NULL, plans, error);
    for (int32_t s = 0; status == DMCLP_OK && s < plans->intervals; s++)
        add_figures(&sums[s], &card.plans->results[s]);
    scorecard_free(&card);
    source_release(source, member);
    return status;
}

static dmclp_status add_run(struct source *source, struct instance_group run, double deadline,
                            const struct solution *plans, struct interval_result *sums,
                            struct error *error)
{
    for (int64_t at = 0; at < run.count; at++) {
        if (stop_requested || clock_seconds() > deadline)
            return error_set(error, DMCLP_E_IO, "interrupted");
        TRY(add_member(source, source_group_member(source, run, at), plans, sums, error));
    }
    return DMCLP_OK;
}

dmclp_status common_score(struct source *source, int64_t row, int32_t threads, double deadline,
                          struct solution *plans, struct error *error)
{
    const struct instance_group group = source_group(source, source_first_member(source, row));
    const int64_t length = (group.count - 1) / SCORED_RUNS + 1,
                  runs = (group.count - 1) / length + 1;
    struct interval_result *sums = array_new((size_t)runs * plans->intervals, sizeof *sums);
    if (!sums)
        return error_memory(error);
    dmclp_status status = DMCLP_OK;
#pragma omp parallel for schedule(dynamic) num_threads(threads) proc_bind(close)
    for (int64_t run = 0; run < runs; run++) {
        const struct instance_group members = {group.first + run * length,
                                               MIN(length, group.count - run * length)};
        struct error own;
        const dmclp_status added =
            add_run(source, members, deadline, plans, sums + run * plans->intervals, &own);
#pragma omp critical(dmclp_common_score)
        if (added != DMCLP_OK) {
            status = added;
            *error = own;
        }
    }
    for (int32_t s = 0; s < plans->intervals; s++) {
        for (int64_t run = 1; run < runs; run++)
            add_figures(&sums[s], &sums[run * plans->intervals + s]);
        struct interval_result *result = &plans->results[s];
        result->value = sums[s].value / (double)group.count;
        result->total_weight = sums[s].total_weight / (double)group.count;
        result->reachable_weight = sums[s].reachable_weight / (double)group.count;
        result->required_value = sums[s].required_value / (double)group.count;
    }
    free(sums);
    return status;
}

/* What was proven of the sample says nothing of the group, whose bound is the weight in reach. A
 * row's bound is net of its own plan's moves, so their cost is put back. */
static void bound_by_reach(struct solution *solution, const double *times)
{
    const int32_t intervals = solution->intervals;
    const struct totals totals = solution_totals(solution->results, times, intervals);
    const double cost =
        solution->results->lead_in.move_cost * (double)totals.moves / (times[intervals] - times[0]);
    for (int32_t s = 0; s < intervals; s++) {
        struct interval_result *result = &solution->results[s];
        result->bound = result->reachable_weight + cost;
        result->outcome =
            totals.objective < totals.reachable_weight ? DMCLP_FEASIBLE : DMCLP_OPTIMAL;
        result->paper_dual = NAN;
    }
}

/* Scoring a member takes about as long as stacking it did. Half of the time that this leaves is
 * kept for the members alone, since theirs is the only useful bound. */
dmclp_status common_solve_sample(const struct sampled_group *sampled, const struct options *options,
                                 struct solution *solution, struct error *error)
{
    struct source *source = sampled->source;
    const int64_t members = source_group(source, source_first_member(source, sampled->row)).count;
    const double scoring_seconds = sampled->seconds_spent * (double)members /
                                   (double)sampled->members_stacked / sampled->threads;
    struct options own = *options;
    own.time_limit = fmax(
        common_search_seconds(options->time_limit, sampled->seconds_spent + scoring_seconds) / 2,
        LEAST_SEARCH_PART * options->time_limit);
    const double size = (double)sampled->members_stacked * SAMPLE_SETUP_PART * own.time_limit /
                        (SETUP_SECONDS_PER_DEGREE * common_most_degrees(options->time_limit));
    struct group_stack sample;
    TRY(source_stack(source, sampled->row,
                     MAX((int64_t)size, MIN(LEAST_SAMPLE, sampled->members_stacked)), INFINITY,
                     &sample, error));
    const atomic_int threads = sampled->threads;
    const struct solve_request request = {
        .instance = sample.instance, .options = &own, .threads = &threads, .stop = &stop_requested};
    dmclp_status status = solve_instance(&request, solution, error);
    if (status == DMCLP_OK)
        status = common_score(source, sampled->row, sampled->threads, INFINITY, solution, error);
    if (status == DMCLP_OK)
        bound_by_reach(solution, sample.instance->times);
    instance_free(sample.instance);
    return status;
}
