#include "solve/problem/problem_archive.h"

#include "base/hash.h"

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

uint64_t problem_fingerprint(const struct problem *problem)
{
    const size_t points = problem->points;
    const int64_t sizes[] = {problem->sites, problem->points, problem->k, problem->secured};
    uint64_t hash = hash_bytes(0, sizes, sizeof sizes);
    hash = hash_bytes(hash, problem->weight, points * sizeof *problem->weight);
    hash = hash_bytes(hash, problem->need, points * sizeof *problem->need);
    hash = hash_bytes(hash, problem->of_point.start, (points + 1) * sizeof(int32_t));
    return hash_bytes(hash, problem->of_point.links, problem_links(problem) * sizeof(struct link));
}
