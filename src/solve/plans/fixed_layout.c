#include "solve/plans/schedule_planner.h"

#include "base/archive.h"
#include "base/array.h"
#include "solve/plans/schedule_tuning.h"
#include "solve/search/layout_search.h"

#include <stdlib.h>
#include <string.h>

static void offer_throughout(struct fixed_layout *fixed, int64_t bound)
{
    const struct schedule_problem *schedule = fixed->schedule;
    struct search *search = fixed->search;
    for (int32_t s = 0; s < schedule->intervals; s++)
        memcpy(fixed->plan + schedule->offset[s], fixed->layout,
               schedule->largest_k * sizeof *fixed->plan);
    schedule_offer(schedule, fixed->plan, search->arena, &search->best);
    if (nothing_moves(schedule))
        search_tighten(search, bound);
}

/* Where a fixed layout is not the only choice, the plans that it meets on the way must not steer.
 * The observer then sees the schedule as it was before the turn. */
static bool observe(const struct search *part, void *user)
{
    struct fixed_layout *fixed = user;
    struct search *search = fixed->search;
    const int64_t work = search->work, nodes = search->nodes;
    if (nothing_moves(fixed->schedule)) {
        layout_of_plan(part, fixed->schedule->largest_k, fixed->layout);
        offer_throughout(fixed, part->bound);
        search->work += part->work;
        search->nodes += part->nodes;
    }
    search->halted |= search->observe(search, search->user);
    search->work = work;
    search->nodes = nodes;
    return search->halted;
}

/* It stops once its bound shows that no fixed layout beats the schedule. */
static void take_turn(struct fixed_layout *fixed, int64_t work)
{
    struct search *search = fixed->search;
    const bool alone = nothing_moves(fixed->schedule), behind = fixed->value < search->best.value;
    struct layout_search task = {
        .problem = &fixed->problem,
        .k = fixed->schedule->largest_k,
        .layout = fixed->layout,
        .bound = alone ? search->bound : fixed->bound,
        .starts_afresh = fixed->work == 0 && !alone,
        .has_all_threads = true,
        .held = alone ? NULL : &fixed->held,
        .checkpoints = search->checkpoints,
        .gap = alone                       ? search->gap
               : fixed->work > 0 && behind ? 1 - (double)fixed->value / (double)search->best.value
                                           : 0,
        .observe = search->observe ? observe : NULL,
        .user = fixed,
    };
    layout_search_run(&task, search, MIN(work, search->work_limit - search->work), search->arena);
    fixed->value = task.value;
    fixed->bound = task.proven ? task.value : task.bound;
    fixed->work += task.work + 1;
    search->work += task.work;
    search->nodes += task.nodes;
    offer_throughout(fixed, fixed->bound);
}

void fixed_layout_start(struct fixed_layout *fixed, struct search *search)
{
    const struct schedule_problem *schedule = search->problem->schedule;
    *fixed = (struct fixed_layout){
        .search = search,
        .schedule = schedule,
        .held.most_bytes = FIXED_HELD_BYTES,
        .layout = TAKE(search->arena, int32_t, schedule->largest_k),
        .plan = TAKE(search->arena, int32_t, schedule->outline.k),
        .bound = -1,
    };
    const bool is_joined = limits_or_prices_moves(schedule) || schedule->most_switches != UNLIMITED;
    if ((nothing_moves(schedule) || (has_one_k(schedule) && search->heuristics && is_joined)) &&
        !search->arena->failed &&
        schedule_run_problem(search->arena, schedule, 0, schedule->intervals, &fixed->problem)) {
        memcpy(fixed->layout, search->best.sites, schedule->largest_k * sizeof *fixed->layout);
        fixed->bound = fixed->problem.total;
    }
}

void fixed_layout_solve(struct search *search)
{
    struct fixed_layout fixed;
    fixed_layout_start(&fixed, search);
    if (!search->arena->failed)
        take_turn(&fixed, INT64_MAX);
}

/* As long as a fixed layout might beat the schedule, its search keeps level with all the rest.
 * While the schedule is that very layout, it gets nearly everything. */
void fixed_layout_keep_up(struct fixed_layout *fixed, int64_t coming_work)
{
    struct search *search = fixed->search;
    const bool open = fixed->bound >= search_target(search, MAX(fixed->value, search->best.value));
    const int64_t lead = fixed->value == search->best.value ? FIXED_LEAD : 1;
    const int64_t owed = lead * (search->work - fixed->work) + coming_work - fixed->work;
    if (open && fixed->work == 0)
        take_turn(fixed, FIRST_FIXED_WORK);
    else if (open && owed > 0 && !search_is_over(search))
        take_turn(fixed, MAX(owed, fixed->work / 2));
}

void fixed_layout_archive(struct archive *archive, struct fixed_layout *fixed)
{
    if (fixed->bound < 0)
        return;
    ARCHIVE_WITHIN(archive, fixed->bound, 0, fixed->problem.total + (fixed->problem.total >> 31));
    ARCHIVE_WITHIN(archive, fixed->value, 0, fixed->bound);
    ARCHIVE_COUNT(archive, fixed->work);
    archive_bytes(archive, fixed->layout, fixed->schedule->largest_k * sizeof *fixed->layout);
    archive_require(archive,
                    layout_is_sound(fixed->schedule, fixed->layout, fixed->schedule->largest_k));
    held_search_archive(archive, &fixed->held);
}

void fixed_layout_free(struct fixed_layout *fixed)
{
    free(fixed->held.data);
}
