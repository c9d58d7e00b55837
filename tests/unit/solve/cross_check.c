#include "solve/cross_check.h"

#include "base/array.h"
#include "base/clock.h"
#include "base/hash.h"
#include "solve/engines/clusters/clusters.h"
#include "solve/engines/elimination/elimination.h"
#include "solve/engines/groups/groups.h"
#include "solve/engines/linear/linear.h"
#include "solve/engines/scores/scores.h"
#include "solve/problem/known_plan.h"
#include "solve/race/race.h"
#include "solve/search/kernel.h"
#include "solve/solver.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct contender {
    const char *name;
    enum engine_choice engine;
    int32_t share[2]; /* per size: it gets one instance in this many, since nodes differ in cost */
    struct tree *(*plant)(struct search *search);        /* NULL for the race */
    double (*entry_work)(const struct problem *problem); /* optional: infinite if it cannot enter */
};

/* A new engine needs one line here. */
static const struct contender CONTENDERS[] = {
    {"auto", ENGINE_AUTO, {8, 1}, NULL, NULL},
    {"scores", ENGINE_SCORES, {1, 1}, scores_tree, NULL},
    {"linear", ENGINE_LINEAR, {256, 48}, linear_tree, NULL},
    {"cuts", ENGINE_CUTS, {192, 16}, cuts_tree, NULL},
    {"clusters", ENGINE_CLUSTERS, {384, 128}, clusters_tree, NULL},
    {"elimination", ENGINE_ELIMINATION, {48, 8}, elimination_tree, NULL},
    {"groups", ENGINE_GROUPS, {16, 16}, groups_tree, groups_entry_work},
};
_Static_assert(COUNT_OF(CONTENDERS) <= MOST_CONTENDERS, "the counts need room");

/* An instance of up to 14 sites must be proven within its limit. A larger one need not be. */
static const int64_t WORK_LIMITS[] = {[HOSTILE_SMALL] = 2000000000, [HOSTILE_MID] = 1000000};

enum start_kind { AS_A_USER, NO_PLAN, TARGET_JUST_BELOW };
static const char *const START_NAMES[] = {"as a user runs it", "with no plan",
                                          "with a target just below the best plan"};

/* One solve. Values and bounds are in the instance's own weights. */
struct bout {
    struct cross_check *check;
    int32_t contender;
    enum start_kind start;
    uint64_t random;
    struct options options;
    atomic_int threads;
    bool must_finish;

    struct hostile_plan plan;
    int64_t bound, tolerance;
    bool proven;
};

const char *contender_name(int32_t contender)
{
    return (size_t)contender < COUNT_OF(CONTENDERS) ? CONTENDERS[contender].name : NULL;
}

static bool disagree(const struct bout *bout, const char *fault)
{
    struct cross_check *check = bout->check;
    snprintf(check->disagreement, sizeof check->disagreement,
             "%s, %s: %s (plan %lld, bound %lld; elsewhere plan %lld, bound %lld)",
             contender_name(bout->contender), START_NAMES[bout->start], fault,
             (long long)bout->plan.value, (long long)bout->bound, (long long)check->best.value,
             (long long)check->bound);
    return false;
}

static bool one_in(struct bout *bout, int32_t count)
{
    return draw_below(&bout->random, count) == 0;
}

static void draw_options(struct bout *bout)
{
    const enum hostile_size size = bout->check->instance.sites > 14 ? HOSTILE_MID : HOSTILE_SMALL;
    struct options *options = &bout->options;
    *options =
        (struct options){.engine = CONTENDERS[bout->contender].engine,
                         .kernel = draw_below(&bout->random, KERNEL_AVX512 + 1),
                         .work_limit = bout->check->work ? bout->check->work : WORK_LIMITS[size]};
    if (!kernel_is_available(options->kernel))
        options->kernel = KERNEL_AUTO;
    for (int technique = one_in(bout, 4) ? 0 : TECHNIQUE_COUNT; technique < TECHNIQUE_COUNT;
         technique++)
        options->without |= (uint32_t)one_in(bout, 3) << technique;
    if (bout->start != AS_A_USER)
        options->without |= 1U << TECHNIQUE_LOCAL_SEARCH;
    if (one_in(bout, 8))
        options->work_limit = (int64_t)1 << draw_below(&bout->random, 20);
    bout->must_finish = options->work_limit >= WORK_LIMITS[HOSTILE_SMALL] && size == HOSTILE_SMALL;
}

static struct instance *as_instance(const struct hostile *hostile, double factor)
{
    struct instance *instance = instance_new(hostile->sites, hostile->points, 1);
    struct matrix matrix = {0};
    for (int32_t j = 0; instance && j < hostile->points; j++) {
        struct entry entries[HOSTILE_SITES];
        int32_t count = 0;
        for (int32_t i = 0; i < hostile->sites; i++)
            if (hostile->degree[i][j] > 0)
                entries[count++] = (struct entry){i, hostile->degree[i][j]};
        instance->weights[j] = (double)hostile->weight[j] * factor;
        if (!matrix_add_point(&matrix, (struct row){entries, count}))
            abort();
    }
    if (!instance)
        abort();
    instance->k[0] = hostile->k;
    instance_set_matrix(instance, 0, &matrix);
    return instance;
}

/* The whole way from an instance to a result, with weights that are whole, decimal or neither. */
static bool solve_as_a_user(struct bout *bout)
{
    static const double factors[] = {1, 1, 0.001, M_PI};
    const struct hostile *hostile = &bout->check->instance;
    const double factor = factors[draw_below(&bout->random, COUNT_OF(factors))];
    struct instance *instance = as_instance(hostile, factor);
    struct solution *solution = solution_new(instance);
    const struct solve_request request = {
        .instance = instance, .options = &bout->options, .threads = &bout->threads};
    struct error error;
    const bool solved = solution && solve_instance(&request, solution, &error) == DMCLP_OK;
    if (solved) {
        const struct interval_result *result = solution->results;
        bout->plan.value = llround(result->value / factor);
        for (; bout->plan.count < hostile->k; bout->plan.count++)
            bout->plan.sites[bout->plan.count] = result->open[bout->plan.count];
        bout->bound = llround(result->bound / factor);
        bout->tolerance = factor == 1 ? 0 : bout->bound / 1000000000;
        bout->proven = result->outcome == DMCLP_OPTIMAL;
    }
    free(solution);
    instance_free(instance);
    return solved;
}

/* Weights are shifted left, and the best plan so far becomes the problem's known plan. */
static bool build_problem(struct cross_check *check, int32_t shift, struct problem *problem)
{
    const struct hostile *hostile = &check->instance;
    if (!problem_reserve(&check->arena, problem, hostile->sites, hostile->k, hostile->points,
                         hostile->sites * hostile->points))
        return false;
    for (int32_t j = 0; j < hostile->points; j++) {
        struct link *links = problem_next_links(problem);
        int32_t count = 0;
        for (int32_t i = 0; i < hostile->sites; i++) {
            links[count] = (struct link){i, hostile->degree[i][j]};
            count += hostile->degree[i][j] > 0;
        }
        problem_add_point(problem, count, COVER_THRESHOLD, hostile->weight[j] << shift);
    }
    if (!problem_finish(&check->arena, problem))
        return false;
    int32_t known[HOSTILE_SITES], count = 0;
    for (int32_t i = 0; i < problem->sites; i++)
        for (int32_t t = 0; t < check->best.count; t++)
            if (check->best.sites[t] == problem->origin[i])
                known[count++] = i;
    known_plan_set(&check->arena, problem, known, count);
    return !check->arena.failed;
}

/* Weights that are not whole reach the search with a total of 61 bits. */
static int32_t shift_to_fill(const struct hostile *hostile)
{
    uint64_t total = 0;
    for (int32_t j = 0; j < hostile->points; j++)
        total += hostile->weight[j];
    return __builtin_clzll(total) - 3;
}

/* With no plan the search is presolved. A target is set as the value of a plan that has no sites,
 * and the engine then meets the instance as it stands. */
static bool search_alone(struct bout *bout)
{
    struct cross_check *check = bout->check;
    const int32_t shift = one_in(bout, 8) ? shift_to_fill(&check->instance) : 0;
    struct problem problem;
    struct search search;
    arena_reset(&check->arena);
    if (!build_problem(check, shift, &problem) ||
        !search_start(&search, &problem, &bout->options, &check->arena))
        return false;
    search.whole = shift == 0;
    search.work_limit = bout->options.work_limit;
    search.threads = &bout->threads;
    const struct contender *contender = &CONTENDERS[bout->contender];
    if (bout->start == NO_PLAN) {
        exact_solve(&search);
    } else if (contender->entry_work && !isfinite(contender->entry_work(&problem))) {
        bout->must_finish = false;
    } else if (check->best.value > 0) {
        const int64_t wanted = check->best.value << shift;
        search.best.value = wanted - (search_target(&search, wanted) - wanted);
        struct tree *tree = contender->plant(&search);
        if (tree)
            tree_grow(tree, INT64_MAX);
        tree_free(tree);
    }
    bout->plan.value = search.best.count > 0 ? search.best.value >> shift : 0;
    for (; bout->plan.count < search.best.count; bout->plan.count++)
        bout->plan.sites[bout->plan.count] = problem.origin[search.best.sites[bout->plan.count]];
    bout->bound = MAX(search.bound, search_target(&search, search.best.value) - 1) >> shift;
    bout->proven = search_is_proven(&search);
    return !check->arena.failed;
}

static bool judge(struct bout *bout)
{
    struct cross_check *check = bout->check;
    const int64_t value = hostile_value(&check->instance, bout->plan.sites, bout->plan.count);
    if (value < 0 || llabs(value - bout->plan.value) > bout->tolerance)
        return disagree(bout, "the plan is not worth what it says");
    if (bout->bound + bout->tolerance < MAX(value, check->best.value))
        return disagree(bout, "the bound is below a plan");
    if (value > check->bound)
        return disagree(bout, "the plan is above an earlier bound");
    if (bout->must_finish && !bout->proven)
        return disagree(bout, "it did not finish");
    bout->plan.value = value;
    if (value > check->best.value)
        check->best = bout->plan;
    check->bound = MIN(check->bound, bout->bound + bout->tolerance);
    check->runs[bout->contender]++;
    check->proofs[bout->contender] += bout->proven;
    return true;
}

static bool run_bout(struct cross_check *check, int32_t contender, enum start_kind start,
                     uint64_t random)
{
    struct bout bout = {.check = check,
                        .contender = contender,
                        .start = start,
                        .random = hash_mix(random + start),
                        .threads = check->threads};
    draw_options(&bout);
    const double started = clock_seconds();
    const bool solved = start == AS_A_USER ? solve_as_a_user(&bout) : search_alone(&bout);
    check->seconds[contender] += clock_seconds() - started;
    return solved ? judge(&bout) : disagree(&bout, "the solve failed");
}

/* On a mid-sized instance the race always goes first, to give the others their target. */
static bool takes_part(const struct cross_check *check, const struct contender *contender,
                       uint64_t random)
{
    if (!check->only)
        return random % contender->share[check->size] == 0;
    return strcmp(check->only, "all") == 0 || strcmp(check->only, contender->name) == 0 ||
           (check->size == HOSTILE_MID && !contender->plant);
}

bool cross_check_seed(struct cross_check *check, uint64_t seed)
{
    hostile_draw(&check->instance, check->size, seed);
    const bool small = check->size == HOSTILE_SMALL;
    check->best = small ? hostile_optimum(&check->instance) : (struct hostile_plan){0};
    check->bound = small ? check->best.value : INT64_MAX;
    for (int32_t c = 0; contender_name(c); c++) {
        const uint64_t random = hash_mix(hash_step(hash_mix(seed), CONTENDERS[c].engine));
        if (!takes_part(check, &CONTENDERS[c], random))
            continue;
        if (!run_bout(check, c, CONTENDERS[c].plant ? TARGET_JUST_BELOW : AS_A_USER, random) ||
            !run_bout(check, c, NO_PLAN, random))
            return false;
    }
    return true;
}
