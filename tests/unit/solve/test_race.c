/* The race's choice among engines, with two that only pretend to search. */
#include "solve/bench.h"
#include "solve/race/race.h"
#include "solve/search/checkpoints.h"
#include "test.h"

#include <stdlib.h>

static atomic_int stop;
static int32_t steps, rival_steps;

/* The first step is stopped halfway, with a poor bound. The second would end the search. */
static int64_t step_in_halves(struct search *search, void *shared)
{
    (void)shared;
    search->work += 1000000;
    stop = ++steps == 1;
    return stop ? search->problem->total - 1 : search->best.value;
}

static int64_t step_of_rival(struct search *search, void *shared)
{
    (void)shared;
    rival_steps++;
    return search->best.value;
}

static const struct engine HALVES = {.name = "halves", .step = step_in_halves},
                           RIVAL = {.name = "rival", .step = step_of_rival};

static struct tree *plant_halves(struct search *search)
{
    return tree_new(search, &HALVES, NULL, 0, search->problem->total);
}

static struct tree *plant_rival(struct search *search)
{
    return tree_new(search, &RIVAL, NULL, 0, search->problem->total);
}

TEST(race, an_engine_is_not_judged_by_a_step_that_was_stopped)
{
    const struct field field = {.entrants = {{.engine = &HALVES, .plant = plant_halves},
                                             {.engine = &RIVAL, .plant = plant_rival}},
                                .entry_work = {1, 1000},
                                .count = 2};
    struct held_search held = {.most_bytes = SIZE_MAX};
    struct checkpoints checkpoints = {.held = &held};
    for (int32_t leg = 0; leg < 2; leg++) {
        struct bench bench;
        bench_begin(&bench, 3, 12, 40);
        stop = 0;
        bench.search.heuristics = false;
        bench.search.stop = &stop;
        bench.search.checkpoints = &checkpoints;
        race_run(&bench.search, &field);
        CU_ASSERT_EQUAL(steps, leg + 1);
        arena_free(&bench.arena);
    }
    CU_ASSERT(checkpoints.restored_work > 0 && rival_steps == 0);
    free(held.data);
}
