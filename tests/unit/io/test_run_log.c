#include "test.h"

#include "io/result/figures.h"
#include "io/result/run_log.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

static void encode(struct bytes *bytes, int64_t index, double value, bool interrupted)
{
    const struct interval_result result = {.outcome = DMCLP_FEASIBLE,
                                           .interrupted = interrupted,
                                           .k = 3,
                                           .open = (int32_t[]){1, 4, 6},
                                           .value = value};
    const struct result_row row = {
        .index = index, .sites = 7, .intervals = 1, .times = (double[]){0, 2}, .results = &result};
    CU_ASSERT(record_encode(bytes, &row, 0));
}

/* Reads a log of these bytes, in which each row's last value must be its index. */
static int64_t count_rows(const struct bytes *bytes, size_t size, struct run_info *run)
{
    FILE *file = tmpfile();
    CU_ASSERT(write(fileno(file), bytes->data, size) == (ssize_t)size);
    struct run_log *log;
    struct error error;
    CU_ASSERT_FATAL(run_log_open(fileno(file), run, &log, &error) == DMCLP_OK);
    int64_t count = 0, wrong = 0, last = -1;
    for (const struct result_row *row; run_log_next_row(log, &row, &error) == DMCLP_OK && row;) {
        wrong += row->index <= last || row->totals.objective != (double)row->index ||
                 row->results[0].open[2] != 6;
        last = row->index;
        count++;
    }
    CU_ASSERT_EQUAL(wrong, 0);
    run_log_close(log);
    fclose(file);
    return count;
}

TEST(run_log, rows_come_sorted_and_the_last_record_counts)
{
    struct run_info run = {.all_rows = 40000, .variants = 1, .shards = 1};
    struct bytes bytes = {0};
    encode(&bytes, 39999, -1, true);
    for (int64_t step = 0; step < run.all_rows; step++) {
        const int64_t index = step * 7919 % run.all_rows;
        encode(&bytes, index, (double)index, false);
    }
    CU_ASSERT_EQUAL(count_rows(&bytes, bytes.size, &run), 40000);
    CU_ASSERT_EQUAL(run.rows_done, 40000);
    bytes_free(&bytes);
}

TEST(run_log, two_jobs_in_one_log_finish_each_row_once)
{
    struct run_info run = {.all_rows = 3, .variants = 1, .shards = 1};
    struct bytes bytes = {0};
    encode(&bytes, 0, 0, false);
    encode(&bytes, 1, 1, false);
    encode(&bytes, 0, 0, false);
    encode(&bytes, 1, -1, true);
    CU_ASSERT_EQUAL(count_rows(&bytes, bytes.size, &run), 2);
    CU_ASSERT_EQUAL(run.rows_done, 2);
    bytes_free(&bytes);
}

TEST(run_log, a_torn_or_damaged_end_is_dropped)
{
    struct run_info run = {.all_rows = 2, .variants = 1, .shards = 1};
    struct bytes bytes = {0};
    encode(&bytes, 1, 1, false);
    const size_t first = bytes.size;
    encode(&bytes, 0, 0, false);
    for (size_t at = first; at < bytes.size; at++) {
        CU_ASSERT_EQUAL(count_rows(&bytes, at, &run), 1);
        bytes.data[at] ^= 16;
        CU_ASSERT_EQUAL(count_rows(&bytes, bytes.size, &run), 1);
        bytes.data[at] ^= 16;
    }
    CU_ASSERT_EQUAL(count_rows(&bytes, bytes.size, &run), 2);
    bytes_free(&bytes);
}

TEST(run_log, shards_deal_whole_instances_in_turn)
{
    struct run_info run = {.all_rows = 20, .variants = 2, .shard = 1, .shards = 3};
    static const int64_t indices[] = {2, 3, 8, 9, 14, 15};
    CU_ASSERT_EQUAL(run_rows(&run), 6);
    for (int64_t row = 0; row < 6; row++)
        CU_ASSERT(run_row_index(&run, row) == indices[row] &&
                  run_row_position(&run, indices[row]) == row);
    CU_ASSERT(run_row_position(&run, 4) == -1 && run_row_position(&run, 20) == -1);
}

TEST(run_log, a_difference_is_named_before_the_hash)
{
    struct identity_difference difference;
    CU_ASSERT(!identities_differ("a = 1\nhash = 7\n", "a = 1\nhash = 7\n", &difference));
    CU_ASSERT(identities_differ("a = 1\nhash = 7\n", "a = 1\n-k = 3\nhash = 8\n", &difference));
    CU_ASSERT_STRING_EQUAL(difference.name, "-k");
    CU_ASSERT_STRING_EQUAL(difference.first, "not given");
    CU_ASSERT_STRING_EQUAL(difference.second, "3");
    CU_ASSERT(identities_differ("a = 1\nhash = 7\n", "a = 1\nhash = 8\n", &difference));
    CU_ASSERT_STRING_EQUAL(difference.name, "hash");
}

TEST(run_log, each_added_field_has_a_tag_of_its_own)
{
    for (enum figure figure = NO_FIGURE + 1; figure < FIGURE_COUNT; figure++) {
        const uint32_t tag = FIGURES[figure].tag;
        CU_ASSERT_EQUAL(tag > 0, figure >= FIRST_ADDED_FIGURE && FIGURES[figure].offset > 0);
        for (enum figure other = FIRST_ADDED_FIGURE; other < figure; other++)
            CU_ASSERT(tag == 0 || tag != FIGURES[other].tag);
    }
}
