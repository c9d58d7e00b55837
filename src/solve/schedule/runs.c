#include "solve/schedule/runs.h"

#include "base/array.h"
#include "solve/exact/exact.h"
#include "solve/schedule/layouts.h"
#include "solve/schedule/tuning.h"
#include "solve/search/team.h"

#include <stdlib.h>
#include <string.h>

static const int64_t NO_PATH = INT64_MIN / 4;

enum side { KNOWN, BOUND };

struct run_record {
    int64_t value[2]; /* by side; NO_PATH if k changes within the run */
    int32_t layout;   /* where the known one is in runs.sites */
    int32_t tries;
};

/* A run on a path. */
struct spell {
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
    int32_t most_spells;
    int32_t *sites; /* all known layouts */
    size_t site_count, site_capacity;
    int64_t *start_value; /* of keeping the start for so many intervals, or NO_PATH */
    int64_t *first_bound; /* per interval: no cycle that switches there is worth more */

    int64_t *best, *values; /* scratch: by spells and intervals; by interval, twice round */
    int32_t *cut, *cover, *plan;
    struct spell *spells;
    int32_t spell_count;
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
        struct run_record *run = run_at(runs, first, 1);
        int64_t sum = 0;
        for (int32_t t = 0;
             t < MIN(longest, longest_run(runs, first)) && runs->values[first + t] >= 0; t++)
            if ((sum += runs->values[first + t]) > run[t].value[KNOWN]) {
                run[t].value[KNOWN] = sum;
                run[t].layout = (int32_t)runs->site_count;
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

/* The best way to cut the intervals from `origin` on into spells, which it leaves in runs.spells.
 * best[n][end] is the most that n spells which each cost a switch, after the start, give. */
static int64_t best_path(struct runs *runs, enum side side, int32_t origin)
{
    const int32_t intervals = runs->schedule->intervals;
    const size_t row = (size_t)intervals + 1;
    memcpy(runs->best, runs->start_value, row * sizeof *runs->best);
    for (int32_t n = 1; n <= runs->most_spells; n++) {
        int64_t *best =
            memcpy(runs->best + n * row, runs->best + (n - 1) * row, row * sizeof *best);
        int32_t *cut = runs->cut + n * row;
        for (int32_t end = 0; end <= intervals; end++)
            cut[end] = end;
        for (int32_t first = 0; first < intervals; first++) {
            const int64_t so_far = runs->best[(n - 1) * row + first];
            const struct run_record *run = run_at(runs, origin + first, 1);
            for (int32_t end = first + 1; so_far >= 0 && end <= intervals; end++, run++)
                if (so_far + run->value[side] > best[end]) {
                    best[end] = so_far + run->value[side];
                    cut[end] = first;
                }
        }
    }
    runs->search->work += (int64_t)runs->most_spells * intervals * intervals / 2;
    runs->spell_count = 0;
    int32_t end = intervals;
    for (int32_t n = runs->most_spells; n > 0; end = runs->cut[n-- * row + end]) {
        const int32_t first = runs->cut[n * row + end];
        if (first < end)
            runs->spells[runs->spell_count++] = (struct spell){
                .first = origin + first - (origin + first < intervals ? 0 : intervals),
                .length = end - first};
    }
    if (end > 0)
        runs->spells[runs->spell_count++] = (struct spell){.length = end, .keeps_start = true};
    return runs->best[runs->most_spells * row + intervals];
}

static void offer_known_path(struct runs *runs, int32_t origin)
{
    const struct schedule_problem *schedule = runs->schedule;
    struct search *search = runs->search;
    if (search->arena->failed || best_path(runs, KNOWN, origin) <= search->best.value)
        return;
    for (const struct spell *spell = runs->spells; spell < runs->spells + runs->spell_count;
         spell++)
        for (int32_t t = 0; t < spell->length; t++) {
            const int32_t s = (spell->first + t) % schedule->intervals;
            memcpy(runs->plan + schedule->offset[s],
                   spell->keeps_start
                       ? schedule->start
                       : runs->sites + run_at(runs, spell->first, spell->length)->layout,
                   schedule->interval[s].k * sizeof *runs->plan);
        }
    search->work += schedule_offer(schedule, runs->plan, search->arena, &search->best);
}

static void solve_spell(void *user, int32_t task, struct arena *arena)
{
    const struct runs *runs = user;
    const struct search *whole = runs->search;
    struct spell *spell = &runs->spells[task];
    const struct run_record *run = run_at(runs, spell->first, spell->length);
    const int32_t k = runs->schedule->interval[spell->first].k;
    const int64_t share = (whole->work_limit - whole->work) / runs->spell_count;
    const int64_t work = (int64_t)FIRST_RUN_WORK << MIN(run->tries, 30);
    struct problem problem;
    struct search search;
    spell->bound = run->value[BOUND];
    memcpy(spell->layout, runs->sites + run->layout, k * sizeof *spell->layout);
    if (search_must_halt(whole) ||
        !schedule_run_problem(arena, runs->schedule, spell->first, spell->length, &problem) ||
        !search_start_within(&search, &problem, whole, arena, MAX(1, MIN(work, share))))
        return;
    search.threads = runs->spell_count == 1 ? whole->threads : NULL;
    offer_layout(&search, spell->layout, k);
    search_tighten(&search, spell->bound);
    if (!search_is_proven(&search))
        exact_solve(&search);
    layout_of_plan(&search, k, spell->layout);
    spell->bound = unseen_bound(&search);
    spell->work = search.work + 10 * (int64_t)problem_links(&problem);
    spell->nodes = search.nodes;
}

/* Solves those of the spells whose runs are still open, and leaves only them. */
static void solve_spells(struct runs *runs)
{
    int32_t open = 0;
    for (int32_t n = 0; n < runs->spell_count; n++) {
        struct spell spell = runs->spells[n];
        const struct run_record *run = run_at(runs, spell.first, spell.length);
        spell.layout = runs->plan + runs->schedule->offset[spell.first];
        if (!spell.keeps_start &&
            run->value[BOUND] >= search_target(runs->search, run->value[KNOWN]))
            runs->spells[open++] = spell;
    }
    runs->spell_count = open;
    team_run(&runs->team, runs->search, open, solve_spell, runs);
    for (const struct spell *spell = runs->spells; spell < runs->spells + open; spell++) {
        run_at(runs, spell->first, spell->length)->tries++;
        runs->search->work += spell->work;
        runs->search->nodes += spell->nodes;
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
static bool runs_start(struct runs *runs, struct search *search,
                       const struct schedule_problem *schedule)
{
    const size_t intervals = schedule->intervals;
    const int32_t switches = MIN(schedule->most_switches, schedule->intervals);
    const int32_t spells = schedule->has_start ? switches
                           : schedule->cyclic  ? MAX(switches, 1)
                                               : switches + 1;
    struct arena *arena = search->arena;
    *runs = (struct runs){
        .schedule = schedule,
        .search = search,
        .table = TAKE(arena, struct run_record, intervals * intervals),
        .most_spells = spells,
        .start_value = TAKE(arena, int64_t, intervals + 1),
        .first_bound = TAKE(arena, int64_t, intervals),
        .best = TAKE(arena, int64_t, (spells + 1) * (intervals + 1)),
        .values = TAKE(arena, int64_t, 2 * intervals),
        .cut = TAKE(arena, int32_t, (spells + 1) * (intervals + 1)),
        .cover = TAKE_ZEROS(arena, int32_t, schedule->patterns),
        .plan = TAKE(arena, int32_t, schedule->outline.k),
        .spells = TAKE(arena, struct spell, intervals + 1),
    };
    if (arena->failed)
        return false;
    fill_table(runs);
    for (int32_t s = 0; s < schedule->intervals && !arena->failed; s++) {
        const int32_t *layout = search->best.sites + schedule->offset[s],
                      k = schedule->interval[s].k;
        if (s == 0 || schedule->interval[s - 1].k != k ||
            memcmp(layout - k, layout, k * sizeof k) != 0)
            learn_layout(runs, layout, k, schedule->intervals);
    }
    return !arena->failed;
}

/* Leaves the path with the highest bound in runs.spells, and returns where it starts. Bounds only
 * fall, so in a cycle only the most promising place to start need be looked at again. */
static int32_t find_highest_path(struct runs *runs)
{
    for (;;) {
        int32_t origin = 0;
        for (int32_t s = 1; s < runs->schedule->intervals; s++)
            origin = runs->first_bound[s] > runs->first_bound[origin] ? s : origin;
        const int64_t stale = runs->first_bound[origin];
        runs->first_bound[origin] = best_path(runs, BOUND, origin);
        search_tighten(runs->search, stale);
        if (runs->first_bound[origin] == stale || search_is_over(runs->search))
            return origin;
    }
}

void runs_free(struct runs *runs)
{
    if (!runs)
        return;
    free(runs->sites);
    team_free(&runs->team);
}

/* Single intervals come first, since their bounds add up to one for every run. On a long horizon
 * their layouts are tried only on short runs. */
static void solve_single_intervals(struct runs *runs)
{
    const struct schedule_problem *schedule = runs->schedule;
    const int32_t intervals = schedule->intervals;
    for (int32_t s = 0; s < intervals; s++)
        runs->spells[runs->spell_count++] = (struct spell){.first = s, .length = 1};
    solve_spells(runs);
    for (int32_t n = 0; n < runs->spell_count && !runs->search->arena->failed; n++) {
        const struct spell *spell = &runs->spells[n];
        run_at(runs, spell->first, 1)->value[BOUND] = spell->bound;
        if (!search_must_halt(runs->search))
            learn_layout(runs, spell->layout, schedule->interval[spell->first].k,
                         MIN(intervals, 1 + RUNS_PER_SINGLE_LAYOUT / intervals));
    }
    int64_t all = 0;
    for (int32_t first = 0; first < intervals; first++) {
        struct run_record *run = run_at(runs, first, 1);
        all += run->value[BOUND];
        for (int32_t t = 1; t < intervals && run[t].value[BOUND] != NO_PATH; t++)
            run[t].value[BOUND] = run[t - 1].value[BOUND] + bound_of(runs, first + t, 1);
    }
    search_tighten(runs->search, all);
}

struct runs *runs_new(struct search *search, const struct schedule_problem *schedule)
{
    struct runs *runs = TAKE_ZEROS(search->arena, struct runs, 1);
    if (runs && runs_start(runs, search, schedule) && runs->most_spells > 1)
        solve_single_intervals(runs);
    if (search->arena->failed) {
        runs_free(runs);
        return NULL;
    }
    offer_known_path(runs, 0);
    return runs;
}

void runs_advance(struct runs *runs)
{
    const int32_t origin = find_highest_path(runs);
    if (search_is_over(runs->search))
        return;
    solve_spells(runs);
    for (int32_t n = 0; n < runs->spell_count && !runs->search->arena->failed; n++) {
        const struct spell *spell = &runs->spells[n];
        learn_layout(runs, spell->layout, runs->schedule->interval[spell->first].k,
                     runs->schedule->intervals);
        learn_bound(runs, spell->first, spell->length, spell->bound);
    }
    offer_known_path(runs, origin);
}
