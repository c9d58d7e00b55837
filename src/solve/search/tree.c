#include "solve/search/tree.h"

#include "base/array.h"
#include "base/invariant.h"
#include "base/memory_limit.h"
#include "solve/search/tree_private.h"
#include "solve/search/tuning.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Under a cgroup no allocation fails: the process is killed. So the tree looks ahead. */
static void watch_memory(struct tree *tree)
{
    struct frontier *frontier = &tree->frontier;
    if (frontier->bytes < tree->next_look)
        return;
    tree->room = memory_at_hand();
    tree->next_look = frontier->bytes + (size_t)MIN(TUNING.look_bytes, tree->room / 16);
    if (tree->room < (double)frontier->bytes + TUNING.ample_reserve)
        frontier->allowance = 0;
    tree->search->arena->failed |= tree->room < TUNING.reserve;
}

static double mean_node_bytes(const struct frontier *frontier)
{
    return 1 + (double)frontier->bytes / (double)MAX(frontier_count(frontier), 1);
}

static int64_t choose_quota(const struct tree *tree)
{
    const double round_work = (double)tree->work / (double)TUNING.round_share;
    const double handling =
        TUNING.handling_work + TUNING.byte_work * mean_node_bytes(&tree->frontier);
    const int64_t grown = (int64_t)sqrt(round_work * handling);
    return MAX(1, MIN(MAX(tree->dive_work, grown), tree->search->work_limit - tree->search->work));
}

/* It depends on the work alone, and on the machine only when memory is short. */
static int64_t choose_width(const struct tree *tree, int64_t quota, int64_t work_left)
{
    const struct search *search = tree->search;
    const double node_bytes = mean_node_bytes(&tree->frontier);
    const int64_t stepped = TUNING.first_width * (1 + tree->rounds / TUNING.rounds_per_step);
    const int64_t early =
        MIN(MIN(stepped, TUNING.stepped_width), MAX(TUNING.first_width, work_left / quota));
    const int64_t late =
        MIN(tree->work / TUNING.round_share / quota, (int64_t)(TUNING.allowance / node_bytes));
    const int64_t width =
        MIN(MAX(early, MIN(late, TUNING.widest)), (search->work_limit - search->work) / quota);
    const double fitting = tree->room / TUNING.round_memory_share / node_bytes;
    return fitting < (double)width ? 1 + (int64_t)fitting : width;
}

struct dive_slot *tree_add_dive(struct tree *tree)
{
    struct round *round = &tree->round;
    if ((size_t)round->count == tree->slot_count) {
        struct dive_slot *slot = dive_slot_new(tree->search, tree->engine, tree->shared);
        if (!slot || (tree->slot_count == tree->slot_capacity &&
                      !array_grow(&round->slots, &tree->slot_capacity, tree->slot_count + 1,
                                  sizeof(struct dive_slot *)))) {
            dive_slot_free(slot);
            return NULL;
        }
        round->slots[tree->slot_count++] = slot;
    }
    struct dive_slot *slot = round->slots[round->count++];
    dive_prepare(slot, round->quota);
    return slot;
}

/* It takes the node over. */
static bool dive_from(struct tree *tree, struct node *node)
{
    struct dive_slot *slot = tree_add_dive(tree);
    if (!slot)
        free(node);
    return slot && nodes_push(&slot->output.stack, node);
}

static void take_round(struct tree *tree, int64_t work_left)
{
    struct search *search = tree->search;
    struct round *round = &tree->round;
    round->may_pause = true;
    round->quota = choose_quota(tree);
    const int64_t width = choose_width(tree, round->quota, work_left);
    const int64_t target = search_target(search, search->best.value);
    for (struct node *node;
         round->count < width && !search->arena->failed && (node = frontier_take(&tree->frontier));)
        if (node->bound < target)
            free(node);
        else
            search->arena->failed = !dive_from(tree, node);
    tree->rounds++;
}

static void run_unclaimed_dive(void *user, int32_t task, struct arena *arena)
{
    struct round *round = user;
    if (round_claim(round, 1, &task) > 0)
        dive_run(round->slots[task], arena);
}

/* A round of dear nodes may outlast the period of the checkpoints. So the search's own thread
 * pauses it when one is due, which changes nothing in what the dives find. */
static void run_dive_unless_done(void *user, int32_t task, struct arena *arena)
{
    struct round *round = user;
    const struct tree *tree = round->tree;
    if (round->slots[task]->done || round->paused)
        return;
    dive_run(round->slots[task], arena);
    if (arena == tree->search->arena && round->may_pause && search_is_due_saving(tree->search))
        round->paused = true;
}

static bool is_done(const struct round *round)
{
    int32_t done = 0;
    while (done < round->count && round->slots[done]->done)
        done++;
    return done == round->count;
}

static void run_round(struct tree *tree)
{
    struct search *search = tree->search;
    struct round *round = &tree->round;
    const struct round_runner *runner = search->runner;
    round->threads = search_threads(search);
    if (runner && tree->work >= runner->least_work && round->count > round->threads) {
        runner->open(runner->user, round);
        team_run(&tree->team, search, round->count, run_unclaimed_dive, round);
        runner->close(runner->user, round, search);
        search->arena->failed |= round->failed;
    }
    while (!is_done(round) && !search->arena->failed) {
        if (atomic_exchange(&round->paused, false))
            search_is_over(search);
        team_run(&tree->team, search, round->count, run_dive_unless_done, round);
    }
    round->paused = false;
}

static void merge_dive(struct tree *tree, struct dive_slot *slot)
{
    struct search *search = tree->search;
    struct dive_output *output = &slot->output;
    CHECK(!tree->engine->node_is_sound || dive_is_sound(tree, slot) || search->arena->failed);
    plan_offer(&search->best, slot->dive.best.sites, slot->dive.best.count, slot->dive.best.value);
    search->work += slot->dive.work;
    search->nodes += slot->dive.nodes;
    tree->work += slot->dive.work;
    for (size_t at = 0; at < output->note_bytes; at += output->note_size)
        tree->engine->learn(tree->shared, output->notes + at);
    for (size_t n = 0; n < output->stack.count; n++)
        search->arena->failed |= !frontier_add(&tree->frontier, output->stack.items[n]);
    output->stack.count = output->note_bytes = 0;
}

void tree_merge_dives(struct tree *tree)
{
    for (int32_t task = 0; task < tree->round.count && !tree->round.failed; task++)
        merge_dive(tree, tree->round.slots[task]);
    tree->round.count = 0;
    tree->round.next = 0;
}

bool tree_solve_root(struct tree *tree)
{
    if (tree->has_root || tree->engine->step)
        return true;
    const struct root_outcome root = tree->engine->solve_root(tree->search, tree->shared);
    tree->frontier.heap.items[0]->bound = root.bound;
    tree->dive_work = root.dive_work;
    return tree->has_root = root.is_final;
}

/* The tree of an engine that does not branch is only its root. */
static void take_steps(struct tree *tree, int64_t work)
{
    struct search *search = tree->search;
    int64_t *bound = &tree->frontier.heap.items[0]->bound;
    for (const int64_t end = tree->work + MIN(work, INT64_MAX - tree->work);
         tree->work < end && !tree->is_spent && !search_is_over(search);) {
        const int64_t before = search->work++, found = tree->engine->step(search, tree->shared);
        tree->work += search->work - before;
        tree->is_spent = found == SPENT;
        if (!tree->is_spent && !search->arena->failed)
            search_tighten(search, *bound = MAX(-1, MIN(*bound, found)));
    }
}

void tree_grow(struct tree *tree, int64_t work)
{
    struct search *search = tree->search;
    if (tree->engine->step)
        take_steps(tree, work);
    if (tree->engine->step || !tree_solve_root(tree))
        return;
    for (const int64_t start = search->work;
         search->work - start < work && !search_is_over(search);) {
        take_round(tree, work - (search->work - start));
        run_round(tree);
        tree_merge_dives(tree);
        search_tighten(search, frontier_bound(&tree->frontier));
        watch_memory(tree);
    }
}

void tree_run_tasks(struct search *search, const struct engine *engine, void *shared, int32_t count,
                    int64_t work_each)
{
    struct tree *tree = tree_new(search, engine, shared, work_each, 0);
    if (!tree)
        return;
    tree->work = count * work_each;
    tree->round.quota = 1;
    for (int32_t task = 0; task < count && !search->arena->failed; task++) {
        struct node *node = malloc(sizeof *node + sizeof task);
        if (node) {
            *node = (struct node){.bound = INT64_MAX, .size = sizeof task};
            memcpy(node->payload, &task, sizeof task);
        }
        search->arena->failed = !node || !dive_from(tree, node);
    }
    run_round(tree);
    tree_merge_dives(tree);
    tree_free(tree);
}

int64_t tree_bound(const struct tree *tree)
{
    return MAX(frontier_bound(&tree->frontier), tree->search->best.value);
}

struct tree_view tree_view(const struct tree *tree)
{
    return (struct tree_view){tree->engine,         tree->shared,
                              tree->work,           (int64_t)frontier_count(&tree->frontier),
                              tree->frontier.bytes, tree->is_spent};
}

struct tree *tree_new(struct search *search, const struct engine *engine, void *shared,
                      int64_t dive_work, int64_t bound)
{
    struct tree *tree = malloc(sizeof *tree);
    struct node *root = malloc(sizeof *root);
    if (tree && root) {
        *tree = (struct tree){.search = search,
                              .engine = engine,
                              .shared = shared,
                              .dive_work = dive_work,
                              .has_root = !engine->solve_root && !engine->step,
                              .frontier.allowance = (size_t)TUNING.allowance,
                              .team.spawns_tasks = engine->spawns_tasks,
                              .round = {.tree = tree, .engine = engine},
                              .room = INFINITY,
                              .next_look = (size_t)TUNING.look_bytes};
        *root = (struct node){.bound = bound};
        if (frontier_add(&tree->frontier, root))
            return tree;
    } else {
        free(root);
    }
    free(tree);
    if (engine->release)
        engine->release(shared);
    search->arena->failed = true;
    return NULL;
}

void tree_free(struct tree *tree)
{
    if (!tree)
        return;
    while (tree->slot_count > 0)
        dive_slot_free(tree->round.slots[--tree->slot_count]);
    if (tree->engine->release)
        tree->engine->release(tree->shared);
    free(tree->round.slots);
    frontier_free(&tree->frontier);
    team_free(&tree->team);
    free(tree);
}
