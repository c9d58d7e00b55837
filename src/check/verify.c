/* Goes through a result: every row is there once, and each is checked against its instance. Ranks
 * take the instances in turn, and their threads share a batch of rows at a time. */
#include "check/verify.h"

#include "base/array.h"
#include "base/clock.h"
#include "io/result/doubt.h"

#include <inttypes.h>
#include <math.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_PRINTED = 20, BATCH_ROWS = 4096, BATCH_BYTES = 256 << 20 };

struct row_check {
    struct result_row row;
    const struct instance *instance; /* once loaded */
    dmclp_status status;
    struct error fault;
    int32_t doubtful_bounds;
    struct row_proof proof;
};

struct audit {
    struct reading *reading;
    const struct verify_settings *settings;
    FILE *out;
    struct verdict *verdict;
    int64_t next_position; /* in the run, of the row that should come next */
    int64_t unfinished_rows;
    struct progress progress;
    _Atomic int64_t rows_done;

    struct row_check *batch;
    int32_t count;
    double bytes;       /* of the batch's instances, were they all loaded at once */
    struct arena arena; /* holds the batch's rows */
};

static void print_line(struct audit *audit, struct phrase place, const char *text, size_t length)
{
    progress_clear(&audit->progress);
    fprintf(audit->out, "%s: %.*s\n", place.text, (int)length, text);
    fflush(audit->out);
}

static void report_fault(struct audit *audit, struct phrase place, const char *fault)
{
    if (audit->verdict->faults++ < MOST_PRINTED)
        print_line(audit, place, fault, strlen(fault));
}

static struct phrase row_name(const struct audit *audit, int64_t index)
{
    const struct source *source = audit->reading->source;
    const struct phrase name = phrase("instance %" PRId64, source_number(source, index));
    const int32_t variants = source->sweep.variants;
    return variants == 1
               ? name
               : phrase("%s, row %d of %d", name.text, (int)(index % variants) + 1, variants);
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

static struct options options_of(const struct reading *reading, const struct result_row *row)
{
    struct options options = reading->run->options;
    source_options(reading->source, row->index, &options);
    return options;
}

static void check_loaded(const struct audit *audit, struct row_check *check)
{
    const struct run_info *run = audit->reading->run;
    const struct result_row *row = &check->row;
    const struct instance *instance = check->instance;
    const struct options options = options_of(audit->reading, row);
    if (run->edits.common) /* its row counts the points of one member, and not the stack's */
        check->row.points = instance->points;
    check->status = verify_row(row, instance, &options, &check->fault);
    if (check->status == DMCLP_OK && !has_same_ids(&run->site_ids, instance))
        check->status =
            error_set(&check->fault, DMCLP_E_INPUT, "the stored site ids are not the input's");
    if (row->intervals != instance->intervals)
        return;
    check->doubtful_bounds = row_is_doubtful(run, row, instance);
    if (!audit->settings->proves)
        return;
    const double limit = audit->settings->time_limit;
    check->proof.deadline = limit > 0 ? clock_seconds() + limit : INFINITY;
    prove_row(row, instance, &options, &check->proof);
}

static void load(const struct audit *audit, struct row_check *check)
{
    check->status =
        source_load(audit->reading->source, check->row.index, &check->instance, &check->fault);
}

static void check_row(struct audit *audit, struct row_check *check)
{
    if (audit->reading->source->kind != SOURCE_ENSEMBLE)
        load(audit, check);
    if (check->status == DMCLP_OK) {
        check_loaded(audit, check);
        source_release(audit->reading->source, check->instance);
    }
    const int64_t done = ++audit->rows_done;
    if (omp_get_thread_num() == 0 && audit->settings->ranks.own == 0)
        progress_update(&audit->progress, MIN(done, audit->progress.total));
}

static void report_row(struct audit *audit, const struct row_check *check)
{
    const struct row_proof *proof = &check->proof;
    const int64_t index = check->row.index;
    if (proof->first == 0) {
        audit->verdict->doubtful_bounds += check->doubtful_bounds;
        if (check->status != DMCLP_OK)
            report_fault(audit, row_name(audit, index), check->fault.message);
    }
    audit->verdict->proofs.confirmed += proof->counts.confirmed;
    audit->verdict->proofs.refuted += proof->counts.refuted;
    audit->verdict->proofs.unfinished += proof->counts.unfinished;
    for (const char *line = proof->refutations; line && *line; line += strspn(line, "\n")) {
        print_line(audit, row_name(audit, index), line, strcspn(line, "\n"));
        line += strcspn(line, "\n");
    }
    if (proof->counts.unfinished > 0 && audit->unfinished_rows++ < MOST_PRINTED) {
        const struct phrase text =
            phrase("did not finish %s", readable_count(proof->counts.unfinished, "interval").text);
        print_line(audit, row_name(audit, index), text.text, strlen(text.text));
    }
}

static void check_batch(struct audit *audit)
{
    struct row_check *batch = audit->batch;
#pragma omp parallel for schedule(dynamic) num_threads(audit->settings->threads)
    for (int32_t at = 0; at < audit->count; at++)
        check_row(audit, &batch[at]);
    for (int32_t at = 0; at < audit->count; at++) {
        report_row(audit, &batch[at]);
        free(batch[at].proof.refutations);
    }
    audit->count = 0;
    audit->bytes = 0;
    arena_reset(&audit->arena);
}

static void *copy_of(struct arena *arena, const void *items, size_t count, size_t item_size)
{
    void *copy = arena_take(arena, count, item_size);
    return copy && count > 0 ? memcpy(copy, items, count * item_size) : copy;
}

static bool add_to_batch(struct audit *audit, const struct result_row *row, struct row_proof share)
{
    struct source *source = audit->reading->source;
    const double bytes = source->single ? 0 : source_size(source, row->index).bytes;
    if (audit->count == BATCH_ROWS || audit->bytes + bytes > BATCH_BYTES)
        check_batch(audit);
    audit->bytes += bytes;
    struct arena *arena = &audit->arena;
    struct interval_result *results = copy_of(arena, row->results, row->intervals, sizeof *results);
    for (int32_t s = 0; s < row->intervals && results; s++)
        results[s].open = copy_of(arena, results[s].open, results[s].k, sizeof(int32_t));
    struct row_check *check = &audit->batch[audit->count];
    *check = (struct row_check){.row = *row, .proof = share};
    check->row.results = results;
    check->row.times = copy_of(arena, row->times, (size_t)row->intervals + 1, sizeof *row->times);
    check->row.choices =
        copy_of(arena, row->choices, audit->reading->run->parameter_count, sizeof *row->choices);
    if (arena->failed)
        return false;
    /* An ensemble's members come through HDF5, which only this thread may use. */
    if (source->kind == SOURCE_ENSEMBLE)
        load(audit, check);
    audit->count++;
    return true;
}

static bool has_right_names(const struct source *source, const struct result_row *row)
{
    for (int32_t p = 0; p < source->parameter_count; p++)
        if (row->choices[p] != source_choice(source, row->index, p))
            return false;
    return row->instance == source_number(source, row->index);
}

/* Gaps are no fault in an unfinished run, or between chosen instances. */
static void skip_to(struct audit *audit, int64_t position)
{
    const struct run_info *run = audit->reading->run;
    const int64_t more = position - audit->next_position - 1;
    if (run->finished && more >= 0 && !reading_is_partial(audit->reading) &&
        audit->settings->ranks.own == 0)
        report_fault(audit, row_name(audit, run_row_index(run, audit->next_position)),
                     more > 0 ? phrase("missing, with the next %" PRId64, more).text : "missing");
    audit->next_position = position + 1;
}

/* What needs no instance. */
static void count_row(struct audit *audit, const struct result_row *row)
{
    struct verdict *verdict = audit->verdict;
    if (!has_right_names(audit->reading->source, row))
        report_fault(audit, row_name(audit, row->index),
                     "stored with another instance's number or parameters");
    if (audit->reading->run->finished && !row_is_finished(row))
        report_fault(audit, row_name(audit, row->index), "unfinished, in a finished result");
    verdict->has_fixed_rows |= options_of(audit->reading, row).fixed;
    verdict->failed_rows += row->failure != NULL;
    verdict->rows += row->failure == NULL;
    verdict->plans += row->intervals;
    for (int32_t s = 0; s < row->intervals; s++)
        verdict->optimal_plans += row->results[s].outcome == DMCLP_OPTIMAL;
}

static int64_t rows_to_check(const struct reading *reading)
{
    return reading_is_partial(reading) ? reading->chosen.count * reading->run->variants
                                       : reading->run->rows_done;
}

/* With fewer instances than ranks, all ranks take each row, and share out its proofs. */
static bool shares_rows(const struct audit *audit)
{
    return rows_to_check(audit->reading) / audit->reading->run->variants <
           audit->settings->ranks.count;
}

static dmclp_status audit_row(void *user, const struct result_row *row, struct error *error)
{
    struct audit *audit = user;
    const struct run_info *run = audit->reading->run;
    const struct ranks ranks = audit->settings->ranks;
    const int64_t position = run_row_position(run, row->index);
    if (position < audit->next_position) {
        if (ranks.own == 0)
            report_fault(audit, phrase("instance %" PRId64, row->instance),
                         position < 0 ? "not part of this run" : "doubled or out of order");
        return DMCLP_OK;
    }
    skip_to(audit, position);
    if (ranks.own == 0)
        count_row(audit, row);
    const int32_t turn = (int32_t)((position / run->variants + ranks.own) % ranks.count);
    const struct row_proof share = {.first = turn, .step = shares_rows(audit) ? ranks.count : 1};
    if (row->failure || share.first >= share.step)
        return DMCLP_OK;
    return add_to_batch(audit, row, share) ? DMCLP_OK : error_memory(error);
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
    bool same = run->all_rows == source_rows(source) && run->variants == source->sweep.variants &&
                run->parameter_count == source->parameter_count;
    for (int32_t p = 0; same && p < run->parameter_count; p++)
        same = is_same_parameter(&run->parameters[p], source_parameter(source, p));
    return same;
}

static dmclp_status check_share(struct audit *audit, struct error *error)
{
    struct reading *reading = audit->reading;
    TRY(reading_open_source(reading, error));
    if (!has_same_grid(reading->run, reading->source))
        return error_set(error, DMCLP_E_INPUT,
                         "%s: its count of instances or its swept values are not the input's",
                         reading->path);
    const int32_t ranks = audit->settings->ranks.count;
    reading->shows_progress = false;
    audit->progress = progress_start(ranks > 1 ? "results checked by rank 0" : "results checked", 0,
                                     rows_to_check(reading) / (shares_rows(audit) ? 1 : ranks));
    const dmclp_status status = reading_visit(reading, audit_row, audit, error);
    check_batch(audit);
    if (status == DMCLP_OK)
        skip_to(audit, run_rows(reading->run));
    progress_clear(&audit->progress);
    return status;
}

static void add_up_over_ranks(struct verdict *verdict)
{
    struct proof_counts *proofs = &verdict->proofs;
    int64_t *counts[] = {&verdict->faults, &verdict->doubtful_bounds, &proofs->confirmed,
                         &proofs->refuted, &proofs->unfinished};
    for (size_t at = 0; at < COUNT_OF(counts); at++) {
        double count = (double)*counts[at];
        ranks_add(&count, 1);
        *counts[at] = (int64_t)count;
    }
}

dmclp_status verify_results(struct reading *reading, const struct verify_settings *settings,
                            FILE *out, struct verdict *verdict, struct error *error)
{
    *verdict = (struct verdict){0};
    struct audit audit = {reading, settings, out, verdict,
                          .batch = array_new(BATCH_ROWS, sizeof *audit.batch)};
    const dmclp_status status = audit.batch ? check_share(&audit, error) : error_memory(error);
    free(audit.batch);
    arena_free(&audit.arena);
    TRY(ranks_agree(status, error));
    add_up_over_ranks(verdict);
    return DMCLP_OK;
}
