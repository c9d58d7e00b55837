/* A whole tree, for a checkpoint. */
#include "solve/search/tree_private.h"

#include <string.h>

void engine_archive(struct archive *archive, const struct search *search, engine_finder *find,
                    const struct engine **engine, void **shared)
{
    char name[32] = "";
    if (!archive->loading)
        strncpy(name, (*engine)->name, sizeof name - 1);
    ARCHIVE(archive, name);
    if (archive->loading && !archive->failed)
        archive->failed = !(*engine = find(name));
    if (archive->failed || !(*engine)->archive)
        return;
    if (archive->loading)
        archive->failed = !(*shared = arena_take_zeros(archive->arena, 1, (*engine)->shared_size));
    if (!archive->failed)
        (*engine)->archive(archive, search, *shared);
}

static void archive_progress(struct archive *archive, struct tree *tree)
{
    ARCHIVE(archive, tree->dive_work);
    ARCHIVE(archive, tree->rounds);
    ARCHIVE(archive, tree->work);
    if (tree->engine->archive_learned)
        tree->engine->archive_learned(archive, tree->search, tree->shared);
    frontier_archive(archive, &tree->frontier);
}

void tree_save(struct archive *archive, struct tree *tree)
{
    engine_archive(archive, tree->search, NULL, &tree->engine, &tree->shared);
    archive_progress(archive, tree);
}

struct tree *tree_load(struct archive *archive, struct search *search, engine_finder *find)
{
    const struct engine *engine = NULL;
    void *shared = NULL;
    engine_archive(archive, search, find, &engine, &shared);
    struct tree *tree = archive->failed ? NULL : tree_new(search, engine, shared, 0, 0);
    archive->failed = !tree;
    if (tree)
        archive_progress(archive, tree);
    if (!archive->failed)
        return tree;
    tree_free(tree);
    return NULL;
}
