/* dmclp curve: coverage against k, and the fewest sites that reach a target. */
#include "base/array.h"
#include "base/number.h"
#include "base/quoted.h"
#include "cli/input.h"
#include "cli/launch.h"
#include "cli/output.h"
#include "cli/print_row.h"
#include "io/result/row.h"
#include "io/text/csv_write.h"
#include "io/text/json_write.h"
#include "io/text/selection.h"
#include "model/layout.h"
#include "model/rules.h"
#include "report/figure/table.h"
#include "report/page/report.h"
#include "report/stats/readable.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A share such as 3 of 10 must meet a target of 30%, however the division rounds. */
static const double TARGET_SLACK = 1e-14;

struct curve_run {
    const struct arguments *arguments;
    struct options options;
    struct source *source;
    struct curve curve;
    struct curve_answer answer;
    struct selection chosen; /* the values of k; empty if the curve ends by itself */
    int32_t *ks, count;
};

static double percent_of_weight(struct totals totals)
{
    return percent_of(totals.objective, totals.total_weight);
}

/* "k", or the name of the limit as a sweep file has it. */
static const char *curve_axis_name(const struct curve *curve)
{
    static const char *const names[] = {"k", "max_moves", "max_switches"};
    return names[curve->axis];
}

static void print_fewest(const struct curve_answer *answer, FILE *out)
{
    const struct curve *curve = answer->curve;
    const struct solution *point = curve->points[answer->fewest.k];
    fprintf(out, "Fewest sites for the target of %s%% of the weight: %d (%s)\n",
            readable(answer->target_percent).text, answer->fewest.k,
            answer->fewest.proven ? "proven" : "not proven; fewer may do");
    const bool one = solution_has_one_layout(point);
    for (int32_t s = 0; s < (one ? 1 : point->intervals); s++) {
        fputs(one ? "Open: " : phrase("Open in interval %d: ", s + 1).text, out);
        csv_write_id_list(out, &curve->instance->site_ids, point->results[s].open,
                          answer->fewest.k);
        fputc('\n', out);
    }
}

static bool curve_print_text(const struct curve_answer *answer, FILE *out)
{
    static const char *const headings[] = {"objective", "of weight", "gain",
                                           "bound",     "moves",     "switches"};
    const struct curve *curve = answer->curve;
    const bool counts_moves = curve->axis != CURVE_OF_K || is_schedule(NULL, curve->options);
    struct table table = {0};
    table_column(&table, curve_axis_name(curve), AS_NUMBER);
    for (size_t column = 0; column < COUNT_OF(headings) - (counts_moves ? 0 : 2); column++)
        table_column(&table, headings[column], AS_NUMBER);
    table_column(&table, "status", AS_WORDS);
    double previous = 0;
    for (int32_t k = 0; k <= curve->most_k; k++) {
        if (!curve->points[k])
            continue;
        const struct totals totals = curve_totals(curve, curve->points[k]);
        const bool follows = k > 0 && curve->points[k - 1];
        table_cell(&table, phrase("%d", k));
        table_cell(&table, readable(totals.objective));
        table_cell(&table, readable_percent(percent_of_weight(totals)));
        table_text(&table, follows ? readable(totals.objective - previous).text : "");
        table_cell(&table, readable(totals.bound));
        if (counts_moves) {
            table_cell(&table, readable((double)totals.moves));
            table_cell(&table, readable((double)totals.switches));
        }
        table_text(&table, outcome_name(totals.outcome));
        previous = totals.objective;
    }
    if (!table_print(&table, out))
        return false;
    const struct totals ceiling = curve_totals(curve, curve->ceiling);
    fprintf(out, "\nCeiling, %s: %s of %s (%s of the weight)\n",
            curve->axis == CURVE_OF_K ? "with every allowed site open" : "without this limit",
            readable(ceiling.objective).text, readable(ceiling.total_weight).text,
            readable_percent(percent_of_weight(ceiling)).text);
    if (answer->target_percent > 0)
        print_fewest(answer, out);
    return true;
}

static void curve_print_csv(const struct curve_answer *answer, FILE *out)
{
    const struct curve *curve = answer->curve;
    struct csv_writer csv = {.file = out};
    fprintf(out, "%s,status,objective,bound,weight_percent,seconds,open%s\n",
            curve_axis_name(curve), curve->axis == CURVE_OF_K ? "" : ",moves,switches");
    for (int32_t k = 0; k <= curve->most_k; k++) {
        const struct solution *point = curve->points[k];
        if (!point)
            continue;
        const struct totals totals = curve_totals(curve, point);
        csv_whole(&csv, k);
        csv_text(&csv, outcome_name(totals.outcome));
        csv_number(&csv, totals.objective);
        csv_number(&csv, totals.bound);
        csv_number(&csv, percent_of_weight(totals));
        csv_number(&csv, totals.seconds);
        csv_ids(&csv, &curve->instance->site_ids, point->results->open,
                solution_has_one_layout(point) ? point->results->k : 0);
        if (curve->axis != CURVE_OF_K) {
            csv_whole(&csv, totals.moves);
            csv_whole(&csv, totals.switches);
        }
        csv_end_row(&csv);
    }
    if (answer->target_percent > 0)
        print_fewest(answer, stderr);
}

static bool curve_print_json(const struct curve_answer *answer, FILE *out)
{
    const struct curve *curve = answer->curve;
    struct json_writer json = {.file = out};
    for (int32_t k = 0; k <= curve->most_k; k++) {
        if (!curve->points[k])
            continue;
        json_begin_object(&json, NULL);
        json_whole(&json, curve_axis_name(curve), k);
        json_number(&json, "weight_percent",
                    percent_of_weight(curve_totals(curve, curve->points[k])));
        if (!print_solution_json(&json, curve->instance, curve->points[k]))
            return false;
        if (answer->target_percent > 0 && k == answer->fewest.k) {
            json_number(&json, "target_percent", answer->target_percent);
            json_text(&json, "fewest", answer->fewest.proven ? "proven" : "not proven");
        }
        json_end_object(&json);
        json_end_line(&json);
    }
    return true;
}

static dmclp_status read_target(const char *text, double *percent, struct error *error)
{
    char digits[64];
    const int length = snprintf(digits, sizeof digits, "%s", text);
    if (length > 0 && length < (int)sizeof digits && digits[length - 1] == '%')
        digits[length - 1] = '\0';
    if (parse_number(digits, percent) && *percent > 0 && *percent <= 100)
        return DMCLP_OK;
    return error_set(error, DMCLP_E_INPUT,
                     "--target %s must be a percentage of the weight, above 0 and up to 100",
                     quoted(text).text);
}

/* One number stands for all up to it. */
static dmclp_status read_ks(const char *text, struct selection *chosen, struct error *error)
{
    int64_t last;
    if (parse_whole(text, &last) && last >= 0 && last <= INT32_MAX)
        return selection_add(chosen, MIN(1, last), last) ? DMCLP_OK : error_memory(error);
    const dmclp_status status = selection_parse(text, chosen, error);
    if (status != DMCLP_E_INPUT)
        return status;
    return error_set(error, DMCLP_E_INPUT,
                     "-k %s must be the largest k, or list numbers and ranges, such as 5,10-30",
                     quoted(text).text);
}

static dmclp_status read_axis(const char *text, enum curve_axis *axis, struct error *error)
{
    static const char *const words[] = {"k", "moves", "switches"};
    for (*axis = CURVE_OF_K; *axis <= CURVE_OF_SWITCHES; ++*axis)
        if (!text || strcmp(text, words[*axis]) == 0)
            return DMCLP_OK;
    return error_set(error, DMCLP_E_INPUT, "--over is %s, but must be k, moves or switches",
                     quoted(text).text);
}

static dmclp_status read_flags(struct curve_run *run, struct error *error)
{
    const char *target = argument(run->arguments, "target"), *ks = argument(run->arguments, "k");
    if (argument(run->arguments, "csv") && argument(run->arguments, "json"))
        return error_set(error, DMCLP_E_INPUT, "give --csv or --json, not both");
    TRY(read_axis(argument(run->arguments, "over"), &run->curve.axis, error));
    if (target && run->curve.axis != CURVE_OF_K)
        return error_set(error, DMCLP_E_INPUT,
                         "--target finds the fewest sites, so leave out --over");
    if (target)
        TRY(read_target(target, &run->answer.target_percent, error));
    if (ks && run->curve.axis == CURVE_OF_K)
        TRY(read_ks(ks, &run->chosen, error));
    TRY(threads_choose(run->arguments, &run->curve.threads, error));
    return input_options(run->arguments, &run->options, error);
}

/* Values below the number of required sites are passed over. */
static dmclp_status list_ks(struct curve_run *run, struct error *error)
{
    const struct curve *curve = &run->curve;
    const struct selection *chosen = &run->chosen;
    const int64_t last =
        chosen->count ? selection_number(chosen, chosen->count - 1) : curve->most_k;
    if (last > curve->most_k || last < curve->least_k)
        return error_set(error, DMCLP_E_INPUT,
                         "-k goes up to %lld, but must end between %d (the required sites) and "
                         "%d (all that may open)",
                         (long long)last, curve->least_k, curve->most_k);
    run->ks = array_new((size_t)last + 1, sizeof *run->ks);
    if (!run->ks)
        return error_memory(error);
    for (int32_t k = curve->least_k; k <= last; k++)
        if (chosen->count ? selection_position(chosen, k) >= 0 : k > 0 || last == 0)
            run->ks[run->count++] = k;
    return DMCLP_OK;
}

static bool is_lost(const struct curve *curve, int32_t point)
{
    const struct instance *instance = curve->instance;
    for (int32_t s = 0; s < instance->intervals; s++)
        if (instance_weights(instance, s)[point] > 0 &&
            !layout_can_cover(instance, matrix_point(instance_matrix(instance, s), point),
                              curve->most_k))
            return true;
    return false;
}

static dmclp_status refuse_target(const struct curve_run *run, struct totals ceiling,
                                  struct error *error)
{
    const struct instance *instance = run->curve.instance;
    struct listing lost = {0};
    for (int32_t point = 0; point < instance->points; point++)
        if (is_lost(&run->curve, point))
            listing_add(&lost, LABEL(&instance->point_ids, point));
    return error_set(
        error, DMCLP_E_INPUT,
        "no plan reaches the target of %s%%: the ceiling is %s of the weight, since %s "
        "%s unreachable; lower --target, add sites or widen the radius",
        number_text(run->answer.target_percent).text,
        readable_percent(percent_of_weight(ceiling)).text, listing_text(&lost),
        lost.count == 1 ? "is" : "are");
}

static void show_progress(void *user, int32_t k, struct totals totals)
{
    fprintf(stderr, "%s = %d covers %s of the weight\033[K\r", curve_axis_name(user), k,
            readable_percent(percent_of_weight(totals)).text);
}

static dmclp_status solve(struct curve_run *run, struct error *error)
{
    struct curve *curve = &run->curve;
    TRY(input_open_single(run->arguments, curve->axis == CURVE_OF_K, &run->source, error));
    TRY(input_heed_rules(run->arguments, run->source, &run->options, error));
    curve->instance = run->source->single;
    curve->options = &run->options;
    curve->hear = isatty(STDERR_FILENO) ? show_progress : NULL;
    curve->user = curve;
    if (curve->axis != CURVE_OF_K)
        return curve_trace_limit(curve, error);
    if (curve->instance->start)
        return error_set(error, DMCLP_E_INPUT,
                         "a start can make a larger k worse, so it does not suit a curve over k; "
                         "leave out --start, or use --over moves");
    TRY(curve_start(curve, error));
    TRY(list_ks(run, error));
    const struct totals ceiling = curve_totals(curve, curve->ceiling);
    const double percent = run->answer.target_percent;
    const double slack = percent < 100 ? TARGET_SLACK : 0;
    const double goal =
        percent > 0 ? percent / 100 * (1 - slack) * ceiling.total_weight : ceiling.objective;
    if (goal > ceiling.objective)
        return refuse_target(run, ceiling, error);
    TRY(curve_solve(curve, run->ks, run->count, run->chosen.count ? INFINITY : goal, error));
    return percent > 0 ? curve_find_fewest(curve, goal, &run->answer.fewest, error) : DMCLP_OK;
}

static dmclp_status solve_and_print(struct curve_run *run, struct error *error)
{
    const dmclp_status status = solve(run, error);
    if (run->curve.hear)
        fputs("\033[K", stderr);
    TRY(status);
    bool printed = true;
    if (argument(run->arguments, "csv"))
        curve_print_csv(&run->answer, stdout);
    else if (argument(run->arguments, "json"))
        printed = curve_print_json(&run->answer, stdout);
    else
        printed = curve_print_text(&run->answer, stdout);
    return printed ? DMCLP_OK : error_memory(error);
}

static const char *input_name(const struct arguments *arguments)
{
    const struct table_options tables = table_options_of(arguments);
    if (arguments->operand_count > 0)
        return arguments->operands[0];
    return tables.points ? tables.points : pair_table_path(&tables);
}

static dmclp_status solve_and_draw(struct curve_run *run, struct error *error)
{
    const struct arguments *arguments = run->arguments;
    const char *path = argument(arguments, "html");
    TRY(read_flags(run, error));
    if (!path)
        return solve_and_print(run, error);
    struct output output;
    FILE *page;
    TRY(output_check_not_input(arguments, path, error));
    TRY(output_check_page(path, error));
    TRY(output_check(path, argument(arguments, "force"), error));
    TRY(solve_and_print(run, error));
    TRY(output_open_text(arguments, &output, path, &page, error));
    const bool drawn = curve_page_write(page, &run->answer, input_name(arguments));
    return output_close(&output, page, drawn ? DMCLP_OK : error_memory(error), error);
}

static dmclp_status run_curve(const struct arguments *arguments, struct error *error)
{
    struct curve_run run = {.arguments = arguments, .answer.curve = &run.curve};
    const dmclp_status status = solve_and_draw(&run, error);
    free(run.ks);
    selection_free(&run.chosen);
    curve_free(&run.curve);
    source_free(run.source);
    return status;
}

static const struct flag_group curve_flags = {
    "Options (here -k 30 means 1 to 30, and -k 5,10-20 lists values; without -k the curve runs\n"
    "to the target or the ceiling. Limits apply to each k)",
    (const struct flag[]){
        {"target", "PERCENT", "find the fewest sites that cover this share of the weight", 0},
        {"over", "k|moves|switches",
         "vary k (default), or with the k given a limit of the schedule", 0},
        {"csv", NULL, "print CSV", 0},
        {"json", NULL, "print one JSON object a line for each k", 0},
        {"html", "FILE", "also draw the curve", 0},
        {"force", NULL, "replace an existing page", 0},
        {0}}};

const struct command curve_command = {
    .name = "curve",
    .operands = "INPUT [--target PERCENT]",
    .summary = "Show coverage against k or a limit on moves, and the fewest sites for a target.",
    .example = "dmclp curve --points points.csv --sites sites.csv --radius 800 --target 90",
    .most_operands = 1,
    .everyday = "points sites distances radius k target",
    .groups = {&curve_flags, &table_flags, &solver_flags, &thread_flags, &selection_flags},
    .run = run_curve,
};
