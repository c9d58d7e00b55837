/* Figures of a trace: the best plan and the bound against time. */
#include "report/page/report.h"

#include "base/array.h"
#include "model/partition.h"
#include "report/figure/chart.h"
#include "report/figure/html.h"
#include "report/page/describe.h"

#include <inttypes.h>
#include <math.h>

enum { MOST_FIGURES = 4 };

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

static struct phrase title_of(const struct run_info *run, const struct result_row *row,
                              int32_t interval)
{
    const struct options options = run_options(run, row->choices);
    const struct phrase variant = describe_variant(run, row->choices);
    const bool names_interval = row->intervals > 1 && unit_kind_for(&options) == UNIT_INTERVAL;
    return phrase("Instance %" PRId64 "%s%s%s", row->instance,
                  names_interval ? phrase(", interval %d", interval + 1).text : "",
                  variant.text[0] ? ": " : "", variant.text);
}

/* The empty plan that a search starts from would squeeze the rest into the top of the figure. */
static bool draw_row(FILE *out, struct reading *reading, const struct result_row *row, int number)
{
    const int32_t interval = hardest_interval(row);
    const struct trace *trace = &row->results[interval].trace;
    const int32_t count = (int32_t)MIN(trace->count, INT32_MAX / 2);
    struct datum *values = TAKE(&reading->memory, struct datum, 2 * (size_t)count);
    if (!values)
        return false;
    struct datum *bounds = values + count;
    for (int32_t at = 0; at < count; at++) {
        const struct trace_step *step = &trace->steps[at];
        values[at] =
            plain_datum(step->seconds, step->value != 0 || at == count - 1 ? step->value : NAN);
        bounds[at] = plain_datum(step->seconds, step->bound);
    }
    if (number == 1)
        html_element(out, "h2", "Convergence");
    const struct phrase id = phrase("convergence-%d", number);
    const struct phrase title = title_of(reading->run, row, interval);
    struct chart chart = {
        id.text, title.text,
        "The optimum lies between the lines. --csv trace has every step of every interval.",
        .x = {"Time (s)", .logarithmic = values[count - 1].x > 100 * values->x && values->x > 0},
        .y = {.label = "Covered weight"}};
    const enum plot_kind kind = count > 1 ? PLOT_STEPS : PLOT_MARKS;
    chart_add(&chart, (struct plot){"Best plan", kind, 0, values, count});
    chart_add(&chart, (struct plot){"Bound", kind, 1, bounds, count});
    chart_draw(out, &chart);
    return true;
}

dmclp_status convergence_draw(struct reading *reading, int64_t instance, FILE *out,
                              struct error *error)
{
    int figures = 0;
    reading_start(reading);
    for (const struct result_row *row; (row = reading_next(reading, error));)
        if (row->instance == instance && row_is_traced(row) && figures < MOST_FIGURES &&
            !draw_row(out, reading, row, ++figures))
            return error_memory(error);
    return reading->status;
}
