#include "solve/unit/translate.h"

#include "base/array.h"
#include "model/rules.h"

#include <math.h>

enum row_fate { LEFT_OUT, IN_PLAY, COVERED_BY_REQUIRED };

/* The rows of all matrices that the unit uses, numbered one after another. */
struct rows {
    int64_t count, entries;
    int64_t *first_of; /* per matrix from `low` on; -1 if the unit does not use it */
    uint8_t *fate;
    double *weight;
    int32_t low, high; /* the unit uses no matrix outside these; an instance may have very many */
};

struct translation translation_start(const struct unit *unit, const struct options *options,
                                     struct arena *arena)
{
    const struct rules rules = rules_of(unit->instance, options);
    return (struct translation){.unit = unit,
                                .forced_moves = rules_forced_changes(&rules).moves,
                                .move_cost = options->move_cost,
                                .exactness = exactness_of(unit, options->move_cost),
                                .demand = TAKE(arena, struct demand, unit_intervals(unit))};
}

/* Writes the row's links to free sites, and returns what the required ones leave it needing. */
static int64_t copy_row(const struct instance *instance, struct row row, struct link *links,
                        int32_t *count)
{
    int64_t need = COVER_THRESHOLD;
    int32_t copied = 0;
    for (int32_t e = 0; e < row.count; e++) {
        const enum site_rule rule = instance_site_rule(instance, row.entries[e].site);
        if (rule == SITE_FREE)
            links[copied++] = (struct link){row.entries[e].site, row.entries[e].degree};
        else if (rule == SITE_REQUIRED)
            need -= row.entries[e].degree;
    }
    *count = copied;
    return need;
}

static bool number_rows(const struct unit *unit, struct arena *arena, struct rows *rows)
{
    const struct instance *instance = unit->instance;
    *rows = (struct rows){.low = INT32_MAX};
    for (int32_t s = unit->first; s < unit->end; s++) {
        rows->low = MIN(rows->low, instance->matrix_of[s]);
        rows->high = MAX(rows->high, instance->matrix_of[s]);
    }
    rows->first_of = TAKE_ZEROS(arena, int64_t, rows->high - rows->low + 1);
    if (arena->failed)
        return false;
    for (int32_t s = unit->first; s < unit->end; s++)
        rows->first_of[instance->matrix_of[s] - rows->low] = 1; /* in use */
    for (int32_t m = rows->low; m <= rows->high; m++) {
        const bool used = rows->first_of[m - rows->low];
        rows->first_of[m - rows->low] = used ? rows->count : -1;
        rows->count += used ? instance->matrices[m].rows : 0;
        rows->entries += used ? matrix_entry_count(&instance->matrices[m]) : 0;
    }
    rows->fate = TAKE_ZEROS(arena, uint8_t, rows->count);
    rows->weight = TAKE_ZEROS(arena, double, rows->count);
    return !arena->failed;
}

/* An exact unit's weights are made whole first, so that their sums are not rounded. */
static void weigh_rows(const struct translation *translation, int32_t interval, struct rows *rows)
{
    const struct instance *instance = translation->unit->instance;
    const struct exactness *exactness = &translation->exactness;
    const int32_t *row_of = instance_matrix(instance, interval)->row_of;
    const double *weights = instance_weights(instance, interval);
    const double factor = exactness->exact
                              ? (double)whole_factor(exactness, translation->unit, interval)
                              : unit_factor(translation->unit, interval);
    const bool has_decimals = exactness->exact && exactness->per_weight > 1;
    double *row_weights = rows->weight + rows->first_of[instance->matrix_of[interval] - rows->low];
    for (int32_t j = 0; j < instance->points; j++)
        row_weights[row_of[j]] +=
            factor * (has_decimals ? (double)whole_weight(exactness, weights[j]) : weights[j]);
}

/* Once the rows are scaled, the scale serves for figures in the user's terms. */
static void keep_scale(struct translation *translation, struct scale scale)
{
    scale.numerator *= translation->exactness.exact ? translation->exactness.per_value : 1;
    translation->scale = scale;
}

/* The points get their weights later, since weight out of reach must have no say in the scale. */
static void add_rows(const struct instance *instance, int32_t m, struct rows *rows,
                     struct problem *problem)
{
    const struct matrix *matrix = &instance->matrices[m];
    for (int32_t r = 0; r < matrix->rows; r++) {
        const int64_t at = rows->first_of[m - rows->low] + r;
        if (rows->weight[at] == 0)
            continue;
        int32_t count;
        const int64_t need =
            copy_row(instance, matrix_row(matrix, r), problem_next_links(problem), &count);
        if (need <= 0)
            rows->fate[at] = COVERED_BY_REQUIRED;
        else if (problem_add_point(problem, count, need, 0))
            rows->fate[at] = IN_PLAY;
        else
            rows->weight[at] = 0;
    }
}

static void set_weights(const struct rows *rows, const struct scale *scale, struct problem *problem)
{
    for (int64_t at = 0, j = 0; at < rows->count; at++)
        if (rows->fate[at] == IN_PLAY)
            problem->weight[j++] = scale_to_search(scale, rows->weight[at]);
        else
            problem->secured += scale_to_search(scale, rows->weight[at]);
}

static struct demand sum_demand(const struct instance *instance, int32_t interval,
                                const struct rows *rows)
{
    const int32_t *row_of = instance_matrix(instance, interval)->row_of;
    const double *weights = instance_weights(instance, interval);
    const uint8_t *fate = rows->fate + rows->first_of[instance->matrix_of[interval] - rows->low];
    struct demand demand = {0};
    for (int32_t j = 0; j < instance->points; j++) {
        demand.total += weights[j];
        demand.reachable += (fate[row_of[j]] != LEFT_OUT) * weights[j];
        demand.required += (fate[row_of[j]] == COVERED_BY_REQUIRED) * weights[j];
    }
    return demand;
}

dmclp_status unit_problem(struct translation *translation, struct arena *arena,
                          struct problem *problem, struct error *error)
{
    const struct unit *unit = translation->unit;
    const struct instance *instance = unit->instance;
    struct rows rows;
    if (!number_rows(unit, arena, &rows))
        return error_memory(error);
    if (rows.entries >= INT32_MAX || rows.count >= INT32_MAX)
        return error_set(error, DMCLP_E_INPUT,
                         "interval %d has %lld non-zero degrees, and the limit is %d; use a "
                         "smaller radius or fewer sites",
                         unit->first + 1, (long long)rows.entries, INT32_MAX - 1);
    if (!problem_reserve(arena, problem, instance->sites, unit->k - unit->required,
                         (int32_t)rows.count, (int32_t)rows.entries))
        return error_memory(error);
    for (int32_t s = unit->first; s < unit->end; s++)
        weigh_rows(translation, s, &rows);
    for (int32_t m = rows.low; m <= rows.high; m++)
        if (rows.first_of[m - rows.low] >= 0)
            add_rows(instance, m, &rows, problem);
    for (int32_t s = unit->first; s < unit->end; s++)
        translation->demand[s - unit->first] = sum_demand(instance, s, &rows);
    const struct scale scale = scale_for(rows.weight, rows.count, 61);
    set_weights(&rows, &scale, problem);
    keep_scale(translation, scale);
    return problem_finish(arena, problem) ? DMCLP_OK : error_memory(error);
}

/* The rows of one interval, which begin at `first` among those of all. */
static struct rows rows_of_interval(const struct instance *instance, int32_t s,
                                    const struct rows *all, int64_t first)
{
    const struct matrix *matrix = instance_matrix(instance, s);
    return (struct rows){.count = matrix->rows,
                         .entries = matrix_entry_count(matrix),
                         .first_of = all->first_of,
                         .fate = all->fate + first,
                         .weight = all->weight + first};
}

/* The cost follows the rows' weights. The two may pass 2^53 together, and still be whole. */
static struct scale scale_with_cost(const struct translation *translation, const struct rows *all,
                                    int64_t *scaled_cost)
{
    const struct exactness *exactness = &translation->exactness;
    const double cost = exactness->exact
                            ? whole_difference(0, translation->move_cost, exactness->per_value)
                            : translation->move_cost;
    double total = 0;
    for (int64_t at = 0; at < all->count; at++)
        total += all->weight[at];
    const bool prohibitive = cost > total * (exactness->exact ? 1 : 1 + OPTIMAL_TOLERANCE);
    all->weight[all->count] = prohibitive ? 0 : cost;
    struct scale scale = scale_for(all->weight, all->count + 1, 56);
    if (exactness->exact && !scale.exact)
        scale = (struct scale){0, 1, 1, true};
    *scaled_cost = prohibitive   ? -1
                   : scale.exact ? scale_to_search(&scale, cost)
                                 : (int64_t)ldexp(cost, scale.exponent);
    return scale;
}

dmclp_status interval_problems(struct translation *translation, struct arena *arena,
                               struct problem *problems, int64_t *scaled_cost, struct error *error)
{
    const struct instance *instance = translation->unit->instance;
    struct rows all = {.first_of = TAKE_ZEROS(arena, int64_t, instance->matrix_count)};
    for (int32_t s = 0; s < instance->intervals; s++) {
        all.count += instance_matrix(instance, s)->rows;
        all.entries += matrix_entry_count(instance_matrix(instance, s)) + instance->sites;
    }
    if (all.entries >= INT32_MAX || all.count >= INT32_MAX)
        return error_set(error, DMCLP_E_INPUT,
                         "the intervals have %lld sites and non-zero degrees together, and the "
                         "limit for a schedule is %d; use a smaller radius or fewer intervals",
                         (long long)all.entries, INT32_MAX - 1);
    all.fate = TAKE_ZEROS(arena, uint8_t, all.count);
    all.weight = TAKE_ZEROS(arena, double, all.count + 1);
    for (int64_t s = 0, first = 0; s < instance->intervals; s++) {
        struct rows rows = rows_of_interval(instance, (int32_t)s, &all, first);
        if (!problem_reserve(arena, &problems[s], instance->sites,
                             instance->k[s] - translation->unit->required, (int32_t)rows.count,
                             (int32_t)rows.entries))
            return error_memory(error);
        weigh_rows(translation, (int32_t)s, &rows);
        add_rows(instance, instance->matrix_of[s], &rows, &problems[s]);
        translation->demand[s] = sum_demand(instance, (int32_t)s, &rows);
        first += rows.count;
    }
    const struct scale scale = scale_with_cost(translation, &all, scaled_cost);
    keep_scale(translation, scale);
    for (int64_t s = 0, first = 0; s < instance->intervals; s++) {
        const struct rows rows = rows_of_interval(instance, (int32_t)s, &all, first);
        set_weights(&rows, &scale, &problems[s]);
        if (!problem_finish(arena, &problems[s]))
            return error_memory(error);
        first += rows.count;
    }
    return DMCLP_OK;
}
