/* dmclp evaluate: scores given plans, and compares them with the optimum if asked. */
#include "base/array.h"
#include "base/quoted.h"
#include "batch/process/progress.h"
#include "cli/input.h"
#include "cli/launch.h"
#include "cli/print_row.h"
#include "io/result/plan_list.h"
#include "report/stats/readable.h"
#include "solve/solver.h"

#include <math.h>
#include <stdlib.h>

static const double LOW_QUANTILE = 0.05;

struct evaluation {
    struct source *source;
    struct plan_list list;
    struct options options;
    int32_t threads;
    bool compares; /* each instance is also solved, for as many sites */
    bool prints_json;
};

struct evaluated {
    const struct instance *instance;
    struct solution *plans, *best; /* `best` is NULL unless the evaluation compares */
    struct scorecard card;
};

/* Loads an instance and places one of the list's schedules on it. Any thread may call this and
 * evaluated_score. Call evaluated_free even after a failure. */
static dmclp_status evaluated_load(const struct evaluation *evaluation, int64_t number,
                                   size_t schedule, const struct listener *listener,
                                   struct evaluated *evaluated, struct error *error)
{
    *evaluated = (struct evaluated){0};
    TRY(source_load_member(evaluation->source, number, NULL, &evaluated->instance, error));
    return plan_list_place(&evaluation->list, schedule, evaluated->instance, listener,
                           &evaluated->plans, error);
}

static dmclp_status evaluated_score(const struct evaluation *evaluation, int32_t threads,
                                    struct evaluated *evaluated, struct error *error)
{
    const struct instance *instance = evaluated->instance;
    TRY(scorecard_fill(&evaluated->card, instance, &evaluation->options, evaluated->plans, error));
    if (!evaluation->compares)
        return DMCLP_OK;
    struct instance resized = *instance;
    resized.k = evaluated->card.sizes;
    TRY(solve_check(&resized, &evaluation->options, error));
    if (!(evaluated->best = solution_new(&resized)))
        return error_memory(error);
    const atomic_int budget = threads;
    const struct solve_request request = {
        .instance = &resized, .options = &evaluation->options, .threads = &budget};
    return solve_instance(&request, evaluated->best, error);
}

static void evaluated_free(const struct evaluation *evaluation, struct evaluated *evaluated)
{
    scorecard_free(&evaluated->card);
    free(evaluated->plans);
    free(evaluated->best);
    if (evaluated->instance)
        source_release(evaluation->source, evaluated->instance);
}

/* What has been scored of one group, in the order of its members. */
struct group_scores {
    double *objectives;
    struct sample objective, total_weight, best, shortfall;
    int64_t worst; /* its number */
    int64_t unproven;
};

struct ensemble_scores {
    const struct evaluation *evaluation;
    struct progress progress;
    int64_t done, failed, breaking;
    struct error first_failure;
    struct group_scores group;
};

static const char *swept_value(const struct sweep *sweep, const struct sweep_key *key,
                               int64_t number)
{
    const bool is_swept = key->parameter.value_count > 1 && !key->parameter.is_option;
    return is_swept ? key->parameter.values[sweep_choice(sweep, key, number, 0)] : NULL;
}

/* A line of JSON with the score, or else the failure. A lone instance has no sweep. */
static bool evaluated_print_json(const struct sweep *sweep, int64_t number,
                                 struct evaluated *evaluated, const char *failure)
{
    struct json_writer json = {.file = stdout};
    json_begin_object(&json, NULL);
    if (sweep)
        json_whole(&json, "instance", number);
    if (sweep && sweep->cells > 1) {
        json_begin_object(&json, "parameters");
        for (const struct sweep_key *key = sweep->keys; key < sweep->keys + sweep->key_count; key++)
            if (swept_value(sweep, key, number))
                print_parameter_json(&json, key->parameter.name, swept_value(sweep, key, number));
        json_end_object(&json);
    }
    if (failure) {
        json_text(&json, "status", "failed");
        json_text(&json, "reason", failure);
    }
    const bool printed = failure || print_score_json(&json, &evaluated->card, evaluated->best);
    json_end_object(&json);
    json_end_line(&json);
    return printed;
}

static void add_member(struct group_scores *group, int64_t number,
                       const struct evaluated *evaluated)
{
    const struct totals *mean = &evaluated->card.totals;
    if (group->objective.count == 0 || mean->objective < group->objective.least)
        group->worst = number;
    group->objectives[group->objective.count] = mean->objective;
    sample_add(&group->objective, mean->objective);
    sample_add(&group->total_weight, mean->total_weight);
    if (!evaluated->best)
        return;
    const struct totals best = solution_totals(evaluated->best->results, evaluated->instance->times,
                                               evaluated->best->intervals);
    sample_add(&group->best, best.objective);
    sample_add(&group->shortfall, best.objective - mean->objective);
    group->unproven += best.outcome != DMCLP_OPTIMAL;
}

static void take_member(struct ensemble_scores *scores, int64_t number, struct evaluated *evaluated,
                        const char *failure)
{
    const struct evaluation *evaluation = scores->evaluation;
    if (evaluation->prints_json) {
        progress_clear(&scores->progress);
        if (!evaluated_print_json(&evaluation->source->sweep, number, evaluated, failure))
            failure = "out of memory";
    }
    if (!failure && evaluated->card.broken_rule.message[0] && scores->breaking++ == 0) {
        progress_clear(&scores->progress);
        notify(&console, NOTICE_WARNING, "the plan breaks a rule: %s",
               evaluated->card.broken_rule.message);
    }
    if (!failure)
        add_member(&scores->group, number, evaluated);
    else if (scores->failed++ == 0)
        error_write(&scores->first_failure, "instance %lld: %s", (long long)number, failure);
    progress_update(&scores->progress, ++scores->done);
}

/* The members are taken in order, so that no figure depends on the threads. */
static void score_members(struct ensemble_scores *scores, struct instance_group group,
                          size_t schedule)
{
    const struct evaluation *evaluation = scores->evaluation;
#pragma omp parallel for ordered schedule(dynamic) num_threads(evaluation->threads) proc_bind(close)
    for (int64_t at = 0; at < group.count; at++) {
        const int64_t number = source_group_member(evaluation->source, group, at);
        struct evaluated evaluated;
        struct error error;
        const bool scored =
            evaluated_load(evaluation, number, schedule, NULL, &evaluated, &error) == DMCLP_OK &&
            evaluated_score(evaluation, 1, &evaluated, &error) == DMCLP_OK;
#pragma omp ordered
        take_member(scores, number, &evaluated, scored ? NULL : error.message);
        evaluated_free(evaluation, &evaluated);
    }
}

static struct phrase with_interval(const struct sample *sample)
{
    const struct estimate mean = estimate_amount(sample);
    if (isnan(mean.low))
        return readable(mean.value);
    return phrase("%s (95%% confidence interval: %s to %s)", readable(mean.value).text,
                  readable(mean.low).text, readable(mean.high).text);
}

static void print_group(FILE *out, const struct sweep *sweep, int64_t number,
                        struct group_scores *group)
{
    const int64_t count = group->objective.count;
    fprintf(out, "Objective over %s", readable_count(count, "instance").text);
    for (const struct sweep_key *key = sweep->keys; key < sweep->keys + sweep->key_count; key++)
        if (swept_value(sweep, key, number))
            fprintf(out, ", %s = %s", key->parameter.name, swept_value(sweep, key, number));
    fputc('\n', out);
    if (count == 0)
        return;
    fprintf(out, "  mean          %s, which is %s of the mean weight\n",
            with_interval(&group->objective).text,
            readable_percent(percent_of(group->objective.mean, group->total_weight.mean)).text);
    fprintf(out, "  5%% quantile   %s\n",
            readable(quantile(group->objectives, count, LOW_QUANTILE)).text);
    fprintf(out, "  worst case    %s, in instance %lld\n", readable(group->objective.least).text,
            (long long)group->worst);
    if (group->best.count == 0)
        return;
    fprintf(out, "  mean optimum  %s%s\n", readable(group->best.mean).text,
            group->unproven > 0 ? phrase(" or more (%s not proven)",
                                         readable_count(group->unproven, "instance").text)
                                      .text
                                : "");
    fprintf(out, "  shortfall     %s%s\n", with_interval(&group->shortfall).text,
            group->unproven > 0 ? " or more" : "");
}

static dmclp_status evaluate_group(struct ensemble_scores *scores, struct instance_group group,
                                   struct error *error)
{
    const struct evaluation *evaluation = scores->evaluation;
    const int64_t first = source_group_member(evaluation->source, group, 0);
    size_t schedule;
    TRY(plan_list_choose(&evaluation->list, evaluation->source, first, &evaluation->options,
                         &schedule, error));
    scores->group = (struct group_scores){.objectives = array_new(group.count, sizeof(double))};
    if (!scores->group.objectives)
        return error_memory(error);
    score_members(scores, group, schedule);
    progress_clear(&scores->progress);
    fflush(stdout);
    print_group(evaluation->prints_json ? stderr : stdout, &evaluation->source->sweep, first,
                &scores->group);
    free(scores->group.objectives);
    return DMCLP_OK;
}

/* Tries the plans on the first member that can be loaded. */
static dmclp_status check_group(const struct evaluation *evaluation, struct instance_group group,
                                struct error *error)
{
    size_t schedule;
    TRY(plan_list_choose(&evaluation->list, evaluation->source,
                         source_group_member(evaluation->source, group, 0), &evaluation->options,
                         &schedule, error));
    for (int64_t at = 0; at < group.count; at++) {
        struct evaluated evaluated;
        const dmclp_status status =
            evaluated_load(evaluation, source_group_member(evaluation->source, group, at), schedule,
                           group.first == 0 ? &console : NULL, &evaluated, error);
        const bool loaded = evaluated.instance != NULL;
        evaluated_free(evaluation, &evaluated);
        if (loaded)
            return status;
    }
    return DMCLP_OK;
}

/* Members that cannot be loaded are left out, and then the command fails. */
static dmclp_status evaluate_groups(const struct evaluation *evaluation, struct error *error)
{
    const struct source *source = evaluation->source;
    if (evaluation->compares)
        TRY(solve_check(&(struct instance){0}, &evaluation->options, error));
    for (struct instance_group group = {0}; (group = source_next_group(source, group)).count > 0;)
        TRY(check_group(evaluation, group, error));
    struct ensemble_scores scores = {
        evaluation, .progress = progress_start("instances scored", 0,
                                               source_rows(source) / source->sweep.variants)};
    for (struct instance_group group = {0}; (group = source_next_group(source, group)).count > 0;)
        TRY(evaluate_group(&scores, group, error));
    if (scores.failed > 0)
        return error_set(error, COMMAND_FAILED,
                         "%lld of %lld instances failed, and are left out; the first is %s",
                         (long long)scores.failed, (long long)scores.done,
                         scores.first_failure.message);
    return DMCLP_OK;
}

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
                             : print_score_text(&evaluated->card, evaluated->best);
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
    TRY(threads_choose(arguments, &evaluation->threads, error));
    TRY(layout ? plan_list_of_ids(&evaluation->list, "--open", layout, error)
               : plan_list_read(&evaluation->list, path, &console, error));
    TRY(input_open_any(arguments, &evaluation->source, error));
    TRY(input_heed_rules(arguments, evaluation->source, &evaluation->options, error));
    if (!evaluation->source->single)
        return evaluate_groups(evaluation, error);
    struct evaluated evaluated = {0};
    const dmclp_status status = evaluate_one(arguments, evaluation, &evaluated, error);
    evaluated_free(evaluation, &evaluated);
    return status;
}

static dmclp_status run_evaluate(const struct arguments *arguments, struct error *error)
{
    struct evaluation evaluation = {.compares = argument(arguments, "compare"),
                                    .prints_json = argument(arguments, "json")};
    const dmclp_status status = evaluate(arguments, &evaluation, error);
    plan_list_free(&evaluation.list);
    source_free(evaluation.source);
    return status;
}

static const struct flag_group evaluate_flags = {
    "Options",
    (const struct flag[]){
        {"open", "ID,...", "a layout: sites that are open in every interval", 0},
        {"plan", "FILE", "a layout for each interval: a result, or a table interval,site", 0},
        {"compare", NULL, "also find the optimum for as many sites, and show the shortfall", 0},
        {"json", NULL, "print a JSON object for each instance", 0},
        {0}}};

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
