/* Each f_c(m) is known only between a plan and a bound. The counts with the best sum of bounds are
 * searched further, with more work each time, until the best sum of plans meets them. So counts
 * that are plainly poor are never solved. */
#include "solve/engines/components/components.h"

#include "base/array.h"
#include "solve/search/part.h"

#include <string.h>

enum { FIRST_BUDGET = 200000, BUDGET_GROWTH = 4 };

/* What is known of f_c(m). */
struct allotment {
    struct plan plan;
    int64_t bound, budget;
};

struct component {
    struct problem problem;       /* its `origin` refers to the whole problem */
    struct allotment *allotments; /* by count, from 0 to problem.k */
    int32_t *best_count;          /* by the sites given to this component and those before it */
    int32_t count;                /* in the latest allocation */
};

struct split {
    int32_t count;
    struct component *components;
    int64_t *sums;  /* per number of sites */
    int32_t *sites; /* scratch for a plan */
};

struct grouping {
    int32_t count;
    int32_t *of_site;
    int32_t *sites, *points, *links; /* counts per component */
};

static int32_t find_root(int32_t *parent, int32_t site)
{
    while (parent[site] != site)
        site = parent[site] = parent[parent[site]];
    return site;
}

static bool group_sites(const struct problem *problem, struct arena *arena, struct grouping *groups)
{
    int32_t *parent = TAKE(arena, int32_t, problem->sites);
    *groups = (struct grouping){
        0, TAKE(arena, int32_t, problem->sites), TAKE_ZEROS(arena, int32_t, problem->sites),
        TAKE_ZEROS(arena, int32_t, problem->sites), TAKE_ZEROS(arena, int32_t, problem->sites)};
    if (arena->failed)
        return false;
    for (int32_t i = 0; i < problem->sites; i++)
        parent[i] = i;
    for (int32_t j = 0; j < problem->points; j++) {
        int32_t root = find_root(parent, list_begin(&problem->of_point, j)->other);
        FOR_LINKS (link, &problem->of_point, j) {
            const int32_t other = find_root(parent, link->other);
            root = parent[MAX(root, other)] = MIN(root, other);
        }
    }
    for (int32_t i = 0; i < problem->sites; i++) {
        const int32_t root = find_root(parent, i);
        const int32_t c = groups->of_site[i] = root == i ? groups->count++ : groups->of_site[root];
        groups->sites[c]++;
        groups->links[c] += list_length(&problem->of_site, i);
    }
    for (int32_t j = 0; j < problem->points; j++)
        groups->points[groups->of_site[list_begin(&problem->of_point, j)->other]]++;
    return true;
}

int32_t largest_component(const struct problem *problem, struct arena *arena)
{
    const struct arena_mark mark = arena->top;
    struct grouping groups;
    int32_t largest = 0;
    if (group_sites(problem, arena, &groups))
        for (int32_t c = 0; c < groups.count; c++)
            largest = MAX(largest, groups.sites[c]);
    arena_rewind(arena, mark);
    return largest;
}

/* `members` lists the component's sites in the whole problem. */
static bool finish_component(struct component *component, const int32_t *members, int32_t k,
                             struct arena *arena)
{
    struct problem *problem = &component->problem;
    if (!problem_finish(arena, problem))
        return false;
    component->allotments = TAKE(arena, struct allotment, (size_t)problem->k + 1);
    component->best_count = TAKE(arena, int32_t, (size_t)k + 1);
    if (arena->failed)
        return false;
    for (int32_t i = 0; i < problem->sites; i++)
        problem->origin[i] = members[problem->origin[i]];
    for (int32_t m = 0; m <= problem->k; m++)
        component->allotments[m] = (struct allotment){
            {.sites = TAKE(arena, int32_t, m)}, m > 0 ? problem->total : 0, FIRST_BUDGET};
    return !arena->failed;
}

static bool split_problem(struct split *split, const struct problem *whole, struct arena *arena)
{
    split->sums = TAKE(arena, int64_t, (size_t)whole->k + 1);
    split->sites = TAKE(arena, int32_t, whole->k);
    struct grouping groups;
    if (!group_sites(whole, arena, &groups))
        return false;
    split->count = groups.count;
    struct component *components = split->components = TAKE(arena, struct component, groups.count);
    int32_t *first = TAKE_ZEROS(arena, int32_t, (size_t)groups.count + 1);
    int32_t *place = TAKE(arena, int32_t, whole->sites),
            *members = TAKE(arena, int32_t, whole->sites);
    for (int32_t c = 0; c < groups.count && !arena->failed; c++) {
        problem_reserve(arena, &components[c].problem, groups.sites[c], whole->k, groups.points[c],
                        groups.links[c]);
        first[c + 1] = first[c] + groups.sites[c];
    }
    if (arena->failed)
        return false;
    for (int32_t i = whole->sites - 1; i >= 0; i--) {
        place[i] = --groups.sites[groups.of_site[i]];
        members[first[groups.of_site[i]] + place[i]] = i;
    }
    for (int32_t j = 0; j < whole->points; j++) {
        struct problem *problem =
            &components[groups.of_site[list_begin(&whole->of_point, j)->other]].problem;
        struct link *links = problem_next_links(problem);
        FOR_LINKS (link, &whole->of_point, j)
            *links++ = (struct link){place[link->other], link->degree};
        problem_add_point(problem, list_length(&whole->of_point, j), whole->need[j],
                          whole->weight[j]);
    }
    for (int32_t c = 0; c < groups.count; c++)
        if (!finish_component(&components[c], members + first[c], whole->k, arena))
            return false;
    return true;
}

/* Sets the counts that give the best sum of bounds, or of plans, and returns that sum. */
static int64_t allocate(struct search *search, struct split *split, bool by_bounds)
{
    const int32_t k = search->problem->k;
    int64_t *sums = memset(split->sums, 0, ((size_t)k + 1) * sizeof *sums);
    for (struct component *c = split->components; c < split->components + split->count; c++) {
        for (int32_t given = k; given >= 0; given--) {
            c->best_count[given] = 0;
            for (int32_t m = 1; m <= MIN(given, c->problem.k); m++) {
                const int64_t sum = sums[given - m] + (by_bounds ? c->allotments[m].bound
                                                                 : c->allotments[m].plan.value);
                if (sum > sums[given]) {
                    sums[given] = sum;
                    c->best_count[given] = m;
                }
            }
        }
        search->work += (int64_t)k * c->problem.k;
    }
    for (int32_t c = split->count - 1, left = k; c >= 0; c--)
        left -= split->components[c].count = split->components[c].best_count[left];
    return search->problem->secured + sums[k];
}

static void offer_best_plans(struct search *search, struct split *split)
{
    const int64_t value = allocate(search, split, false);
    int32_t count = 0;
    for (const struct component *c = split->components; c < split->components + split->count; c++)
        for (int32_t t = 0; t < c->allotments[c->count].plan.count; t++)
            split->sites[count++] = c->problem.origin[c->allotments[c->count].plan.sites[t]];
    plan_offer(&search->best, split->sites, count, value);
}

static void search_allotment(struct search *whole, struct component *component)
{
    struct allotment *allotment = &component->allotments[component->count];
    struct problem problem = component->problem;
    problem.k = component->count;
    const struct arena_mark mark = whole->arena->top;
    struct part part;
    struct search *search = &part.search;
    if (!part_begin(&part, whole, &problem, PART_SEPARATE))
        return;
    search->work_limit = MIN(search->work_limit, allotment->budget);
    search->seed = allotment->budget;
    plan_offer(&search->best, allotment->plan.sites, allotment->plan.count, allotment->plan.value);
    search_tighten(search, allotment->bound);
    search->solve(search);
    plan_offer(&allotment->plan, search->best.sites, search->best.count, search->best.value);
    /* Fewer sites cover no more. A bound within the tolerance of the plan counts as met. */
    for (struct allotment *fewer = component->allotments; fewer <= allotment; fewer++)
        fewer->bound =
            MIN(fewer->bound, search_is_proven(search) ? search->best.value
                                                       : MAX(search->bound, search->best.value));
    if (!search->halted)
        allotment->budget = MIN(allotment->budget, MOST_ARCHIVED / BUDGET_GROWTH) * BUDGET_GROWTH;
    part_end(&part);
    arena_rewind(whole->arena, mark);
}

static int64_t step(struct search *search, void *shared)
{
    struct split *split = shared;
    allocate(search, split, true);
    for (struct component *c = split->components; c < split->components + split->count; c++)
        if (c->allotments[c->count].bound > c->allotments[c->count].plan.value &&
            !search_is_over(search))
            search_allotment(search, c);
    offer_best_plans(search, split);
    return allocate(search, split, true);
}

static void archive_split(struct archive *archive, const struct search *search, void *shared)
{
    struct split *split = shared;
    archive->failed |= archive->loading && !split_problem(split, search->problem, archive->arena);
    for (int32_t c = 0; c < split->count && !archive->failed; c++) {
        const struct problem *problem = &split->components[c].problem;
        const struct search part = {.problem = problem, .arena = search->arena};
        for (int32_t m = 1; m <= problem->k && !archive->failed; m++) {
            struct allotment *allotment = &split->components[c].allotments[m];
            plan_archive(archive, &allotment->plan, m);
            ARCHIVE_WITHIN(archive, allotment->bound, 0, problem->total);
            ARCHIVE_WITHIN(archive, allotment->budget, 1, MOST_ARCHIVED);
            if (archive->loading && !archive->failed)
                archive_require(archive,
                                allotment->plan.value > 0
                                    ? plan_is_sound(&part, &allotment->plan)
                                    : allotment->plan.value == 0 && allotment->plan.count == 0);
        }
    }
}

const struct engine COMPONENTS_ENGINE = {.name = "components",
                                         .step = step,
                                         .shared_size = sizeof(struct split),
                                         .archive = archive_split};

struct tree *components_tree(struct search *search)
{
    struct split *split = TAKE(search->arena, struct split, 1);
    if (!split || !split_problem(split, search->problem, search->arena))
        return NULL;
    return tree_new(search, &COMPONENTS_ENGINE, split, 0, search->problem->total);
}
