#include "solve/search/round.h"

#include "base/array.h"
#include "solve/problem/problem.h"
#include "solve/search/tree_private.h"

#include <stdlib.h>

struct replica {
    struct arena arena;
    struct problem problem;
    struct options options;
    struct search search;
    const struct engine *engine;
    void *shared;
    int64_t quota;
};

int32_t round_claim(struct round *round, int32_t most, int32_t *first)
{
    if (most == 0 || atomic_load(&round->next) >= round->count)
        return 0;
    *first = atomic_fetch_add(&round->next, most);
    return MAX(0, MIN(most, round->count - *first));
}

void round_write_tree(struct archive *archive, const struct round *round)
{
    struct tree *tree = round->tree;
    struct problem problem = *tree->search->problem;
    struct options options = *tree->search->options;
    problem_archive_whole(archive, &problem);
    ARCHIVE(archive, options);
    ARCHIVE(archive, tree->search->whole);
    ARCHIVE(archive, tree->search->heuristics);
    engine_save(archive, tree);
}

struct replica *replica_read_tree(struct archive *archive, engine_finder *find,
                                  enum kernel_choice kernel, const atomic_int *stop)
{
    struct replica *replica = calloc(1, sizeof *replica);
    if (!replica)
        return NULL;
    struct search *search = &replica->search;
    archive->arena = &replica->arena;
    problem_archive_whole(archive, &replica->problem);
    ARCHIVE(archive, replica->options);
    replica->options.kernel = kernel;
    archive->failed |= !search_start(search, &replica->problem, &replica->options, &replica->arena);
    search->stop = stop;
    ARCHIVE(archive, search->whole);
    ARCHIVE(archive, search->heuristics);
    replica->engine = engine_load(archive, search, find, &replica->shared);
    if (!archive->failed)
        return replica;
    replica_free(replica);
    return NULL;
}

void replica_free(struct replica *replica)
{
    if (replica)
        arena_free(&replica->arena);
    free(replica);
}

/* All of a search that an engine may read during a round, beyond what never changes. */
static void archive_state(struct archive *archive, struct search *search,
                          const struct engine *engine, void *shared, int64_t *quota)
{
    plan_archive(archive, &search->best, search->problem->k);
    ARCHIVE(archive, search->bound);
    ARCHIVE(archive, search->work);
    ARCHIVE(archive, search->work_limit);
    ARCHIVE(archive, *quota);
    if (engine->archive_learned)
        engine->archive_learned(archive, search, shared);
}

void round_write_state(struct archive *archive, const struct round *round)
{
    int64_t quota = round->quota;
    archive_state(archive, round->tree->search, round->engine, round->tree->shared, &quota);
}

void replica_read_state(struct archive *archive, struct replica *replica)
{
    archive_state(archive, &replica->search, replica->engine, replica->shared, &replica->quota);
}

struct dive_slot *replica_new_dive(const struct replica *replica)
{
    struct dive_slot *slot = dive_slot_new(&replica->search, replica->engine, replica->shared);
    if (slot)
        dive_prepare(slot, replica->quota);
    return slot;
}
