#include "test.h"

#include "batch/ledger.h"

static const double TIMES[] = {0, 1, 2};

/* Enters a row of two intervals, each of which is unknown (0), interrupted (-1) or proven (1). */
static void enter(struct ledger *ledger, int64_t index, int first, int second)
{
    struct interval_result results[2];
    int32_t site = 3;
    for (int s = 0; s < 2; s++) {
        const int state = s ? second : first;
        const dmclp_outcome outcome = state > 0 ? DMCLP_OPTIMAL : DMCLP_FEASIBLE;
        results[s] = (struct interval_result){
            .outcome = state ? outcome : (dmclp_outcome)0,
            .interrupted = state<0, .k = 1, .open = &site, .value = state> 0 ? 10 : 1};
    }
    const struct result_row row = {
        .index = index, .sites = 4, .intervals = 2, .times = TIMES, .results = results};
    struct bytes bytes = {0};
    struct error error;
    CU_ASSERT_FATAL(record_encode(&bytes, &row, 0));
    CU_ASSERT_EQUAL(ledger_enter(ledger, record_after(&bytes, NULL), &error), DMCLP_OK);
    bytes_free(&bytes);
}

static struct ledger start(struct run_info *run, int32_t slices)
{
    struct ledger ledger = {.run = run, .slices = slices};
    struct bytes saved = {0};
    struct error error;
    CU_ASSERT_FATAL(checkpoint_open(&ledger.checkpoint, &(struct destination){0}, run, NULL,
                                    &error) == DMCLP_OK);
    CU_ASSERT_FATAL(ledger_load(&ledger, 1, 1, &saved, &error) == DMCLP_OK);
    CU_ASSERT_EQUAL(saved.size, 0);
    return ledger;
}

TEST(ledger, a_new_start_hands_out_the_gaps_and_keeps_what_was_begun)
{
    struct run_info run = {.all_rows = 6, .variants = 1, .shards = 1};
    struct ledger ledger = start(&run, 1);
    enter(&ledger, 4, 1, 1);
    enter(&ledger, 2, 1, -1);
    enter(&ledger, 0, 1, 1);
    struct error error;
    struct bytes saved = {0};
    CU_ASSERT_EQUAL(ledger_commit(&ledger, false, &error), DMCLP_OK);
    manager_free(&ledger.manager);
    CU_ASSERT_FATAL(ledger_load(&ledger, 1, 1, &saved, &error) == DMCLP_OK);
    const struct manager *manager = &ledger.manager;
    CU_ASSERT(run.rows_done == 2 && run.starts == 2 && manager->unfinished == 4);
    CU_ASSERT(manager->spans[1].first == 1 && manager->spans[1].count == 3);
    CU_ASSERT(manager->spans[0].first == 5 && manager->spans[0].count == 1);
    const struct record *record = record_after(&saved, NULL);
    CU_ASSERT(record && record->index == 2 && !record_after(&saved, record));
    bytes_free(&saved);
    ledger_close(&ledger);
}

TEST(ledger, slices_add_up_to_one_row_in_any_order)
{
    struct run_info run = {.all_rows = 1, .variants = 1, .shards = 1};
    struct ledger ledger = start(&run, 2);
    enter(&ledger, 0, 0, 1);
    enter(&ledger, 0, -1, -1);
    CU_ASSERT_EQUAL(run.rows_done, 0);
    enter(&ledger, 0, 1, 0);
    enter(&ledger, 0, 1, 1);
    CU_ASSERT_EQUAL(run.rows_done, 1);
    struct error error;
    const struct result_row *row = NULL;
    CU_ASSERT(ledger_commit(&ledger, false, &error) == DMCLP_OK &&
              ledger_reread(&ledger, &error) == DMCLP_OK &&
              run_log_next_row(ledger.reader, &row, &error) == DMCLP_OK);
    CU_ASSERT(row && row->totals.outcome == DMCLP_OPTIMAL && row->totals.integral == 20);
    ledger_close(&ledger);
}
