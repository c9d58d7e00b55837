/* dmclp curve: coverage against k, and the fewest sites that reach a target. */
#include "base/array.h"
#include "base/number.h"
#include "base/quoted.h"
#include "cli/curve_print.h"
#include "cli/input.h"
#include "cli/output.h"
#include "cli/table_flags.h"
#include "cli/threads.h"
#include "io/text/selection.h"
#include "model/layout.h"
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
    TRY(threads_choose(run->arguments, 1, &run->curve.threads, error));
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
        readable_percent(percent_of(ceiling.objective, ceiling.total_weight)).text,
        listing_text(&lost), lost.count == 1 ? "is" : "are");
}

static void show_progress(void *user, int32_t k, struct totals totals)
{
    fprintf(stderr, "%s = %d covers %s of the weight\033[K\r", curve_axis_name(user), k,
            readable_percent(percent_of(totals.objective, totals.total_weight)).text);
}

static dmclp_status solve(struct curve_run *run, struct error *error)
{
    struct curve *curve = &run->curve;
    TRY(input_open_single(run->arguments, curve->axis == CURVE_OF_K, &run->source, error));
    TRY(input_heed_rules(run->arguments, run->source, &run->options, error));
    curve->instance = source_single(run->source);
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
    if (tables.points)
        return tables.points;
    return pair_table_path(&tables);
}

static dmclp_status solve_and_draw(struct curve_run *run, const char *path, struct error *error)
{
    const struct arguments *arguments = run->arguments;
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

static enum exit_code run_curve(const struct arguments *arguments, struct error *error)
{
    struct curve_run run = {.arguments = arguments, .answer.curve = &run.curve};
    const char *page = argument(arguments, "html");
    dmclp_status status = read_flags(&run, error);
    if (status == DMCLP_OK)
        status = page ? solve_and_draw(&run, page, error) : solve_and_print(&run, error);
    free(run.ks);
    selection_free(&run.chosen);
    curve_free(&run.curve);
    source_free(run.source);
    return exit_code_of(status);
}

static const struct flag flags[] = {
    {"target", "PERCENT", "find the fewest sites that cover this share of the weight", 0},
    {"over", "k|moves|switches", "vary k (default), or with the k given a limit of the schedule",
     0},
    {"csv", NULL, "print CSV", 0},
    {"json", NULL, "print one JSON object a line for each k", 0},
    {"html", "FILE", "also draw the curve", 0},
    {"force", NULL, "replace an existing page", 0},
    {0},
};

static const struct flag_group curve_flags = {
    "Options (here -k 30 means 1 to 30, and -k 5,10-20 lists values; without -k the curve runs\n"
    "to the target or the ceiling. Limits apply to each k)",
    flags};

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
