/* Goes through a result: every row is there once, and each is checked against its instance.
 * Generating instances is most of a sweep's cost, so threads share a batch of rows at a time. */
#include "check/verify.h"

#include "base/array.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_PRINTED = 20, BATCH_ROWS = 4096, BATCH_BYTES = 256 << 20 };

struct case_file {
    struct result_row row;
    dmclp_status status;
    struct error fault;
};

struct audit {
    struct reading *reading;
    FILE *out;
    struct verdict *verdict;
    int64_t next_row; /* the position in the run that should come next */
    struct case_file *batch;
    int32_t count;
    double bytes;       /* of the batch's instances, were they all loaded at once */
    struct arena arena; /* holds the batch's rows */
};

static void report_fault(struct audit *audit, struct phrase place, const char *fault)
{
    if (audit->verdict->faults++ >= MOST_PRINTED)
        return;
    progress_clear(&audit->reading->progress);
    fprintf(audit->out, "%s: %s\n", place.text, fault);
}

static struct phrase member_name(const struct audit *audit, int64_t member)
{
    const struct source *source = audit->reading->source;
    const struct phrase name = phrase("instance %" PRId64, source_number(source, member));
    const int32_t variants = source_variants(source);
    return variants == 1
               ? name
               : phrase("%s, row %d of %d", name.text, (int)(member % variants) + 1, variants);
}

static bool has_same_ids(const struct labels *stored, const struct instance *instance)
{
    if (stored->count == 0 && instance->site_ids.count == 0)
        return true;
    if (stored->count > 0 && stored->count != instance->sites)
        return false;
    for (int32_t site = 0; site < instance->sites; site++)
        if (strcmp(LABEL(stored, site), LABEL(&instance->site_ids, site)) != 0)
            return false;
    return true;
}

static bool is_fixed(const struct reading *reading, const struct result_row *row)
{
    struct options options = reading->run->options;
    source_options(reading->source, row->index, &options);
    return options.fixed;
}

static dmclp_status check_case(const struct reading *reading, const struct result_row *row,
                               struct error *fault)
{
    const struct instance *instance;
    TRY(source_load(reading->source, row->index, &instance, fault));
    dmclp_status status = verify_row(row, instance, is_fixed(reading, row), fault);
    if (status == DMCLP_OK && !has_same_ids(&reading->run->site_ids, instance))
        status = error_set(fault, DMCLP_E_INPUT, "the stored site ids are not the input's");
    source_release(reading->source, instance);
    return status;
}

/* An ensemble's members come through HDF5, which only one thread may use. */
static void check_batch(struct audit *audit)
{
    struct case_file *batch = audit->batch;
    const bool in_parallel =
        source_kind(audit->reading->source) == SOURCE_SWEEP && audit->count > 1;
#pragma omp parallel for schedule(dynamic) if (in_parallel)
    for (int32_t at = 0; at < audit->count; at++)
        batch[at].status = check_case(audit->reading, &batch[at].row, &batch[at].fault);
    for (int32_t at = 0; at < audit->count; at++)
        if (batch[at].status != DMCLP_OK)
            report_fault(audit, member_name(audit, batch[at].row.index), batch[at].fault.message);
    audit->count = 0;
    audit->bytes = 0;
    arena_reset(&audit->arena);
}

static void *copy_of(struct arena *arena, const void *items, size_t count, size_t item_size)
{
    void *copy = arena_take(arena, count, item_size);
    return copy && count > 0 ? memcpy(copy, items, count * item_size) : copy;
}

static bool add_to_batch(struct audit *audit, const struct result_row *row)
{
    struct source *source = audit->reading->source;
    const double bytes =
        source_kind(source) == SOURCE_SWEEP ? source_size(source, row->index).bytes : 0;
    if (audit->count == BATCH_ROWS || audit->bytes + bytes > BATCH_BYTES)
        check_batch(audit);
    audit->bytes += bytes;
    struct arena *arena = &audit->arena;
    struct interval_result *results = copy_of(arena, row->results, row->intervals, sizeof *results);
    for (int32_t s = 0; s < row->intervals && results; s++) {
        results[s].open = copy_of(arena, results[s].open, results[s].k, sizeof(int32_t));
        audit->verdict->optimal_plans += results[s].outcome == DMCLP_OPTIMAL;
    }
    audit->verdict->rows++;
    audit->verdict->plans += row->intervals;
    struct result_row *copy = &audit->batch[audit->count++].row;
    *copy = *row;
    copy->results = results;
    copy->times = copy_of(arena, row->times, (size_t)row->intervals + 1, sizeof *row->times);
    return !arena->failed;
}

/* Gaps are no fault in an unfinished run. */
static void skip_to(struct audit *audit, int64_t position)
{
    const struct run_info *run = audit->reading->run;
    const int64_t more = position - audit->next_row - 1;
    if (run->finished && more >= 0)
        report_fault(audit, member_name(audit, run_row_index(run, audit->next_row)),
                     more > 0 ? phrase("missing, with the next %" PRId64, more).text : "missing");
    audit->next_row = position + 1;
}

static bool has_right_names(const struct source *source, const struct result_row *row)
{
    for (int32_t p = 0; p < source_parameter_count(source); p++)
        if (row->choices[p] != source_choice(source, row->index, p))
            return false;
    return row->instance == source_number(source, row->index);
}

static dmclp_status audit_row(void *user, const struct result_row *row, struct error *error)
{
    struct audit *audit = user;
    const struct run_info *run = audit->reading->run;
    const bool exists = row->index >= 0 && row->index < run->all_rows;
    const int64_t position = exists ? run_row_position(run, row->index) : -1;
    if (position < audit->next_row) {
        report_fault(audit, phrase("instance %" PRId64, row->instance),
                     position < 0 ? "not part of this run" : "doubled or out of order");
        return DMCLP_OK;
    }
    skip_to(audit, position);
    if (!has_right_names(audit->reading->source, row))
        report_fault(audit, member_name(audit, row->index),
                     "stored with another instance's number or parameters");
    if (run->finished && !row_is_finished(row))
        report_fault(audit, member_name(audit, row->index), "unfinished, in a finished result");
    audit->verdict->failed_rows += row->failure != NULL;
    audit->verdict->has_fixed_rows |= is_fixed(audit->reading, row);
    return row->failure || add_to_batch(audit, row) ? DMCLP_OK : error_memory(error);
}

static bool is_same_parameter(const struct parameter *a, const struct parameter *b)
{
    bool same = strcmp(a->name, b->name) == 0 && a->value_count == b->value_count;
    for (int32_t v = 0; same && v < a->value_count; v++)
        same = strcmp(a->values[v], b->values[v]) == 0;
    return same;
}

static bool has_same_grid(const struct run_info *run, const struct source *source)
{
    bool same = run->all_rows == source_members(source) &&
                run->variants == source_variants(source) &&
                run->parameter_count == source_parameter_count(source);
    for (int32_t p = 0; same && p < run->parameter_count; p++)
        same = is_same_parameter(&run->parameters[p], source_parameter(source, p));
    return same;
}

dmclp_status verify_results(struct reading *reading, FILE *out, struct verdict *verdict,
                            struct error *error)
{
    *verdict = (struct verdict){0};
    TRY(reading_open_source(reading, error));
    if (!has_same_grid(reading->run, reading->source))
        return error_set(error, DMCLP_E_INPUT,
                         "%s: its count of instances or its swept values are not the input's",
                         reading->path);
    struct audit audit = {reading, out, verdict,
                          .batch = array_new(BATCH_ROWS, sizeof *audit.batch)};
    const dmclp_status status =
        audit.batch ? reading_visit(reading, audit_row, &audit, error) : error_memory(error);
    if (status == DMCLP_OK) {
        check_batch(&audit);
        skip_to(&audit, run_rows(reading->run));
    }
    free(audit.batch);
    arena_free(&audit.arena);
    return status;
}
