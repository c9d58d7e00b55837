/* Trees that are carried to a later search or to another process, and searches that lack memory. */
#include "failing_allocation.h"
#include "io/source/source.h"
#include "solve/exact/engines.h"
#include "solve/judge.h"
#include "solve/search/checkpoints.h"
#include "solve/search/round.h"
#include "solve/solver.h"
#include "test.h"

#include <stdlib.h>
#include <string.h>

/* Each engine needs some tens of milliseconds, and many rounds. */
#define ONE(keys) keys "intervals = 1\nseed = 5\n"
static const struct tree_case {
    enum engine_choice engine;
    const char *sweep;
} CASES[] = {
    {ENGINE_SCORES, ONE("family = uniform\nsites = 72\npoints = 300\nk = 7\ndensity = 0.15\n")},
    {ENGINE_GROUPS, ONE("family = uniform\nsites = 44\npoints = 200\nk = 6\ndensity = 0.15\n")},
    {ENGINE_LINEAR, ONE("family = crisp\nsites = points\npoints = 260\nk = 22\nradius = 0.115\n")},
    {ENGINE_CUTS, ONE("family = uniform\nsites = 28\npoints = 100\nk = 6\ndensity = 0.15\n")},
    {ENGINE_CLUSTERS, ONE("family = uniform\nsites = 25\npoints = 100\nk = 6\ndensity = 0.15\n")},
    {ENGINE_ELIMINATION,
     ONE("family = uniform\nsites = 28\npoints = 100\nk = 6\ndensity = 0.15\n")},
    {ENGINE_AUTO,
     ONE("family = gradual\nsites = 50\npoints = 500\nk = 9\nradius = 0.08\nouter_radius = 0.2\n")},
};

static struct solution *solve_with(struct solve_request request)
{
    struct solution *solution = solution_new(request.instance);
    struct error error;
    CU_ASSERT_FATAL(solve_instance(&request, solution, &error) == DMCLP_OK);
    return solution;
}

/* Each leg has nothing but the checkpoint, and too little work to finish from the start. */
static void check_legs(struct instance *instance, struct options options,
                       const struct interval_result *proven)
{
    struct held_search held = {.most_bytes = SIZE_MAX};
    struct checkpoints checkpoints = {.held = &held};
    int32_t legs = 0;
    for (bool open = true; open && legs < 12; legs++) {
        options.work_limit += proven->work / 5;
        struct solution *leg =
            solve_with((struct solve_request){instance, &options, .checkpoints = &checkpoints});
        const struct interval_result *result = leg->results;
        CU_ASSERT(result->value <= proven->value && proven->value <= result->bound);
        CU_ASSERT(!checkpoints.refused && (legs == 0 || checkpoints.restored_work > 0));
        open = result->outcome != DMCLP_OPTIMAL;
        free(leg);
    }
    CU_ASSERT(legs > 1 && legs < 12);
    free(held.data);
}

static void check_foreign(struct instance *instance, struct options options,
                          const struct interval_result *proven)
{
    struct held_search held = {.most_bytes = SIZE_MAX};
    struct checkpoints checkpoints = {.held = &held};
    const struct solve_request request = {instance, &options, .checkpoints = &checkpoints};
    int32_t *k = instance->k;
    options.work_limit = proven->work / 20;
    instance->k = (int32_t[]){*k + 1};
    free(solve_with(request));
    instance->k = k;
    const bool was_held = held.data != NULL;
    struct solution *solution = solve_with(request);
    CU_ASSERT(was_held && checkpoints.refused && checkpoints.restored_work == 0);
    CU_ASSERT(solution->results->bound >= proven->value);
    free(solution);
    free(held.data);
}

/* Runs two dives in three on a replica, and loses one in seven of those. */
struct mock_runner {
    struct replica *replica;
    struct arena arena;
    int64_t trees, dives;
};

struct pipe {
    char *data;
    size_t size;
    struct archive archive;
};

static struct archive *write_end(struct pipe *pipe)
{
    pipe->archive = (struct archive){.file = open_memstream(&pipe->data, &pipe->size)};
    return &pipe->archive;
}

static struct archive *read_end(struct pipe *pipe)
{
    fclose(pipe->archive.file);
    pipe->archive =
        (struct archive){.file = fmemopen(pipe->data, pipe->size, "r"), .loading = true};
    return &pipe->archive;
}

static void close_pipe(struct pipe *pipe)
{
    CU_ASSERT(!pipe->archive.failed && getc(pipe->archive.file) == EOF);
    fclose(pipe->archive.file);
    free(pipe->data);
}

static void copy_dive(struct dive_slot *from, struct dive_slot *to)
{
    struct pipe pipe;
    dive_archive(write_end(&pipe), from);
    dive_archive(read_end(&pipe), to);
    close_pipe(&pipe);
}

static void run_elsewhere(void *user, struct round *round)
{
    struct mock_runner *mock = user;
    struct pipe pipe;
    if (round->tree_number == 0 || round->tree_number != mock->trees) {
        round->tree_number = ++mock->trees;
        replica_free(mock->replica);
        round_write_tree(write_end(&pipe), round);
        mock->replica = replica_read_tree(read_end(&pipe), engine_named, KERNEL_AUTO, NULL);
        close_pipe(&pipe);
    }
    round_write_state(write_end(&pipe), round);
    replica_read_state(read_end(&pipe), mock->replica);
    close_pipe(&pipe);
    int32_t first;
    for (int32_t n = round_claim(round, 1 + 2 * round->count / 3, &first) - 1; n >= 0; n--) {
        if (++mock->dives % 7 == 0)
            continue;
        struct dive_slot *slot = replica_new_dive(mock->replica);
        copy_dive(round->slots[first + n], slot);
        dive_run(slot, &mock->arena);
        copy_dive(slot, round->slots[first + n]);
        round->slots[first + n]->done = true;
        dive_slot_free(slot);
    }
}

static void wait_for_nothing(void *user, struct round *round, const struct search *search)
{
    (void)user, (void)round, (void)search;
}

static void check_replica(struct instance *instance, struct options options,
                          const struct interval_result *proven)
{
    struct mock_runner mock = {0};
    const struct round_runner runner = {&mock, run_elsewhere, wait_for_nothing};
    struct solution *shared =
        solve_with((struct solve_request){instance, &options, .runner = &runner});
    const struct interval_result *result = shared->results;
    CU_ASSERT(mock.dives > 0 || options.engine == ENGINE_AUTO);
    CU_ASSERT(result->work == proven->work && result->nodes == proven->nodes);
    CU_ASSERT(memcmp(result->open, proven->open, result->k * sizeof *result->open) == 0);
    free(shared);
    replica_free(mock.replica);
    arena_free(&mock.arena);
}

TEST(carry, each_engine_goes_on_from_its_own_checkpoint_and_on_a_replica)
{
    for (size_t c = 0; c < sizeof CASES / sizeof *CASES; c++) {
        struct source *source;
        const struct instance *instance;
        struct error error;
        CU_ASSERT_FATAL(source_of_sweep_text("test", CASES[c].sweep, NULL, &source, &error) ==
                        DMCLP_OK);
        CU_ASSERT_FATAL(source_load(source, 0, &instance, &error) == DMCLP_OK);
        /* Without heuristics, the optimum lies in one node, and is lost with it. */
        const struct options options = {
            .engine = CASES[c].engine,
            .without = CASES[c].engine == ENGINE_AUTO ? 0 : 1U << TECHNIQUE_LOCAL_SEARCH};
        struct solution *proof = judge_solve(instance, &options, 1);
        CU_ASSERT_EQUAL(proof->results->outcome, DMCLP_OPTIMAL);
        struct instance view = *instance;
        check_legs(&view, options, proof->results);
        check_foreign(&view, options, proof->results);
        check_replica(&view, options, proof->results);
        free(proof);
        source_release(source, instance);
        source_free(source);
    }
}

TEST(carry, a_search_that_lacks_memory_keeps_a_plan_and_a_true_bound)
{
    int32_t kept = 0;
    for (uint64_t seed = 0; seed < 140; seed++) {
        struct instance *instance = judge_instance(seed, 13, 40);
        struct solution *solution = solution_new(instance);
        const struct options options = {.engine = (int32_t)(seed % (ENGINE_GROUPS + 1)),
                                        .without = 1U << TECHNIQUE_LOCAL_SEARCH};
        bool failed = true, searching = false;
        for (long count = 0; failed && count < 60; count++) {
            struct error error;
            solution->results->outcome = 0;
            allocation_fail_after(count);
            const dmclp_status status =
                solve_instance(&(struct solve_request){.instance = instance, .options = &options},
                               solution, &error);
            failed = allocation_has_failed();
            searching |= status == DMCLP_OK;
            CU_ASSERT(searching
                          ? status == DMCLP_OK && judge_accepts(instance, 0, solution->results)
                          : status == DMCLP_E_MEMORY);
            kept += failed && searching;
        }
        free(solution);
        instance_free(instance);
    }
    CU_ASSERT(kept > 300);
}
