/* A whole tree, for a checkpoint. */
#include "solve/search/tree_private.h"

#include <string.h>

enum { NAME_BYTES = 32 };

/* Engines multiply a quota, to count in finer units. */
static const int64_t MOST_DIVE_QUOTA = (int64_t)1 << 44;

void engine_save(struct archive *archive, const struct tree *tree)
{
    char name[NAME_BYTES] = "";
    strncpy(name, tree->engine->name, sizeof name - 1);
    ARCHIVE(archive, name);
    if (tree->engine->archive)
        tree->engine->archive(archive, tree->search, tree->shared);
}

static void *load_shared(struct archive *archive, const struct search *search,
                         const struct engine *engine)
{
    if (archive->failed || !engine->archive)
        return NULL;
    void *shared = arena_take_zeros(archive->arena, 1, engine->shared_size);
    archive->failed = !shared;
    if (shared)
        engine->archive(archive, search, shared);
    if (shared && archive->failed && engine->release)
        engine->release(shared);
    return shared;
}

const struct engine *engine_load(struct archive *archive, const struct search *search,
                                 engine_finder *find, void **shared)
{
    char name[NAME_BYTES] = "";
    ARCHIVE(archive, name);
    const struct engine *engine = archive->failed ? NULL : find(name);
    archive->failed |= !engine;
    *shared = engine ? load_shared(archive, search, engine) : NULL;
    return archive->failed ? NULL : engine;
}

static bool nodes_are_sound(const struct tree *tree, const struct nodes *nodes)
{
    const int64_t total = tree->search->problem->total;
    for (size_t n = 0; n < nodes->count; n++) {
        const struct node *node = nodes->items[n];
        if (node->bound < -total - 1 || node->bound > total || node->depth < 0 ||
            node->depth > INT32_MAX / 2 ||
            (node->size > 0 && !tree->engine->node_is_sound(tree->search, tree->shared, node)))
            return false;
    }
    return true;
}

bool dive_is_sound(const struct tree *tree, const struct dive_slot *slot)
{
    const struct dive_output *output = &slot->output;
    for (size_t at = 0; at < output->note_bytes; at += output->note_size)
        if (!tree->engine->note_is_sound(tree->search, output->notes + at))
            return false;
    return plan_is_sound(tree->search, &slot->dive.best) && nodes_are_sound(tree, &output->stack);
}

/* A round that was paused is not taken up again: its dives are merged as they stand. */
static void archive_round(struct archive *archive, struct tree *tree)
{
    int32_t count = tree->round.count;
    ARCHIVE_WITHIN(archive, count, 0, tree->has_root ? INT32_MAX : 0);
    for (int32_t task = 0; task < count && !archive->failed; task++) {
        struct dive_slot *slot = archive->loading ? tree_add_dive(tree) : tree->round.slots[task];
        archive->failed = !slot;
        if (slot)
            dive_archive(archive, slot);
        if (archive->loading && !archive->failed)
            archive_require(archive, dive_is_sound(tree, slot));
        if (archive->loading && !archive->failed)
            tree_merge_dives(tree);
        archive_require(archive,
                        tree->work <= MOST_ARCHIVED && tree->search->nodes <= MOST_ARCHIVED);
    }
}

static void archive_progress(struct archive *archive, struct tree *tree)
{
    struct frontier *frontier = &tree->frontier;
    ARCHIVE_WITHIN(archive, tree->dive_work, 0, MOST_DIVE_QUOTA);
    archive_flag(archive, &tree->has_root);
    archive_require(archive, !tree->has_root || tree->engine->explore);
    ARCHIVE_COUNT(archive, tree->rounds);
    ARCHIVE_COUNT(archive, tree->work);
    if (tree->engine->archive_learned)
        tree->engine->archive_learned(archive, tree->search, tree->shared);
    frontier_archive(archive, frontier);
    archive_require(archive, tree->has_root ||
                                 ((tree->engine->solve_root || tree->engine->step) &&
                                  frontier->heap.count == 1 && frontier->heap.items[0]->size == 0 &&
                                  frontier->overflow.count == 0));
    if (archive->loading && !archive->failed)
        archive_require(archive, nodes_are_sound(tree, &frontier->heap) &&
                                     nodes_are_sound(tree, &frontier->overflow));
    archive_round(archive, tree);
}

void tree_save(struct archive *archive, struct tree *tree)
{
    if (tree->engine->archive)
        tree->engine->archive(archive, tree->search, tree->shared);
    archive_progress(archive, tree);
}

struct tree *tree_load(struct archive *archive, struct search *search, const struct engine *engine)
{
    void *shared = load_shared(archive, search, engine);
    struct tree *tree = archive->failed ? NULL : tree_new(search, engine, shared, 0, 0);
    archive->failed = !tree;
    if (tree)
        archive_progress(archive, tree);
    if (!archive->failed)
        return tree;
    tree_free(tree);
    return NULL;
}
