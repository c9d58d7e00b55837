/* Trees that are carried to a later search or to another process, and searches that lack memory. */
#include "failing_allocation.h"
#include "io/source/source.h"
#include "solve/bench.h"
#include "solve/engines/linear/linear.h"
#include "solve/judge.h"
#include "solve/plans/generation.h"
#include "solve/plans/local_search.h"
#include "solve/race/race.h"
#include "solve/search/checkpoints.h"
#include "solve/search/round.h"
#include "solve/solver.h"
#include "test.h"

#include <stdlib.h>
#include <string.h>

/* Each engine needs many rounds. */
#define ONE(keys) keys "intervals = 1\nseed = 5\n"
static const struct tree_case {
    enum engine_choice engine;
    const char *sweep;
} CASES[] = {
    {ENGINE_SCORES, ONE("family = uniform\nsites = 60\npoints = 200\nk = 7\ndensity = 0.15\n")},
    {ENGINE_GROUPS, ONE("family = uniform\nsites = 40\npoints = 160\nk = 6\ndensity = 0.15\n")},
    {ENGINE_LINEAR, ONE("family = crisp\nsites = points\npoints = 160\nk = 16\nradius = 0.135\n")},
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

/* Saves at every chance, and keeps those saves whose number is a power of 8. So the first are from
 * within a root, and most others from within a round. */
struct snapshots {
    struct held_search kept[16];
    int32_t count;
    int64_t saves, next_kept;
};

static bool is_always_due(void *user, bool halted)
{
    (void)user;
    return !halted;
}

static void take_snapshot(void *user, checkpoint_writer *write, void *state)
{
    struct snapshots *snapshots = user;
    if (++snapshots->saves < snapshots->next_kept)
        return;
    struct held_search *held = &snapshots->kept[snapshots->count++];
    FILE *file = open_memstream(&held->data, &held->size);
    CU_ASSERT(write(state, file) && fclose(file) == 0);
    snapshots->next_kept = 8 * snapshots->saves;
}

static FILE *open_nothing(void *user)
{
    (void)user;
    return NULL;
}

static double integral_of(const struct instance *instance, const struct interval_result *results)
{
    return solution_totals(results, instance->times, instance->intervals).integral;
}

static void check_snapshots(struct instance *instance, struct options options,
                            const struct interval_result *proven)
{
    struct snapshots snapshots = {0};
    struct checkpoints saving = {
        .open = open_nothing, .is_due = is_always_due, .save = take_snapshot, .user = &snapshots};
    struct solution *paused =
        solve_with((struct solve_request){instance, &options, .checkpoints = &saving});
    CU_ASSERT(paused->results->work == proven->work && paused->results->nodes == proven->nodes);
    CU_ASSERT(snapshots.count > (instance->intervals == 1));
    free(paused);
    for (int32_t n = 0; n < snapshots.count; n++) {
        struct checkpoints resuming = {.held = &snapshots.kept[n]};
        struct solution *resumed =
            solve_with((struct solve_request){instance, &options, .checkpoints = &resuming});
        CU_ASSERT(!resuming.refused && !snapshots.kept[n].data);
        CU_ASSERT(resumed->results->outcome == DMCLP_OPTIMAL &&
                  integral_of(instance, resumed->results) == integral_of(instance, proven));
        free(resumed);
    }
}

/* Runs two dives in three on a replica, and loses one in seven of those. */
struct mock_runner {
    struct replica *replica;
    struct arena arena;
    int64_t trees, dives;
    const char *engine; /* whose dives are counted; NULL for all */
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
        mock->dives += !mock->engine || strcmp(mock->engine, round->engine->name) == 0;
        if ((first + n + round->count) % 7 == 0)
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
                          const struct interval_result *proven, const char *engine)
{
    struct mock_runner mock = {.engine = engine};
    const struct round_runner runner = {&mock, run_elsewhere, wait_for_nothing, 0};
    struct solution *shared =
        solve_with((struct solve_request){instance, &options, .runner = &runner});
    const struct interval_result *result = shared->results;
    CU_ASSERT(mock.dives > 0);
    CU_ASSERT(result->work == proven->work && result->nodes == proven->nodes);
    for (int32_t s = 0; s < instance->intervals; s++)
        CU_ASSERT(memcmp(result[s].open, proven[s].open, result[s].k * sizeof *result->open) == 0);
    free(shared);
    replica_free(mock.replica);
    arena_free(&mock.arena);
}

static struct source *open_sweep(const char *sweep, const struct instance **instance)
{
    struct source *source;
    struct error error;
    CU_ASSERT_FATAL(source_of_sweep_text("test", sweep, NULL, &source, &error) == DMCLP_OK);
    CU_ASSERT_FATAL(source_load(source, 0, instance, &error) == DMCLP_OK);
    return source;
}

TEST(carry, each_engine_goes_on_from_its_own_checkpoint_and_on_a_replica)
{
    for (size_t c = 0; c < sizeof CASES / sizeof *CASES; c++) {
        const struct instance *instance;
        struct source *source = open_sweep(CASES[c].sweep, &instance);
        /* Without heuristics, the optimum lies in one node, and is lost with it. */
        const struct options options = {
            .engine = CASES[c].engine,
            .without = CASES[c].engine == ENGINE_AUTO ? 0 : 1U << TECHNIQUE_LOCAL_SEARCH};
        struct solution *proof = judge_solve(instance, &options, 1);
        CU_ASSERT_EQUAL(proof->results->outcome, DMCLP_OPTIMAL);
        struct instance view = *instance;
        check_legs(&view, options, proof->results);
        check_foreign(&view, options, proof->results);
        check_snapshots(&view, options, proof->results);
        check_replica(&view, options, proof->results, NULL);
        free(proof);
        source_release(source, instance);
        source_free(source);
    }
}

TEST(carry, schedules_go_on_from_their_checkpoints)
{
    static const char sweep[] = "family = uniform\nsites = 18\npoints = 60\nk = 4\ndensity = 0.2\n"
                                "intervals = 4\nseed = 5\n";
    static const char map[] = "family = crisp\nsites = 80\npoints = 200\nk = 8\nradius = 0.2\n"
                              "intervals = 6\nseed = 5\n";
    const struct options rules[] = {{.max_moves = {true, 1}, .cyclic = true},
                                    {.max_switches = {true, 2}, .cyclic = true},
                                    {.engine = ENGINE_LINEAR, .max_moves = {true, 1}}};
    for (size_t r = 0; r < sizeof rules / sizeof *rules; r++) {
        const struct instance *instance;
        struct source *source = open_sweep(r < 2 ? sweep : map, &instance);
        struct solution *proof = judge_solve(instance, &rules[r], 1);
        struct instance view = *instance;
        check_snapshots(&view, rules[r], proof->results);
        free(proof);
        source_release(source, instance);
        source_free(source);
    }
}

TEST(carry, schedules_give_the_same_on_a_replica)
{
    static const struct {
        const char *engine, *sweep;
        struct options options;
    } cases[] = {
        {"linked",
         "family = uniform\nsites = 16\npoints = 60\nk = 4\ndensity = 0.2\nintervals = 3\nseed = "
         "5\n",
         {.engine = ENGINE_LINEAR,
          .max_moves = {true, 1},
          .cyclic = true,
          .work_limit = 60000000,
          .without = 1U << TECHNIQUE_LOCAL_SEARCH}},
        {"listing",
         "family = uniform\nsites = 30\npoints = 100\nk = 5\ndensity = 0.15\nintervals = 2\nseed = "
         "5\n",
         {.max_moves = {true, 1}, .without = 1U << TECHNIQUE_ENUMERATION}},
    };
    for (size_t c = 0; c < sizeof cases / sizeof *cases; c++) {
        const struct instance *instance;
        struct source *source = open_sweep(cases[c].sweep, &instance);
        struct solution *alone = judge_solve(instance, &cases[c].options, 1);
        struct instance view = *instance;
        check_replica(&view, cases[c].options, alone->results, cases[c].engine);
        free(alone);
        source_release(source, instance);
        source_free(source);
    }
}

static int64_t run_generation(struct generation generation, const struct search *start,
                              const struct round_runner *runner)
{
    struct search search = *start;
    search.runner = runner;
    search.best.sites = memcpy(TAKE(search.arena, int32_t, search.problem->k), start->best.sites,
                               search.problem->k * sizeof(int32_t));
    memset(generation.state, CLOSED, search.problem->sites);
    generation_run(&generation, &search, 4);
    return search.work + search.best.value;
}

TEST(carry, each_heuristic_gives_the_same_on_a_replica)
{
    struct bench bench;
    for (uint64_t seed = 0;; seed++) {
        bench_begin(&bench, seed, 30, 200);
        if (bench.problem.sites > 2 * bench.problem.k && bench.problem.k > 2 &&
            tabu_suits(&bench.problem) && crisp_walk_suits(&bench.problem))
            break;
        arena_free(&bench.arena);
    }
    local_search(&bench.search, &bench.arena, &bench.search.best, NULL, &bench.search.best);
    for (int kind = 0; kind < 3; kind++) {
        uint8_t at_home[30], elsewhere[30];
        struct mock_runner mock = {0};
        const struct round_runner runner = {&mock, run_elsewhere, wait_for_nothing, 0};
        struct generation generation = {
            .is_tabu = kind == 0, .seed = 1, .work_each = 100000, .state = at_home};
        if (kind == 1)
            tiling_build(&bench.arena, &bench.problem, &generation.tiling);
        const int64_t outcome = run_generation(generation, &bench.search, NULL);
        generation.state = elsewhere;
        CU_ASSERT(run_generation(generation, &bench.search, &runner) == outcome && mock.dives > 0);
        CU_ASSERT(memcmp(at_home, elsewhere, bench.problem.sites) == 0);
        replica_free(mock.replica);
        arena_free(&mock.arena);
    }
    arena_free(&bench.arena);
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

struct famine {
    struct search *search;
    int32_t looks_left;
};

/* An array this large fills a block of the arena, so the next one needs an allocation. */
static bool use_up_memory(const struct search *search, void *user)
{
    struct famine *famine = user;
    search_mark_step(famine->search);
    if (famine->looks_left-- == 0 && TAKE(search->arena, char, 2 << 20))
        allocation_fail_after(0);
    return false;
}

TEST(carry, the_linear_root_may_run_out_of_memory_at_each_of_its_steps)
{
    int32_t failures = 0;
    for (int32_t n = 0; n < 400; n++) {
        struct bench bench;
        bench_begin(&bench, n / 8, 12, 40);
        struct search *search = &bench.search;
        struct famine famine = {search, n % 4};
        search->heuristics = false;
        struct tree *tree = n % 8 < 4 ? linear_tree(search) : cuts_tree(search);
        search->observe = use_up_memory;
        search->user = &famine;
        search->traced = true;
        if (tree)
            tree_solve_root(tree);
        allocation_has_failed();
        failures += bench.arena.failed;
        CU_ASSERT(search->bound >= optimum_of(&bench.problem));
        tree_free(tree);
        arena_free(&bench.arena);
    }
    CU_ASSERT(failures > 50);
}
