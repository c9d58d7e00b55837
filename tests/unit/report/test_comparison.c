#include "report/stats/comparison.h"
#include "test.h"

#include <math.h>
#include <stdlib.h>

static int64_t within(const struct method_stats *method, enum profile profile, double edge)
{
    int64_t count = 0;
    for (int step = 0; step < PROFILE_STEPS && profile_edge(profile, step) <= edge; step++)
        count += method->profiles[profile][step];
    return count;
}

TEST(comparison, four_instances_worked_by_hand)
{
    static const struct outcome_figures figures[4][2] = {
        {{.optimal = true, .is_empty = true}, {.optimal = true, .is_empty = true}},
        {{100, 0, {0.09, NAN}, .optimal = true}, {100, 0, {0.27, NAN}, .optimal = true}},
        {{200, 0, {0.99, NAN}, .optimal = true}, {190, 8, {9.99, NAN}, .cut_off = true}},
        {{1e12, 2, {9.99, NAN}, .cut_off = true}, {1e12 + 1, 0, {0, NAN}, .optimal = true}}};
    struct comparison *comparison = calloc(1, sizeof *comparison);
    comparison->count = 2;
    for (int at = 0; at < 4; at++)
        comparison_add(comparison, (struct grid_place){0}, figures[at]);
    const struct method_stats *first = comparison->methods, *second = first + 1;
    CU_ASSERT_DOUBLE_EQUAL(shifted_geometric_mean(&first->shifted_log_seconds), 0.99, 1e-12);
    CU_ASSERT(first->fastest == 2 && second->fastest == 1 && second->cut_off == 1);
    /* One part in 1e12 is within what a proof allows. */
    CU_ASSERT(second->better == 0 && second->worse == 1);
    CU_ASSERT_DOUBLE_EQUAL(second->objective_difference.values.mean, -10.0 / 3, 1e-12);
    CU_ASSERT_DOUBLE_EQUAL(time_ratio(second, WALL_TIME).value, cbrt(3 * 1e-6 / 0.99), 1e-12);
    CU_ASSERT_EQUAL(time_ratio(first, WALL_TIME).value, 1);
    CU_ASSERT(isnan(time_ratio(second, CPU_TIME).value));
    CU_ASSERT(comparison->instances == 3 && comparison->empty == 1 && second->optimal == 2);
    CU_ASSERT_EQUAL(within(first, PROFILE_TIME, INFINITY), 2);
    CU_ASSERT(within(second, PROFILE_TIME, 2.9) == 1 && within(second, PROFILE_TIME, 3.3) == 2);
    CU_ASSERT(within(second, PROFILE_GAP, 7.9) == 2 && within(second, PROFILE_GAP, 8.8) == 3);
    arena_free(&comparison->memory);
    free(comparison);
}

static bool is_cut_off(struct options options, double bound, double seconds, int64_t work)
{
    const struct interval_result result = {DMCLP_FEASIBLE, .work = work};
    const struct result_row row = {
        .intervals = 1,
        .results = &result,
        .totals = {DMCLP_FEASIBLE, .objective = 90, .bound = bound, .seconds = seconds}};
    return row_is_cut_off(&(struct run_info){.options = options}, &row);
}

TEST(comparison, only_a_limit_cuts_a_solve_off)
{
    CU_ASSERT(is_cut_off((struct options){.time_limit = 5}, 100, 5, 0));
    CU_ASSERT(!is_cut_off((struct options){.time_limit = 5, .gap = 0.1}, 100, 1, 0));
    CU_ASSERT(is_cut_off((struct options){.time_limit = 5, .gap = 0.1}, 101, 5, 0));
    CU_ASSERT(!is_cut_off((struct options){METHOD_SEPARATION, .time_limit = 1}, 100, 2, 0));
    CU_ASSERT(!is_cut_off((struct options){METHOD_LAGRANGE, .time_limit = 5}, 100, 1, 0));
    CU_ASSERT(is_cut_off((struct options){METHOD_LAGRANGE, .time_limit = 5}, 100, 5, 0));
    CU_ASSERT(is_cut_off((struct options){METHOD_LAGRANGE, .work_limit = 70}, 100, 1, 75));
}
