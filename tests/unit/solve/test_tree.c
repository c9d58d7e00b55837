#include "base/hash.h"
#include "io/source/source.h"
#include "solve/judge.h"
#include "solve/search/frontier.h"
#include "test.h"

#include <stdlib.h>
#include <string.h>

/* Too large to enumerate, and large enough for several rounds of the tree. */
#define SWEEP(keys) keys "intervals = 1\nreplicates = 2\nseed = 5\n"
static const char UNIFORM[] =
    SWEEP("family = uniform\nsites = 44\npoints = 180\nk = 7\ndensity = 0.15\n");
static const char GRADUAL[] =
    SWEEP("family = gradual\nsites = 36\npoints = 200\nk = 7\nradius = 0.1\nouter_radius = 0.22\n");
static const char CRISP[] =
    SWEEP("family = crisp\nsites = points\npoints = 300\nk = 22\nradius = 0.11\n");

static void check_threads_agree(const struct instance *instance, const struct options *options,
                                double optimum)
{
    struct solution *alone = judge_solve(instance, options, 1);
    const struct interval_result *first = alone->results;
    CU_ASSERT(first->value <= optimum && optimum <= first->bound);
    CU_ASSERT(options->work_limit > 0 || first->outcome == DMCLP_OPTIMAL);
    struct solution *shared = judge_solve(instance, options, 3);
    CU_ASSERT(memcmp(first->open, shared->results->open, first->k * sizeof *first->open) == 0);
    CU_ASSERT(first->bound == shared->results->bound && first->nodes == shared->results->nodes);
    free(shared);
    free(alone);
}

/* Each engine from `first` to `last`, alone, must prove what the race proves. */
static void check_sweep(const char *sweep, enum engine_choice first, enum engine_choice last)
{
    struct source *source;
    struct error error;
    CU_ASSERT_FATAL(source_of_sweep_text("test", sweep, NULL, &source, &error) == DMCLP_OK);
    for (int64_t member = 0; member < source_rows(source); member++) {
        const struct instance *instance;
        CU_ASSERT_FATAL(source_load(source, member, &instance, &error) == DMCLP_OK);
        struct solution *proof = judge_solve(instance, &(struct options){0}, 2);
        const struct interval_result *proven = proof->results;
        CU_ASSERT_EQUAL(proven->outcome, DMCLP_OPTIMAL);
        struct options alone = {.engine = first};
        for (; alone.engine <= (int32_t)last; alone.engine++)
            check_threads_agree(instance, &alone, proven->value);
        check_threads_agree(instance, &(struct options){.work_limit = proven->work / 2},
                            proven->value);
        free(proof);
        source_release(source, instance);
    }
    source_free(source);
}

TEST(tree, engines_agree_and_do_not_depend_on_the_threads)
{
    check_sweep(UNIFORM, ENGINE_SCORES, ENGINE_SCORES);
    check_sweep(GRADUAL, ENGINE_CUTS, ENGINE_CLUSTERS);
    check_sweep(CRISP, ENGINE_LINEAR, ENGINE_CUTS);
}

TEST(tree, a_full_frontier_goes_depth_first_and_loses_no_node)
{
    struct frontier frontier = {.allowance = 50 * sizeof(struct node)};
    uint64_t random = 1;
    int64_t highest = 0;
    for (int32_t n = 0; n < 80; n++) {
        struct node *node = calloc(1, sizeof *node);
        node->bound = draw_below(&random, 1000);
        node->depth = n;
        highest = node->bound > highest ? node->bound : highest;
        CU_ASSERT(frontier_add(&frontier, node));
    }
    CU_ASSERT_EQUAL(frontier_bound(&frontier), highest);
    for (int32_t n = 79; n >= 0; n--) {
        const int64_t bound = frontier_bound(&frontier);
        struct node *node = frontier_take(&frontier);
        CU_ASSERT(n >= 50 ? node->depth == n : node->bound == bound);
        free(node);
    }
    CU_ASSERT_PTR_NULL(frontier_take(&frontier));
    frontier_free(&frontier);
}
