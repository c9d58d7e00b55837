#include "solve/engines/linked/branching.h"

#include "base/array.h"
#include "solve/engines/linked/tuning.h"
#include "solve/engines/prices/rounds.h"
#include "solve/plans/schedule_planner.h"
#include "solve/plans/schedule_tuning.h"
#include "solve/problem/known_plan.h"
#include "solve/search/layout_search.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* How far a node's solve has come. A payload has this, the variables, and the cells' states. */
struct solve_progress {
    double balance;
    double bound;  /* the least so far, unrounded */
    int32_t steps; /* of the next run */
    int32_t runs, slow_runs;
    uint8_t has_branched; /* it is not the root */
};

struct linked_node {
    const struct linked_relaxation *lp;
    struct dive *dive;
    struct linked_steps steps;
    struct solve_progress progress;
    uint8_t *state;
    int64_t bound;
    int32_t *plan; /* scratch */
};

/* Whether the node must not lose the known schedule. */
static bool holds_known(const struct linked_node *node)
{
    return known_schedule_fits(node->lp->schedule, dive_target(node->dive), node->state,
                               node->lp->width);
}

static void add_child(const struct linked_node *node, struct solve_progress progress)
{
    const size_t cells = linked_cells(node->lp), count = node->steps.at.count;
    struct solve_progress *payload = dive_branch(
        node->dive, node->bound, sizeof progress + (count + cells) * sizeof(float) + cells);
    if (!payload)
        return;
    progress.balance = node->steps.balance;
    *payload = progress;
    float *values = (float *)(payload + 1);
    for (size_t n = 0; n < count; n++)
        *values++ = (float)node->steps.at.level[n];
    for (size_t cell = 0; cell < cells; cell++)
        *values++ = (float)node->steps.gain[cell];
    memcpy(values, node->state, cells);
}

static void read_payload(struct linked_node *node, const struct solve_progress *payload)
{
    const size_t cells = linked_cells(node->lp);
    const float *values = (const float *)(payload + 1);
    node->progress = *payload;
    node->steps.balance = payload->balance;
    for (size_t n = 0; n < node->steps.at.count; n++)
        node->steps.at.level[n] = *values++;
    for (size_t cell = 0; cell < cells; cell++)
        node->steps.gain[cell] = *values++;
    memcpy(node->state, values, cells);
}

/* Fixes what each interval's k implies. Returns the cells left undecided, or -1 if a layout cannot
 * have k sites. */
static int64_t apply_budgets(const struct linked_node *node)
{
    const struct schedule_problem *schedule = node->lp->schedule;
    const size_t cells = linked_cells(node->lp), width = node->lp->width;
    int64_t left = 0;
    for (int32_t s = 0; s < schedule->intervals; s++) {
        int32_t missing = schedule->interval[s].k, undecided = 0;
        for (size_t cell = s; cell < cells; cell += width) {
            missing -= node->state[cell] == OPEN;
            undecided += node->state[cell] == UNDECIDED;
        }
        if (missing < 0 || missing > undecided)
            return -1;
        if (missing > 0 && missing < undecided)
            left += undecided;
        else
            for (size_t cell = s; cell < cells; cell += width)
                if (node->state[cell] == UNDECIDED)
                    node->state[cell] = missing > 0 ? OPEN : CLOSED;
    }
    return left;
}

/* Offers the plan of the cells that are open or, if undecided, above a half; if that is a plan. */
static void offer_nearest(const struct linked_node *node)
{
    const struct schedule_problem *schedule = node->lp->schedule;
    for (int32_t s = 0, count = 0; s < schedule->intervals; s++) {
        for (int32_t i = 0; i < schedule->sites; i++) {
            const size_t cell = (size_t)i * node->lp->width + s;
            if (node->state[cell] == UNDECIDED ? node->steps.at.level[cell] <= 0.5
                                               : node->state[cell] == CLOSED)
                continue;
            if (count == schedule->offset[s + 1])
                return;
            node->plan[count++] = i;
        }
        if (count < schedule->offset[s + 1])
            return;
    }
    node->dive->work += schedule_offer(schedule, node->plan, node->dive->arena, &node->dive->best);
}

static void follow_levels(const struct linked_node *node)
{
    const struct schedule_problem *schedule = node->lp->schedule;
    struct dive *dive = node->dive;
    const struct arena_mark mark = dive->arena->top;
    double *level = TAKE(dive->arena, double, (size_t)schedule->intervals * schedule->sites);
    if (!level || !dive->search->heuristics)
        return;
    for (int32_t s = 0; s < schedule->intervals; s++)
        for (int32_t i = 0; i < schedule->sites; i++)
            level[(size_t)s * schedule->sites + i] =
                node->steps.at.level[(size_t)i * node->lp->width + s];
    dive->work +=
        routes_follow(dive->search, level, LONG_BUILD + 2 * dive->work, dive->arena, &dive->best);
    arena_rewind(dive->arena, mark);
}

/* One run of steps. Returns whether the node is settled. */
static bool advance(struct linked_node *node, bool root)
{
    struct solve_progress *progress = &node->progress;
    struct dive *dive = node->dive;
    linked_steps_run(&node->steps, node->state, progress->bound - (double)dive->best.value,
                     progress->steps);
    offer_nearest(node);
    if (root && progress->runs % 4 == 3)
        follow_levels(node);
    double bound;
    const int64_t proven = certify_schedules(node->lp, &node->steps.at, dive_target(dive),
                                             node->state, dive->arena, &bound);
    node->bound = MIN(node->bound, proven);
    dive->work += node->steps.work + 16 * (int64_t)linked_cells(node->lp);
    node->steps.work = 0;

    /* The gap counts from a little below the target, where the bound of a tie comes to rest. */
    const double gap = MIN(bound, progress->bound) - (double)dive_target(dive) + 0.25;
    const bool slow = progress->bound - bound < (root ? ROOT_SLOW_SHARE : NODE_SLOW_SHARE) * gap;
    const bool still =
        fabs(progress->bound - bound) < (root ? ROOT_STILL_SHARE : NODE_STILL_SHARE) * gap;
    progress->slow_runs = slow ? progress->slow_runs + 1 + 2 * still : 0;
    progress->bound = MIN(progress->bound, bound);
    progress->runs++;
    progress->steps = MIN(MOST_STEPS, (int32_t)(progress->steps * (slow ? 1.5 : 1.1)));
    return node->bound < dive_target(dive);
}

/* The steps end in the middle of all optimal levels, where every tie looks fractional. Started
 * again from the best plan, they leave it only where that gains. */
static void approach_from_plan(struct linked_node *node)
{
    const struct schedule_problem *schedule = node->lp->schedule;
    const struct plan *best = &node->dive->best;
    memset(node->steps.at.level, 0, linked_cells(node->lp) * sizeof(double));
    for (int32_t s = 0; s < schedule->intervals; s++)
        for (int32_t t = schedule->offset[s]; t < schedule->offset[s + 1]; t++)
            node->steps.at.level[(size_t)best->sites[t] * node->lp->width + s] = 1;
    linked_steps_run(&node->steps, node->state, node->progress.bound - (double)best->value,
                     STEPS_FROM_PLAN);
    node->dive->work += node->steps.work;
}

static void branch(struct linked_node *node)
{
    const bool had_known = holds_known(node);
    approach_from_plan(node);
    const struct cell_choice choice =
        choose_cell(&node->steps, node->state, node->progress.bound, node->dive);
    if (had_known)
        CHECK(holds_known(node));
    const size_t cell = choice.cell;
    const struct solve_progress fresh = {
        .has_branched = true, .bound = node->progress.bound, .steps = CHILD_STEPS};
    const int64_t bound = node->bound;
    for (int side = 0; side < 2; side++) {
        node->state[cell] = side ? OPEN : CLOSED;
        node->bound = MIN(bound, choice.bound[side]);
        CHECK(!holds_known(node) || node->bound >= node->lp->schedule->outline.known->value);
        if (node->bound >= dive_target(node->dive))
            add_child(node, fresh);
    }
}

/* A solve that outlasts its dive goes on as its own child. */
static void solve_node(struct linked_node *node, bool root)
{
    struct dive *dive = node->dive;
    dive->nodes += node->progress.runs == 0;
    for (bool followed = false;;) {
        const bool had_known = holds_known(node);
        const int64_t undecided = apply_budgets(node);
        if (had_known)
            CHECK(undecided >= 0 && holds_known(node));
        if (undecided == 0)
            offer_nearest(node);
        if (undecided <= 0 || node->bound < dive_target(dive))
            return;
        if (followed) {
            branch(node);
            return;
        }
        if (node->progress.slow_runs >= (root ? ROOT_PATIENCE : NODE_PATIENCE)) {
            follow_levels(node);
            followed = true;
        } else if (dive->work >= dive->work_quota || search_must_halt(dive->search)) {
            add_child(node, node->progress);
            return;
        } else if (advance(node, root)) {
            return;
        }
    }
}

static void start_root(struct linked_node *node)
{
    const struct linked_relaxation *lp = node->lp;
    const size_t sites = lp->schedule->sites;
    linked_steps_guess(&node->steps, node->dive->best.sites);
    node->progress.bound = (double)lp->schedule->outline.total;
    memset(node->state, CLOSED, linked_cells(lp));
    for (size_t i = 0; i < sites; i++)
        for (size_t s = 0; s < (size_t)lp->schedule->intervals; s++)
            if (!lp->possible || lp->possible[s * sites + i])
                node->state[i * lp->width + s] = UNDECIDED;
}

static void explore(const void *shared, struct dive *dive, const struct node *stored)
{
    const struct linked_relaxation *lp = shared;
    struct linked_node node = {
        .lp = lp,
        .dive = dive,
        .progress = {.bound = (double)stored->bound, .steps = FIRST_STEPS},
        .state = TAKE(dive->arena, uint8_t, linked_cells(lp)),
        .bound = stored->bound,
        .plan = TAKE(dive->arena, int32_t, lp->schedule->outline.k),
    };
    if (!linked_steps_new(dive->arena, lp, dive->search, &node.steps))
        return;
    if (stored->size > 0) {
        read_payload(&node, (const struct solve_progress *)stored->payload);
    } else {
        start_root(&node);
    }
    solve_node(&node, !node.progress.has_branched);
}

/* The relaxation follows from the schedule. Only the root reads the possible cells, and does as
 * well without them. */
static void archive_shared(struct archive *archive, const struct search *search, void *shared)
{
    if (archive->loading)
        archive->failed |=
            !linked_relaxation_new(archive->arena, search->problem->schedule, shared);
}

static bool node_is_sound(const struct search *search, const void *shared, const struct node *node)
{
    (void)search;
    const size_t cells = linked_cells(shared), floats = linked_variables(shared) + cells;
    const struct solve_progress *progress = (const struct solve_progress *)node->payload;
    if (node->size != sizeof *progress + floats * sizeof(float) + cells)
        return false;
    const float *values = (const float *)(progress + 1);
    bool sound = progress->steps > 0 && progress->steps <= MOST_STEPS && progress->runs >= 0 &&
                 progress->runs < INT32_MAX / 2 && abs(progress->slow_runs / 2) <= ROOT_PATIENCE &&
                 progress->has_branched <= 1;
    for (size_t cell = 0; cell < cells; cell++)
        sound &= ((const uint8_t *)(values + floats))[cell] <= CLOSED;
    return sound;
}

const struct engine LINKED_ENGINE = {.name = "linked",
                                     .spawns_tasks = true,
                                     .explore = explore,
                                     .shared_size = sizeof(struct linked_relaxation),
                                     .archive = archive_shared,
                                     .node_is_sound = node_is_sound};

struct tree *linked_tree(struct search *search)
{
    const struct schedule_problem *schedule = search->problem->schedule;
    const bool *possible = uses(search->options, TECHNIQUE_SCREENING) ? screen_cells(search) : NULL;
    struct linked_relaxation *lp = TAKE(search->arena, struct linked_relaxation, 1);
    if (search_is_over(search) || !linked_relaxation_new(search->arena, schedule, lp))
        return NULL;
    lp->possible = possible;
    search->work += STATING_WORK * schedule->links;
    return tree_new(search, &LINKED_ENGINE, lp, LINKED_DIVE_WORK, search->problem->total);
}
