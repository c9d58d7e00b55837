/* How coverage, time and loss are spread over the instances: counted in one pass, then drawn. */
#include "report/page/sweep_figures.h"

#include "base/array.h"

#include <math.h>

enum { BINS_PER_DECADE = 8, DECADES_BELOW_A_SECOND = 7 };

static int bin_of(double position, int bins)
{
    return (int)fmin(fmax(position, 0), bins - 1);
}

void spread_add(struct spread *spread, const struct row_stats *stats)
{
    const struct totals *totals = &stats->totals;
    if (!totals->outcome)
        return;
    if (!isnan(stats->coverage))
        spread->coverage[bin_of(stats->coverage, SPREAD_BINS)]++;
    for (enum timer timer = 0; timer < TIMERS; timer++) {
        const double decades = log10(seconds_by(timer, totals)) + DECADES_BELOW_A_SECOND;
        spread->time[timer][bin_of(decades * BINS_PER_DECADE, SPREAD_BINS)]++;
    }
    if (stats->variant < MOST_PLOTS && !isnan(stats->loss))
        spread
            ->loss[stats->variant][bin_of(ceil(stats->loss * LOSS_STEPS / 100), LOSS_STEPS + 1)]++;
}

static double edge_of(const struct chart *chart, double bin)
{
    return chart->x.logarithmic ? pow(10, bin / BINS_PER_DECADE - DECADES_BELOW_A_SECOND) : bin;
}

static void draw_histogram(FILE *out, struct chart chart, const int64_t *counts)
{
    int first = 0, last = SPREAD_BINS - 1;
    while (first < last && counts[first] == 0)
        first++;
    while (last > first && counts[last] == 0)
        last--;
    struct datum bars[SPREAD_BINS];
    for (int bin = first; bin <= last; bin++) {
        const double count = (double)counts[bin];
        bars[bin] = (struct datum){edge_of(&chart, bin + 0.5), {count, 0, count}};
    }
    axis_include(&chart.x, edge_of(&chart, first));
    axis_include(&chart.x, edge_of(&chart, last + 1));
    chart.y = (struct axis){.label = "Instances", .whole = true};
    chart_add(&chart, (struct plot){"Instances", PLOT_BARS, 0, bars + first, last - first + 1});
    chart_draw(out, &chart);
}

void spread_draw_histograms(FILE *out, const struct spread *spread, const struct digest *digest)
{
    draw_histogram(
        out,
        (struct chart){"coverage-spread", "Spread of coverage",
                       .x = {.label = digest_coverage_label(digest).text, .whole = true}},
        spread->coverage);
    draw_histogram(out,
                   (struct chart){"time-spread", "Spread of solving time",
                                  .x = {.label = digest_time_label(digest), .logarithmic = true}},
                   spread->time[digest->timer]);
}

void spread_draw_losses(FILE *out, const struct spread *spread, const struct digest *digest)
{
    enum { MOST_STEPS = 250 };
    struct chart chart = {"loss-profile",
                          "Instances within a given loss",
                          "A line starts at the share of instances with no loss at all.",
                          .from_zero = true,
                          .x = {.label = "Loss (% of the best plan)"},
                          .y = {.label = "Instances with at most that loss (%)"}};
    const int last =
        bin_of(ceil(fmax(digest->all.loss.values.most, 1) * LOSS_STEPS / 100), LOSS_STEPS + 1);
    const int stride = 1 + last / MOST_STEPS;
    struct datum data[MOST_PLOTS][MOST_STEPS + 1];
    for (int v = 0; v < MIN(digest->variant_count, MOST_PLOTS); v++) {
        int32_t count = 0;
        int64_t within = 0;
        for (int step = 0; step <= last; step++) {
            within += spread->loss[v][step];
            if (step % stride == 0 || step == last)
                data[v][count++] = plain_datum(
                    100.0 * step / LOSS_STEPS,
                    percent((double)within, (double)digest->variants[v].loss.values.count, NAN));
        }
        chart_add(&chart, (struct plot){digest->comparison.methods[v].name.text, PLOT_CURVE, v,
                                        data[v], count});
    }
    chart_draw(out, &chart);
}
