/* The tables `instances`, `intervals`, `summary` and `frequencies`. */
#include "report/export/export.h"

#include "base/array.h"
#include "io/result/figures.h"
#include "report/stats/frequencies.h"
#include "report/stats/tally.h"

#include <string.h>

struct result_table {
    struct csv_writer csv;
    const struct run_info *run;
    struct reading *reading;
    struct figure_list figures;
    struct switching switching;
};

void export_headings(struct csv_writer *csv, const char *words)
{
    while (*words) {
        const int length = (int)strcspn(words, " ");
        csv_text(csv, phrase("%.*s", length, words).text);
        words += length + (words[length] == ' ');
    }
}

/* Their values, or without choices their names. */
static void write_parameters(struct csv_writer *csv, const struct run_info *run,
                             const int32_t *choices, bool options_only)
{
    for (int32_t p = 0; p < run->parameter_count; p++)
        if (run->parameters[p].is_option || !options_only)
            csv_text(csv,
                     choices ? run->parameters[p].values[choices[p]] : run->parameters[p].name);
}

void export_key_headings(struct csv_writer *csv, const struct run_info *run)
{
    csv_text(csv, "instance");
    write_parameters(csv, run, NULL, true);
    csv_text(csv, "interval");
}

void export_key(struct csv_writer *csv, const struct run_info *run, const struct result_row *row,
                int32_t interval)
{
    csv_whole(csv, row->instance);
    write_parameters(csv, run, row->choices, true);
    csv_whole(csv, interval + 1);
}

void export_interval_name_heading(struct csv_writer *csv, const struct run_info *run)
{
    if (run->interval_names.count > 0)
        csv_text(csv, "interval_name");
}

void export_interval_name(struct csv_writer *csv, const struct run_info *run, int32_t interval)
{
    const struct labels *names = &run->interval_names;
    if (names->count > 0)
        csv_text(csv, interval < names->count ? LABEL(names, interval) : "");
}

/* These describe each instance, unless a swept parameter has the column already. */
enum feature {
    FEATURE_SITES,
    FEATURE_POINTS,
    FEATURE_INTERVALS,
    FEATURE_K,
    FEATURE_METHOD,
    FEATURES
};
static const char *const feature_names[FEATURES] = {"sites", "points", "intervals", "k", "method"};

static bool is_swept(const struct run_info *run, const char *name)
{
    for (int32_t p = 0; p < run->parameter_count; p++)
        if (strcasecmp(run->parameters[p].name, name) == 0)
            return true;
    return false;
}

/* One number, or "2:4:3" as in a sweep file. */
static bool write_k(struct result_table *table, const struct result_row *row)
{
    int32_t count = 1;
    for (int32_t s = 1; s < row->intervals; s++)
        count = row->results[s].k != row->results[0].k ? row->intervals : count;
    arena_reset(&table->reading->scratch);
    char *text = TAKE(&table->reading->scratch, char, count * sizeof ":-2147483648"), *end = text;
    if (!text)
        return false;
    for (int32_t s = 0; s < count; s++)
        end += sprintf(end, s > 0 ? ":%d" : "%d", row->results[s].k);
    csv_text(&table->csv, text);
    return true;
}

static bool write_features(struct result_table *table, const struct result_row *row)
{
    const int32_t counts[] = {row->sites, row->points, row->intervals};
    for (enum feature feature = 0; feature < FEATURES; feature++) {
        if (is_swept(table->run, feature_names[feature]))
            continue;
        if (feature == FEATURE_METHOD)
            csv_text(&table->csv, option_text(&table->run->options, OPTION_method).text);
        else if (row->intervals == 0)
            csv_text(&table->csv, "");
        else if (feature != FEATURE_K)
            csv_whole(&table->csv, counts[feature]);
        else if (!write_k(table, row))
            return false;
    }
    return true;
}

static void write_figure_names(struct result_table *table)
{
    for (const uint8_t *figure = table->figures.items; *figure; figure++)
        if (*figure == INTERVAL_name)
            export_interval_name_heading(&table->csv, table->run);
        else
            csv_text(&table->csv, FIGURES[*figure].name);
    csv_end_row(&table->csv);
}

/* A row that has failed has no numbers, but for its time. */
static void write_figures(struct result_table *table, const struct result_row *row, int32_t s)
{
    struct csv_writer *csv = &table->csv;
    const struct figure_place place = {row, s, &table->run->interval_names, &table->switching};
    for (const uint8_t *figure = table->figures.items; *figure; figure++) {
        const enum figure_kind kind = FIGURES[*figure].kind;
        const union figure_value value = figure_at(*figure, &place);
        if (*figure == INTERVAL_name)
            export_interval_name(csv, table->run, s);
        else if (*figure == WHOLE_reason && !row_is_finished(row))
            csv_text(csv, "interrupted");
        else if (kind == KIND_TEXT)
            csv_text(csv, value.text ? value.text : "");
        else if (kind == KIND_STATUS)
            csv_text(csv, outcome_name((dmclp_outcome)value.whole));
        else if (kind == KIND_SITES)
            csv_ids(csv, &table->run->site_ids, value.sites.sites, value.sites.count);
        else if (IS_REAL(kind))
            csv_number(csv, value.number);
        else if (row->failure)
            csv_text(csv, "");
        else
            csv_whole(csv, value.whole);
    }
    csv_end_row(csv);
}

dmclp_status export_instances(struct reading *reading, FILE *out, struct error *error)
{
    struct result_table table = {
        {.file = out}, reading->run, reading, .figures = figures_in(IN_CSV, false)};
    csv_text(&table.csv, "instance");
    write_parameters(&table.csv, table.run, NULL, false);
    if (table.run->sweep_text)
        csv_text(&table.csv, "replicate");
    for (enum feature feature = 0; feature < FEATURES; feature++)
        if (!is_swept(table.run, feature_names[feature]))
            csv_text(&table.csv, feature_names[feature]);
    write_figure_names(&table);
    reading_start(reading);
    for (const struct result_row *row; (row = reading_next(reading, error));) {
        csv_whole(&table.csv, row->instance);
        write_parameters(&table.csv, table.run, row->choices, false);
        if (table.run->sweep_text)
            csv_whole(&table.csv, row->instance % MAX(table.run->replicates, 1));
        if (!write_features(&table, row))
            return error_memory(error);
        write_figures(&table, row, 0);
    }
    return reading->status;
}

static dmclp_status write_intervals(void *user, const struct result_row *row, struct error *error)
{
    struct result_table *table = user;
    struct csv_writer *csv = &table->csv;
    if (!table->reading->instance && row_leaves_start(table->run, row))
        TRY(reading_load(table->reading, row, error));
    for (int32_t s = 0; s < row->intervals; s++) {
        if (!switching_find(&table->switching, table->reading->instance, row->results,
                            row->intervals, s))
            return error_memory(error);
        export_key(csv, table->run, row, s);
        write_figures(table, row, s);
    }
    return DMCLP_OK;
}

dmclp_status export_intervals(struct reading *reading, FILE *out, struct error *error)
{
    struct result_table table = {
        {.file = out}, reading->run, reading, .figures = figures_in(IN_CSV, true)};
    export_key_headings(&table.csv, table.run);
    write_figure_names(&table);
    const dmclp_status status = reading_visit(reading, write_intervals, &table, error);
    switching_free(&table.switching);
    return status;
}

void export_estimate(struct csv_writer *csv, struct estimate estimate)
{
    csv_number(csv, estimate.value);
    csv_number(csv, estimate.low);
    csv_number(csv, estimate.high);
}

static void write_group(void *user, const int32_t *choices, const struct tally *tally)
{
    struct result_table *table = user;
    struct csv_writer *csv = &table->csv;
    write_parameters(csv, table->run, choices, false);
    csv_whole(csv, tally->rows);
    csv_whole(csv, tally->optimal);
    csv_whole(csv, tally_unproven(tally));
    csv_whole(csv, tally->failed);
    export_estimate(csv, estimate_amount(&tally->objective));
    export_estimate(csv, mean_percent(&tally->coverage));
    csv_number(csv, estimate_mean(&tally->bound).value);
    csv_number(csv, estimate_mean(&tally->gap).value);
    export_estimate(csv, estimate_amount(&tally->seconds));
    csv_number(csv, sample_most(&tally->seconds));
    if (compares_methods(table->run)) {
        export_estimate(csv, grid_percent(&tally->lossless));
        export_estimate(csv, mean_percent(&tally->loss));
        csv_number(csv, sample_most(&tally->loss.values));
    }
    csv_whole(csv, tally->cut_off);
    csv_number(csv, sample_most(&tally->gap));
    csv_number(csv, shifted_geometric_mean(&tally->shifted_log_seconds));
    csv_whole(csv, tally->empty);
    for (enum timer timer = 0; timer < TIMERS; timer++)
        csv_number(csv, kept_median(&tally->times[timer]));
    csv_number(csv, estimate_mean(&tally->cpu_seconds).value);
    if (compares_methods(table->run))
        export_estimate(csv, grid_percent(&tally->proven));
    csv_end_row(csv);
}

dmclp_status export_summary(struct reading *reading, FILE *out, struct error *error)
{
    struct result_table table = {.csv = {.file = out}, .run = reading->run};
    write_parameters(&table.csv, table.run, NULL, false);
    export_headings(&table.csv, "instances optimal feasible failed "
                                "mean_objective objective_low objective_high "
                                "mean_coverage_percent coverage_low coverage_high "
                                "mean_bound mean_gap_percent "
                                "mean_seconds seconds_low seconds_high max_seconds");
    if (compares_methods(table.run))
        export_headings(&table.csv, "best_percent best_low best_high "
                                    "mean_loss_percent loss_low loss_high max_loss_percent");
    export_headings(&table.csv, "cut_off max_gap_percent sgm_seconds empty "
                                "median_seconds median_cpu_seconds mean_cpu_seconds");
    if (compares_methods(table.run))
        export_headings(&table.csv, "proven_percent proven_low proven_high");
    csv_end_row(&table.csv);
    return visit_row_stats(reading, NULL, write_group, &table, error);
}

static dmclp_status write_frequencies(void *user, const struct frequencies *group,
                                      struct error *error)
{
    (void)error;
    struct result_table *table = user;
    for (int32_t s = 0; s < group->first.intervals; s++)
        for (int32_t site = 0; site < group->first.sites; site++) {
            write_parameters(&table->csv, table->run, group->first.choices, false);
            csv_whole(&table->csv, s + 1);
            csv_text(&table->csv, LABEL(&table->run->site_ids, site));
            csv_number(&table->csv, frequency(group, s, site));
            csv_end_row(&table->csv);
        }
    return DMCLP_OK;
}

dmclp_status export_frequencies(struct reading *reading, FILE *out, struct error *error)
{
    struct result_table table = {.csv = {.file = out}, .run = reading->run};
    write_parameters(&table.csv, table.run, NULL, false);
    export_headings(&table.csv, "interval site share");
    csv_end_row(&table.csv);
    return visit_frequencies(reading, write_frequencies, &table, error);
}
