#include "report/page/digest.h"

#include "base/array.h"
#include "report/page/describe.h"

#include <inttypes.h>

static void note_row(struct digest *digest, enum notable_kind kind, double rank,
                     const struct row_stats *stats)
{
    struct notable_rows *list = &digest->notables[kind];
    int place = list->count;
    for (; place > 0 && list->items[place - 1].rank < rank; place--)
        if (place < MOST_NOTABLE)
            list->items[place] = list->items[place - 1];
    if (place == MOST_NOTABLE)
        return;
    list->items[place] =
        (struct notable){rank, *stats, describe_choices(digest->run, stats->choices)};
    list->count = MIN(list->count + 1, MOST_NOTABLE);
}

/* The variants of an instance come in order. */
static void compare_row(struct digest *digest, const struct row_stats *stats)
{
    if (stats->variant == 0)
        digest->figure_count = 0;
    if (stats->variant != digest->figure_count || !stats->is_compared)
        return;
    digest->figures[digest->figure_count++] = outcome_figures_of(stats);
    if (digest->figure_count == digest->variant_count) {
        comparison_add(&digest->comparison, stats->place, digest->figures);
        digest->figure_count = 0;
    }
}

static void add_row(void *user, const struct row_stats *stats)
{
    struct digest *digest = user;
    const struct totals *totals = &stats->totals;
    tally_add(&digest->all, stats, (struct grid_place){0}, &digest->comparison.memory);
    if (digest->variant_count > 1 && stats->variant < digest->variant_count) {
        struct tally *variant = &digest->variants[stats->variant];
        if (variant->rows == 0)
            digest->comparison.methods[stats->variant].name =
                describe_variant(digest->run, stats->choices);
        compare_row(digest, stats);
        tally_add(variant, stats, stats->place, &digest->comparison.memory);
    }
    if (totals->outcome == DMCLP_FEASIBLE)
        note_row(digest, NOTABLE_UNPROVEN, gap_percent(totals->objective, totals->bound), stats);
    if (totals->outcome)
        note_row(digest, NOTABLE_SLOWEST, totals->seconds, stats);
    else
        note_row(digest, NOTABLE_FAILED, 0, stats);
    if (digest->also)
        digest->also(digest->user, stats);
}

static void add_group(void *user, const int32_t *choices, const struct tally *tally)
{
    struct digest *digest = user;
    struct table *table = &digest->groups;
    if (digest->group_count++ >= digest->most_groups)
        return;
    for (int32_t p = 0; p < digest->run->parameter_count; p++)
        table_cell(table, readable_name(digest->run->parameters[p].values[choices[p]], LONGEST_ID));
    table_cell(table, phrase("%s%s", readable((double)tally->rows).text,
                             tally->empty > 0
                                 ? phrase(" (%s empty)", readable((double)tally->empty).text).text
                                 : ""));
    table_cell(table, readable((double)tally->optimal));
    table_cell(table, readable_mean(estimate_mean(&tally->objective).value));
    table_cell(table, readable_range(mean_percent(&tally->coverage)));
    table_cell(table, readable_percent(estimate_mean(&tally->gap).value));
    table_cell(table, readable_time(kept_median(&tally->times[CPU_TIME]), tally->cut_off > 0));
    table_cell(table, readable_time(kept_median(&tally->times[WALL_TIME]), tally->cut_off > 0));
    table_cell(table, readable_time(sample_most(&tally->seconds), tally->cut_off > 0));
}

static void remark(struct digest *digest, const struct reading *reading)
{
    const bool is_net =
        digest->run->options.move_cost > 0 || run_sweeps_option(digest->run, OPTION_move_cost);
    digest->proviso = phrase("%s%s", is_net ? " net of moves" : "",
                             reading->noise.text[0] ? " with foresight" : "");
    if (reading->noise.text[0])
        digest->foresight =
            phrase("These are scenarios (%s), and each has a plan of its own. So the coverage "
                   "assumes foresight; --common finds the one plan that is best on average.",
                   reading->noise.text);
    const int64_t empty = digest->variant_count > 1 ? digest->variants->empty : digest->all.empty;
    if (empty > 0)
        digest->empties = phrase(
            "No plan covers any weight in %s. Gaps and comparisons of methods leave such empty "
            "instances out.",
            readable_count(empty, "instance").text);
}

dmclp_status digest_read(struct digest *digest, struct reading *reading, int64_t most_groups,
                         stats_visitor *also, void *user, struct error *error)
{
    const struct run_info *run = reading->run;
    *digest = (struct digest){.run = run,
                              .variant_count = MIN(run->variants, MOST_VARIANTS),
                              .comparison.count = MIN(run->variants, MOST_VARIANTS),
                              .most_groups = most_groups,
                              .also = also,
                              .user = user};
    for (int32_t p = 0; p < run->parameter_count; p++)
        table_column(&digest->groups, run->parameters[p].name, AS_WORDS);
    table_columns(&digest->groups, "Instances|Optimal|Mean objective|Coverage (95% interval)|"
                                   "Mean gap|Median CPU|Median wall|Longest");
    TRY(visit_row_stats(reading, add_row, add_group, digest, error));
    if (digest->comparison.memory.failed)
        return error_memory(error);
    digest->timer = digest->all.times[CPU_TIME].lacks_some ? WALL_TIME : CPU_TIME;
    remark(digest, reading);
    if (digest->group_count > most_groups)
        digest->groups.note =
            phrase("These are the first %" PRId64 " of %s; --csv summary has them all.",
                   most_groups, readable_count(digest->group_count, "row").text);
    struct phrase *note = &digest->groups.note;
    if (digest->proviso.text[0])
        phrase_append(note, " ", phrase("This is coverage%s.", digest->proviso.text).text);
    if (digest->all.cut_off > 0)
        phrase_append(note, " ", CUT_OFF_NOTE);
    return DMCLP_OK;
}

void digest_free(struct digest *digest)
{
    table_free(&digest->groups);
    arena_free(&digest->comparison.memory);
}

const char *digest_time_name(const struct digest *digest)
{
    return digest->timer == CPU_TIME ? "CPU time" : "wall time";
}

struct phrase digest_coverage_label(const struct digest *digest)
{
    return phrase("%s%s (%%)", digest->proviso.text[0] ? "Covered" : "Covered demand",
                  digest->proviso.text);
}

const char *digest_time_label(const struct digest *digest)
{
    return digest->timer == CPU_TIME ? "CPU time per instance (s)" : "Wall time per instance (s)";
}

void digest_variants(struct table *table, const struct digest *digest)
{
    const struct tally *all = &digest->all;
    const bool knows_optima = all->against_proven == all->loss.values.count;
    table_columns(table, phrase("<Method|Instances|Empty|Finds the %s|Mean loss|Worst loss|"
                                "Proves it|Median %s",
                                knows_optima ? "optimum" : "best plan", digest_time_name(digest))
                             .text);
    for (int32_t v = 0; v < digest->variant_count; v++) {
        const struct tally *tally = &digest->variants[v];
        const struct method_stats *method = &digest->comparison.methods[v];
        if (tally->rows == 0)
            continue;
        table_cell(table, method->name);
        table_cell(table, readable((double)tally->loss.values.count));
        table_cell(table, readable((double)tally->empty));
        table_cell(table, readable_range(grid_percent(&tally->lossless)));
        table_cell(table, readable_range(mean_percent(&tally->loss)));
        table_cell(table, readable_percent(sample_most(&tally->loss.values)));
        table_cell(table, readable_range(grid_percent(&tally->proven)));
        table_cell(table,
                   readable_time(kept_median(&method->times[digest->timer]), method->cut_off > 0));
    }
    table->note = phrase("Loss is the share of %s that is missed. In brackets: 95%% intervals.%s",
                         knows_optima ? "the proven optimum" : "the best plan of any method",
                         digest->run->variants > MOST_VARIANTS
                             ? " Only --csv summary has room for all methods."
                             : "");
}

void digest_notables(struct table *table, const struct digest *digest, enum notable_kind kind)
{
    const bool has_parameters = digest->run->parameter_count > 0;
    table_columns(table, has_parameters ? "Instance|<Parameters" : "Instance");
    table_columns(table, kind == NOTABLE_FAILED ? "<Reason" : "Gap|Wall time|CPU time");
    table_columns(table, "$Command");
    const struct notable_rows *list = &digest->notables[kind];
    for (const struct notable *item = list->items; item < list->items + list->count; item++) {
        const struct totals *totals = &item->stats.totals;
        table_cell(table, phrase("%" PRId64, item->stats.instance));
        if (has_parameters)
            table_cell(table, item->choices);
        if (kind == NOTABLE_FAILED)
            table_cell(table, item->stats.failure);
        else {
            table_cell(table, readable_percent(gap_percent(totals->objective, totals->bound)));
            table_cell(table, readable_time(totals->seconds, item->stats.cut_off));
            table_cell(table, readable_time(totals->cpu_seconds, item->stats.cut_off));
        }
        describe_rerun(table, digest->run, item->stats.instance);
    }
    const int64_t all = kind == NOTABLE_FAILED ? digest->all.failed : tally_unproven(&digest->all);
    if (kind != NOTABLE_SLOWEST && all > list->count)
        table->note = phrase("These are the %s %d of %s; --csv instances has them all.",
                             kind == NOTABLE_FAILED ? "first" : "widest", list->count,
                             readable_count(all, kind == NOTABLE_FAILED ? "failure" : "gap").text);
}
