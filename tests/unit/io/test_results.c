#include "batch/small_run.h"
#include "failing_allocation.h"
#include "test.h"

#include <math.h>
#include <string.h>

static const struct parameter GRID[] = {
    {"k", 2, (const char *const[]){"2", "3"}, false},
    {"method", 2, (const char *const[]){"exact", "lagrange"}, true}};

struct example_rows {
    struct result_row rows[2];
    size_t next;
};

static dmclp_status next_example(void *user, const struct result_row **row, struct error *error)
{
    (void)error;
    struct example_rows *examples = user;
    *row = examples->next < 2 ? &examples->rows[examples->next++] : NULL;
    return DMCLP_OK;
}

/* A solved row and a failed one, of which the second claims this index. */
static dmclp_status write_example(int64_t second_index, struct error *error)
{
    const struct run_info run = {.version = DMCLP_VERSION,
                                 .identity = "hash = 1\n",
                                 .kind = SOURCE_ENSEMBLE,
                                 .input_path = "/in.h5",
                                 .shards = 1,
                                 .all_rows = 2,
                                 .variants = 1,
                                 .replicates = 1,
                                 .parameter_count = 2,
                                 .parameters = GRID,
                                 .finished = true};
    const struct interval_result result = {.outcome = DMCLP_FEASIBLE,
                                           .k = 2,
                                           .open = (int32_t[]){0, 6},
                                           .value = 1.5,
                                           .bound = 2,
                                           .cpu_seconds = 0.125};
    struct example_rows examples = {.rows = {{.fingerprint = UINT64_MAX - 1,
                                              .choices = (int32_t[]){1, 0},
                                              .sites = 7,
                                              .intervals = 1,
                                              .times = (double[]){3, 5},
                                              .results = &result},
                                             {.index = second_index,
                                              .instance = 1,
                                              .choices = (int32_t[]){0, 1},
                                              .failure = "weight 3 is −1"}}};
    row_add_up(&examples.rows[0], 0.25);
    row_add_up(&examples.rows[1], 0);
    struct output output;
    TRY(output_begin(&output, "out.h5", true, error));
    return results_write(&output, &run, NULL, next_example, &examples, error);
}

static dmclp_status check_example(struct results *results, struct error *error)
{
    const struct result_row *row;
    TRY(results_next(results, &row, error));
    CU_ASSERT(row->fingerprint == UINT64_MAX - 1 && row->choices[0] == 1 && row->choices[1] == 0);
    CU_ASSERT(row->totals.integral == 3 && row->totals.seconds == 0.25);
    CU_ASSERT(row->totals.cpu_seconds == 0.125 && row->results[0].cpu_seconds == 0.125);
    CU_ASSERT(row->results[0].open[1] == 6 && row->times[1] == 5);
    TRY(results_next(results, &row, error));
    CU_ASSERT(strcmp(row->failure, "weight 3 is −1") == 0 && isnan(row->totals.objective));
    CU_ASSERT_EQUAL(run_options(results_info(results), row->choices).method, METHOD_LAGRANGE);
    TRY(results_next(results, &row, error));
    CU_ASSERT_PTR_NULL(row);
    return DMCLP_OK;
}

static dmclp_status read_example(struct error *error)
{
    struct results *results;
    TRY(results_open("out.h5", &results, error));
    const dmclp_status status = check_example(results, error);
    results_close(results);
    return status;
}

TEST(results, rows_come_back_right_or_not_at_all)
{
    struct error error;
    folder_enter();
    CU_ASSERT_EQUAL(write_example(1, &error), DMCLP_OK);
    for (long count = 0, failed = 1; failed; count++) {
        allocation_fail_after(count);
        const dmclp_status status = read_example(&error);
        failed = allocation_has_failed();
        CU_ASSERT(status == DMCLP_OK || failed);
    }
    folder_leave();
}

TEST(results, a_lost_row_leaves_the_old_file)
{
    struct error error;
    folder_enter();
    CU_ASSERT_EQUAL(write_example(1, &error), DMCLP_OK);
    CU_ASSERT_EQUAL(write_example(0, &error), DMCLP_E_IO);
    CU_ASSERT(strstr(error.message, "row 1 has been lost") != NULL);
    CU_ASSERT_EQUAL(read_example(&error), DMCLP_OK);
    folder_leave();
}

/* Ends with the fingerprint's part, of 2 words, and the CPU time's, of 2 more. */
static struct record *record_of_one_interval(struct bytes *bytes)
{
    const struct interval_result result = {DMCLP_OPTIMAL, .k = 1, .open = (int32_t[]){4},
                                           .cpu_seconds = 0.5};
    const struct result_row row = {
        .fingerprint = 77, .intervals = 1, .times = (double[]){0, 1}, .results = &result};
    CU_ASSERT_FATAL(record_encode(bytes, &row, 0));
    return (struct record *)bytes->data;
}

static bool reads_as(struct record *record, uint64_t fingerprint, bool has_cpu_time)
{
    struct arena arena = {0};
    struct result_row row;
    record_seal(record);
    const bool right =
        record_is_intact(record) && record_decode(record, &arena, &row) &&
        row.results->open[0] == 4 && row.fingerprint == fingerprint && !row_is_traced(&row) &&
        row.results->lead_in.move_cost == 0 &&
        (has_cpu_time ? row.totals.cpu_seconds == 0.5 : isnan(row.totals.cpu_seconds));
    arena_free(&arena);
    return right;
}

TEST(results, a_record_may_lack_parts_or_have_unknown_ones)
{
    struct bytes bytes = {0};
    const int64_t size = record_of_one_interval(&bytes)->size;
    const uint32_t unknown[12] = {1000, 5, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10};
    CU_ASSERT_FATAL(bytes_append(&bytes, unknown, sizeof unknown));
    struct record *record = (struct record *)bytes.data;
    CU_ASSERT(reads_as(record, 77, true));
    record->size = size + (int64_t)sizeof unknown;
    CU_ASSERT(reads_as(record, 77, true));
    record->size -= 8;
    record_seal(record);
    CU_ASSERT(!record_is_intact(record));
    record->size = size - 16;
    CU_ASSERT(reads_as(record, 77, false));
    record->size = size - 32;
    CU_ASSERT(reads_as(record, 0, false));
    record->version++;
    record_seal(record);
    CU_ASSERT(!record_is_intact(record));
    bytes_free(&bytes);
}

TEST(results, an_untagged_record_has_no_cpu_time)
{
    struct bytes bytes = {0};
    struct record *record = record_of_one_interval(&bytes);
    record->version = 0;
    record->size -= 32;
    CU_ASSERT(reads_as(record, 0, false));
    memcpy(bytes.data + record->size, &(uint64_t){99}, 8);
    record->size += 8;
    CU_ASSERT(reads_as(record, 99, false));
    bytes_free(&bytes);
}
