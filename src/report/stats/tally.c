#include "report/stats/tally.h"

#include "model/rules.h"

#include <math.h>
#include <string.h>

/* A limit stops a solve within about this share of it. */
static const double NEAR_LIMIT = 0.9;

bool row_is_cut_off(const struct run_info *run, const struct result_row *row)
{
    if (row->totals.outcome != DMCLP_FEASIBLE)
        return false;
    const struct options options = run_options(run, row->choices);
    if (options.method == METHOD_SEPARATION)
        return false;
    if (options.method == METHOD_EXACT)
        return options.gap == 0 || gap_percent(row->totals.objective, row->totals.bound) >
                                       100 * options.gap + NEGLIGIBLE_PERCENT;
    /* The multiplier search also ends by itself with a gap. */
    bool reached = options.time_limit > 0 && row->totals.seconds >= NEAR_LIMIT * options.time_limit;
    for (int32_t s = 0; s < row->intervals; s++)
        reached |= options.work_limit > 0 && row->results[s].work >= options.work_limit;
    return reached || !row_is_finished(row);
}

double gap_percent(double value, double bound)
{
    return percent(bound - value, fmax(fabs(bound), fabs(value)), isnan(value) ? NAN : 0);
}

static void add_loss(struct tally *tally, const struct row_stats *stats, struct grid_place place,
                     struct arena *arena)
{
    const bool counts = !isnan(stats->loss), is_proven = stats->totals.outcome == DMCLP_OPTIMAL;
    grid_sample_add(&tally->loss, place, stats->loss, arena);
    grid_sample_add(&tally->lossless, place, counts ? (double)(stats->loss == 0) : NAN, arena);
    grid_sample_add(&tally->proven, place, counts ? (double)is_proven : NAN, arena);
    tally->against_proven += counts && stats->best_is_proven;
}

void tally_add(struct tally *tally, const struct row_stats *stats, struct grid_place place,
               struct arena *arena)
{
    const struct totals *totals = &stats->totals;
    tally->rows++;
    tally->optimal += totals->outcome == DMCLP_OPTIMAL;
    tally->failed += !totals->outcome;
    if (!totals->outcome)
        return;
    tally->cut_off += stats->cut_off;
    tally->empty += is_empty(totals);
    sample_add(&tally->objective, totals->objective);
    sample_add(&tally->bound, totals->bound);
    grid_sample_add(&tally->coverage, place, stats->coverage, arena);
    if (!is_empty(totals))
        sample_add(&tally->gap, gap_percent(totals->objective, totals->bound));
    sample_add(&tally->seconds, totals->seconds);
    sample_add(&tally->cpu_seconds, totals->cpu_seconds);
    sample_add(&tally->shifted_log_seconds, stats->shifted_log_seconds);
    for (enum timer timer = 0; timer < TIMERS; timer++)
        keep_value(&tally->times[timer], seconds_by(timer, totals), arena);
    if (stats->is_compared)
        add_loss(tally, stats, place, arena);
}

struct estimate mean_percent(const struct grid_sample *percentages)
{
    const struct sample *values = &percentages->values;
    return estimate_within(grid_mean(percentages), values->least < 0 ? -INFINITY : 0,
                           values->most > 100 + NEGLIGIBLE_PERCENT ? INFINITY : 100);
}

/* Options such as `fixed` change the problem, and not the way to solve it. */
static bool changes_problem(const struct parameter *parameter)
{
    return parameter->is_option && option_states_problem(option_find(parameter->name));
}

static int32_t problem_of(const struct run_info *run, const int32_t *choices)
{
    uint64_t problem = 0;
    for (int32_t p = 0; p < run->parameter_count; p++)
        if (changes_problem(&run->parameters[p]))
            problem = problem * run->parameters[p].value_count + choices[p];
    return (int32_t)(problem % run->variants);
}

bool compares_methods(const struct run_info *run)
{
    for (int32_t p = 0; p < run->parameter_count; p++)
        if (run->parameters[p].is_option && !changes_problem(&run->parameters[p]))
            return true;
    return false;
}

struct stats_pass {
    const struct run_info *run;
    stats_visitor *visit;
    group_visitor *visit_group;
    void *user;

    struct row_stats *rows; /* of the current instance */
    int32_t count, finished;
    double *bests, *provens; /* objectives, per problem */

    struct group {
        struct tally tally;
        int32_t *choices;
    } * groups;          /* of the current combination, per variant */
    struct arena memory; /* of their tallies */
};

static void hand_on_groups(struct stats_pass *pass)
{
    if (pass->memory.failed)
        return;
    for (struct group *group = pass->groups; group < pass->groups + pass->run->variants; group++) {
        if (group->tally.rows > 0)
            pass->visit_group(pass->user, group->choices, &group->tally);
        group->tally = (struct tally){0};
    }
    arena_reset(&pass->memory);
}

/* Replicates are adjacent, so a combination is complete when one of its variants changes. */
static void add_to_group(struct stats_pass *pass, const struct row_stats *stats)
{
    const size_t size = pass->run->parameter_count * sizeof *stats->choices;
    struct group *group = &pass->groups[stats->variant];
    if (group->tally.rows > 0 && memcmp(group->choices, stats->choices, size) != 0)
        hand_on_groups(pass);
    memcpy(group->choices, stats->choices, size);
    tally_add(&group->tally, stats, (struct grid_place){0}, &pass->memory);
}

static void hand_on(struct stats_pass *pass)
{
    struct row_stats *const rows = pass->rows, *const end = rows + pass->count;
    double *bests = pass->bests, *provens = pass->provens;
    for (const struct row_stats *stats = rows; stats < end; stats++)
        bests[stats->problem] = provens[stats->problem] = -INFINITY;
    for (const struct row_stats *stats = rows; stats < end; stats++) {
        bests[stats->problem] = fmax(bests[stats->problem], stats->totals.objective);
        if (stats->totals.outcome == DMCLP_OPTIMAL)
            provens[stats->problem] = fmax(provens[stats->problem], stats->totals.objective);
    }
    for (struct row_stats *stats = rows; stats < end; stats++) {
        const double best = bests[stats->problem], proven = provens[stats->problem];
        stats->is_compared = stats->totals.outcome && pass->run->variants > 1 &&
                             pass->finished == pass->run->variants;
        const double loss = stats->is_compared && !is_empty(&stats->totals)
                                ? gap_percent(stats->totals.objective, best)
                                : NAN;
        stats->loss = loss < NEGLIGIBLE_PERCENT ? 0 : loss;
        stats->best_is_proven = isfinite(proven) && gap_percent(proven, best) < NEGLIGIBLE_PERCENT;
        add_to_group(pass, stats);
        if (pass->visit)
            pass->visit(pass->user, stats);
    }
    pass->count = pass->finished = 0;
}

static void add_row(struct stats_pass *pass, const struct result_row *row, struct grid_place place)
{
    const struct run_info *run = pass->run;
    if (pass->count > 0 &&
        (pass->count == run->variants || pass->rows[0].instance != row->instance))
        hand_on(pass);
    struct row_stats *stats = &pass->rows[pass->count++];
    stats->instance = row->instance;
    stats->place = place;
    stats->variant = (int32_t)((uint64_t)row->index % run->variants);
    for (int32_t p = 0; p < run->parameter_count; p++)
        stats->choices[p] = row->choices[p];
    pass->finished += row_is_finished(row);
    stats->totals = row->totals;
    stats->coverage = percent(row->totals.objective, row->totals.total_weight, NAN);
    stats->shifted_log_seconds = shifted_log(row->totals.seconds);
    stats->traced = row_is_traced(row);
    stats->cut_off = row_is_cut_off(run, row);
    stats->problem = problem_of(run, row->choices);
    if (row->failure)
        stats->failure = readable_name(row->failure, LONGEST_SENTENCE);
}

dmclp_status visit_row_stats(struct reading *reading, stats_visitor *visit,
                             group_visitor *visit_group, void *user, struct error *error)
{
    const struct run_info *run = reading->run;
    struct arena *arena = &reading->memory;
    struct stats_pass pass = {.run = run,
                              .visit = visit,
                              .visit_group = visit_group,
                              .user = user,
                              .rows = TAKE_ZEROS(arena, struct row_stats, run->variants),
                              .bests = TAKE(arena, double, run->variants),
                              .provens = TAKE(arena, double, run->variants),
                              .groups = TAKE_ZEROS(arena, struct group, run->variants)};
    for (int32_t variant = 0; !arena->failed && variant < run->variants; variant++) {
        pass.rows[variant].choices = TAKE(arena, int32_t, run->parameter_count + 1);
        pass.groups[variant].choices = TAKE(arena, int32_t, run->parameter_count + 1);
    }
    if (arena->failed)
        return error_memory(error);
    reading_start(reading);
    for (const struct result_row *row; (row = reading_next(reading, error));)
        add_row(&pass, row, reading_place(reading, row->instance));
    if (reading->status == DMCLP_OK)
        hand_on(&pass);
    hand_on_groups(&pass);
    const bool failed = pass.memory.failed || arena->failed;
    arena_free(&pass.memory);
    return failed ? error_memory(error) : reading->status;
}

bool row_leaves_start(const struct run_info *run, const struct result_row *row)
{
    return row->intervals > 0 && row->results->lead_in.changes.switches > 0 &&
           !run_options(run, row->choices).cyclic;
}

bool row_has_interval_bounds(const struct run_info *run, const struct result_row *row,
                             const struct instance *instance)
{
    const struct options options = run_options(run, row->choices);
    const bool may_have_start = run->edits.start || (!instance && run->kind != SOURCE_SWEEP &&
                                                     row->totals.outcome != DMCLP_OPTIMAL);
    return !is_schedule(instance, &options) && !may_have_start &&
           (!options.fixed || row->intervals == 1);
}
