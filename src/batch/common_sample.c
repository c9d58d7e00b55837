#include "batch/common_sample.h"

#include "base/array.h"
#include "base/clock.h"
#include "batch/process/signals.h"
#include "model/partition.h"
#include "model/score.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* Stating a stack as a problem, presolving it and finding its first plan cannot be cut short. They
 * take about this long for each degree, and may always take a moment. */
static const double SETUP_SECONDS_PER_DEGREE = 50e-9, MOMENT_SECONDS = 0.1;

/* Parts of the time limit. Stacking and the common plan leave the rest to common_gains.h. */
static const double COMMON_PART_OF_LIMIT = 0.8, LEAST_SEARCH_PART = 0.05;

/* A sample is this part of the largest stack, which leaves time for swaps and for the scoring. */
static const double SAMPLE_PART = 0.15;

/* A scoring that takes no longer goes on after a stop request, so that the plan is saved. */
static const double BRIEF_SCORING_SECONDS = 0.8;

/* A group is scored in so many runs of members, each summed in order by one thread. */
enum { SCORED_RUNS = 256 };

double common_search_seconds(double time_limit, double other_seconds)
{
    return fmax(COMMON_PART_OF_LIMIT * time_limit - other_seconds, LEAST_SEARCH_PART * time_limit);
}

dmclp_status common_stack(struct job *job, struct source *source, double *pass_seconds)
{
    const double limit = job->options.time_limit > 0 ? job->options.time_limit : INFINITY;
    const double most =
        fmax((1 - COMMON_PART_OF_LIMIT) * limit, MOMENT_SECONDS) / SETUP_SECONDS_PER_DEGREE;
    struct group_stack stack;
    TRY(source_stack(source, job->row.index, most, &stack, &job->failure));
    if (stack.share < 1) {
        instance_free(stack.instance);
        const double start = clock_seconds();
        TRY(source_stack(source, job->row.index, SAMPLE_PART * most, &stack, &job->failure));
        *pass_seconds = fmax(clock_seconds() - start, DBL_MIN) / stack.share;
    }
    job->instance = stack.instance;
    job->row.points = stack.member_points;
    return DMCLP_OK;
}

static void add_figures(struct interval_result *sum, const struct interval_result *more)
{
    sum->value += more->value;
    sum->total_weight += more->total_weight;
    sum->reachable_weight += more->reachable_weight;
    sum->required_value += more->required_value;
}

/* `sums` has the intervals of the first plans, and then those of the second. */
static dmclp_status add_member(const struct group_scoring *scoring, int64_t number,
                               struct interval_result *sums, struct error *error)
{
    const struct instance *member;
    if (clock_seconds() > scoring->deadline)
        return error_set(error, DMCLP_E_IO, "out of time");
    TRY(stop_check(scoring->stop, error));
    if (source_load_member(scoring->source, number, scoring->stop, &member, error) != DMCLP_OK)
        return error_at(error, DMCLP_E_INPUT, "instance %lld", (long long)number);
    dmclp_status status = DMCLP_OK;
    for (int p = 0; status == DMCLP_OK && p < 2 && scoring->plans[p]; p++) {
        struct scorecard card;
        status = scorecard_fill(&card, member, NULL, scoring->plans[p], error);
        for (int32_t s = 0; status == DMCLP_OK && s < member->intervals; s++)
            add_figures(sums++, &card.plans->results[s]);
        scorecard_free(&card);
    }
    source_release(scoring->source, member);
    return status;
}

dmclp_status common_score(const struct group_scoring *scoring, struct error *error)
{
    const struct source *source = scoring->source;
    const struct instance_group group =
        source_group(source, source_first_member(source, scoring->row));
    const int32_t intervals = scoring->plans[0]->intervals;
    const int64_t each = (int64_t)intervals * (scoring->plans[1] ? 2 : 1),
                  runs = MIN(group.count, SCORED_RUNS);
    struct interval_result *sums = array_new((size_t)(runs * each), sizeof *sums);
    if (!sums)
        return error_memory(error);
    dmclp_status status = DMCLP_OK;
#pragma omp parallel for schedule(dynamic) num_threads(scoring->threads) proc_bind(close)
    for (int64_t run = 0; run < runs; run++) {
        struct error own;
        dmclp_status added = DMCLP_OK;
        for (int64_t at = run; added == DMCLP_OK && at < group.count; at += runs)
            added = add_member(scoring, source_group_member(source, group, at), sums + run * each,
                               &own);
#pragma omp critical(dmclp_common_score)
        if (added != DMCLP_OK) {
            status = added;
            *error = own;
        }
    }
    for (int64_t at = each; at < runs * each; at++)
        add_figures(&sums[at % each], &sums[at]);
    for (int64_t at = 0; status == DMCLP_OK && at < each; at++) {
        struct interval_result *result = &scoring->plans[at / intervals]->results[at % intervals];
        result->value = sums[at].value / (double)group.count;
        result->total_weight = sums[at].total_weight / (double)group.count;
        result->reachable_weight = sums[at].reachable_weight / (double)group.count;
        result->required_value = sums[at].required_value / (double)group.count;
    }
    free(sums);
    return status;
}

void common_take_better(struct interval_result *results, const struct solution *other,
                        const double *times, bool joined)
{
    const struct totals own = solution_totals(results, times, other->intervals);
    const double objective = solution_totals(other->results, times, other->intervals).objective;
    for (int32_t s = 0; s < other->intervals; s++) {
        const struct interval_result *plan = &other->results[s];
        struct interval_result *result = &results[s];
        if (joined ? objective <= own.objective
                   : plan->value <= result->value || result->outcome == DMCLP_OPTIMAL)
            continue;
        result->outcome = DMCLP_FEASIBLE;
        result->open = plan->open;
        result->lead_in = plan->lead_in;
        result->value = plan->value;
        result->bound =
            fmax(plan->value, joined ? plan->value + own.bound - objective : result->bound);
    }
}

/* What was proven of the sample says nothing of the group, whose bound is the weight in reach. A
 * row's bound is net of its own plan's moves, so their cost is put back. */
static void bound_by_reach(struct solution *solution, const double *times, bool stopped)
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
        result->interrupted = stopped && result->outcome != DMCLP_OPTIMAL;
        result->paper_dual = NAN;
    }
}

static dmclp_status solve_within(struct job *job, const struct work *work,
                                 const struct instance *instance, double seconds,
                                 struct solution *solution)
{
    struct options options = job->options;
    options.time_limit = seconds;
    const atomic_int threads = work->common_threads;
    const struct solve_request request = {instance, &options, &threads, .stop = &stop_requested};
    return solve_instance(&request, solution, &job->failure);
}

/* A large stack may leave no time for swaps, and a small sample may mislead them. */
void common_offer_base(struct job *job, const struct work *work)
{
    struct instance *base;
    if (job->solution->results->outcome || job->options.method != METHOD_EXACT ||
        !work->source->base ||
        source_make_typical(work->source, job->row.index, &base, &job->failure) != DMCLP_OK)
        return;
    struct solution *plans = solution_new(base);
    if (plans && solve_within(job, work, base, LEAST_SEARCH_PART * job->options.time_limit,
                              plans) == DMCLP_OK)
        warm_start_offer(&job->partition, &job->options, plans, job->solution, &job->failure);
    free(plans);
    instance_free(base);
}

/* Scoring a member takes about as long as stacking it did. Half of the time that this leaves is
 * kept for the members alone, since theirs is the only useful bound. */
dmclp_status common_solve_sample(struct job *job, const struct work *work, double pass_seconds,
                                 double seconds_spent)
{
    const double limit = job->options.time_limit, *times = job->instance->times;
    const double scoring_seconds = pass_seconds / work->common_threads;
    const double left =
        common_search_seconds(limit, job->earlier_seconds + seconds_spent + scoring_seconds);
    job->started = clock_seconds();
    struct solution *found = job->known, *given = job->solution;
    for (int32_t u = 0; given && u < job->partition.count; u++) {
        const struct unit *unit = &job->partition.units[u];
        unit_settle(unit, &given->results[unit->first], given);
        given = given->results[unit->first].outcome ? given : NULL;
    }
    for (int32_t s = 0; s < found->intervals; s++)
        found->results[s].outcome = 0; /* an earlier start's bound is not the sample's */
    if (given)
        TRY(warm_start_offer(&job->partition, &job->options, given, found, &job->failure));
    TRY(solve_within(job, work, job->instance, left / 2, found));
    const bool stopped = stop_requested;
    const struct group_scoring scoring = {work->source,
                                          job->row.index,
                                          work->common_threads,
                                          INFINITY,
                                          scoring_seconds > BRIEF_SCORING_SECONDS ? &stop_requested
                                                                                  : NULL,
                                          {found, given}};
    TRY(common_score(&scoring, &job->failure));
    bound_by_reach(found, times, stopped);
    if (given)
        common_take_better(found->results, given, times,
                           job->partition.units->kind != UNIT_INTERVAL);
    job->ended = clock_seconds();
    job->changed = true;
    return DMCLP_OK;
}
