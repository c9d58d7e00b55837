#include "solve/search/tree.h"

#include "base/array.h"
#include "solve/search/frontier.h"
#include "solve/search/team.h"

#include <stdlib.h>

/* Rounds start narrow, while better plans still come often, and widen to keep many threads busy. */
enum { FIRST_WIDTH = 8, LAST_WIDTH = 256, ROUNDS_PER_STEP = 32 };

struct dive_output {
    struct nodes stack;
    const struct node *parent; /* the node being explored */
    unsigned char *notes;
    size_t note_size, note_bytes, note_capacity;
};

struct slot {
    _Alignas(64) struct dive dive; /* threads write here, so slots share no cache line */
    struct dive_output output;
};

struct tree {
    struct search *search;
    const struct engine *engine;
    void *shared;
    int64_t dive_work;
    struct frontier frontier;
    struct team team;
    struct slot *slots[LAST_WIDTH]; /* made when first needed */
    int64_t rounds;
};

void *dive_branch(struct dive *dive, int64_t bound, size_t payload_size)
{
    const struct node *parent = dive->output->parent;
    struct node *child = malloc(sizeof *child + payload_size);
    if (child)
        *child = (struct node){
            .bound = MIN(bound, parent->bound), .depth = parent->depth + 1, .size = payload_size};
    if (child && nodes_push(&dive->output->stack, child))
        return child->payload;
    dive->arena->failed = true;
    return NULL;
}

void *dive_note(struct dive *dive)
{
    struct dive_output *output = dive->output;
    if (!ARRAY_RESERVE(output->notes, output->note_capacity,
                       output->note_bytes + output->note_size))
        return NULL;
    output->note_bytes += output->note_size;
    return output->notes + output->note_bytes - output->note_size;
}

static void explore_top_node(const struct tree *tree, struct dive *dive)
{
    struct nodes *stack = &dive->output->stack;
    struct node *node = stack->items[--stack->count];
    if (node->bound >= dive_target(dive)) {
        const struct arena_mark mark = dive->arena->top;
        dive->output->parent = node;
        tree->engine->explore(tree->shared, dive, node);
        arena_rewind(dive->arena, mark);
    }
    free(node);
}

static void run_dive(void *user, int32_t task, struct arena *arena)
{
    const struct tree *tree = user;
    struct dive *dive = &tree->slots[task]->dive;
    dive->arena = arena;
    while (dive->output->stack.count > 0 && dive->work < dive->work_quota && !arena->failed &&
           !search_must_halt(tree->search))
        explore_top_node(tree, dive);
}

static struct slot *new_slot(const struct tree *tree)
{
    struct slot *slot = aligned_alloc(_Alignof(struct slot), sizeof *slot);
    int32_t *sites = array_new(tree->search->problem->k, sizeof *sites);
    if (!slot || !sites) {
        free(slot);
        free(sites);
        return NULL;
    }
    *slot = (struct slot){.dive.best.sites = sites, .output.note_size = tree->engine->note_size};
    return slot;
}

static bool prepare_dive(struct tree *tree, int32_t task, struct node *node, int64_t quota)
{
    if (!tree->slots[task] && !(tree->slots[task] = new_slot(tree))) {
        free(node);
        return false;
    }
    struct slot *slot = tree->slots[task];
    const struct plan *best = &tree->search->best;
    slot->dive = (struct dive){
        .search = tree->search,
        .best = {.value = INT64_MIN, .sites = slot->dive.best.sites},
        .work_quota = quota,
        .output = &slot->output,
    };
    plan_offer(&slot->dive.best, best->sites, best->count, best->value);
    return nodes_push(&slot->output.stack, node);
}

static void merge_dive(struct tree *tree, struct slot *slot)
{
    struct search *search = tree->search;
    struct dive_output *output = &slot->output;
    plan_offer(&search->best, slot->dive.best.sites, slot->dive.best.count, slot->dive.best.value);
    search->work += slot->dive.work;
    search->nodes += slot->dive.nodes;
    for (size_t at = 0; at < output->note_bytes; at += output->note_size)
        tree->engine->learn(tree->shared, output->notes + at);
    for (size_t n = 0; n < output->stack.count; n++)
        search->arena->failed |= !frontier_add(&tree->frontier, output->stack.items[n]);
    output->stack.count = output->note_bytes = 0;
}

static void run_round(struct tree *tree, int64_t work_left)
{
    struct search *search = tree->search;
    const int64_t quota = MAX(1, MIN(tree->dive_work, search->work_limit - search->work));
    const int64_t wanted = FIRST_WIDTH * (1 + tree->rounds++ / ROUNDS_PER_STEP);
    const int64_t widest = MIN(LAST_WIDTH, wanted);
    const int64_t affordable =
        MIN(MAX(FIRST_WIDTH, work_left / quota), (search->work_limit - search->work) / quota);
    const int64_t target = search_target(search, search->best.value);
    int32_t dives = 0;
    for (struct node *node;
         dives < MIN(widest, affordable) && (node = frontier_take(&tree->frontier));) {
        if (node->bound < target) {
            free(node);
        } else if (!prepare_dive(tree, dives++, node, quota)) {
            search->arena->failed = true;
            return;
        }
    }
    team_run(&tree->team, search, dives, run_dive, tree);
    for (int32_t task = 0; task < dives; task++)
        merge_dive(tree, tree->slots[task]);
    if (!search->arena->failed)
        search_tighten(search, frontier_bound(&tree->frontier));
}

void tree_grow(struct tree *tree, int64_t work)
{
    struct search *search = tree->search;
    for (const int64_t start = search->work;
         search->work - start < work && !search_is_over(search);)
        run_round(tree, work - (search->work - start));
}

int64_t tree_bound(const struct tree *tree)
{
    return MAX(frontier_bound(&tree->frontier), tree->search->best.value);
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
                              .frontier.allowance = TREE_ALLOWANCE,
                              .team.spawns_tasks = engine->spawns_tasks};
        *root = (struct node){.bound = bound};
        if (frontier_add(&tree->frontier, root))
            return tree;
    } else {
        free(root);
    }
    free(tree);
    search->arena->failed = true;
    return NULL;
}

void tree_free(struct tree *tree)
{
    if (!tree)
        return;
    for (int32_t task = 0; task < LAST_WIDTH && tree->slots[task]; task++) {
        struct slot *slot = tree->slots[task];
        nodes_free(&slot->output.stack);
        free(slot->output.notes);
        free(slot->dive.best.sites);
        free(slot);
    }
    frontier_free(&tree->frontier);
    team_free(&tree->team);
    free(tree);
}
