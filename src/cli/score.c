#include "cli/score.h"

#include "base/array.h"
#include "base/quoted.h"
#include "cli/print_row.h"
#include "io/text/csv_write.h"
#include "io/text/json_write.h"
#include "model/plan.h"
#include "report/figure/table.h"

#include <stdlib.h>

/* Of one interval, or averaged over time. */
struct tally {
    double value, total_weight;
    double reachable_weight; /* of the points that some plan of as many sites covers */
    double required_value;   /* of the required sites alone */
    double covered_points;
};

struct score {
    const struct instance *instance;
    const bool *open;
    bool *required;
    int32_t *sites, k;
    struct tally *tallies, mean;
    double integral;
    bool *ever_unreachable;
    /* Points of the interval that was tallied last. */
    int32_t *uncovered, *unreachable;
    int32_t uncovered_count, unreachable_count;
};

static struct tally tally_interval(struct score *score, int32_t s)
{
    const struct instance *instance = score->instance;
    const int32_t choices = plan_free_choices(instance, score->k);
    struct tally tally = {.value = plan_value(instance, s, score->open),
                          .required_value = plan_value(instance, s, score->required)};
    score->uncovered_count = score->unreachable_count = 0;
    for (int32_t j = 0; j < instance->points; j++) {
        const struct row row = matrix_point(instance_matrix(instance, s), j);
        const double weight = instance_weights(instance, s)[j];
        const bool covered = is_covered(plan_cover(row, score->open));
        tally.total_weight += weight;
        tally.covered_points += covered;
        if (!covered)
            score->uncovered[score->uncovered_count++] = j;
        if (covered || plan_can_cover(instance, row, choices))
            tally.reachable_weight += weight;
        else {
            score->unreachable[score->unreachable_count++] = j;
            score->ever_unreachable[j] = true;
        }
    }
    return tally;
}

static void add_scaled(struct tally *sum, const struct tally *tally, double times, double over)
{
    sum->value += tally->value * times / over;
    sum->total_weight += tally->total_weight * times / over;
    sum->reachable_weight += tally->reachable_weight * times / over;
    sum->required_value += tally->required_value * times / over;
    sum->covered_points += tally->covered_points * times / over;
}

/* The means are formed as solution_totals forms them, so that an optimal layout's are equal. */
static void tally_all(struct score *score)
{
    const struct instance *instance = score->instance;
    const double *times = instance->times;
    for (int32_t site = 0; site < instance->sites; site++) {
        score->required[site] = instance_site_rule(instance, site) == SITE_REQUIRED;
        if (score->open[site])
            score->sites[score->k++] = site;
    }
    struct tally integrals = {0};
    for (int32_t s = 0; s < instance->intervals; s++) {
        score->tallies[s] = tally_interval(score, s);
        add_scaled(&integrals, &score->tallies[s], times[s + 1] - times[s], 1);
    }
    score->integral = integrals.value;
    add_scaled(&score->mean, &integrals, 1, times[instance->intervals] - times[0]);
}

static bool score_start(struct score *score, const struct score_request *request)
{
    const struct instance *instance = request->instance;
    *score = (struct score){
        .instance = instance,
        .open = request->open,
        .required = array_new(instance->sites, sizeof(bool)),
        .sites = array_new(instance->sites, sizeof(int32_t)),
        .tallies = array_new(instance->intervals, sizeof(struct tally)),
        .ever_unreachable = array_new(instance->points, sizeof(bool)),
        .uncovered = array_new(instance->points, sizeof(int32_t)),
        .unreachable = array_new(instance->points, sizeof(int32_t)),
    };
    if (!score->required || !score->sites || !score->tallies || !score->ever_unreachable ||
        !score->uncovered || !score->unreachable)
        return false;
    tally_all(score);
    return true;
}

static void score_free(struct score *score)
{
    free(score->required);
    free(score->sites);
    free(score->tallies);
    free(score->ever_unreachable);
    free(score->uncovered);
    free(score->unreachable);
}

static struct phrase share(double part, double whole)
{
    return readable_percent(percent_of(part, whole));
}

static bool print_intervals(const struct score *score, const struct solution *best, FILE *out)
{
    static const char *const headings[] = {"interval", "value", "of weight", "of points", "best"};
    struct table table = {0};
    for (size_t column = 0; column < COUNT_OF(headings) - !best; column++)
        table_column(&table, headings[column], AS_NUMBER);
    for (int32_t s = 0; s < score->instance->intervals; s++) {
        const struct tally *tally = &score->tallies[s];
        table_cell(&table, phrase("%d", s + 1));
        table_cell(&table, readable(tally->value));
        table_cell(&table, share(tally->value, tally->total_weight));
        table_cell(&table, share(tally->covered_points, score->instance->points));
        if (best)
            table_cell(&table, readable(best->results[s].value));
    }
    fputc('\n', out);
    return table_print(&table, out);
}

static void print_summary(const struct score *score, FILE *out)
{
    const struct instance *instance = score->instance;
    const struct tally *mean = &score->mean;
    fprintf(out, "Open (%s): ", readable_count(score->k, "site").text);
    csv_write_id_list(out, &instance->site_ids, score->sites, score->k);
    fprintf(out, "\nObjective: %s%s\n", readable(mean->value).text,
            instance->intervals > 1 ? phrase(" (integral %s)", readable(score->integral).text).text
                                    : "");
    fprintf(out, "Covered: %s of the weight (%s of %s), %s of the points (%s of %s)\n",
            share(mean->value, mean->total_weight).text, readable(mean->value).text,
            readable(mean->total_weight).text, share(mean->covered_points, instance->points).text,
            readable(mean->covered_points).text, readable(instance->points).text);
    if (plan_free_choices(instance, score->k) < score->k)
        fprintf(out, "Gain over the required sites alone: %s\n",
                readable(mean->value - mean->required_value).text);
    struct listing unreachable = {0};
    for (int32_t j = 0; j < instance->points; j++)
        if (score->ever_unreachable[j])
            listing_add(&unreachable, LABEL(&instance->point_ids, j));
    if (unreachable.count > 0)
        fprintf(out, "Unreachable by any plan of %s: %s (ceiling %s of the weight)\n",
                readable_count(score->k, "site").text, listing_text(&unreachable),
                share(mean->reachable_weight, mean->total_weight).text);
}

static double shortfall_percent(double value, double best)
{
    return best > 0 ? percent_of(best - value, best) : 0;
}

static void print_comparison(const struct score *score, const struct solution *best, FILE *out)
{
    const struct totals totals =
        solution_totals(best->results, score->instance->times, best->intervals);
    const double value = score->mean.value;
    const bool proven = totals.outcome == DMCLP_OPTIMAL;
    fprintf(out, "%s with %s: %s", proven ? "Optimum" : "Best found",
            readable_count(score->k, "site").text, readable(totals.objective).text);
    if (!proven)
        fprintf(out, " (not proven; the bound is %s)", readable(totals.bound).text);
    if (value < totals.objective)
        fprintf(out, "; this layout falls short by %s (%s)\n",
                readable(totals.objective - value).text,
                readable_percent(shortfall_percent(value, totals.objective)).text);
    else
        fputs(proven ? "; this layout is optimal\n" : "; this layout is no worse\n", out);
    if (value < totals.objective && best->intervals == 1) {
        fputs("Better: ", out);
        csv_write_id_list(out, &score->instance->site_ids, best->results->open, score->k);
        fputc('\n', out);
    }
}

bool score_print_text(const struct score_request *request, FILE *out)
{
    struct score score;
    bool printed = score_start(&score, request);
    if (printed) {
        print_summary(&score, out);
        if (request->best)
            print_comparison(&score, request->best, out);
        printed = score.instance->intervals == 1 || print_intervals(&score, request->best, out);
    }
    score_free(&score);
    return printed;
}

static void write_tally(struct json_writer *json, const struct score *score,
                        const struct tally *tally)
{
    json_number(json, "total_weight", tally->total_weight);
    json_number(json, "unreachable_weight", tally->total_weight - tally->reachable_weight);
    json_number(json, "required_value", tally->required_value);
    json_number(json, "gain", tally->value - tally->required_value);
    json_number(json, "covered_points", tally->covered_points);
    json_number(json, "weight_percent", percent_of(tally->value, tally->total_weight));
    json_number(json, "points_percent", percent_of(tally->covered_points, score->instance->points));
}

static void write_interval(struct json_writer *json, struct score *score, int32_t s)
{
    const struct instance *instance = score->instance;
    const struct tally tally = tally_interval(score, s);
    json_begin_object(json, NULL);
    json_whole(json, "k", score->k);
    json_number(json, "value", tally.value);
    json_ids(json, "open", &instance->site_ids, score->sites, score->k);
    write_tally(json, score, &tally);
    json_ids(json, "uncovered", &instance->point_ids, score->uncovered, score->uncovered_count);
    json_ids(json, "unreachable", &instance->point_ids, score->unreachable,
             score->unreachable_count);
    json_end_object(json);
}

static bool write_comparison(struct json_writer *json, const struct score *score,
                             const struct solution *best)
{
    const struct totals totals =
        solution_totals(best->results, score->instance->times, best->intervals);
    json_number(json, "shortfall", totals.objective - score->mean.value);
    json_number(json, "shortfall_percent", shortfall_percent(score->mean.value, totals.objective));
    json_begin_object(json, "optimum");
    const bool written = print_solution_json(json, score->instance, best);
    json_end_object(json);
    return written;
}

bool score_print_json(const struct score_request *request, FILE *out)
{
    struct score score;
    struct json_writer json = {.file = out};
    bool printed = score_start(&score, request);
    if (printed) {
        json_begin_object(&json, NULL);
        json_number(&json, "objective", score.mean.value);
        json_number(&json, "integral", score.integral);
        write_tally(&json, &score, &score.mean);
        json_begin_array(&json, "intervals");
        for (int32_t s = 0; s < score.instance->intervals; s++)
            write_interval(&json, &score, s);
        json_end_array(&json);
        if (request->best)
            printed = write_comparison(&json, &score, request->best);
        json_end_object(&json);
        json_end_line(&json);
    }
    score_free(&score);
    return printed;
}
