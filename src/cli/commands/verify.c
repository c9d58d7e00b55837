#include "check/verify.h"
#include "cli/command.h"
#include "report/page/describe.h"

#include <inttypes.h>

static const struct flag_group verify_flags = {
    "Options",
    (const struct flag[]){
        {"input", "FILE", "where the input is now, if the result only names it", 0}, {0}}};

static void print_scope(const struct run_info *run, const struct verdict *verdict)
{
    printf("Checked:\n"
           "  the input (%s) against its hash\n"
           "  that no instance is %s\n"
           "  that each plan opens k distinct sites: all that are required, and none forbidden\n",
           run->kind == SOURCE_SWEEP ? "generated again"
           : run->input_embedded     ? "kept in the result"
                                     : "read again",
           run->finished ? "missing, doubled or misnamed" : "doubled or misnamed");
    if (verdict->has_fixed_rows)
        puts("  that --fixed kept one layout for all intervals");
    puts("  each value, recomputed from the degrees; the total and the reachable demand\n"
         "  that each value is within its bound, and meets it where called optimal\n"
         "  each instance's status, objective, integral and bound against its intervals\n"
         "Not checked:\n"
         "  that the bounds are true, and so that no better plan exists: that takes a search\n"
         "  times, effort, and the paper's dual value");
    if (verdict->failed_rows > 0)
        printf("  %s recorded as failed, with no plan; 'dmclp report' gives the reasons\n",
               readable_count(verdict->failed_rows, "instance").text);
}

static enum exit_code judge(struct reading *reading, struct error *error)
{
    struct verdict verdict;
    if (verify_results(reading, stdout, &verdict, error) != DMCLP_OK)
        return EXIT_FAILED;
    if (verdict.faults > 0)
        return error_set(error, EXIT_FAILED, "%s failed verification, with %s; solve it again",
                         reading->path, readable_count(verdict.faults, "fault").text);
    const struct run_info *run = reading->run;
    printf("%s: verified %s of %s; %s called optimal\n", reading->path,
           readable_count(verdict.plans, "plan").text,
           readable_count(verdict.rows, run_row_noun(run)).text,
           readable((double)verdict.optimal_plans).text);
    print_scope(run, &verdict);
    if (!run->finished)
        return error_set(error, EXIT_FAILED, "%s: %s", reading->path, describe_extent(run).text);
    if (run->outdated)
        notify(&console, NOTICE_WARNING, "%s", describe_extent(run).text);
    if (run->shards > 1)
        puts("  the other shards");
    return EXIT_DONE;
}

static enum exit_code run(const struct arguments *arguments, struct error *error)
{
    struct reading reading;
    const dmclp_status status =
        reading_open(&reading, arguments->operands[0], argument(arguments, "input"), NULL, error);
    const enum exit_code code = status == DMCLP_OK ? judge(&reading, error) : exit_code_of(status);
    reading_close(&reading);
    return code;
}

const struct command verify_command = {
    .name = "verify",
    .operands = "RESULTS.h5 [--input FILE]",
    .summary = "Recompute every value of a result from its input.",
    .example = "dmclp verify results.h5",
    .least_operands = 1,
    .most_operands = 1,
    .groups = {&verify_flags},
    .run = run,
};
