#include "solve/problem/problem.h"

#include "base/hash.h"
#include "solve/problem/schedule.h"

static void archive_lists(struct archive *archive, struct lists *lists, int32_t count)
{
    ARCHIVE_ARRAY(archive, lists->start, (size_t)count + 1);
    for (int32_t v = 0; v < count && !archive->failed; v++)
        archive_require(archive, lists->start[v] <= lists->start[v + 1]);
    if (!archive->failed && archive_require(archive, lists->start[0] == 0))
        ARCHIVE_ARRAY(archive, lists->links, lists->start[count]);
}

void problem_archive(struct archive *archive, struct problem *problem)
{
    ARCHIVE_WITHIN(archive, problem->sites, 0, INT32_MAX);
    ARCHIVE_WITHIN(archive, problem->points, 0, INT32_MAX);
    ARCHIVE(archive, problem->k);
    ARCHIVE(archive, problem->secured);
    ARCHIVE(archive, problem->total);
    ARCHIVE(archive, problem->fractional);
    ARCHIVE_ARRAY(archive, problem->weight, problem->points);
    ARCHIVE_ARRAY(archive, problem->need, problem->points);
    ARCHIVE_ARRAY(archive, problem->origin, problem->sites);
    archive_lists(archive, &problem->of_point, problem->points);
    archive_lists(archive, &problem->of_site, problem->sites);
}

/* Only a rank of the same program reads it, so it is trusted. */
static void archive_schedule(struct archive *archive, struct schedule_problem *schedule)
{
    ARCHIVE(archive, *schedule);
    ARCHIVE_ARRAY(archive, schedule->transition, schedule->intervals);
    ARCHIVE_ARRAY(archive, schedule->offset, (size_t)schedule->intervals + 1);
    ARCHIVE_ARRAY(archive, schedule->origin, schedule->sites);
    ARCHIVE_ARRAY(archive, schedule->start, schedule->start_count);
    if (archive->loading && !archive->failed) {
        schedule->interval = TAKE_ZEROS(archive->arena, struct problem, schedule->intervals);
        schedule->pattern = TAKE(archive->arena, int32_t *, schedule->intervals);
        archive->failed = archive->arena->failed;
    }
    for (int32_t s = 0; s < schedule->intervals && !archive->failed; s++) {
        problem_archive(archive, &schedule->interval[s]);
        ARCHIVE_ARRAY(archive, schedule->pattern[s], schedule->interval[s].points);
    }
}

void problem_archive_whole(struct archive *archive, struct problem *problem)
{
    bool is_outline = problem->schedule;
    problem_archive(archive, problem);
    archive_flag(archive, &is_outline);
    if (!is_outline)
        return;
    struct schedule_problem saved, *schedule = &saved;
    if (archive->loading)
        archive->failed |= !(schedule = TAKE_ZEROS(archive->arena, struct schedule_problem, 1));
    else
        saved = *problem->schedule;
    if (archive->failed)
        return;
    archive_schedule(archive, schedule);
    if (archive->loading) {
        problem->schedule = schedule;
        schedule->outline = *problem;
    }
}

static uint64_t schedule_fingerprint(const struct schedule_problem *schedule)
{
    const int64_t rules[] = {schedule->cyclic, schedule->has_start, schedule->start_may_stay,
                             schedule->most_switches};
    uint64_t hash = hash_bytes(0, rules, sizeof rules);
    hash = hash_array(hash, schedule->start, schedule->start_count, sizeof *schedule->start);
    for (int32_t s = 0; s < schedule->intervals; s++) {
        hash = hash_step(hash, problem_fingerprint(&schedule->interval[s]));
        hash = hash_step(hash_step(hash, schedule->transition[s].most_moves),
                         schedule->transition[s].cost);
    }
    return hash_mix(hash);
}

uint64_t problem_fingerprint(const struct problem *problem)
{
    if (problem->schedule)
        return schedule_fingerprint(problem->schedule);
    const size_t points = problem->points;
    const int64_t sizes[] = {problem->sites, problem->points, problem->k, problem->secured};
    uint64_t hash = hash_bytes(0, sizes, sizeof sizes);
    hash = hash_bytes(hash, problem->weight, points * sizeof *problem->weight);
    hash = hash_bytes(hash, problem->need, points * sizeof *problem->need);
    hash = hash_bytes(hash, problem->of_point.start, (points + 1) * sizeof(int32_t));
    return hash_bytes(hash, problem->of_point.links, problem_links(problem) * sizeof(struct link));
}
