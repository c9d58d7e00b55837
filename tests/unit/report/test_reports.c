/* Every report of a real result, with each of its allocations failing in turn. */
#include "batch/small_run.h"
#include "failing_allocation.h"
#include "report/export/export.h"
#include "report/page/describe.h"
#include "report/page/report.h"
#include "report/stats/frequencies.h"
#include "test.h"

#include "base/array.h"

#include <stdlib.h>
#include <string.h>

static void write_result(void)
{
    struct error error;
    struct batch batch = small_batch("small.h5", NULL);
    CU_ASSERT_EQUAL(small_run(&batch, &error), DMCLP_OK);
}

/* NULL if the report was refused. */
static char *text_of(report_writer *write, const char *instances, long allocations, bool *failed)
{
    struct reading reading;
    struct error error;
    char *text = NULL;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    CU_ASSERT_EQUAL(reading_open(&reading, "small.h5", NULL, instances, &error), DMCLP_OK);
    allocation_fail_after(allocations);
    const dmclp_status status = write(&reading, out, &error);
    *failed = allocation_has_failed();
    reading_close(&reading);
    fclose(out);
    if (status == DMCLP_OK)
        return text;
    CU_ASSERT(*failed);
    free(text);
    return NULL;
}

TEST(reports, a_report_is_whole_or_says_that_memory_ran_out)
{
    static report_writer *const writers[] = {
        report_instance_page, export_sites,      export_points,
        report_summary,       report_sweep_page, export_instances,
        export_intervals,     export_summary,    export_frequencies};
    folder_enter();
    write_result();
    for (size_t at = 0; at < COUNT_OF(writers); at++) {
        const char *instances = at < 3 ? "1" : NULL;
        bool failed;
        char *whole = text_of(writers[at], instances, LONG_MAX, &failed);
        CU_ASSERT_FATAL(whole && strlen(whole) > 0);
        failed = true;
        for (long count = 0; failed; count++) {
            char *text = text_of(writers[at], instances, count, &failed);
            CU_ASSERT(!text || strcmp(text, whole) == 0 || strstr(text, "too little memory"));
            free(text);
        }
        free(whole);
    }
    folder_leave();
}

static dmclp_status check_group(void *user, const struct frequencies *group, struct error *error)
{
    (void)error;
    *(int64_t *)user += group->rows;
    for (int32_t s = 0; s < group->first.intervals; s++) {
        double open = 0;
        for (int32_t site = 0; site < group->first.sites; site++)
            open += frequency(group, s, site);
        CU_ASSERT_DOUBLE_EQUAL(open, 2, 1e-12);
    }
    return DMCLP_OK;
}

TEST(reports, the_shares_of_an_interval_add_up_to_k)
{
    struct reading reading;
    struct error error;
    int64_t rows = 0;
    folder_enter();
    write_result();
    CU_ASSERT_EQUAL(reading_open(&reading, "small.h5", NULL, NULL, &error), DMCLP_OK);
    CU_ASSERT_EQUAL(visit_frequencies(&reading, check_group, &rows, &error), DMCLP_OK);
    CU_ASSERT_EQUAL(rows, SMALL_RUN_ROWS);
    reading_close(&reading);
    folder_leave();
}

TEST(reports, the_command_that_reruns_an_instance_keeps_names_from_the_shell)
{
    const struct run_info run = {.kind = SOURCE_ENSEMBLE,
                                 .input_path = "/data/Bob's $(towns).h5",
                                 .identity = "\n--gap = 0.5\n",
                                 .options = {.gap = 0.5},
                                 .edits = {.require = "A;B"}};
    struct table table = {0};
    describe_rerun(&table, &run, 7);
    CU_ASSERT_STRING_EQUAL(table.cells, "dmclp solve '/data/Bob'\\''s $(towns).h5' --instance 7 "
                                        "--require 'A;B' --gap 0.5 -o instance-7.h5");
    table_free(&table);
}
