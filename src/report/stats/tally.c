#include "report/stats/tally.h"

#include "base/array.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Proofs hold within this share, where the weights are not whole. */
static const double negligible_percent = 1e-7;

double coverage_percent(double value, double total_weight)
{
    return percent(value, total_weight, isnan(value) ? NAN : 100);
}

double gap_percent(double value, double bound)
{
    return percent(bound - value, bound, isnan(value) ? NAN : 0);
}

void tally_add(struct tally *tally, const struct trial *trial)
{
    const struct totals *totals = &trial->totals;
    tally->rows++;
    tally->optimal += totals->outcome == DMCLP_OPTIMAL;
    tally->failed += !totals->outcome;
    if (!totals->outcome)
        return;
    sample_add(&tally->objective, totals->objective);
    sample_add(&tally->bound, totals->bound);
    sample_add(&tally->coverage, coverage_percent(totals->objective, totals->total_weight));
    sample_add(&tally->gap, gap_percent(totals->objective, totals->bound));
    sample_add(&tally->seconds, totals->seconds);
    if (isnan(trial->loss))
        return;
    sample_add(&tally->loss, trial->loss);
    tally->lossless += trial->loss == 0;
    tally->against_proven += trial->best_is_proven;
}

struct estimate tally_lossless(const struct tally *tally)
{
    return estimate_percent(tally->lossless, tally->loss.count);
}

struct estimate bounded_mean(const struct sample *sample, double most)
{
    const struct estimate mean = estimate_mean(sample);
    return (struct estimate){mean.value, mean.low < 0 ? 0 : mean.low,
                             mean.high > most ? most : mean.high};
}

bool compares_methods(const struct run_info *run)
{
    for (int32_t p = 0; p < run->parameter_count; p++)
        if (run->parameters[p].is_option && option_find(run->parameters[p].name) != OPTION_fixed)
            return true;
    return false;
}

/* The trials of one instance. */
struct contest {
    const struct run_info *run;
    trial_visitor *visit;
    void *user;
    struct trial *trials;
    int32_t *choices;
    int32_t count, finished;
};

static void settle(struct contest *contest)
{
    struct trial *const trials = contest->trials, *const end = trials + contest->count;
    double bests[] = {0, 0}, provens[] = {-1, -1}; /* without and with `fixed` */
    for (const struct trial *trial = trials; trial < end; trial++) {
        bests[trial->fixed] = fmax(bests[trial->fixed], trial->totals.objective);
        if (trial->totals.outcome == DMCLP_OPTIMAL)
            provens[trial->fixed] = fmax(provens[trial->fixed], trial->totals.objective);
    }
    for (struct trial *trial = trials; trial < end; trial++) {
        const double best = bests[trial->fixed], proven = provens[trial->fixed];
        const double loss = contest->finished == contest->run->variants
                                ? gap_percent(trial->totals.objective, best)
                                : NAN;
        trial->loss = loss < negligible_percent ? 0 : loss;
        trial->best_is_proven = proven >= 0 && gap_percent(proven, best) < negligible_percent;
        contest->visit(contest->user, trial);
    }
    contest->count = contest->finished = 0;
}

static dmclp_status enter(void *user, const struct result_row *row, struct error *error)
{
    (void)error;
    struct contest *contest = user;
    const struct run_info *run = contest->run;
    if (contest->count == run->variants ||
        (contest->count > 0 && contest->trials[0].instance != row->instance))
        settle(contest);
    struct trial *trial = &contest->trials[contest->count];
    trial->instance = row->instance;
    trial->variant = (int32_t)((uint64_t)row->index % run->variants);
    trial->choices = contest->choices + (size_t)contest->count++ * run->parameter_count;
    for (int32_t p = 0; p < run->parameter_count; p++)
        trial->choices[p] = row->choices[p];
    contest->finished += row_is_finished(row);
    trial->totals = row->totals;
    trial->fixed = run_options(run, row->choices).fixed;
    if (row->failure)
        trial->failure = readable_name(row->failure, LONGEST_SENTENCE);
    return DMCLP_OK;
}

dmclp_status visit_trials(struct reading *reading, trial_visitor *visit, void *user,
                          struct error *error)
{
    const struct run_info *run = reading->run;
    struct contest contest = {
        .run = run,
        .visit = visit,
        .user = user,
        .trials = array_new(run->variants, sizeof *contest.trials),
        .choices = array_new((size_t)run->variants * run->parameter_count, sizeof(int32_t))};
    const dmclp_status status = contest.trials && contest.choices
                                    ? reading_visit(reading, enter, &contest, error)
                                    : error_memory(error);
    if (status == DMCLP_OK)
        settle(&contest);
    free(contest.trials);
    free(contest.choices);
    return status;
}

bool grouping_begin(struct grouping *grouping, const struct run_info *run, group_visitor *visit,
                    void *user)
{
    *grouping = (struct grouping){
        run, visit, user, array_new(run->variants, sizeof *grouping->tallies),
        array_new((size_t)run->variants * run->parameter_count, sizeof *grouping->choices)};
    if (grouping->tallies && grouping->choices)
        return true;
    free(grouping->tallies);
    free(grouping->choices);
    return false;
}

static int32_t *choices_of(const struct grouping *grouping, int32_t variant)
{
    return grouping->choices + (size_t)variant * grouping->run->parameter_count;
}

static void flush(struct grouping *grouping)
{
    for (int32_t variant = 0; variant < grouping->run->variants; variant++) {
        if (grouping->tallies[variant].rows > 0)
            grouping->visit(grouping->user, choices_of(grouping, variant),
                            &grouping->tallies[variant]);
        grouping->tallies[variant] = (struct tally){0};
    }
}

/* Replicates are adjacent, so a combination is complete when one of its variants changes. */
void grouping_add(void *user, const struct trial *trial)
{
    struct grouping *grouping = user;
    const size_t size = grouping->run->parameter_count * sizeof *trial->choices;
    int32_t *choices = choices_of(grouping, trial->variant);
    if (grouping->tallies[trial->variant].rows > 0 && memcmp(choices, trial->choices, size) != 0)
        flush(grouping);
    memcpy(choices, trial->choices, size);
    tally_add(&grouping->tallies[trial->variant], trial);
}

void grouping_end(struct grouping *grouping)
{
    flush(grouping);
    free(grouping->tallies);
    free(grouping->choices);
}
