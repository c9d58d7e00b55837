#include "solve/problem/schedule_archive.h"

#include "solve/problem/problem_archive.h"

static void archive_intervals(struct archive *archive, struct schedule_problem *schedule)
{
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

void schedule_archive(struct archive *archive, struct schedule_problem *schedule)
{
    ARCHIVE(archive, schedule->intervals);
    ARCHIVE(archive, schedule->sites);
    ARCHIVE(archive, schedule->largest_k);
    ARCHIVE(archive, schedule->patterns);
    ARCHIVE(archive, schedule->cyclic);
    ARCHIVE(archive, schedule->has_start);
    ARCHIVE(archive, schedule->start_may_stay);
    ARCHIVE(archive, schedule->crisp);
    ARCHIVE(archive, schedule->start_count);
    ARCHIVE(archive, schedule->most_switches);
    ARCHIVE(archive, schedule->move_cost);
    ARCHIVE(archive, schedule->counted_moves);
    ARCHIVE(archive, schedule->links);
    ARCHIVE_ARRAY(archive, schedule->transition, schedule->intervals);
    ARCHIVE_ARRAY(archive, schedule->offset, (size_t)schedule->intervals + 1);
    ARCHIVE_ARRAY(archive, schedule->origin, schedule->sites);
    ARCHIVE_ARRAY(archive, schedule->start, schedule->start_count);
    problem_archive(archive, &schedule->outline);
    archive_intervals(archive, schedule);
}
