#include "batch/store/reuse.h"

#include "base/array.h"
#include "base/hash.h"
#include "batch/process/ranks.h"
#include "io/result/doubt.h"
#include "io/result/results.h"
#include "model/datasets.h"
#include "model/layout.h"
#include "model/rules.h"

#include <stdlib.h>
#include <string.h>

static int by_index(const void *left, const void *right)
{
    const struct record *a = *(const struct record *const *)left;
    const struct record *b = *(const struct record *const *)right;
    return a->index != b->index ? (a->index > b->index) - (a->index < b->index) : (a > b) - (a < b);
}

dmclp_status old_rows_share(struct old_rows *rows, struct error *error)
{
    TRY(ranks_share_bytes(&rows->records, error));
    for (const struct record *record = NULL; (record = record_after(&rows->records, record));)
        rows->count++;
    rows->sorted = array_new(rows->count, sizeof *rows->sorted);
    if (rows->sorted) {
        for (size_t at = 0; at < rows->count; at++)
            rows->sorted[at] = record_after(&rows->records, at > 0 ? rows->sorted[at - 1] : NULL);
        qsort(rows->sorted, rows->count, sizeof *rows->sorted, by_index);
    }
    return ranks_agree(rows->sorted ? DMCLP_OK : error_memory(error), error);
}

void old_rows_free(struct old_rows *rows)
{
    bytes_free(&rows->records);
    free(rows->sorted);
}

const struct record *old_rows_find(const struct old_rows *rows, int64_t index, size_t skipped)
{
    size_t low = 0, high = rows->count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (rows->sorted[middle]->index < index)
            low = middle + 1;
        else
            high = middle;
    }
    low += skipped;
    return low < rows->count && rows->sorted[low]->index == index ? rows->sorted[low] : NULL;
}

static void choose_compared(struct reuse *reuse, const struct run_info *run)
{
    const bool any_is_inexact =
        run_sweeps_option(run, OPTION_method) || run->options.method != METHOD_EXACT;
    for (int option = 0; option < OPTION_COUNT; option++)
        reuse->compared[option] = option_states_problem(option) || run_sweeps_option(run, option);
    reuse->compared[OPTION_method] = any_is_inexact;
    reuse->compared[OPTION_multipliers] |= any_is_inexact;
}

static int64_t key_of(const struct reuse *reuse, uint64_t fingerprint,
                      const struct options *options)
{
    uint64_t key = fingerprint;
    for (int option = 0; option < OPTION_COUNT; option++)
        if (reuse->compared[option]) {
            const struct option_text value = option_text(options, option);
            key = hash_bytes(key, value.text, strlen(value.text));
        }
    return (int64_t)key;
}

/* One old result while it is read. Its input is opened only if a row lacks its fingerprint. */
struct old_result {
    struct results *results;
    const struct run_info *run;
    struct source *source;
};

static dmclp_status find_fingerprint(struct old_result *old, struct result_row *row,
                                     struct error *error)
{
    if (!old->source)
        TRY(results_source(old->results, NULL, &old->source, error));
    const struct instance *instance;
    TRY(source_load(old->source, row->index, &instance, error));
    row->fingerprint = instance_fingerprint(instance);
    source_release(old->source, instance);
    return DMCLP_OK;
}

static dmclp_status add_rows(struct reuse *reuse, struct old_result *old, struct error *error)
{
    for (const struct result_row *stored;;) {
        TRY(results_next_begun(old->results, &stored, error));
        if (!stored)
            return DMCLP_OK;
        if (stored->failure || (old->run->edits.common && !stored->fingerprint))
            continue;
        struct result_row row = *stored;
        if (!row.fingerprint)
            TRY(find_fingerprint(old, &row, error));
        const struct options options = run_options(old->run, row.choices);
        row.index = key_of(reuse, row.fingerprint, &options);
        row.instance = row_doubt(old->run, row.choices);
        if (!record_encode(&reuse->rows.records, &row, 0))
            return error_memory(error);
    }
}

static dmclp_status add_result(struct reuse *reuse, const char *path, struct error *error)
{
    struct old_result old = {0};
    dmclp_status status = results_open(path, &old.results, error);
    if (status == DMCLP_OK) {
        old.run = results_info(old.results);
        status = add_rows(reuse, &old, error);
    }
    error_at(error, status, "--reuse");
    source_free(old.source);
    results_close(old.results);
    return status;
}

dmclp_status reuse_load(struct reuse *reuse, const char *const *paths, int32_t count,
                        const struct run_info *run, struct error *error)
{
    *reuse = (struct reuse){.is_asked = count > 0};
    choose_compared(reuse, run);
    dmclp_status status = DMCLP_OK;
    for (int32_t at = 0; ranks_here().own == 0 && status == DMCLP_OK && at < count; at++)
        status = add_result(reuse, paths[at], error);
    TRY(ranks_agree(status, error));
    return old_rows_share(&reuse->rows, error);
}

bool reuse_serves(const struct reuse *reuse, uint64_t fingerprint, const struct options *options)
{
    return old_rows_find(&reuse->rows, key_of(reuse, fingerprint, options), 0);
}

/* `open` has a flag for each site, and is clear before and after. */
static bool is_sound(const struct rules *rules, const struct unit *unit,
                     const struct interval_result *results, bool *open)
{
    struct error ignored;
    bool sound = true;
    for (int32_t s = 0; s < unit_intervals(unit); s++)
        sound = sound && results[s].outcome;
    sound = sound && rules_check_plan(rules, unit->first, unit->end, results, &ignored) == DMCLP_OK;
    for (int32_t s = 0; sound && s < unit_intervals(unit); s++) {
        const struct interval_result *result = &results[s];
        for (int32_t t = 0; t < result->k; t++)
            open[result->open[t]] = true;
        sound = layout_value(unit->instance, unit->first + s, open) == result->value;
        for (int32_t t = 0; t < result->k; t++)
            open[result->open[t]] = false;
    }
    return sound;
}

/* Net of the cost of a schedule's moves. */
static double unit_value(const struct unit *unit, const struct interval_result *results)
{
    if (unit->kind == UNIT_INTERVAL)
        return results->value;
    return solution_totals(results, unit->instance->times, unit_intervals(unit)).integral;
}

/* Takes old results if they are better than those at hand. Of a longer unit only the whole has a
 * bound, and a schedule's includes the cost of its own plan's moves. So those go with their plans.
 */
static void take_better(const struct unit *unit, const struct interval_result *old,
                        struct solution *solution)
{
    struct interval_result *held = &solution->results[unit->first];
    const double bound = held->outcome ? MIN(held->bound, old->bound) : old->bound;
    if (!held->outcome || old->outcome == DMCLP_OPTIMAL ||
        unit_value(unit, old) > unit_value(unit, held))
        unit_settle(unit, old, solution);
    const bool is_proven = held->outcome == DMCLP_OPTIMAL;
    if (!is_proven && unit_intervals(unit) == 1 && unit->kind != UNIT_SCHEDULE)
        held->bound = bound;
    for (int32_t s = 0; s < unit_intervals(unit); s++) {
        held[s].interrupted = !is_proven;
        if (!is_proven) {
            forget_effort(&held[s]);
            held[s].trace = (struct trace){0};
        }
    }
    unit_settle(unit, held, solution);
}

bool reuse_apply(const struct reuse *reuse, uint64_t fingerprint, const struct options *options,
                 const struct partition *partition, struct arena *arena, struct solution *solution)
{
    const struct instance *instance = partition->units->instance;
    const struct rules rules = rules_of(instance, options);
    bool *open = TAKE_ZEROS(arena, bool, instance->sites);
    bool *is_settled = TAKE(arena, bool, partition->count);
    if (!open || !is_settled)
        return false;
    for (int32_t u = 0; u < partition->count; u++)
        is_settled[u] = solution->results[partition->units[u].first].outcome;
    const int64_t key = key_of(reuse, fingerprint, options);
    const struct record *record;
    for (size_t at = 0; memchr(is_settled, false, partition->count) &&
                        (record = old_rows_find(&reuse->rows, key, at));
         at++) {
        struct result_row old;
        if (!record_decode(record, arena, &old))
            return false;
        if (old.intervals != instance->intervals)
            continue;
        /* The decoded results are the arena's, and so ours to change. */
        doubt_withdraw((enum doubt)old.instance, instance, options,
                       (struct interval_result *)old.results);
        for (int32_t u = 0; u < partition->count; u++) {
            const struct unit *unit = &partition->units[u];
            const struct interval_result *results = &old.results[unit->first];
            const bool is_proven = results->outcome == DMCLP_OPTIMAL;
            if (is_settled[u] || !(is_proven || options->method == METHOD_EXACT) ||
                !is_sound(&rules, unit, results, open))
                continue;
            take_better(unit, results, solution);
            is_settled[u] = is_proven;
        }
    }
    return true;
}
