/* A tree has dropped the nodes that cannot beat the best plan. So it proves something only about
 * its own problem, and only together with that plan. A checkpoint is taken whole or not at all. */
#include "solve/race/race_state.h"

#include "base/hash.h"
#include "solve/problem/problem.h"
#include "solve/search/checkpoints.h"

#include <math.h>
#include <string.h>

/* Payloads are an engine's own affair, so only a build from the same sources of the solver reads
 * them. A number that had to be raised by hand could be forgotten. */
static uint64_t fingerprint_of(const struct race *race)
{
    const struct search *search = race->search;
    const int64_t terms[] = {
        search->whole, search->cutoff,        search->options->engine, search->options->without,
        race->count,   sizeof(struct runner), sizeof(struct node)};
    uint64_t hash = hash_bytes(problem_fingerprint(search->problem), terms, sizeof terms);
    hash = hash_array(hash, race->field->entry_work, race->count, sizeof(double));
    return hash_bytes(hash, SOURCE_HASH, strlen(SOURCE_HASH));
}

static void archive_pace(struct archive *archive, struct runner *runner)
{
    ARCHIVE_WITHIN(archive, runner->entry_work, 0, INFINITY);
    archive_flag(archive, &runner->is_probed);
    archive_flag(archive, &runner->has_plans);
    archive_flag(archive, &runner->is_entering);
    ARCHIVE_COUNT(archive, runner->work);
    ARCHIVE(archive, runner->bound);
    ARCHIVE_COUNT(archive, runner->step_start);
    ARCHIVE_COUNT(archive, runner->step_end);
    ARCHIVE_COUNT(archive, runner->entry_start);
    ARCHIVE_WITHIN(archive, runner->fall, -0x1p64, 0x1p64);
    ARCHIVE_WITHIN(archive, runner->doublings, 0, 0x1p64);
    ARCHIVE_WITHIN(archive, runner->forecast, 0, INFINITY);
    ARCHIVE(archive, runner->forecast_value);
}

static bool runner_is_sound(const struct runner *runner, const struct search *found)
{
    const struct entrant *entrant = runner->entrant;
    if (!runner->tree)
        return runner->is_probed || entrant->probe;
    const struct tree_view view = tree_view(runner->tree);
    return runner->is_probed && runner->doublings > 0 && runner->bound >= found->bound &&
           runner->bound <= found->problem->total && runner->entry_start <= found->work &&
           runner->step_start <= view.work &&
           (runner->step_end == 0 || runner->step_start < runner->step_end);
}

/* One that has withdrawn enters again: there may be more memory now. */
static void archive_runner(struct archive *archive, struct search *search,
                           const struct search *found, struct runner *runner)
{
    bool has_tree = runner->tree;
    archive_flag(archive, &has_tree);
    archive_pace(archive, runner);
    if (archive->loading && !archive->failed) {
        runner->tree = has_tree ? tree_load(archive, search, runner->entrant->engine) : NULL;
        runner->step_end = has_tree ? runner->step_end : 0;
        runner->is_entering &= has_tree;
        archive_require(archive, runner_is_sound(runner, found));
    } else if (has_tree && !archive->loading) {
        tree_save(archive, runner->tree);
    }
}

/* `found` is the search itself when saving, and a copy when loading. */
static void archive_race(struct archive *archive, struct race *race, struct search *found)
{
    plan_archive(archive, &found->best, found->problem->k);
    ARCHIVE_WITHIN(archive, found->bound, found->best.value, found->problem->total);
    if (archive->loading && !archive->failed)
        archive_require(archive, plan_is_sound(race->search, &found->best));
    ARCHIVE_COUNT(archive, found->work);
    ARCHIVE_COUNT(archive, found->nodes);
    ARCHIVE(archive, found->seed);
    ARCHIVE_COUNT(archive, race->work);
    planner_archive(archive, &race->planner);
    archive_require(archive, race->planner.work <= found->work);
    for (int32_t r = 0; r < race->count; r++)
        archive_runner(archive, race->search, found, &race->runners[r]);
}

static bool write_race(void *state, FILE *file)
{
    struct race *race = state;
    struct archive archive = {.file = file};
    uint64_t fingerprint = fingerprint_of(race);
    ARCHIVE(&archive, fingerprint);
    archive_race(&archive, race, race->search);
    return !archive.failed;
}

static void adopt(struct search *search, const struct search *found)
{
    plan_offer(&search->best, found->best.sites, found->best.count, found->best.value);
    search_tighten(search, found->bound);
    search->work += search->checkpoints->restored_work = found->work;
    search->nodes += search->checkpoints->restored_nodes = found->nodes;
    search->seed = found->seed;
}

/* Failing for want of memory leaves the search as it was. */
static void read_race(struct race *race, FILE *file)
{
    struct search *search = race->search, found = *search;
    const off_t start = ftello(file);
    struct archive archive = {.file = file, .loading = true, .arena = search->arena};
    archive.size = fseeko(file, 0, SEEK_END) == 0 ? (size_t)ftello(file) : 0;
    archive.failed = fseeko(file, start, SEEK_SET) != 0;
    const struct arena_mark mark = search->arena->top;
    struct race loaded = *race;
    uint64_t fingerprint = 0;
    ARCHIVE(&archive, fingerprint);
    found.best.sites = TAKE(search->arena, int32_t, search->problem->k);
    archive.failed |= fingerprint != fingerprint_of(race) || search->arena->failed;
    archive_race(&archive, &loaded, &found);
    if (!archive.failed && !search->arena->failed) {
        *race = loaded;
        adopt(search, &found);
        return;
    }
    search->checkpoints->refused = !search->arena->failed;
    for (int32_t r = 0; r < race->count; r++)
        tree_free(loaded.runners[r].tree);
    planner_free(&loaded.planner);
    arena_rewind(search->arena, mark);
    search->arena->failed = false;
}

void race_restore(struct race *race)
{
    const struct checkpoints *checkpoints = race->search->checkpoints;
    struct held_search *held = checkpoints->held;
    FILE *file = held && held->data  ? fmemopen(held->data, held->size, "r")
                 : checkpoints->open ? checkpoints->open(checkpoints->user)
                                     : NULL;
    if (!file)
        return;
    read_race(race, file);
    fclose(file);
    if (held)
        held_search_release(held);
}

void race_save(struct race *race)
{
    const struct checkpoints *checkpoints = race->search->checkpoints;
    if (race->search->halted ? checkpoints->save && checkpoints->is_due(checkpoints->user, true)
                             : search_is_due_saving(race->search))
        checkpoints->save(checkpoints->user, write_race, race);
}

void race_suspend(struct race *race)
{
    race_save(race);
    struct held_search *held = race->search->checkpoints->held;
    size_t bytes = 0;
    for (int32_t r = 0; r < race->count; r++)
        bytes += race->runners[r].tree ? tree_view(race->runners[r].tree).bytes : 0;
    if (!held || bytes >= held->most_bytes)
        return;
    held_search_release(held);
    held->work = race->search->work;
    FILE *file = open_memstream(&held->data, &held->size);
    const bool written = file && write_race(race, file);
    if (file && (fclose(file) != 0 || !written || held->size > held->most_bytes))
        held_search_release(held);
}
