#include "solve/search/dive.h"

#include "base/array.h"

#include <stdlib.h>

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
                       output->note_bytes + output->note_size)) {
        dive->arena->failed = true;
        return NULL;
    }
    output->note_bytes += output->note_size;
    return output->notes + output->note_bytes - output->note_size;
}

struct dive_slot *dive_slot_new(const struct search *search, const struct engine *engine,
                                const void *shared)
{
    struct dive_slot *slot = aligned_alloc(_Alignof(struct dive_slot), sizeof *slot);
    int32_t *sites = array_new(search->problem->k, sizeof *sites);
    if (!slot || !sites) {
        free(slot);
        free(sites);
        return NULL;
    }
    *slot = (struct dive_slot){.dive = {.search = search, .best.sites = sites},
                               .output.note_size = engine->note_size,
                               .engine = engine,
                               .shared = shared};
    return slot;
}

void dive_slot_free(struct dive_slot *slot)
{
    if (!slot)
        return;
    nodes_free(&slot->output.stack);
    free(slot->output.notes);
    free(slot->dive.best.sites);
    free(slot);
}

void dive_prepare(struct dive_slot *slot, int64_t quota)
{
    const struct search *search = slot->dive.search;
    slot->dive = (struct dive){
        .search = search,
        .best = {.value = INT64_MIN, .sites = slot->dive.best.sites},
        .work_quota = quota,
        .output = &slot->output,
    };
    slot->done = false;
    plan_offer(&slot->dive.best, search->best.sites, search->best.count, search->best.value);
}

static void explore_top_node(struct dive_slot *slot)
{
    struct dive *dive = &slot->dive;
    struct nodes *stack = &slot->output.stack;
    struct node *node = stack->items[--stack->count];
    if (node->bound >= dive_target(dive)) {
        const struct arena_mark mark = dive->arena->top;
        slot->output.parent = node;
        slot->engine->explore(slot->shared, dive, node);
        arena_rewind(dive->arena, mark);
    }
    free(node);
}

void dive_run(struct dive_slot *slot, struct arena *arena)
{
    struct dive *dive = &slot->dive;
    dive->arena = arena;
    while (slot->output.stack.count > 0 && dive->work < dive->work_quota && !arena->failed &&
           !search_must_halt(dive->search))
        explore_top_node(slot);
    slot->done = true;
}

void dive_archive(struct archive *archive, struct dive_slot *slot)
{
    struct dive *dive = &slot->dive;
    struct dive_output *output = &slot->output;
    bool improved = dive->best.value > dive->search->best.value;
    archive_flag(archive, &improved);
    if (improved)
        plan_archive(archive, &dive->best, dive->search->problem->k);
    ARCHIVE_COUNT(archive, dive->work);
    ARCHIVE_COUNT(archive, dive->nodes);
    ARCHIVE(archive, output->note_bytes);
    archive_require(archive, output->note_size ? output->note_bytes % output->note_size == 0
                                               : output->note_bytes == 0);
    archive->failed = !archive_may_hold(archive, output->note_bytes, 1) ||
                      !ARRAY_RESERVE(output->notes, output->note_capacity, output->note_bytes);
    archive_bytes(archive, output->notes, output->note_bytes);
    nodes_archive(archive, &output->stack);
}
