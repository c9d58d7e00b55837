/* The values of k are taken in ascending order. A point must not depend on which others have
 * finished. So under a limit they are solved one by one, each from its neighbours' plans and
 * bounds. Without one they are solved side by side, each from nothing. */
#include "solve/curve.h"

#include "base/array.h"
#include "model/exactness.h"
#include "model/layout.h"
#include "solve/search/task_loop.h"

#include <math.h>
#include <stdlib.h>

struct curve_pass {
    struct curve *curve;
    const int32_t *ks;
    double goal;
    bool seeded;
    atomic_int *unwanted;     /* per k: a smaller one has reached the goal */
    struct solution **solved; /* per k, until the curve takes it over */
    int32_t next, end;
};

/* A view of the instance with one k throughout. free() its `k`, which is NULL without memory. */
static struct instance with_k(const struct instance *instance, int32_t k)
{
    struct instance view = *instance;
    view.k = array_new(view.intervals, sizeof *view.k);
    for (int32_t s = 0; view.k && s < view.intervals; s++)
        view.k[s] = k;
    return view;
}

static void fill_ceiling(struct curve *curve, bool *open)
{
    const struct instance *instance = curve->instance;
    for (int32_t s = 0; s < instance->intervals; s++) {
        struct interval_result *result = &curve->ceiling->results[s];
        for (int32_t site = 0, count = 0; site < instance->sites; site++) {
            open[site] = instance_site_rule(instance, site) != SITE_FORBIDDEN;
            if (open[site])
                result->open[count++] = site;
        }
        result->outcome = DMCLP_OPTIMAL;
        result->value = result->bound = layout_value(instance, s, open);
        for (int32_t j = 0; j < instance->points; j++)
            result->total_weight += instance_weights(instance, s)[j];
    }
}

dmclp_status curve_start(struct curve *curve, struct error *error)
{
    const struct instance *instance = curve->instance;
    for (int32_t site = 0; site < instance->sites; site++) {
        curve->least_k += instance_site_rule(instance, site) == SITE_REQUIRED;
        curve->most_k += instance_site_rule(instance, site) != SITE_FORBIDDEN;
    }
    const struct instance view = with_k(instance, curve->most_k);
    bool *open = array_new(instance->sites, sizeof *open);
    curve->points = array_new((size_t)curve->most_k + 1, sizeof *curve->points);
    curve->ceiling = view.k ? solution_new(&view) : NULL;
    dmclp_status status = open && curve->points && curve->ceiling ? DMCLP_OK : error_memory(error);
    if (status == DMCLP_OK) {
        fill_ceiling(curve, open);
        status = solve_check(&view, curve->options, error);
    }
    free(open);
    free(view.k);
    return status;
}

void curve_free(struct curve *curve)
{
    for (int32_t k = 0; curve->points && k <= curve->most_k; k++)
        free(curve->points[k]);
    free(curve->points);
    free(curve->ceiling);
}

/* The nearest solved point in one direction, or NULL. */
static const struct solution *neighbour(const struct curve *curve, int32_t k, int step)
{
    for (k += step; k >= 0 && k <= curve->most_k; k += step)
        if (curve->points[k])
            return curve->points[k];
    return NULL;
}

static int32_t take_point(void *user, int32_t side_by_side)
{
    (void)side_by_side;
    struct curve_pass *pass = user;
    return pass->next < pass->end ? pass->next++ : -1;
}

static bool seed_point(const struct curve *curve, const struct instance *view, struct arena *arena,
                       struct solution *point)
{
    const struct solution *fewer = neighbour(curve, view->k[0], -1);
    const struct solution *more = neighbour(curve, view->k[0], 1);
    return !fewer ||
           curve_seed(view, curve->options, fewer, more ? more : curve->ceiling, arena, point);
}

static dmclp_status solve_point(void *user, int32_t index, const atomic_int *threads,
                                struct arena *arena, struct error *error)
{
    struct curve_pass *pass = user;
    const struct curve *curve = pass->curve;
    const struct instance view = with_k(curve->instance, pass->ks[index]);
    struct solution *point = pass->solved[index] = view.k ? solution_new(&view) : NULL;
    const bool ready = point && (!pass->seeded || seed_point(curve, &view, arena, point));
    const struct solve_request request = {.instance = &view,
                                          .options = curve->options,
                                          .threads = threads,
                                          .stop = &pass->unwanted[index]};
    const dmclp_status status =
        ready ? solve_instance(&request, point, error) : error_memory(error);
    free(view.k);
    return status;
}

static void keep_point(void *user, int32_t index)
{
    struct curve_pass *pass = user;
    struct curve *curve = pass->curve;
    if (index >= pass->end)
        return;
    const struct totals totals = curve_totals(curve, pass->solved[index]);
    curve->points[pass->ks[index]] = pass->solved[index];
    pass->solved[index] = NULL;
    while (totals.objective >= pass->goal && pass->end > index + 1)
        pass->unwanted[--pass->end] = 1;
    if (curve->hear)
        curve->hear(curve->user, pass->ks[index], totals);
}

/* The other methods are shown as they are, with no help. */
static bool needs_seeds(const struct options *options)
{
    return options->method == METHOD_EXACT &&
           (options->time_limit > 0 || options->work_limit > 0 || options->gap > 0);
}

dmclp_status curve_solve(struct curve *curve, const int32_t *ks, int32_t count, double goal,
                         struct error *error)
{
    struct curve_pass pass = {.curve = curve,
                              .ks = ks,
                              .goal = goal,
                              .seeded = needs_seeds(curve->options),
                              .unwanted = array_new(count, sizeof(atomic_int)),
                              .solved = array_new(count, sizeof(struct solution *)),
                              .end = count};
    const atomic_int threads = curve->threads;
    const struct task_loop loop = {&pass, take_point, solve_point, keep_point};
    const dmclp_status status = pass.unwanted && pass.solved
                                    ? task_loop_run(&loop, pass.seeded ? 1 : count, &threads, error)
                                    : error_memory(error);
    /* Which points beyond the goal finished in time is a matter of chance. */
    for (int32_t index = pass.end; index < count; index++) {
        free(curve->points[ks[index]]);
        curve->points[ks[index]] = NULL;
    }
    for (int32_t index = 0; pass.solved && index < count; index++)
        free(pass.solved[index]);
    free(pass.solved);
    free(pass.unwanted);
    return status;
}

static bool reaches(const struct curve *curve, int32_t k, double goal)
{
    return curve->points[k] && curve_totals(curve, curve->points[k]).objective >= goal;
}

/* Bisects between the solved points. With none above, the steps double, as large k may be hard. */
dmclp_status curve_find_fewest(struct curve *curve, double goal, struct fewest *fewest,
                               struct error *error)
{
    /* No sites cover nothing, which needs no solve. */
    int32_t short_k = MAX(curve->least_k - 1, goal > 0 ? 0 : -1), enough = short_k + 1;
    for (; enough <= curve->most_k && !reaches(curve, enough, goal); enough++)
        if (curve->points[enough])
            short_k = enough;
    for (int64_t step = 1; enough - short_k > 1; step *= 2) {
        const int32_t half = (enough - short_k) / 2;
        const int32_t k = short_k + (enough > curve->most_k ? (int32_t)MIN(step, half) : half);
        TRY(curve_solve(curve, &k, 1, INFINITY, error));
        *(reaches(curve, k, goal) ? &enough : &short_k) = k;
        step = MIN(step, INT32_MAX);
    }
    const struct unit all = unit_spanning(curve->instance, 0, curve->instance->intervals);
    const struct exactness exactness = exactness_of(&all, 0);
    const double slack = 1 + (exactness.exact ? exactness.rounding : OPTIMAL_TOLERANCE);
    fewest->k = enough;
    fewest->proven = short_k < MAX(curve->least_k, 1) ||
                     slack * curve_totals(curve, curve->points[short_k]).bound < goal;
    return DMCLP_OK;
}
