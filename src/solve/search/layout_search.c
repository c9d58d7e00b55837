#include "solve/search/layout_search.h"

#include "base/archive.h"
#include "base/array.h"

#include <stdlib.h>

void offer_layout(struct search *search, const int32_t *layout, int32_t k)
{
    const struct problem *problem = search->problem;
    const struct arena_mark mark = search->arena->top;
    int32_t *sites = TAKE(search->arena, int32_t, k), count = 0;
    int32_t *cover = TAKE_ZEROS(search->arena, int32_t, problem->points);
    if (search->arena->failed)
        return;
    for (int32_t i = 0, t = 0; i < problem->sites; i++) {
        while (t < k && layout[t] < problem->origin[i])
            t++;
        if (t < k && layout[t] == problem->origin[i])
            sites[count++] = i;
    }
    plan_offer(&search->best, sites, count, problem_value(problem, sites, count, cover));
    arena_rewind(search->arena, mark);
}

void layout_of_plan(const struct search *search, int32_t k, int32_t *layout)
{
    const int32_t found = search->best.count;
    for (int32_t t = 0; t < found; t++)
        layout[t] = search->problem->origin[search->best.sites[t]];
    sort_layout(layout, found);
    for (int32_t i = 0, t = 0, count = found; count < k; i++) {
        if (t < found && layout[t] == i)
            t++;
        else
            layout[count++] = i;
    }
    sort_layout(layout, k);
}

/* The bytes are checked when a search goes on from them. */
void held_search_archive(struct archive *archive, struct held_search *held)
{
    ARCHIVE_COUNT(archive, held->work);
    ARCHIVE(archive, held->size);
    if (archive->loading && archive_may_hold(archive, held->size, 1) && held->size > 0)
        archive->failed = !(held->data = malloc(held->size));
    archive_bytes(archive, held->data, held->size);
}

void layout_search_run(struct layout_search *task, const struct search *whole, int64_t work,
                       struct arena *arena)
{
    const struct arena_mark mark = arena->top;
    struct checkpoints checkpoints = {.held = task->held};
    const int64_t earlier = task->held && task->held->data ? task->held->work : 0;
    struct search search;
    task->work = task->nodes = 0;
    if (!search_start_within(&search, task->problem, whole, arena,
                             earlier + MAX(1, MIN(work, INT64_MAX - earlier))))
        return;
    search.threads = task->has_all_threads ? whole->threads : NULL;
    search.checkpoints = task->held ? &checkpoints : task->checkpoints;
    search.gap = task->gap;
    search.observe = task->observe;
    search.user = task->user;
    if (!task->starts_afresh)
        offer_layout(&search, task->layout, task->k);
    search_tighten(&search, task->bound);
    if (!search_is_proven(&search))
        search.solve(&search);
    if (!arena->failed || search.best.count > 0 || task->starts_afresh)
        layout_of_plan(&search, task->k, task->layout);
    task->value = search.best.value;
    task->bound = MAX(task->value, MIN(task->bound, unseen_bound(&search)));
    task->proven = search_is_proven(&search);
    task->work = search.work - checkpoints.restored_work;
    task->nodes = search.nodes - checkpoints.restored_nodes;
    arena_rewind(arena, mark);
}

int64_t schedule_offer(const struct schedule_problem *schedule, const int32_t *plan,
                       struct arena *arena, struct plan *best)
{
    plan_offer(best, plan, schedule->outline.k, schedule_value(schedule, plan, arena));
    return schedule->patterns / 4 +
           (10 + 4 * schedule->links / schedule->intervals / MAX(schedule->sites, 1)) *
               schedule->outline.k;
}
