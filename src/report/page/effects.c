/* How coverage, time and loss vary with the swept parameters: gathered in one pass, then drawn. */
#include "report/page/sweep_figures.h"

#include "base/array.h"
#include "report/figure/chart.h"

#include <math.h>

enum { CHART_SLOTS = 40, MOST_PAIRED = 3, MOST_PAIRS = 3 };

/* What a figure shows of some rows. Each row is in many slots, so they hold no more than that. */
struct slot {
    struct grid_sample coverage, loss;
    struct kept_values times[TIMERS];
};

/* Against one parameter. A solver option has one plot, and any other one for each variant. */
struct effect {
    struct dimension dimension;
    struct slot slots[MOST_PLOTS][CHART_SLOTS];
};

struct pair {
    const struct dimension *across, *up;
    struct slot slots[HEAT_SLOTS][HEAT_SLOTS];
};

struct effects {
    const struct run_info *run;
    struct effect *by_parameter;
    struct arena *arena;
    struct dimension paired[MOST_PAIRED];
    int pair_count;
    struct pair pairs[MOST_PAIRS];
    bool pairs_one_variant; /* so that a heat map does not mix methods */
};

enum measure { COVERAGE, TIME, LOSS };
static const struct {
    const char *id, *name;
} measures[] = {{"coverage", "Coverage"}, {"time", "Solving time"}, {"loss", "Loss"}};

static struct phrase label_of(enum measure measure, const struct digest *digest)
{
    if (measure == COVERAGE)
        return digest_coverage_label(digest);
    return phrase("%s", measure == TIME ? digest_time_label(digest) : "Loss (% of the best plan)");
}

/* A few solves take most of the time, so times are given by their median and quartiles. */
static struct estimate measure_of(const struct slot *slot, enum measure measure, enum timer timer)
{
    const struct kept_values *times = &slot->times[timer];
    if (measure == TIME)
        return (struct estimate){kept_median(times), kept_quantile(times, 0.25),
                                 kept_quantile(times, 0.75)};
    return mean_percent(measure == LOSS ? &slot->loss : &slot->coverage);
}

/* Pairs the first few parameters. Solver options take part only where the others are too few. */
static void lay_pairs(struct effects *effects)
{
    const struct run_info *run = effects->run;
    int32_t count = 0, plain = 0;
    for (int32_t p = 0; p < run->parameter_count; p++)
        plain += !run->parameters[p].is_option;
    effects->pairs_one_variant = plain >= 2 && run->variants > 1;
    for (int32_t p = 0; p < run->parameter_count && count < MOST_PAIRED; p++)
        if (plain < 2 || !run->parameters[p].is_option)
            dimension_lay(&effects->paired[count++], &run->parameters[p], HEAT_SLOTS,
                          effects->arena);
    for (int32_t up = 1; up < count; up++)
        for (int32_t across = 0; across < up; across++)
            effects->pairs[effects->pair_count++] =
                (struct pair){.across = &effects->paired[across], .up = &effects->paired[up]};
}

struct effects *effects_new(const struct run_info *run, struct arena *arena)
{
    struct effects *effects = TAKE_ZEROS(arena, struct effects, 1);
    struct effect *by_parameter = TAKE_ZEROS(arena, struct effect, run->parameter_count);
    if (arena->failed)
        return NULL;
    effects->run = run;
    effects->arena = arena;
    effects->by_parameter = by_parameter;
    for (int32_t p = 0; p < run->parameter_count; p++)
        dimension_lay(&by_parameter[p].dimension, &run->parameters[p], CHART_SLOTS, arena);
    lay_pairs(effects);
    return arena->failed ? NULL : effects;
}

static void keep_times(struct slot *slot, const struct row_stats *stats, struct arena *arena)
{
    for (enum timer timer = 0; timer < TIMERS; timer++)
        keep_value(&slot->times[timer], seconds_by(timer, &stats->totals), arena);
}

static void add_to_chart(struct slot *slot, const struct row_stats *stats, struct arena *arena)
{
    grid_sample_add(&slot->coverage, stats->place, stats->coverage, arena);
    if (stats->is_compared)
        grid_sample_add(&slot->loss, stats->place, stats->loss, arena);
    keep_times(slot, stats, arena);
}

/* It shows no losses and no intervals, and so needs no place in the grid. */
static void add_to_heat_map(struct slot *slot, const struct row_stats *stats, struct arena *arena)
{
    if (!isnan(stats->coverage))
        sample_add(&slot->coverage.values, stats->coverage);
    keep_times(slot, stats, arena);
}

void effects_add(void *user, const struct row_stats *stats)
{
    struct effects *effects = user;
    const struct parameter *parameters = effects->run->parameters;
    const int32_t *choices = stats->choices;
    if (!stats->totals.outcome)
        return;
    for (int32_t p = 0; p < effects->run->parameter_count; p++) {
        struct effect *effect = &effects->by_parameter[p];
        const int32_t plot = effect->dimension.parameter->is_option ? 0 : stats->variant;
        if (plot < MOST_PLOTS)
            add_to_chart(&effect->slots[plot][effect->dimension.slot_of[choices[p]]], stats,
                         effects->arena);
    }
    if (effects->pairs_one_variant && stats->variant > 0)
        return;
    for (struct pair *pair = effects->pairs; pair < effects->pairs + effects->pair_count; pair++)
        add_to_heat_map(
            &pair->slots[pair->up->slot_of[choices[pair->up->parameter - parameters]]]
                        [pair->across->slot_of[choices[pair->across->parameter - parameters]]],
            stats, effects->arena);
}

static struct phrase effect_caption(const struct dimension *dimension, enum measure measure,
                                    const struct run_info *run)
{
    const struct parameter *parameter = dimension->parameter;
    return phrase("%s%s.%s%s",
                  measure == TIME       ? "Medians, with bars from quartile to quartile"
                  : run->replicates > 1 ? "Means with 95% confidence intervals"
                                        : "Means",
                  run->parameter_count > 1 + (run->variants > 1 && !parameter->is_option)
                      ? ", over all values of the other parameters"
                      : "",
                  dimension->slots < parameter->value_count ? " Neighbouring values are pooled."
                                                            : "",
                  run->variants > MOST_PLOTS && !parameter->is_option
                      ? " There is room for only the first methods."
                      : "");
}

static void draw_effect(FILE *out, const struct effects *effects, int32_t parameter,
                        enum measure measure, const struct digest *digest)
{
    const struct effect *effect = &effects->by_parameter[parameter];
    const struct dimension *dimension = &effect->dimension;
    const char *name = dimension->parameter->name;
    const int count = dimension->parameter->is_option ? 1 : MIN(digest->variant_count, MOST_PLOTS);
    const struct phrase id = phrase("%s-by-%s", measures[measure].id, name);
    const struct phrase title = phrase("%s against %s", measures[measure].name, name);
    const struct phrase caption = effect_caption(dimension, measure, digest->run);
    const struct phrase label = label_of(measure, digest);
    struct chart chart = {id.text, title.text, caption.text, .x = dimension_axis(dimension),
                          .y = {.label = label.text}};
    struct datum data[MOST_PLOTS][CHART_SLOTS];
    struct sample means = {0};
    for (int plot = 0; plot < count; plot++) {
        for (int32_t slot = 0; slot < dimension->slots; slot++) {
            const struct estimate mean =
                measure_of(&effect->slots[plot][slot], measure, digest->timer);
            data[plot][slot] = (struct datum){dimension->ticks[slot].at, mean};
            if (mean.value > 0)
                sample_add(&means, mean.value);
        }
        chart_add(&chart, (struct plot){count > 1 ? digest->comparison.methods[plot].name.text
                                        : measure == TIME ? "Median"
                                                          : "Mean",
                                        dimension->is_numeric ? PLOT_LINE : PLOT_MARKS, plot,
                                        data[plot], dimension->slots});
    }
    chart.y.logarithmic = measure == TIME && means.most > 10 * means.least;
    chart.from_zero = measure != COVERAGE;
    chart_draw(out, &chart);
}

static void draw_pair(FILE *out, const struct pair *pair, enum measure measure, const char *caption,
                      const struct digest *digest)
{
    const struct phrase time = phrase("Median %s", digest_time_name(digest));
    const char *across = pair->across->parameter->name;
    const char *up = pair->up->parameter->name;
    const struct phrase id = phrase("%s-by-%s-and-%s", measures[measure].id, across, up);
    const struct phrase title = phrase("%s%s by %s and %s", measures[measure].name,
                                       measure == COVERAGE ? digest->proviso.text : "", across, up);
    struct heat_map map = {id.text,
                           title.text,
                           caption,
                           pair->across,
                           pair->up,
                           .measure = measure == TIME ? time.text : "Mean coverage",
                           .format = measure == TIME ? readable_seconds : readable_percent,
                           .logarithmic = measure == TIME};
    for (int row = 0; row < HEAT_SLOTS; row++)
        for (int column = 0; column < HEAT_SLOTS; column++)
            map.values[row][column] =
                measure_of(&pair->slots[row][column], measure, digest->timer).value;
    heat_map_draw(out, &map);
}

void effects_draw_parameters(FILE *out, const struct effects *effects, const struct digest *digest)
{
    for (int32_t p = 0; p < effects->run->parameter_count; p++)
        for (enum measure measure = COVERAGE; measure <= TIME; measure++)
            draw_effect(out, effects, p, measure, digest);
    const struct phrase caption =
        phrase("Only the solves by %s.", digest->comparison.methods->name.text);
    for (int at = 0; at < effects->pair_count; at++)
        for (enum measure measure = COVERAGE; measure <= TIME; measure++)
            draw_pair(out, &effects->pairs[at], measure,
                      effects->pairs_one_variant ? caption.text : NULL, digest);
}

void effects_draw_losses(FILE *out, const struct effects *effects, const struct digest *digest)
{
    for (int32_t p = 0; p < effects->run->parameter_count; p++)
        if (!effects->run->parameters[p].is_option)
            draw_effect(out, effects, p, LOSS, digest);
}
