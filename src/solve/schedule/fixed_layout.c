#include "solve/schedule/fixed_layout.h"

#include "base/array.h"
#include "solve/exact/exact.h"
#include "solve/schedule/tuning.h"

#include <stdlib.h>
#include <string.h>

/* One turn, as the schedule's search hears of it. */
struct fixed_turn {
    struct fixed_layout *fixed;
    struct checkpoints checkpoints;
    int64_t work_before, nodes_before;
};

static bool has_one_k(const struct schedule_problem *schedule)
{
    return schedule->outline.k == (int64_t)schedule->largest_k * schedule->intervals;
}

bool nothing_moves(const struct schedule_problem *schedule)
{
    for (int32_t s = 0; s < schedule->intervals; s++)
        if (schedule->transition[s].most_moves > 0)
            return false;
    return has_one_k(schedule) && !schedule->has_start;
}

static void pass_on(const struct search *part, const struct fixed_turn *turn)
{
    struct fixed_layout *fixed = turn->fixed;
    const struct schedule_problem *schedule = fixed->schedule;
    struct search *search = fixed->search;
    layout_of_plan(part, schedule->largest_k, fixed->layout);
    for (int32_t s = 0; s < schedule->intervals; s++)
        memcpy(fixed->plan + schedule->offset[s], fixed->layout,
               schedule->largest_k * sizeof *fixed->plan);
    schedule_offer(schedule, fixed->plan, search->arena, &search->best);
    fixed->value = part->best.value;
    fixed->bound = part->bound;
    search->work = turn->work_before + part->work - turn->checkpoints.restored_work;
    search->nodes = turn->nodes_before + part->nodes - turn->checkpoints.restored_nodes;
    if (nothing_moves(schedule))
        search_tighten(search, part->bound);
}

/* Where a fixed layout is not the only choice, the plans that it meets on the way must not steer.
 * The observer then sees the schedule as it was before the turn. */
static bool observe(const struct search *part, void *user)
{
    const struct fixed_turn *turn = user;
    struct search *search = turn->fixed->search;
    if (nothing_moves(turn->fixed->schedule))
        pass_on(part, turn);
    return search->halted |= search->observe(search, search->user);
}

/* It stops once its bound shows that no fixed layout beats the schedule. */
static void take_turn(struct fixed_layout *fixed, int64_t work)
{
    struct search *search = fixed->search, part;
    struct fixed_turn turn = {fixed, {.held = &fixed->held}, search->work, search->nodes};
    const bool alone = nothing_moves(fixed->schedule);
    const struct arena_mark mark = search->arena->top;
    const int64_t limit = MAX(1, MIN(work, search->work_limit - search->work));
    if (!search_start_within(&part, &fixed->problem, search, search->arena,
                             limit + (fixed->held.data ? fixed->held_work : 0)))
        return;
    part.threads = search->threads;
    part.checkpoints = alone ? NULL : &turn.checkpoints;
    part.observe = search->observe ? observe : NULL;
    part.user = &turn;
    if (fixed->work > 0 || alone)
        offer_layout(&part, fixed->work > 0 ? fixed->layout : search->best.sites,
                     fixed->schedule->largest_k);
    search_tighten(&part, alone ? search->bound : fixed->bound);
    if (alone)
        part.gap = search->gap;
    else if (fixed->work > 0 && fixed->value < search->best.value)
        part.gap = 1 - (double)fixed->value / (double)search->best.value;
    exact_solve(&part);
    pass_on(&part, &turn);
    fixed->work += search->work - turn.work_before + 1;
    fixed->held_work = part.work;
    arena_rewind(search->arena, mark);
}

void fixed_layout_start(struct fixed_layout *fixed, struct search *search,
                        const struct schedule_problem *schedule)
{
    *fixed = (struct fixed_layout){
        .search = search,
        .schedule = schedule,
        .held.most_bytes = FIXED_HELD_BYTES,
        .layout = TAKE(search->arena, int32_t, schedule->largest_k),
        .plan = TAKE(search->arena, int32_t, schedule->outline.k),
        .bound = -1,
    };
    const bool alone = nothing_moves(schedule);
    if ((alone || (has_one_k(schedule) && search->heuristics)) && !search->arena->failed &&
        schedule_run_problem(search->arena, schedule, 0, schedule->intervals, &fixed->problem)) {
        fixed->bound = fixed->problem.total;
        take_turn(fixed, alone ? INT64_MAX : FIRST_FIXED_WORK);
    }
}

/* As long as a fixed layout might beat the schedule, its search keeps level with all the rest.
 * While the schedule is that very layout, it gets nearly everything. */
void fixed_layout_keep_up(struct fixed_layout *fixed, int64_t coming_work)
{
    struct search *search = fixed->search;
    const bool open = fixed->bound >= search_target(search, MAX(fixed->value, search->best.value));
    const int64_t lead = fixed->value == search->best.value ? FIXED_LEAD : 1;
    const int64_t owed = lead * (search->work - fixed->work) + coming_work - fixed->work;
    if (open && owed > 0 && !search_is_over(search))
        take_turn(fixed, MAX(owed, fixed->work / 2));
}

void fixed_layout_free(struct fixed_layout *fixed)
{
    free(fixed->held.data);
}
