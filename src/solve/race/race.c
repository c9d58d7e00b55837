#include "solve/race/race.h"

#include "base/array.h"
#include "base/clock.h"
#include "solve/race/race_state.h"
#include "solve/search/checkpoints.h"

#include <math.h>

/* Until a tree shows its pace, a doubling is taken to close a quarter of its gap, but no more than
 * this share of the plan's value. That guess weighs as much as so many doublings. */
static const double FIRST_PACE = 0.01, GUESS_DOUBLINGS = 0.25;

/* What a doubling takes from the weight of earlier ones. */
static const double FADING = 0.5;

/* A forecast counts as passed by at most this factor. */
static const double MOST_OVERRUN = 16;

/* Forecasts are alike past this many doublings of the search's work. */
enum { HORIZON = 14 };

/* A tree that trails still gets one part in so many, to show its pace. */
enum { TRAILING_SHARE = 32 };

/* An entry must be able to save several times its work, which is at most BOLDEST times that of the
 * search so far. The planner gets a share of it first, since a root is best built on a good plan.
 */
static const double ENTRY_PAYS = 3, BOLDEST = 16, PLANS_FIRST = 0.25;

/* An entry cannot be broken off, so a long one must not take most of a run under a time limit. Past
 * the first figure of work, it may be only the second times that of the search so far. */
static const double LONG_ENTRY = 5e8, LONG_BOLDEST = 1.5;

/* While the proof is FAR_OFF times the work so far away, or past the deadline, a limit may well
 * come first. Then the tree with the best bound gets this share, once the search has lasted long
 * enough for limits to matter.
 */
static const double FAR_OFF = 8, BOUND_SHARE = 0.4, LASTING = 2e8;

/* A gap that would take this many doublings at the leader's pace will not close from above. */
static const double HOPELESS_DOUBLINGS = 100;

/* The work of the trees after which a bound that has not moved is given up on. */
static const double STUCK_AFTER = 3e7;

static double gap_of(const struct race *race, const struct runner *runner)
{
    return (double)(runner->bound - race->search->best.value);
}

/* A tree of dear nodes moves in jumps, and may seem stuck between them. So it is given credit for
 * the pace of any tree that is behind it, the less the further behind that is. */
static double pace_of(const struct race *race, const struct runner *runner)
{
    double pace = 0;
    for (const struct runner *other = race->runners; other < race->runners + race->count; other++)
        if (other->tree && other->bound >= runner->bound && !other->entrant->forecast) {
            const double nearness = MAX(gap_of(race, runner), 1) / MAX(gap_of(race, other), 1);
            pace = MAX(pace, other->fall / other->doublings * sqrt(nearness));
        }
    return pace;
}

static double work_left_by_pace(const struct race *race, const struct runner *runner)
{
    const double gap = gap_of(race, runner), pace = pace_of(race, runner);
    if (gap >= 2 * HORIZON * pace)
        return INFINITY;
    const double doublings = gap / pace, whole = floor(doublings);
    return (double)runner->work * (ldexp(1 + doublings - whole, (int)whole) - 1);
}

/* A forecast that the work has passed was wrong, and the further, the more is likely to be left. */
static double work_left_by_forecast(const struct runner *runner)
{
    const double work = (double)runner->work;
    const double overrun = MIN(work / MAX(runner->forecast, 1), MOST_OVERRUN);
    return MAX(runner->forecast - work, work / 2 * MAX(overrun, 1));
}

static double work_left(const struct race *race, const struct runner *runner)
{
    const double left =
        runner->entrant->forecast ? work_left_by_forecast(runner) : work_left_by_pace(race, runner);
    return MIN(left, ldexp((double)race->search->work, HORIZON));
}

/* If none will be done in sight, the best bound leads. */
static struct runner *find_leader(struct race *race)
{
    struct runner *leader = NULL;
    for (struct runner *runner = race->runners; runner < race->runners + race->count; runner++) {
        if (!runner->tree)
            continue;
        if (!leader)
            leader = runner;
        const double lead = work_left(race, leader) - work_left(race, runner);
        if (lead > 0 || (lead == 0 && runner->bound < leader->bound))
            leader = runner;
    }
    return leader;
}

static bool has_best_bound(const struct race *race, const struct runner *runner)
{
    for (const struct runner *other = race->runners; other < race->runners + race->count; other++)
        if (other != runner && other->tree && other->bound <= runner->bound)
            return false;
    return true;
}

/* At the speed of the race so far. */
static double work_until_deadline(const struct race *race)
{
    const struct search *search = race->search;
    const double done = (double)(search->work - race->work_at_start);
    if (!isfinite(search->deadline) || done <= LASTING)
        return INFINITY;
    const double now = clock_seconds();
    return done * (search->deadline - now) / (now - race->began);
}

/* Who gets the work beside the leader, as its proof recedes. */
enum prospect {
    IN_SIGHT, /* the others a little, to show their pace */
    FAR_AWAY, /* a limit may well come first, so the best bound gets much */
    STUCK,    /* at the total weight, so the likeliest proof is a plan that covers it all */
};

static enum prospect prospect_of(const struct race *race, double leader_left)
{
    const struct search *search = race->search;
    const struct problem *problem = search->problem;
    if (!problem->schedule && problem->fractional == 0 && search->bound == problem->total &&
        (double)race->work > STUCK_AFTER)
        return STUCK;
    const double spent = (double)search->work;
    return spent > LASTING && leader_left > MIN(FAR_OFF * spent, work_until_deadline(race))
               ? FAR_AWAY
               : IN_SIGHT;
}

/* An entry is a bet, made the sooner the more work it might save. */
static bool is_due(const struct race *race, const struct runner *runner, double leader_left)
{
    const double entry = runner->entry_work, spent = (double)race->search->work;
    const enum prospect prospect = prospect_of(race, leader_left);
    if (!runner->tree && prospect == STUCK)
        return ENTRY_PAYS * entry < spent;
    if (!runner->tree)
        return ENTRY_PAYS * entry < leader_left &&
               entry < spent * MIN(leader_left / entry / ENTRY_PAYS, BOLDEST) &&
               entry < LONG_ENTRY + LONG_BOLDEST * spent;
    if (prospect != IN_SIGHT && spent > LASTING && has_best_bound(race, runner))
        return (double)runner->work < BOUND_SHARE * (double)race->work;
    return !runner->entrant->forecast && runner->work < race->work / TRAILING_SHARE;
}

/* The one whose step or entry a checkpoint has cut; of those that are due, the one with the least
 * entry work; or else the leader. NULL if all have withdrawn. */
static struct runner *choose_runner(struct race *race)
{
    struct runner *leader = find_leader(race), *due = NULL;
    for (struct runner *runner = race->runners; runner < race->runners + race->count; runner++)
        if (runner->step_end > 0 || runner->is_entering)
            return runner;
        else if (!runner->withdrawn && (!leader || is_due(race, runner, work_left(race, leader))) &&
                 (!due || runner->entry_work < due->entry_work))
            due = runner;
    return due ? due : leader;
}

static void update_forecasts(struct race *race)
{
    struct search *search = race->search;
    for (struct runner *runner = race->runners; runner < race->runners + race->count; runner++)
        if (race->count > 1 && runner->tree && runner->entrant->forecast &&
            runner->forecast_value < search->best.value) {
            runner->forecast = runner->entrant->forecast(search, tree_view(runner->tree).shared);
            runner->forecast_value = search->best.value;
        }
}

static void plant(struct race *race, struct runner *runner)
{
    runner->entry_start = race->search->work;
    runner->tree = runner->entrant->plant(race->search);
    runner->is_entering = runner->tree;
    runner->bound = race->search->problem->total;
    runner->doublings = GUESS_DOUBLINGS;
}

static int64_t coming_work(const struct runner *runner)
{
    const struct tree_view view = tree_view(runner->tree);
    return view.engine->step_work ? view.engine->step_work(view.shared) : runner->work / 3;
}

/* A tree has entered once it has a bound of its own, or a forecast. */
static void enter(struct race *race, struct runner *runner)
{
    struct search *search = race->search;
    if (!runner->tree)
        plant(race, runner);
    if (!runner->tree || !tree_solve_root(runner->tree))
        return;
    if (search->problem->schedule) {
        const int64_t before = search->work;
        planner_catch_up(&race->planner, (struct outlook){.coming_work = coming_work(runner)});
        runner->entry_start += search->work - before;
    }
    const bool steps = runner->entrant->engine->step;
    if (!runner->entrant->forecast && (steps || tree_bound(runner->tree) >= search->problem->total))
        tree_grow(runner->tree, 1);
    if (steps && search_must_halt(search))
        return; /* half a step gives a poor bound, which the race would hold against the engine */
    runner->is_entering = false;
    runner->work = search->work - runner->entry_start + 1;
    runner->bound = tree_bound(runner->tree);
    runner->fall =
        GUESS_DOUBLINGS * MIN(FIRST_PACE * (double)(search->best.value - search->problem->secured),
                              gap_of(race, runner) / 4);
    race->work += runner->work;
}

static void probe(struct race *race, struct runner *runner)
{
    const double probed = runner->entrant->probe(race->search);
    runner->entry_work = MAX(runner->entry_work, probed);
    runner->is_probed = true;
}

static void prepare(struct race *race, struct runner *runner)
{
    const double share = MIN(PLANS_FIRST * runner->entry_work, (double)race->search->work);
    planner_run(&race->planner, (int64_t)share - race->planner.work);
    runner->has_plans = true;
}

static void advance(struct race *race, struct runner *runner)
{
    if (runner->step_end == 0) {
        const struct runner *leader = find_leader(race);
        const bool hopeless = !leader->entrant->forecast &&
                              (prospect_of(race, 0) == STUCK ||
                               gap_of(race, leader) > HOPELESS_DOUBLINGS * pace_of(race, leader));
        planner_catch_up(&race->planner,
                         (struct outlook){work_left(race, leader), coming_work(runner), hopeless});
        runner->step_start = tree_view(runner->tree).work;
        runner->step_end = runner->step_start + 1 + runner->work / 3;
    }
    tree_grow(runner->tree, runner->step_end - tree_view(runner->tree).work);
    /* A step that was cut short has not lowered the bound yet, and says nothing of the pace. */
    if (runner->entrant->engine->step && search_must_halt(race->search))
        runner->step_end = MAX(runner->step_end, tree_view(runner->tree).work + 1);
    if (tree_view(runner->tree).work < runner->step_end)
        return;
    runner->step_end = 0;
    const int64_t spent = tree_view(runner->tree).work - runner->step_start;
    const int64_t bound = tree_bound(runner->tree);

    /* About log2 of the growth, without the library's rounding. */
    const double doublings = 2.9 * (double)spent / (double)(2 * runner->work + spent);
    const double kept = 1 / (1 + doublings * FADING);
    runner->fall = kept * runner->fall + (double)(runner->bound - bound);
    runner->doublings = kept * runner->doublings + doublings;
    runner->bound = bound;
    runner->work += spent;
    race->work += spent;
}

/* The others may need less memory. The bound that it has given the search stays true. */
static void withdraw(struct race *race, struct runner *runner)
{
    tree_free(runner->tree);
    runner->tree = NULL;
    runner->step_end = 0;
    runner->is_entering = false;
    runner->withdrawn = true;
    race->is_short_of_memory |= race->search->arena->failed;
    race->search->arena->failed = false;
}

static void run_runners(struct race *race)
{
    struct arena *arena = race->search->arena;
    while (!search_is_over(race->search)) {
        struct runner *runner = choose_runner(race);
        if (!runner) {
            arena->failed = race->is_short_of_memory;
            return;
        }
        if (runner->tree && !runner->is_entering)
            advance(race, runner);
        else if (!runner->is_probed)
            probe(race, runner);
        else if (runner->has_plans)
            enter(race, runner);
        else
            prepare(race, runner);
        if (!arena->failed && !race->search->halted)
            update_forecasts(race);
        if (arena->failed || (runner->tree && tree_view(runner->tree).is_spent))
            withdraw(race, runner);
    }
}

static void tell_outlook(struct race *race)
{
    struct checkpoints *checkpoints = race->search->checkpoints;
    const struct runner *leader = find_leader(race);
    checkpoints->work = race->search->work;
    checkpoints->nodes = race->search->nodes;
    if (!leader)
        return;
    const double left = work_left(race, leader);
    checkpoints->open_nodes = tree_view(leader->tree).open_nodes;
    checkpoints->work_left = left < ldexp((double)race->search->work, HORIZON) ? left : INFINITY;
}

/* The observer is called between the rounds of all trees, also from within the planner. */
static bool observe_race(const struct search *search, void *user)
{
    struct race *race = user;
    tell_outlook(race);
    const bool halts = race->observe && race->observe(search, race->user);
    race_save(race);
    return halts;
}

static void run_with_checkpoints(struct race *race)
{
    struct search *search = race->search;
    race->observe = search->observe;
    race->user = search->user;
    race_restore(race);
    search->observe = observe_race;
    search->user = race;
    search->checkpoints->is_watched = true;
    run_runners(race);
    search->checkpoints->is_watched = false;
    search->observe = race->observe;
    search->user = race->user;
    if (!search->arena->failed && !search_is_proven(search)) {
        tell_outlook(race);
        race_suspend(race);
    }
}

void race_run(struct search *search, const struct field *field)
{
    const struct arena_mark mark = search->arena->top;
    const struct schedule_problem *schedule = search->problem->schedule;
    const int32_t count = field->count;
    struct race race = {.search = search, .field = field, .planner.search = search, .count = count};
    if (schedule)
        search->guide =
            TAKE_ZEROS(search->arena, double, (size_t)schedule->intervals * schedule->sites);
    race.began = isfinite(search->deadline) ? clock_seconds() : 0;
    race.work_at_start = search->work;
    for (int32_t r = 0; r < count; r++)
        race.runners[r] = (struct runner){.entrant = &field->entrants[r],
                                          .entry_work = field->entry_work[r],
                                          .is_probed = !field->entrants[r].probe,
                                          .forecast_value = -1};
    if (search->checkpoints && !search_is_over(search))
        run_with_checkpoints(&race);
    else
        run_runners(&race);
    for (int32_t r = 0; r < count; r++)
        tree_free(race.runners[r].tree);
    planner_free(&race.planner);
    arena_rewind(search->arena, mark);
}
