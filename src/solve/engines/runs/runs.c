#include "solve/engines/runs/runs.h"

#include "base/array.h"
#include "solve/problem/known_plan.h"
#include "solve/search/layout_search.h"
#include "solve/search/team.h"

#include <stdlib.h>
#include <string.h>

static const int64_t NO_PATH = INT64_MIN / 4;

enum {
    FIRST_RUN_WORK = 20000000, /* a run that is still open when chosen again gets twice as much */
    RUNS_PER_SINGLE_LAYOUT = 20000, /* are tried with the layout of a single interval */
};

enum side { KNOWN, BOUND };

struct run_record {
    int64_t value[2]; /* by side; NO_PATH if k changes within the run */
    int32_t layout;   /* where the known one is in runs.sites */
    int32_t tries;
};

/* A run on a path. */
struct run {
    int32_t first, length;
    bool keeps_start;

    int32_t *layout; /* what solving it gave */
    int64_t bound, work, nodes;
};

struct runs {
    const struct schedule_problem *schedule;
    struct search *search;
    struct team team;
    struct run_record *table; /* by first interval and length */
    int32_t most_runs;
    int32_t *sites; /* all known layouts */
    size_t site_count, site_capacity;
    int64_t *start_value; /* of keeping the start for so many intervals, or NO_PATH */
    int64_t *first_bound; /* per interval: no cycle that switches there is worth more */

    int64_t *best, *values; /* scratch: by runs and intervals; by interval, twice round */
    int32_t *cut, *cover, *plan;
    struct run *path;
    int32_t path_length;
    bool has_layouts, has_singles; /* the first two stages are done */
    struct lookout lookout;        /* once it has halted, the step ends */
};

static struct run_record *run_at(const struct runs *runs, int32_t first, int32_t length)
{
    const size_t intervals = runs->schedule->intervals;
    return &runs->table[first % intervals * intervals + length - 1];
}

static int32_t longest_run(const struct runs *runs, int32_t first)
{
    return runs->schedule->intervals - (runs->schedule->cyclic ? 0 : first);
}

static bool must_halt(struct runs *runs)
{
    const struct search *search = runs->search;
    runs->lookout.halted |=
        search->work - WORK_PER_LOOK >= search->work_limit || search->arena->failed;
    return lookout_halts(&runs->lookout, search, search->work);
}

/* Whether no run in which the known schedule keeps one layout is bounded below what that covers. */
static bool bounds_hold_for_known(const struct runs *runs)
{
    const struct schedule_problem *schedule = runs->schedule;
    for (int32_t first = 0; schedule->outline.known && first < schedule->intervals; first++)
        for (int64_t t = 0, cover = 0; t < longest_run(runs, first); t++) {
            const int32_t s = (int32_t)(first + t) % schedule->intervals;
            if (memcmp(known_layout(schedule, s), known_layout(schedule, first), schedule->sites) !=
                0)
                break;
            if ((cover += known_cover(schedule, s)) > run_at(runs, first, 1)[t].value[BOUND])
                return false;
        }
    return true;
}

/* Values a layout in every interval that has its k, and gives it the runs where it is the best, up
 * to the longest. */
static void learn_layout(struct runs *runs, const int32_t *layout, int32_t k, int32_t longest)
{
    const struct schedule_problem *schedule = runs->schedule;
    const int32_t intervals = schedule->intervals;
    if (!ARRAY_RESERVE(runs->sites, runs->site_capacity, runs->site_count + k + 1)) {
        runs->search->arena->failed = true;
        return;
    }
    for (int32_t s = 0; s < intervals; s++)
        runs->values[s] = runs->values[s + intervals] =
            schedule->interval[s].k == k
                ? problem_value(&schedule->interval[s], layout, k, runs->cover)
                : -1;
    bool used = false;
    for (int32_t first = 0; first < intervals; first++) {
        struct run_record *record = run_at(runs, first, 1);
        int64_t sum = 0;
        for (int32_t t = 0;
             t < MIN(longest, longest_run(runs, first)) && runs->values[first + t] >= 0; t++)
            if ((sum += runs->values[first + t]) > record[t].value[KNOWN]) {
                record[t].value[KNOWN] = sum;
                record[t].layout = (int32_t)runs->site_count;
                used = true;
            }
    }
    memcpy(runs->sites + runs->site_count, layout, k * sizeof *layout);
    runs->site_count += used ? k : 0;
    runs->search->work +=
        (int64_t)intervals * longest + 4 * schedule->links * k / MAX(schedule->sites, 1);
}

static int64_t bound_of(const struct runs *runs, int32_t first, int32_t length)
{
    return length > 0 ? run_at(runs, first, length)->value[BOUND] : 0;
}

/* One layout for a longer run does no better than one for each of its parts. */
static void learn_bound(struct runs *runs, int32_t first, int32_t length, int64_t bound)
{
    const int32_t intervals = runs->schedule->intervals;
    const int32_t most_ahead = runs->schedule->cyclic ? intervals - length : first;
    for (int32_t ahead = 0; ahead <= most_ahead; ahead++) {
        const int32_t from = first - ahead + (ahead > first ? intervals : 0);
        for (int32_t all = ahead + length; all <= longest_run(runs, from); all++) {
            int64_t *longer = &run_at(runs, from, all)->value[BOUND];
            if (*longer == NO_PATH)
                break;
            *longer = MIN(*longer, bound_of(runs, from, ahead) + bound +
                                       bound_of(runs, first + length, all - ahead - length));
        }
    }
    runs->search->work += (int64_t)intervals * intervals;
}

/* The best way to cut the intervals from `origin` on into runs, which it leaves in runs.path.
 * best[n][end] is the most that n runs which each cost a switch, after the start, give. Only an
 * entry that the last run has raised can raise others. */
static int64_t best_path(struct runs *runs, enum side side, int32_t origin)
{
    const int32_t intervals = runs->schedule->intervals;
    const size_t row = (size_t)intervals + 1;
    memcpy(runs->best, runs->start_value, row * sizeof *runs->best);
    for (int32_t n = 1; n <= runs->most_runs; n++) {
        int64_t *best =
            memcpy(runs->best + n * row, runs->best + (n - 1) * row, row * sizeof *best);
        int32_t *cut = runs->cut + n * row;
        for (int32_t end = 0; end <= intervals; end++)
            cut[end] = end;
        if (must_halt(runs))
            return NO_PATH;
        for (int32_t first = 0; first < intervals; first++) {
            if (n > 1 && (cut - row)[first] == first)
                continue;
            const int64_t so_far = runs->best[(n - 1) * row + first];
            runs->search->work += intervals - first;
            const struct run_record *record = run_at(runs, origin + first, 1);
            for (int32_t end = first + 1; so_far >= 0 && end <= intervals; end++, record++)
                if (so_far + record->value[side] > best[end]) {
                    best[end] = so_far + record->value[side];
                    cut[end] = first;
                }
        }
    }
    runs->path_length = 0;
    int32_t end = intervals;
    for (int32_t n = runs->most_runs; n > 0; end = runs->cut[n-- * row + end]) {
        const int32_t first = runs->cut[n * row + end];
        if (first < end)
            runs->path[runs->path_length++] =
                (struct run){.first = origin + first - (origin + first < intervals ? 0 : intervals),
                             .length = end - first};
    }
    if (end > 0)
        runs->path[runs->path_length++] = (struct run){.length = end, .keeps_start = true};
    return runs->best[runs->most_runs * row + intervals];
}

static void offer_known_path(struct runs *runs, int32_t origin)
{
    const struct schedule_problem *schedule = runs->schedule;
    struct search *search = runs->search;
    if (search->arena->failed || best_path(runs, KNOWN, origin) <= search->best.value)
        return;
    for (const struct run *run = runs->path; run < runs->path + runs->path_length; run++)
        for (int32_t t = 0; t < run->length; t++) {
            const int32_t s = (run->first + t) % schedule->intervals;
            memcpy(runs->plan + schedule->offset[s],
                   run->keeps_start ? schedule->start
                                    : runs->sites + run_at(runs, run->first, run->length)->layout,
                   schedule->interval[s].k * sizeof *runs->plan);
        }
    search->work += schedule_offer(schedule, runs->plan, search->arena, &search->best);
}

static void solve_run(void *user, int32_t task, struct arena *arena)
{
    const struct runs *runs = user;
    const struct search *whole = runs->search;
    struct run *run = &runs->path[task];
    const struct run_record *record = run_at(runs, run->first, run->length);
    const int32_t k = runs->schedule->interval[run->first].k;
    const int64_t share = (whole->work_limit - whole->work) / runs->path_length;
    const int64_t work = (int64_t)FIRST_RUN_WORK << MIN(record->tries, 30);
    struct problem problem;
    run->bound = record->value[BOUND];
    memcpy(run->layout, runs->sites + record->layout, k * sizeof *run->layout);
    if (search_must_halt(whole) ||
        !schedule_run_problem(arena, runs->schedule, run->first, run->length, &problem))
        return;
    struct layout_search found = {&problem, k, run->layout, run->bound,
                                  .has_all_threads = runs->path_length == 1};
    layout_search_run(&found, whole, MIN(work, share), arena);
    run->bound = found.bound;
    run->work = found.work + STATING_WORK * (int64_t)problem_links(&problem);
    run->nodes = found.nodes;
}

/* Solves those runs of the path that are still open, and leaves only them. */
static void solve_runs(struct runs *runs)
{
    int32_t open = 0;
    for (int32_t n = 0; n < runs->path_length; n++) {
        struct run run = runs->path[n];
        const struct run_record *record = run_at(runs, run.first, run.length);
        run.layout = runs->plan + runs->schedule->offset[run.first];
        if (!run.keeps_start &&
            record->value[BOUND] >= search_target(runs->search, record->value[KNOWN]))
            runs->path[open++] = run;
    }
    runs->path_length = open;
    team_run(&runs->team, runs->search, open, solve_run, runs);
    for (const struct run *run = runs->path; run < runs->path + open; run++) {
        run_at(runs, run->first, run->length)->tries += !search_must_halt(runs->search);
        runs->search->work += run->work;
        runs->search->nodes += run->nodes;
    }
}

static void fill_table(struct runs *runs)
{
    const struct schedule_problem *schedule = runs->schedule;
    for (int32_t first = 0; first < schedule->intervals; first++) {
        int64_t total = 0;
        for (int32_t t = 0; t < schedule->intervals; t++) {
            const struct problem *interval = &schedule->interval[(first + t) % schedule->intervals];
            const bool same =
                t < longest_run(runs, first) && interval->k == schedule->interval[first].k;
            total = same && total != NO_PATH ? total + interval->total : NO_PATH;
            *run_at(runs, first, t + 1) = (struct run_record){.value = {NO_PATH, total}};
        }
        runs->first_bound[first] = first == 0 || schedule->cyclic ? INT64_MAX : NO_PATH;
    }
    runs->start_value[0] = 0;
    for (int32_t s = 0; s < schedule->intervals; s++) {
        const struct problem *interval = &schedule->interval[s];
        const bool stays = schedule->start_may_stay && runs->start_value[s] != NO_PATH &&
                           interval->k == schedule->start_count;
        runs->start_value[s + 1] =
            stays ? runs->start_value[s] +
                        problem_value(interval, schedule->start, interval->k, runs->cover)
                  : NO_PATH;
    }
}

/* The first layout is free unless it follows a start, or in a cycle another layout. */
static bool runs_start(struct runs *runs, const struct schedule_problem *schedule,
                       struct arena *arena)
{
    const size_t intervals = schedule->intervals;
    const int32_t switches = MIN(schedule->most_switches, schedule->intervals);
    const int32_t most = schedule->has_start ? switches
                         : schedule->cyclic  ? MAX(switches, 1)
                                             : switches + 1;
    *runs = (struct runs){
        .schedule = schedule,
        .table = TAKE(arena, struct run_record, intervals * intervals),
        .most_runs = most,
        .start_value = TAKE(arena, int64_t, intervals + 1),
        .first_bound = TAKE(arena, int64_t, intervals),
        .best = TAKE(arena, int64_t, (most + 1) * (intervals + 1)),
        .values = TAKE(arena, int64_t, 2 * intervals),
        .cut = TAKE(arena, int32_t, (most + 1) * (intervals + 1)),
        .cover = TAKE_ZEROS(arena, int32_t, schedule->patterns),
        .plan = TAKE(arena, int32_t, schedule->outline.k),
        .path = TAKE(arena, struct run, intervals + 1),
    };
    if (!arena->failed)
        fill_table(runs);
    return !arena->failed;
}

static bool learn_best_plan(struct runs *runs)
{
    const struct schedule_problem *schedule = runs->schedule;
    for (int32_t s = 0; s < schedule->intervals && !must_halt(runs); s++) {
        const int32_t *layout = runs->search->best.sites + schedule->offset[s],
                      k = schedule->interval[s].k;
        if (s == 0 || schedule->interval[s - 1].k != k ||
            memcmp(layout - k, layout, k * sizeof k) != 0)
            learn_layout(runs, layout, k, schedule->intervals);
    }
    return !must_halt(runs);
}

/* Leaves the path with the highest bound in runs.path, and returns where it starts. Bounds only
 * fall, so in a cycle only the most promising place to start need be looked at again. */
static int32_t find_highest_path(struct runs *runs)
{
    for (;;) {
        int32_t origin = 0;
        for (int32_t s = 1; s < runs->schedule->intervals; s++)
            origin = runs->first_bound[s] > runs->first_bound[origin] ? s : origin;
        const int64_t stale = runs->first_bound[origin];
        search_tighten(runs->search, stale);
        const int64_t fresh = best_path(runs, BOUND, origin);
        if (runs->lookout.halted)
            return origin;
        runs->first_bound[origin] = fresh;
        if (fresh == stale || search_is_over(runs->search))
            return origin;
    }
}

static void release(void *shared)
{
    struct runs *runs = shared;
    free(runs->sites);
    team_free(&runs->team);
}

/* Single intervals come first, since their bounds add up to one for every run. On a long horizon
 * their layouts are tried only on short runs. */
static void solve_single_intervals(struct runs *runs)
{
    const struct schedule_problem *schedule = runs->schedule;
    const int32_t intervals = schedule->intervals;
    for (runs->path_length = 0; runs->path_length < intervals; runs->path_length++)
        runs->path[runs->path_length] = (struct run){.first = runs->path_length, .length = 1};
    solve_runs(runs);
    for (int32_t n = 0; n < runs->path_length && !runs->search->arena->failed; n++) {
        const struct run *run = &runs->path[n];
        run_at(runs, run->first, 1)->value[BOUND] = run->bound;
        if (!must_halt(runs))
            learn_layout(runs, run->layout, schedule->interval[run->first].k,
                         MIN(intervals, 1 + RUNS_PER_SINGLE_LAYOUT / intervals));
    }
    int64_t all = 0;
    for (int32_t first = 0; first < intervals; first++) {
        struct run_record *record = run_at(runs, first, 1);
        all += record->value[BOUND];
        for (int32_t t = 1; t < intervals && record[t].value[BOUND] != NO_PATH; t++)
            record[t].value[BOUND] = record[t - 1].value[BOUND] + bound_of(runs, first + t, 1);
    }
    CHECK(runs->search->arena->failed || bounds_hold_for_known(runs));
    search_tighten(runs->search, all);
}

static void solve_highest_path(struct runs *runs)
{
    const int32_t origin = find_highest_path(runs);
    if (search_is_over(runs->search) || must_halt(runs))
        return;
    solve_runs(runs);
    for (int32_t n = 0; n < runs->path_length && !must_halt(runs); n++) {
        const struct run *run = &runs->path[n];
        learn_layout(runs, run->layout, runs->schedule->interval[run->first].k,
                     runs->schedule->intervals);
        learn_bound(runs, run->first, run->length, run->bound);
    }
    CHECK(bounds_hold_for_known(runs));
    offer_known_path(runs, origin);
}

static int64_t step(struct search *search, void *shared)
{
    struct runs *runs = shared;
    runs->search = search;
    if (runs->has_singles) {
        solve_highest_path(runs);
    } else if (runs->has_layouts || (runs->has_layouts = learn_best_plan(runs))) {
        if (runs->most_runs > 1)
            solve_single_intervals(runs);
        offer_known_path(runs, 0);
        runs->has_singles = !search_must_halt(search);
    }
    return search->bound;
}

static int64_t step_work(const void *shared)
{
    const struct runs *runs = shared;
    return (int64_t)FIRST_RUN_WORK *
           (runs->has_singles ? runs->most_runs : runs->schedule->intervals);
}

static bool record_is_sound(const struct runs *runs, int32_t first, const struct run_record *record)
{
    const int32_t k = runs->schedule->interval[first].k;
    const int64_t most = 2 * runs->schedule->outline.total;
    for (int side = KNOWN; side <= BOUND; side++)
        if (record->value[side] != NO_PATH &&
            (record->value[side] < 0 || record->value[side] > most))
            return false;
    return record->tries >= 0 && record->tries < INT32_MAX / 2 && record->layout >= 0 &&
           (record->value[KNOWN] == NO_PATH
                ? !runs->has_layouts || record->value[BOUND] == NO_PATH
                : (size_t)record->layout + k <= runs->site_count &&
                      layout_is_sound(runs->schedule, runs->sites + record->layout, k));
}

static void archive_runs(struct archive *archive, const struct search *search, void *shared)
{
    struct runs *runs = shared;
    const int32_t intervals = search->problem->schedule->intervals;
    archive->failed |=
        archive->loading && !runs_start(runs, search->problem->schedule, archive->arena);
    archive_flag(archive, &runs->has_layouts);
    archive_flag(archive, &runs->has_singles);
    ARCHIVE(archive, runs->site_count);
    archive->failed = !archive_may_hold(archive, runs->site_count, sizeof *runs->sites) ||
                      !archive_require(archive, runs->has_layouts || !runs->has_singles) ||
                      !ARRAY_RESERVE(runs->sites, runs->site_capacity, runs->site_count + 1);
    archive_bytes(archive, runs->sites, runs->site_count * sizeof *runs->sites);
    for (int32_t first = 0; first < intervals && !archive->failed; first++) {
        ARCHIVE(archive, runs->first_bound[first]);
        struct run_record *record = run_at(runs, first, 1);
        for (int32_t t = 0; t < intervals && record[t].value[BOUND] != NO_PATH && !archive->failed;
             t++) {
            ARCHIVE(archive, record[t]);
            archive_require(archive, !archive->loading || record_is_sound(runs, first, &record[t]));
        }
    }
}

const struct engine RUNS_ENGINE = {.name = "runs",
                                   .step = step,
                                   .step_work = step_work,
                                   .release = release,
                                   .shared_size = sizeof(struct runs),
                                   .archive = archive_runs};

struct tree *runs_tree(struct search *search)
{
    struct runs *runs = TAKE(search->arena, struct runs, 1);
    if (!runs || !runs_start(runs, search->problem->schedule, search->arena))
        return NULL;
    return tree_new(search, &RUNS_ENGINE, runs, 0, search->problem->total);
}
