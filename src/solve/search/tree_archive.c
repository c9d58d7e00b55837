/* A whole tree, for a checkpoint. */
#include "solve/search/tree_private.h"

#include <string.h>

enum { NAME_BYTES = 32 };

void engine_save(struct archive *archive, const struct tree *tree)
{
    char name[NAME_BYTES] = "";
    strncpy(name, tree->engine->name, sizeof name - 1);
    ARCHIVE(archive, name);
    if (tree->engine->archive)
        tree->engine->archive(archive, tree->search, tree->shared);
}

const struct engine *engine_load(struct archive *archive, const struct search *search,
                                 engine_finder *find, void **shared)
{
    char name[NAME_BYTES] = "";
    ARCHIVE(archive, name);
    const struct engine *engine = archive->failed ? NULL : find(name);
    if (engine && engine->archive) {
        *shared = arena_take_zeros(archive->arena, 1, engine->shared_size);
        archive->failed = !*shared;
        if (*shared)
            engine->archive(archive, search, *shared);
    }
    archive->failed |= !engine;
    return archive->failed ? NULL : engine;
}

/* A round that was paused is not taken up again: its dives are merged as they stand. */
static void archive_round(struct archive *archive, struct tree *tree)
{
    int32_t count = tree->round.count;
    ARCHIVE(archive, count);
    for (int32_t task = 0; task < count && !archive->failed; task++) {
        struct dive_slot *slot = archive->loading ? tree_add_dive(tree) : tree->round.slots[task];
        archive->failed = !slot;
        if (slot)
            dive_archive(archive, slot);
    }
    if (archive->loading && !archive->failed)
        tree_merge_dives(tree);
}

static void archive_progress(struct archive *archive, struct tree *tree)
{
    ARCHIVE(archive, tree->dive_work);
    ARCHIVE(archive, tree->has_root);
    ARCHIVE(archive, tree->rounds);
    ARCHIVE(archive, tree->work);
    if (tree->engine->archive_learned)
        tree->engine->archive_learned(archive, tree->search, tree->shared);
    frontier_archive(archive, &tree->frontier);
    archive_round(archive, tree);
}

void tree_save(struct archive *archive, struct tree *tree)
{
    engine_save(archive, tree);
    archive_progress(archive, tree);
}

struct tree *tree_load(struct archive *archive, struct search *search, engine_finder *find)
{
    void *shared = NULL;
    const struct engine *engine = engine_load(archive, search, find, &shared);
    struct tree *tree = engine ? tree_new(search, engine, shared, 0, 0) : NULL;
    archive->failed = !tree;
    if (tree)
        archive_progress(archive, tree);
    if (!archive->failed)
        return tree;
    tree_free(tree);
    return NULL;
}
