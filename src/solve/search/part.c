#include "solve/search/part.h"

#include "base/array.h"

static void pass_on(const struct part *part)
{
    const struct search *search = &part->search;
    if (part->role != PART_SEPARATE) {
        for (int32_t t = 0; t < search->best.count; t++)
            part->sites[t] = search->problem->origin[search->best.sites[t]];
        plan_offer(&part->whole->best, part->sites, search->best.count, search->best.value);
    }
    if (part->role == PART_EQUIVALENT)
        part->whole->bound = MAX(part->whole->best.value, MIN(part->whole->bound, search->bound));
    part->whole->work = part->work_before + search->work;
    part->whole->nodes = part->nodes_before + search->nodes;
    part->whole->halted = search->halted;
    part->whole->next_observation = search->next_observation;
}

static bool observe_part(const struct search *search, void *user)
{
    (void)search;
    const struct part *part = user;
    pass_on(part);
    return part->whole->observe(part->whole, part->whole->user);
}

/* The whole's plan, less the sites that the reduced problem lacks. */
static void inherit_plan(struct part *part)
{
    struct arena *arena = part->search.arena;
    const struct arena_mark mark = arena->top;
    bool *open = TAKE_ZEROS(arena, bool, part->whole->problem->sites);
    if (!open)
        return;
    for (int32_t t = 0; t < part->whole->best.count; t++)
        open[part->whole->best.sites[t]] = true;
    search_offer_open(&part->search, open);
    arena_rewind(arena, mark);
}

bool part_begin(struct part *part, struct search *whole, const struct problem *problem,
                enum part_role role)
{
    *part = (struct part){
        .whole = whole, .role = role, .sites = TAKE(whole->arena, int32_t, problem->k)};
    struct search *search = &part->search;
    if (!search_start_within(search, problem, whole, whole->arena, whole->work_limit))
        return false;
    search->threads = whole->threads;
    search->checkpoints = role == PART_EQUIVALENT ? whole->checkpoints : NULL;
    search->halted = whole->halted;
    search->observe = whole->observe ? observe_part : NULL;
    search->user = part;
    search->next_observation = whole->next_observation;
    if (role == PART_SEPARATE) {
        part->work_before = whole->work;
        part->nodes_before = whole->nodes;
        search->work_limit -= whole->work;
        return true;
    }
    search->work = whole->work;
    search->nodes = whole->nodes;
    search->seed = whole->seed;
    search->gap = role == PART_EQUIVALENT ? whole->gap : 0;
    search_set_cutoff(search, whole->cutoff);
    search_tighten(search, whole->bound);
    inherit_plan(part);
    return !whole->arena->failed;
}

void part_end(struct part *part)
{
    pass_on(part);
}
