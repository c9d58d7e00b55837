#include "solve/engines/linked/branching.h"

#include "base/array.h"
#include "solve/engines/linked/relaxation.h"
#include "solve/engines/linked/tuning.h"

#include <math.h>
#include <string.h>

struct cell_trial {
    size_t cell;
    double bound[2]; /* unrounded */
    int64_t proven[2], work[2];
};

struct probing {
    const struct linked_steps *parent;
    const uint8_t *state;
    const struct dive *dive;
    double bound;
    struct cell_trial trials[MOST_CANDIDATES];
    int32_t candidates, count; /* the latter have been tried, or are being tried */
    atomic_int next;           /* side to try */
    atomic_bool failed;
};

/* How far a cell's level is from whole, counted by the prices that it may disturb. */
static double promise_of(const struct linked_steps *steps, size_t cell, int32_t s)
{
    const struct variables *at = &steps->at;
    const int32_t after = MAX(interval_after(steps->lp->schedule, s), 0);
    const double doubt = MIN(at->level[cell], 1 - at->level[cell]);
    const double worth = BUDGET_PROMISE * fabs(at->budget_price[s]) + at->move_price[s] +
                         at->move_price[after] + steps->lp->cost[s] + 1;
    return doubt > LEAST_DOUBT ? doubt * worth : MAX(doubt, 0) * 1e-6;
}

/* The most promising cells, a site at most once. An interval's promise falls with each cell taken
 * from it, since its fractional cells mostly stand for one choice. */
static void choose_candidates(struct probing *probing, struct arena *arena)
{
    const struct linked_relaxation *lp = probing->parent->lp;
    const struct schedule_problem *schedule = lp->schedule;
    bool *taken = TAKE_ZEROS(arena, bool, linked_cells(lp));
    int32_t *uses = TAKE_ZEROS(arena, int32_t, schedule->intervals);
    while (probing->candidates < MOST_CANDIDATES && !arena->failed) {
        size_t best = 0;
        double most = probing->candidates > 0 ? 0 : -1;
        const double least = most;
        for (int32_t i = 0; i < schedule->sites; i++)
            for (int32_t s = 0; s < schedule->intervals; s++) {
                const size_t cell = (size_t)i * lp->width + s;
                if (probing->state[cell] != UNDECIDED || taken[cell])
                    continue;
                const double promise =
                    promise_of(probing->parent, cell, s) / (1 + REPEAT_PENALTY * uses[s]);
                if (promise > most) {
                    most = promise;
                    best = cell;
                }
            }
        if (most == least)
            return;
        probing->trials[probing->candidates++].cell = best;
        const double *level = probing->parent->at.level;
        const size_t first = best - best % lp->width;
        for (ptrdiff_t way = -1; way <= 1; way += 2)
            for (size_t cell = best; cell - first < (size_t)schedule->intervals &&
                                     fabs(level[cell] - level[best]) < 0.02;
                 cell += way) {
                uses[cell - first] += !taken[cell];
                taken[cell] = true;
            }
    }
}

static void try_sides(struct probing *probing, struct arena *arena)
{
    const struct linked_steps *parent = probing->parent;
    const size_t cells = linked_cells(parent->lp);
    const double gap = probing->bound - (double)probing->dive->best.value;
    struct linked_steps steps;
    uint8_t *state = TAKE(arena, uint8_t, cells);
    linked_steps_new(arena, parent->lp, probing->dive->search, &steps);
    for (int32_t n; !arena->failed && (n = probing->next++) < 2 * probing->count;) {
        struct cell_trial *trial = &probing->trials[n / 2];
        trial->proven[n % 2] = INT64_MAX;
        if (search_must_halt(probing->dive->search))
            continue;
        memcpy(steps.at.level, parent->at.level, steps.at.count * sizeof(double));
        memcpy(steps.gain, parent->gain, cells * sizeof(double));
        memcpy(state, probing->state, cells);
        state[trial->cell] = n % 2 ? OPEN : CLOSED;
        steps.balance = parent->balance;
        steps.work = 16 * (int64_t)cells;
        linked_steps_run(&steps, state, gap, TRIAL_STEPS);
        trial->proven[n % 2] = certify_schedules(parent->lp, &steps.at, dive_target(probing->dive),
                                                 state, arena, &trial->bound[n % 2]);
        trial->work[n % 2] = steps.work;
    }
    if (arena->failed)
        probing->failed = true;
}

/* The product of what the two sides gain, each as a share of the gap. */
static double score_of(const struct probing *probing, const struct cell_trial *trial)
{
    const double gap = probing->bound - (double)dive_target(probing->dive) + 1;
    double score = 1;
    for (int side = 0; side < 2; side++)
        score *= MAX(0, MIN((probing->bound - trial->bound[side]) / gap, 1)) + LEAST_GAIN;
    return score;
}

static void try_next_batch(struct probing *probing, struct dive *dive)
{
    probing->next = 2 * probing->count;
    probing->count = MIN(probing->count + TRIALS_PER_BATCH, probing->candidates);
    for (int32_t n = MIN(search_threads(dive->search), 2 * probing->count - probing->next); n > 1;
         n--) {
#pragma omp task
        {
            struct arena arena = {0};
            if (probing->next < 2 * probing->count)
                try_sides(probing, &arena);
            arena_free(&arena);
        }
    }
    const struct arena_mark mark = dive->arena->top;
    try_sides(probing, dive->arena);
    arena_rewind(dive->arena, mark);
#pragma omp taskwait
    dive->arena->failed |= probing->failed;
}

struct cell_choice choose_cell(const struct linked_steps *steps, uint8_t *state, double bound,
                               struct dive *dive)
{
    struct probing probing = {.parent = steps, .state = state, .dive = dive, .bound = bound};
    choose_candidates(&probing, dive->arena);
    dive->work += probing.candidates * (int64_t)linked_cells(steps->lp);
    if (probing.candidates <= 1)
        return (struct cell_choice){probing.trials->cell, {INT64_MAX, INT64_MAX}};
    const struct cell_trial *best = probing.trials, *trial = best;
    while (probing.count < probing.candidates && !dive->arena->failed &&
           (probing.count == 0 || score_of(&probing, best) < ENOUGH_SCORE)) {
        try_next_batch(&probing, dive);
        for (; trial < probing.trials + probing.count; trial++) {
            dive->work += trial->work[0] + trial->work[1];
            best = score_of(&probing, trial) > score_of(&probing, best) ? trial : best;
        }
    }
    for (trial = probing.trials; trial < probing.trials + probing.count; trial++)
        if (trial != best && MIN(trial->proven[0], trial->proven[1]) < dive_target(dive))
            state[trial->cell] = trial->proven[0] < trial->proven[1] ? OPEN : CLOSED;
    return (struct cell_choice){best->cell, {best->proven[0], best->proven[1]}};
}
