/* Figures of a trace: the best plan and the bound against time. */
#include "report/page/report.h"

#include "base/array.h"
#include "model/partition.h"
#include "report/figure/chart.h"
#include "report/figure/html.h"
#include "report/page/describe.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum { MOST_FIGURES = 4 };

struct convergence_section {
    FILE *out;
    const struct run_info *run;
    int64_t instance;
    int figures;
};

/* The traced interval that took longest. */
static int32_t hardest_interval(const struct result_row *row)
{
    int32_t hardest = -1;
    for (int32_t s = 0; s < row->intervals; s++)
        if (row->results[s].trace.count > 0 &&
            (hardest < 0 || row->results[s].seconds > row->results[hardest].seconds))
            hardest = s;
    return hardest;
}

static struct phrase title_of(const struct convergence_section *section,
                              const struct result_row *row, int32_t interval)
{
    const struct options options = run_options(section->run, row->choices);
    const struct phrase variant = describe_variant(section->run, row->choices);
    const bool names_interval = row->intervals > 1 && unit_kind_for(&options) == UNIT_INTERVAL;
    return phrase("Instance %" PRId64 "%s%s%s", row->instance,
                  names_interval ? phrase(", interval %d", interval + 1).text : "",
                  variant.text[0] ? ": " : "", variant.text);
}

/* The empty plan that a search starts from would squeeze the rest into the top of the figure. */
static dmclp_status draw_row(void *user, const struct result_row *row, struct error *error)
{
    struct convergence_section *section = user;
    if (row->instance != section->instance || !row_is_traced(row) ||
        section->figures == MOST_FIGURES)
        return DMCLP_OK;
    const int32_t interval = hardest_interval(row);
    const struct trace *trace = &row->results[interval].trace;
    const int32_t count = (int32_t)MIN(trace->count, INT32_MAX / 2);
    struct datum *values = array_new(2 * (size_t)count, sizeof *values);
    if (!values)
        return error_memory(error);
    struct datum *bounds = values + count;
    for (int32_t at = 0; at < count; at++) {
        const struct trace_step *step = &trace->steps[at];
        values[at] =
            plain_datum(step->seconds, step->value != 0 || at == count - 1 ? step->value : NAN);
        bounds[at] = plain_datum(step->seconds, step->bound);
    }
    if (section->figures++ == 0)
        html_element(section->out, "h2", "Convergence");
    const struct phrase id = phrase("convergence-%d", section->figures);
    const struct phrase title = title_of(section, row, interval);
    struct chart chart = {
        id.text, title.text,
        "The optimum lies between the lines. --csv trace has every step of every interval.",
        .x = {"Time (s)", .logarithmic = values[count - 1].x > 100 * values->x && values->x > 0},
        .y = {.label = "Covered weight"}};
    const enum plot_kind kind = count > 1 ? PLOT_STEPS : PLOT_MARKS;
    chart_add(&chart, (struct plot){"Best plan", kind, 0, values, count});
    chart_add(&chart, (struct plot){"Bound", kind, 1, bounds, count});
    chart_draw(section->out, &chart);
    free(values);
    return DMCLP_OK;
}

dmclp_status convergence_draw(struct reading *reading, int64_t instance, FILE *out,
                              struct error *error)
{
    struct convergence_section section = {.out = out, .run = reading->run, .instance = instance};
    return reading_visit(reading, draw_row, &section, error);
}
