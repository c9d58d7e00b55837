#include "batch/small_run.h"
#include "failing_allocation.h"
#include "test.h"

#include "batch/process/signals.h"
#include "batch/store/merge.h"

#include <string.h>
#include <unistd.h>

static void run_into(const char *output, const char *instances, int32_t shard, int32_t shards)
{
    struct error error;
    struct batch batch = small_batch(output, instances);
    batch.run.shard = shard;
    batch.run.shards = shards;
    batch.to.resume = true;
    CU_ASSERT_EQUAL(small_run(&batch, &error), DMCLP_OK);
}

TEST(batch, after_any_failed_allocation_a_run_resumes)
{
    folder_enter();
    run_into("whole.h5", "0", 0, 1);
    long count = 0;
    for (bool failed = true; failed; count++) {
        struct error error;
        struct batch batch = small_batch("out.h5", "0");
        allocation_fail_after(count);
        const dmclp_status status = small_run(&batch, &error);
        failed = allocation_has_failed();
        CU_ASSERT(status == DMCLP_OK || (failed && status != DMCLP_E_INPUT));
        run_into("out.h5", "0", 0, 1);
        CU_ASSERT_EQUAL(rows_that_differ("out.h5", "whole.h5"), 0);
        unlink("out.h5");
    }
    CU_ASSERT(count > 20);
    folder_leave();
}

TEST(batch, a_merge_that_runs_out_of_memory_writes_nothing)
{
    folder_enter();
    run_into("whole.h5", NULL, 0, 1);
    run_into("a.h5", "0,3", 0, 2);
    run_into("b.h5", "3,0", 1, 2);
    run_into("c.h5", "1-2", 0, 1);
    char *paths[] = {(char[]){"c.h5"}, (char[]){"b.h5"}, (char[]){"a.h5"}};
    /* Most allocations are those of the columns, which are all alike. */
    for (long count = 0, failed = 1; failed; count += 1 + count / 16) {
        struct merge_counts counts;
        struct error error;
        allocation_fail_after(count);
        const dmclp_status status = merge_shards(paths, 3, "out.h5", false, &counts, &error);
        failed = allocation_has_failed();
        if (status == DMCLP_OK) {
            CU_ASSERT(counts.rows == SMALL_RUN_ROWS && !rows_that_differ("out.h5", "whole.h5"));
        } else
            CU_ASSERT(failed && access("out.h5", F_OK) != 0);
        unlink("out.h5");
    }
    folder_leave();
}

/* The status of a run on an output that has been stopped before its first row. */
static dmclp_status run_after_a_stop(const char *instances, bool resume, bool force,
                                     struct error *error)
{
    unlink("out.h5");
    struct batch batch = small_batch("out.h5", "1");
    batch.to.force = true;
    stop_requested = 1;
    CU_ASSERT_EQUAL(small_run(&batch, error), DMCLP_OK);
    CU_ASSERT(access("out.h5.unfinished/run.h5", F_OK) == 0 && access("out.h5", F_OK) != 0);
    batch = small_batch("out.h5", instances);
    batch.to.resume = resume;
    batch.to.force = force;
    return small_run(&batch, error);
}

TEST(batch, an_unfinished_run_is_continued_or_replaced_only_when_asked)
{
    struct error error;
    folder_enter();
    CU_ASSERT_EQUAL(run_after_a_stop("1", false, false, &error), DMCLP_E_INPUT);
    CU_ASSERT(strstr(error.message, "add --resume") != NULL);
    CU_ASSERT_EQUAL(run_after_a_stop("2", true, false, &error), DMCLP_E_INPUT);
    CU_ASSERT(strstr(error.message, "--instance was 1, and is now 2") != NULL);
    CU_ASSERT_EQUAL(run_after_a_stop("2", true, true, &error), DMCLP_OK);
    CU_ASSERT_EQUAL(run_after_a_stop("1", true, false, &error), DMCLP_OK);
    CU_ASSERT(access("out.h5", F_OK) == 0 && access("out.h5.unfinished", F_OK) != 0);
    folder_leave();
}
