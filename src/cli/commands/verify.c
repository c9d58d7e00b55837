#include "check/verify.h"
#include "base/number.h"
#include "cli/launch.h"
#include "io/result/doubt.h"
#include "report/page/describe.h"
#include "report/stats/reading.h"

static const struct flag_group verify_flags = {
    "Options", (const struct flag[]){
                   {"prove", NULL, "also prove each bound again, with a second prover", 0},
                   {"time-limit", "SECONDS", "give up the proofs of an instance after so long", 0},
                   {"instance", "I,...", "only these instances: 3,10-19, @FILE or unproven", 0},
                   {"input", "FILE", "where the input is now, if the result only names it", 0},
                   {0}}};

static dmclp_status read_settings(const struct arguments *arguments,
                                  struct verify_settings *settings, struct error *error)
{
    const char *limit = argument(arguments, "time-limit");
    settings->proves = argument(arguments, "prove");
    if (limit && !settings->proves)
        return error_set(error, DMCLP_E_INPUT, "--time-limit is for the proofs; add --prove");
    if (limit && (!parse_number(limit, &settings->time_limit) || settings->time_limit < 0))
        return error_set(error, DMCLP_E_INPUT,
                         "--time-limit is '%s', but must be a number of seconds, 0 or more", limit);
    return threads_choose(arguments, &settings->threads, error);
}

static void print_scope(const struct reading *reading, const struct verdict *verdict, bool proves)
{
    const struct run_info *run = reading->run;
    const bool is_partial = reading_is_partial(reading);
    printf("Checked:\n"
           "  the input (%s) against its hash\n"
           "  that no instance is %s\n"
           "  that each plan opens k distinct sites: all that are required, and none forbidden\n",
           run->kind == SOURCE_SWEEP ? "generated again"
           : run->input_embedded     ? "kept in the result"
                                     : "read again",
           run->finished && !is_partial ? "missing, doubled or misnamed" : "doubled or misnamed");
    if (verdict->has_fixed_rows)
        puts("  that --fixed kept one layout for all intervals");
    puts("  each value, recomputed from the degrees; the total and the reachable demand\n"
         "  that each value is within its bound, and meets it where called optimal\n"
         "  each instance's status, objective, integral and bound against its intervals");
    if (verdict->proofs.confirmed > 0)
        puts("  that no plan passes a confirmed bound, by a second search");
    puts("Not checked:");
    if (!proves)
        puts("  that the bounds are true, and so that no better plan exists: --prove does that");
    if (verdict->proofs.unfinished > 0)
        puts("  the bounds whose proofs ran out of time or memory");
    puts("  times, effort, and the paper's dual value");
    if (verdict->failed_rows > 0)
        printf("  %s recorded as failed, with no plan; 'dmclp report' gives the reasons\n",
               readable_count(verdict->failed_rows, "instance").text);
    if (is_partial)
        puts("  the other instances");
    if (run->shards > 1)
        puts("  the other shards");
}

static dmclp_status judge(const struct reading *reading, const struct verdict *verdict, bool proves,
                          struct error *error)
{
    const struct run_info *run = reading->run;
    if (proves)
        printf("%s: confirmed %s, refuted %s, did not finish %s\n", reading->path,
               readable_count(verdict->proofs.confirmed, "interval").text,
               readable((double)verdict->proofs.refuted).text,
               readable((double)verdict->proofs.unfinished).text);
    else if (verdict->doubtful_bounds > 0)
        notify(&console, NOTICE_WARNING, "%s", old_proofs_text(run, true).text);
    if (verdict->faults > 0)
        return error_set(error, COMMAND_FAILED, "%s failed verification, with %s; solve it again",
                         reading->path, readable_count(verdict->faults, "fault").text);
    if (verdict->proofs.refuted > 0)
        return error_set(error, COMMAND_FAILED, "%s has %s; solve those instances again%s%s",
                         reading->path, readable_count(verdict->proofs.refuted, "false bound").text,
                         run_doubt(run) ? ", since they come from " : "",
                         run_doubt(run) ? doubt_cause(run_doubt(run)) : "");
    printf("%s: verified %s of %s; %s called optimal\n", reading->path,
           readable_count(verdict->plans, "plan").text,
           readable_count(verdict->rows, run_row_noun(run)).text,
           readable((double)verdict->optimal_plans).text);
    print_scope(reading, verdict, proves);
    if (!run->finished)
        return error_set(error, COMMAND_FAILED, "%s: %s", reading->path, describe_extent(run).text);
    if (run->outdated)
        notify(&console, NOTICE_WARNING, "%s", describe_extent(run).text);
    return DMCLP_OK;
}

static dmclp_status run(const struct arguments *arguments, struct error *error)
{
    struct verify_settings settings = {.ranks = ranks_here()};
    struct reading reading = {0};
    struct verdict verdict;
    dmclp_status status = read_settings(arguments, &settings, error);
    if (status == DMCLP_OK)
        status = reading_open(&reading, arguments->operands[0], argument(arguments, "input"),
                              argument(arguments, "instance"), error);
    status = ranks_agree(status, error);
    if (status == DMCLP_OK &&
        verify_results(&reading, &settings, stdout, &verdict, error) != DMCLP_OK)
        status = COMMAND_FAILED;
    else if (status == DMCLP_OK && settings.ranks.own == 0)
        status = judge(&reading, &verdict, settings.proves, error);
    reading_close(&reading);
    return settings.ranks.own == 0 ? status : DMCLP_OK;
}

const struct command verify_command = {
    .name = "verify",
    .operands = "RESULTS.h5 [--prove] [--input FILE]",
    .summary = "Recompute every value of a result from its input, or prove its bounds again.",
    .example = "dmclp verify results.h5 --prove",
    .least_operands = 1,
    .most_operands = 1,
    .groups = {&verify_flags, &thread_flags},
    .run = run,
};
