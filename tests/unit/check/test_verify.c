/* verify on a real result: as it is, and with each of its allocations failing in turn. */
#include "batch/small_run.h"
#include "check/verify.h"
#include "failing_allocation.h"
#include "test.h"

TEST(verify, want_of_memory_never_refutes_and_never_confirms_too_much)
{
    const struct verify_settings settings = {true, .ranks = ranks_here(), .threads = 1};
    struct error error;
    folder_enter();
    struct batch batch = small_batch("small.h5", "1");
    CU_ASSERT_EQUAL(small_run(&batch, &error), DMCLP_OK);
    FILE *out = fopen("said.txt", "w");
    int64_t unfinished = 0;
    bool failed = true;
    for (long count = 0; failed; count++) {
        struct reading reading;
        struct verdict verdict;
        CU_ASSERT_EQUAL(reading_open(&reading, "small.h5", NULL, NULL, &error), DMCLP_OK);
        allocation_fail_after(count);
        const dmclp_status status = verify_results(&reading, &settings, out, &verdict, &error);
        failed = allocation_has_failed();
        reading_close(&reading);
        const bool passed = status == DMCLP_OK && verdict.faults == 0;
        CU_ASSERT_EQUAL(verdict.proofs.refuted, 0);
        CU_ASSERT(!passed || verdict.proofs.confirmed + verdict.proofs.unfinished == verdict.plans);
        CU_ASSERT(failed || (passed && verdict.plans > 0 && verdict.proofs.unfinished == 0));
        unfinished += verdict.proofs.unfinished;
    }
    CU_ASSERT(unfinished > 0);
    fclose(out);
    folder_leave();
}
