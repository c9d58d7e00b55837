/* dmclp evaluate: scores a given layout, and compares it with the optimum if asked. */
#include "base/array.h"
#include "base/number.h"
#include "base/quoted.h"
#include "cli/input.h"
#include "cli/print_score.h"
#include "cli/table_flags.h"
#include "cli/threads.h"
#include "solve/solver.h"

#include <stdlib.h>

struct evaluation {
    const struct arguments *arguments;
    struct options options;
    int32_t threads;
    struct source *source;
    bool *open;
    struct solution *plans, *best;
    struct scorecard card;
    struct arena memory;
};

/* Opens the required sites too, and makes the layout's size the instance's k. */
static dmclp_status apply_site_rules(struct instance *instance, bool *open, struct error *error)
{
    struct listing added = {0};
    int32_t count = 0;
    for (int32_t site = 0; site < instance->sites; site++) {
        const enum site_rule rule = instance_site_rule(instance, site);
        if (open[site] && rule == SITE_FORBIDDEN)
            return error_set(error, DMCLP_E_INPUT, "--open: site %s is forbidden; leave it out",
                             quoted(LABEL(&instance->site_ids, site)).text);
        if (!open[site] && rule == SITE_REQUIRED) {
            listing_add(&added, LABEL(&instance->site_ids, site));
            open[site] = true;
        }
        count += open[site];
    }
    if (added.count > 0)
        notify(&console, NOTICE_INFO, "the required sites are open too: %s", listing_text(&added));
    for (int32_t s = 0; s < instance->intervals; s++)
        instance->k[s] = count;
    return DMCLP_OK;
}

static void warn_of_other_k(const char *text, int32_t count)
{
    int64_t k;
    if (text && !(parse_whole(text, &k) && k == count))
        notify(&console, NOTICE_WARNING, "-k %s is not used, as the layout has %d site%s",
               quoted(text).text, count, plural(count));
}

static dmclp_status solve_for_best(struct evaluation *run, const struct instance *instance,
                                   struct error *error)
{
    TRY(solve_check(instance, &run->options, error));
    run->best = solution_new(instance);
    if (!run->best)
        return error_memory(error);
    const atomic_int threads = run->threads;
    const struct solve_request request = {
        .instance = instance, .options = &run->options, .threads = &threads};
    return solve_instance(&request, run->best, error);
}

static dmclp_status evaluate(struct evaluation *run, struct error *error)
{
    const struct arguments *arguments = run->arguments;
    const char *layout = argument(arguments, "open");
    if (!layout)
        return error_set(error, DMCLP_E_INPUT, "give the layout to score with --open ID,...");
    TRY(input_options(arguments, &run->options, error));
    TRY(threads_choose(arguments, 1, &run->threads, error));
    TRY(input_open_single(arguments, true, &run->source, error));
    struct instance *instance = source_single(run->source);
    run->open = array_new(instance->sites, sizeof *run->open);
    if (!run->open)
        return error_memory(error);
    struct id_list ids;
    TRY(id_list_parse("--open", layout, &run->memory, &ids, error));
    if (mark_sites(instance, ids, run->open, error) != DMCLP_OK) {
        error_locate(error, "--open");
        return DMCLP_E_INPUT;
    }
    TRY(apply_site_rules(instance, run->open, error));
    warn_of_other_k(argument(arguments, "k"), instance->k[0]);
    if (argument(arguments, "compare"))
        TRY(solve_for_best(run, instance, error));
    run->plans = solution_new(instance);
    for (int32_t s = 0; run->plans && s < instance->intervals; s++)
        for (int32_t site = 0, count = 0; site < instance->sites; site++)
            if (run->open[site])
                run->plans->results[s].open[count++] = site;
    const bool printed =
        run->plans && scorecard_fill(&run->card, instance, run->plans) &&
        (argument(arguments, "json") ? print_score_json(&run->card, run->best, stdout)
                                     : print_score_text(&run->card, run->best, stdout));
    return printed ? DMCLP_OK : error_memory(error);
}

static enum exit_code run_evaluate(const struct arguments *arguments, struct error *error)
{
    struct evaluation run = {.arguments = arguments};
    const dmclp_status status = evaluate(&run, error);
    scorecard_free(&run.card);
    arena_free(&run.memory);
    free(run.plans);
    free(run.best);
    free(run.open);
    source_free(run.source);
    return exit_code_of(status);
}

static const struct flag flags[] = {
    {"open", "ID,...", "the layout: sites that are open in every interval", 0},
    {"compare", NULL, "also find the optimum for as many sites, and show the shortfall", 0},
    {"json", NULL, "print one JSON object", 0},
    {0},
};

static const struct flag_group evaluate_flags = {"Options", flags};

const struct command evaluate_command = {
    .name = "evaluate",
    .operands = "INPUT --open ID,... [--compare] [--json]",
    .summary = "Score a given layout, and show how far it is from the optimum.",
    .example =
        "dmclp evaluate --points points.csv --sites sites.csv --radius 800 --open A,C --compare",
    .most_operands = 1,
    .groups = {&evaluate_flags, &table_flags, &solver_flags, &thread_flags, &selection_flags},
    .run = run_evaluate,
};
