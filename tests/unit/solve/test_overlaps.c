#include "base/array.h"
#include "base/hash.h"
#include "solve/bench.h"
#include "solve/engines/scores/descent.h"
#include "test.h"

enum { NEED = 1000, MOST_SITES = 70, PLANS = 30 };

/* Mostly large degrees. Each point sees up to two of the first k sites, which makes the bound tight
 * for plans of those, and many points make its steps coarse. */
static void draw_problem(struct bench *bench, uint64_t random)
{
    static const struct options DEFAULTS;
    const int32_t sites = 10 + draw_below(&random, MOST_SITES - 9);
    const int32_t points = 20 << draw_below(&random, 6), one_in = 3 + draw_below(&random, 40);
    struct problem *problem = &bench->problem;
    bench->arena = (struct arena){0};
    problem_reserve(&bench->arena, problem, sites, 3 + draw_below(&random, MOST_PAIR_CHOICES - 2),
                    points, sites * points);
    for (int32_t j = 0; j < points; j++) {
        const int32_t one = draw_below(&random, problem->k), two = draw_below(&random, problem->k);
        int32_t count = 0;
        for (int32_t i = 0; i < sites; i++)
            if (i == one || i == two || draw_below(&random, one_in) == 0)
                problem_next_links(problem)[count++] =
                    (struct link){i, 450 + draw_below(&random, 600)};
        problem_add_point(problem, count, NEED, 1 + draw_below(&random, 127));
    }
    problem_finish(&bench->arena, problem);
    search_start(&bench->search, problem, &DEFAULTS, &bench->arena);
}

/* In half units, as the target is. */
static int64_t value_on_grid(const struct byte_grid *grid, const bool *in_plan)
{
    int64_t value = 0;
    for (size_t lane = 0; lane < grid->width; lane++) {
        int32_t cover = 0;
        for (int32_t row = 0; row < grid->rows; row++)
            cover += in_plan[row] ? grid->degrees[row * grid->width + lane] : 0;
        value += cover >= LANE_FULL ? 2 * grid->weights[lane] : 0;
    }
    return value;
}

/* Follows the plan down from the expanded root, with its own value as the target. */
static bool is_reached(struct descent *descent, int32_t choices, const bool *in_plan)
{
    descent->target = value_on_grid(&descent->grid, in_plan);
    for (int64_t covered = 0; choices > 1; choices--) {
        const struct level *level = &descent->levels[choices];
        int32_t child = 0, kept = 0;
        while (child < level->list.children && !in_plan[level->list.rows[child]])
            child++;
        if (child == level->list.children)
            return false;
        const int32_t *rows, count = descent_child(descent, choices, child, covered, &rows);
        for (int32_t t = 0; t < count; t++)
            kept += in_plan[rows[t]];
        if (kept != choices - 1)
            return false;
        covered += 2 * (int64_t)descent->kernel->open(&descent->grid, level->demand,
                                                      level->list.rows[child], level[-1].demand);
        descent_expand(descent, choices - 1, rows, count, covered);
    }
    return true;
}

static void draw_plan(bool *in_plan, int32_t rows, int32_t choices, uint64_t *random)
{
    for (int32_t row = 0; row < rows; row++)
        choices -= in_plan[row] = draw_below(random, rows - row) < choices;
}

/* Returns the shift of the root's table, or -1 if it has none. */
static int32_t follow_plans(struct search *search, uint64_t random)
{
    struct dive dive = {.search = search, .arena = search->arena, .best = search->best};
    struct descent descent;
    const int32_t choices = descent_start(&descent, &dive, NULL);
    const struct level *root = &descent.levels[choices];

    /* With no target every child is left to search, so a table pays. */
    descent.target = 0;
    descent_expand(&descent, choices, root[1].list.rows, descent.grid.rows, 0);
    for (int32_t n = 0; root->pairs.table && n < PLANS; n++) {
        bool in_plan[MOST_SITES] = {0};
        draw_plan(in_plan, MIN(choices + n * n / 8, descent.grid.rows), choices, &random);
        CU_ASSERT(is_reached(&descent, choices, in_plan));
    }
    return root->pairs.table ? root->pairs.table->shift : -1;
}

TEST(overlaps, no_plan_that_reaches_the_target_is_lost)
{
    int32_t tables = 0, largest_shift = 0;
    for (uint64_t seed = 0; seed < 300; seed++) {
        struct bench bench;
        draw_problem(&bench, seed);
        const enum kernel_choice kernel = KERNEL_PORTABLE + seed % 3;
        bench.search.kernel = kernel_is_available(kernel) ? kernel : KERNEL_PORTABLE;
        const int32_t shift = follow_plans(&bench.search, seed);
        tables += shift >= 0;
        largest_shift = MAX(largest_shift, shift);
        arena_free(&bench.arena);
    }
    CU_ASSERT(tables > 150);
    CU_ASSERT(largest_shift > 1);
}
