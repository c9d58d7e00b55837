#include "solve/bench.h"
#include "solve/search/part.h"
#include "test.h"

static bool note_work_and_halt(const struct search *search, void *work)
{
    *(int64_t *)work = search->work;
    return true;
}

TEST(part, a_separate_part_reports_to_the_observer_and_stops_for_it)
{
    struct bench bench;
    int64_t work = 0;
    bench_begin(&bench, 1, 8, 20);
    bench.problem.total = bench.search.bound = bench.problem.secured + 10;
    bench.search.work = 100;
    bench.search.observe = note_work_and_halt;
    bench.search.user = &work;
    bench.search.next_observation = 1e-9;
    struct part part;
    CU_ASSERT_FATAL(part_begin(&part, &bench.search, &bench.problem, PART_SEPARATE));
    part.search.work += 5;
    part.search.bound--;
    CU_ASSERT(search_is_over(&part.search));
    part_end(&part);
    CU_ASSERT(work == 105 && bench.search.halted && bench.search.bound == bench.problem.total);
    arena_free(&bench.arena);
}
