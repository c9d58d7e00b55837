#include "cli/curve_print.h"

#include "base/array.h"
#include "cli/print_row.h"
#include "io/result/row.h"
#include "io/text/csv_write.h"
#include "io/text/json_write.h"
#include "model/rules.h"
#include "report/figure/table.h"

#include <stdlib.h>

static double percent_of_weight(struct totals totals)
{
    return percent_of(totals.objective, totals.total_weight);
}

const char *curve_axis_name(const struct curve *curve)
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

bool curve_print_text(const struct curve_answer *answer, FILE *out)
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

void curve_print_csv(const struct curve_answer *answer, FILE *out)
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

bool curve_print_json(const struct curve_answer *answer, FILE *out)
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
