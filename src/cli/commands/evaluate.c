/* dmclp evaluate: scores given plans, and compares them with the optimum if asked. */
#include "base/number.h"
#include "base/quoted.h"
#include "cli/evaluation.h"
#include "cli/input.h"
#include "cli/print_score.h"
#include "cli/sweep_input.h"
#include "cli/table_flags.h"
#include "cli/threads.h"

static void warn_of_other_k(const char *text, const struct solution *plans)
{
    struct arena arena = {0};
    struct edits edits;
    struct error ignored;
    bool same = edit_options_parse(&(struct source_edits){.k = text}, &arena, &edits, &ignored) ==
                    DMCLP_OK &&
                (edits.k.count <= 1 || edits.k.count == plans->intervals);
    int32_t s = 0;
    while (text && same && s < plans->intervals &&
           (same = series_at(edits.k, s) == plans->results[s].k))
        s++;
    if (!same)
        notify(&console, NOTICE_WARNING, "-k %s is not used, as the layout has %d site%s",
               quoted(text).text, plans->results[s].k, plural(plans->results[s].k));
    arena_free(&arena);
}

static dmclp_status evaluate_one(const struct arguments *arguments,
                                 const struct evaluation *evaluation, struct evaluated *evaluated,
                                 struct error *error)
{
    const int64_t number = source_number(evaluation->source, 0);
    size_t schedule;
    TRY(plan_list_choose(&evaluation->list, evaluation->source, number, &evaluation->options,
                         &schedule, error));
    TRY(evaluated_load(evaluation, number, schedule, &console, evaluated, error));
    warn_of_other_k(argument(arguments, "k"), evaluated->plans);
    TRY(evaluated_score(evaluation, evaluation->threads, evaluated, error));
    const bool printed = evaluation->prints_json
                             ? evaluated_print_json(NULL, 0, evaluated, NULL)
                             : print_score_text(&evaluated->card, evaluated->best, stdout);
    return printed ? DMCLP_OK : error_memory(error);
}

static dmclp_status evaluate(const struct arguments *arguments, struct evaluation *evaluation,
                             struct error *error)
{
    const char *layout = argument(arguments, "open"), *path = argument(arguments, "plan");
    if (!layout == !path)
        return error_set(error, DMCLP_E_INPUT,
                         "give what to score with either --open ID,... or --plan FILE");
    TRY(input_options(arguments, &evaluation->options, error));
    TRY(threads_choose(arguments, 1, &evaluation->threads, error));
    TRY(layout ? plan_list_of_ids(&evaluation->list, "--open", layout, error)
               : plan_list_read(&evaluation->list, path, &console, error));
    TRY(input_open_any(arguments, &evaluation->source, error));
    TRY(input_heed_rules(arguments, evaluation->source, &evaluation->options, error));
    if (!source_single(evaluation->source))
        return evaluate_groups(evaluation, error);
    struct evaluated evaluated = {0};
    const dmclp_status status = evaluate_one(arguments, evaluation, &evaluated, error);
    evaluated_free(evaluation, &evaluated);
    return status;
}

static enum exit_code run_evaluate(const struct arguments *arguments, struct error *error)
{
    struct evaluation evaluation = {.compares = argument(arguments, "compare"),
                                    .prints_json = argument(arguments, "json")};
    const dmclp_status status = evaluate(arguments, &evaluation, error);
    plan_list_free(&evaluation.list);
    source_free(evaluation.source);
    return exit_code_of(status);
}

static const struct flag flags[] = {
    {"open", "ID,...", "a layout: sites that are open in every interval", 0},
    {"plan", "FILE", "a layout for each interval: a result, or a table interval,site", 0},
    {"compare", NULL, "also find the optimum for as many sites, and show the shortfall", 0},
    {"json", NULL, "print a JSON object for each instance", 0},
    {0},
};

static const struct flag_group evaluate_flags = {"Options", flags};

const struct command evaluate_command = {
    .name = "evaluate",
    .operands = "INPUT|SPEC --open ID,... | --plan FILE [--compare] [--json]",
    .summary = "Score given plans on an instance, an ensemble or the instances of a sweep file.",
    .example =
        "dmclp evaluate --points points.csv --sites sites.csv --radius 800 --open A,C --compare",
    .most_operands = 1,
    .everyday = "open plan points sites distances radius compare",
    .groups = {&evaluate_flags, &table_flags, &base_flags, &solver_flags, &thread_flags,
               &selection_flags},
    .run = run_evaluate,
};
