#include "solve/problem/schedule.h"

#include "base/array.h"
#include "base/hash.h"
#include "base/hash_table.h"
#include "model/coverage.h"

#include <string.h>

/* Where a pattern was first seen, and last. */
struct sighting {
    const struct link *links;
    int32_t count, need;
    int32_t interval, point;
};

struct pattern_table {
    struct sighting *sightings; /* per pattern */
    struct hash_table index;
};

static bool matches(const struct sighting *seen, const struct sighting *point)
{
    return seen->need == point->need && seen->count == point->count &&
           memcmp(seen->links, point->links, point->count * sizeof *point->links) == 0;
}

/* The point's pattern, which is the next free number if it is new. Intervals mostly have their
 * patterns in the same order, so the one after the last is tried before the table. */
static int32_t find_pattern(const struct pattern_table *table, const struct sighting *point,
                            int32_t last, int32_t patterns, struct probe *probe)
{
    if (last + 1 < patterns && matches(&table->sightings[last + 1], point))
        return last + 1;
    *probe = probe_start(
        table->index, hash_bytes(point->need, point->links, point->count * sizeof *point->links));
    while (probe_next(probe))
        if (matches(&table->sightings[probe->index], point))
            return probe->index;
    return patterns;
}

/* Undoes the renumbering of problem_finish. */
static bool restore_all_sites(struct arena *arena, const struct schedule_problem *schedule,
                              struct problem *problem, int32_t k)
{
    const int32_t sites = schedule->sites;
    int32_t *start = TAKE(arena, int32_t, (size_t)sites + 1);
    if (!start)
        return false;
    for (int32_t e = 0; e < problem_links(problem); e++)
        problem->of_point.links[e].other = problem->origin[problem->of_point.links[e].other];
    for (int32_t i = 0, used = 0; i <= sites; i++) {
        start[i] = problem->of_site.start[used];
        used += used < problem->sites && problem->origin[used] == i;
    }
    problem->of_site.start = start;
    problem->origin = schedule->origin;
    problem->sites = sites;
    problem->k = k;
    return true;
}

/* `number` gives each of the caller's sites its number in the schedule, or -1. */
static bool copy_interval(struct arena *arena, const struct schedule_terms *terms,
                          const int32_t *number, const struct pattern_table *table, int32_t s,
                          struct schedule_problem *schedule)
{
    const struct problem *given = &terms->problems[s];
    struct problem *copy = &schedule->interval[s];
    schedule->pattern[s] = TAKE(arena, int32_t, given->points);
    if (!problem_reserve(arena, copy, schedule->sites, terms->k[s], given->points,
                         problem_links(given)))
        return false;
    copy->secured = given->secured;
    for (int32_t j = 0, pattern = -1; j < given->points; j++) {
        struct link *links = problem_next_links(copy);
        int32_t count = 0;
        FOR_LINKS (link, &given->of_point, j) {
            links[count] = (struct link){number[given->origin[link->other]], link->degree};
            count += links[count].other >= 0;
        }
        const struct sighting point = {links, count, given->need[j], s, copy->points};
        struct probe probe = {0};
        pattern = find_pattern(table, &point, pattern, schedule->patterns, &probe);
        if (pattern < schedule->patterns && table->sightings[pattern].interval == s) {
            copy->weight[table->sightings[pattern].point] += given->weight[j];
        } else if (problem_add_point(copy, count, given->need[j], given->weight[j])) {
            if (pattern == schedule->patterns)
                probe_put(&probe, schedule->patterns++);
            table->sightings[pattern] = point;
            schedule->pattern[s][point.point] = pattern;
        }
    }
    return problem_finish(arena, copy) && restore_all_sites(arena, schedule, copy, terms->k[s]);
}

static bool copy_intervals(struct arena *arena, const struct schedule_terms *terms,
                           const bool *kept, struct schedule_problem *schedule)
{
    size_t points = 0;
    for (int32_t s = 0; s < terms->intervals; s++)
        points += terms->problems[s].points;
    struct pattern_table table = {.index.size = hash_table_size(points)};
    struct arena scratch = {0};
    table.index.slots = TAKE_ZEROS(&scratch, uint32_t, table.index.size);
    table.sightings = TAKE(&scratch, struct sighting, points);
    int32_t *number = TAKE(&scratch, int32_t, terms->sites);
    *schedule = (struct schedule_problem){
        .intervals = terms->intervals,
        .interval = TAKE(arena, struct problem, terms->intervals),
        .pattern = TAKE(arena, int32_t *, terms->intervals),
        .origin = TAKE(arena, int32_t, terms->sites),
    };
    arena->failed |= scratch.failed;
    for (int32_t i = 0; i < terms->sites && !arena->failed; i++) {
        number[i] = kept[i] ? schedule->sites : -1;
        if (kept[i])
            schedule->origin[schedule->sites++] = i;
    }
    for (int32_t s = 0; s < terms->intervals && !arena->failed; s++)
        copy_interval(arena, terms, number, &table, s, schedule);
    arena_free(&scratch);
    return !arena->failed;
}

static bool merge_intervals(struct arena *arena, const struct schedule_problem *schedule,
                            int32_t first, int32_t length, int32_t k, struct problem *run)
{
    int32_t *point_of = TAKE_ZEROS(arena, int32_t, schedule->patterns), points = 0;
    int64_t links = 0;
    for (int32_t t = 0; t < length && point_of; t++) {
        const int32_t s = (first + t) % schedule->intervals;
        for (int32_t j = 0; j < schedule->interval[s].points; j++)
            if (!point_of[schedule->pattern[s][j]]) {
                point_of[schedule->pattern[s][j]] = ++points;
                links += list_length(&schedule->interval[s].of_point, j);
            }
    }
    arena->failed |= links >= INT32_MAX;
    if (arena->failed || !problem_reserve(arena, run, schedule->sites, k, points, (int32_t)links))
        return false;
    for (int32_t t = 0; t < length; t++) {
        const int32_t s = (first + t) % schedule->intervals;
        const struct problem *interval = &schedule->interval[s];
        run->secured += interval->secured;
        for (int32_t j = 0; j < interval->points; j++) {
            const int32_t point = point_of[schedule->pattern[s][j]] - 1;
            const int32_t count = list_length(&interval->of_point, j);
            if (point == run->points) {
                memcpy(problem_next_links(run), list_begin(&interval->of_point, j),
                       count * sizeof(struct link));
                problem_add_point(run, count, interval->need[j], 0);
            }
            run->weight[point] += interval->weight[j];
        }
    }
    return problem_finish(arena, run);
}

bool schedule_run_problem(struct arena *arena, const struct schedule_problem *schedule,
                          int32_t first, int32_t length, struct problem *run)
{
    return merge_intervals(arena, schedule, first, length, schedule->interval[first].k, run);
}

bool schedule_merged_problem(struct arena *arena, const struct schedule_problem *schedule,
                             struct problem *merged)
{
    return merge_intervals(arena, schedule, 0, schedule->intervals, schedule->sites, merged);
}

static void join_intervals(const struct schedule_terms *terms, struct schedule_problem *schedule)
{
    for (int32_t i = 0; terms->start && i < schedule->sites; i++)
        if (terms->start[schedule->origin[i]])
            schedule->start[schedule->start_count++] = i;
    schedule->offset[0] = 0;
    schedule->crisp = true;
    for (int32_t s = 0; s < schedule->intervals; s++) {
        const struct problem *interval = &schedule->interval[s];
        const int32_t before = interval_before(schedule, s);
        const int32_t units =
            MIN(interval->k, before < 0 ? schedule->start_count : terms->k[before]);
        const int32_t most = MIN(units, before < 0 ? terms->most_first_moves : terms->most_moves);
        schedule->transition[s] =
            (struct transition){units, interval->k - units, most, most > 0 ? terms->move_cost : 0};
        schedule->offset[s + 1] = schedule->outline.k += interval->k;
        schedule->outline.total += interval->total;
        schedule->largest_k = MAX(schedule->largest_k, interval->k);
        schedule->links += problem_links(interval);
        schedule->crisp &= interval->fractional == 0;
    }
    schedule->outline.sites = schedule->sites;
    schedule->outline.origin = schedule->origin;
}

bool schedule_problem_new(struct arena *arena, const struct schedule_terms *terms, const bool *kept,
                          struct schedule_problem *schedule)
{
    if (!copy_intervals(arena, terms, kept, schedule))
        return false;
    schedule->cyclic = terms->cyclic && terms->intervals > 1;
    schedule->has_start = terms->start;
    schedule->start_may_stay = terms->start_may_stay;
    schedule->most_switches = terms->most_switches;
    schedule->move_cost = terms->move_cost;
    schedule->counted_moves = ((int64_t)1 << 58) / MAX(terms->move_cost, 1);
    schedule->outline.schedule = schedule;
    schedule->start = TAKE(arena, int32_t, schedule->sites);
    schedule->transition = TAKE(arena, struct transition, terms->intervals);
    schedule->offset = TAKE(arena, int32_t, (size_t)terms->intervals + 1);
    schedule->outline.of_point.start = schedule->outline.of_site.start =
        TAKE_ZEROS(arena, int32_t, (size_t)schedule->sites + 1);
    if (!arena->failed)
        join_intervals(terms, schedule);
    return !arena->failed;
}

bool schedule_bonus_problem(struct arena *arena, const struct problem *interval, int64_t factor,
                            const int64_t *bonus, struct problem *priced)
{
    if (!problem_reserve(arena, priced, interval->sites, interval->k,
                         interval->points + interval->sites,
                         problem_links(interval) + interval->sites))
        return false;
    priced->secured = factor * interval->secured;
    for (int32_t j = 0; j < interval->points; j++) {
        const int32_t count = list_length(&interval->of_point, j);
        memcpy(problem_next_links(priced), list_begin(&interval->of_point, j),
               count * sizeof(struct link));
        problem_add_point(priced, count, interval->need[j], factor * interval->weight[j]);
    }
    for (int32_t i = 0; i < interval->sites; i++)
        if (bonus[i] > 0) {
            *problem_next_links(priced) = (struct link){i, COVER_THRESHOLD};
            problem_add_point(priced, 1, COVER_THRESHOLD, bonus[i]);
        }
    return problem_finish(arena, priced);
}

bool limits_or_prices_moves(const struct schedule_problem *schedule)
{
    for (int32_t s = 0; s < schedule->intervals; s++)
        if (schedule->transition[s].cost > 0 || limits_moves(&schedule->transition[s]))
            return true;
    return false;
}

bool nothing_moves(const struct schedule_problem *schedule)
{
    for (int32_t s = 0; s < schedule->intervals; s++)
        if (schedule->transition[s].most_moves > 0)
            return false;
    return has_one_k(schedule) && !schedule->has_start;
}
