#include "solve/engines/linear/subproblem.h"

#include "base/array.h"
#include "solve/engines/linear/certificate.h"
#include "solve/engines/linear/pdhg.h"
#include "solve/engines/linear/tuning.h"
#include "solve/problem/known_plan.h"

#include <math.h>

struct root {
    struct search *search;
    struct subproblem *core;
    struct root_progress *progress;
    int64_t start_work; /* the search's, had the root never stopped */
};

static int64_t target_of(const struct search *search)
{
    return search_target(search, search->best.value);
}

/* No plan in the core is worth more than `bound`, and none outside it reaches the target. */
static void tighten(struct root *root, int64_t bound)
{
    root->progress->bound = MAX(MIN(root->progress->bound, bound), target_of(root->search) - 1);
    search_tighten(root->search, root->progress->bound);
}

static void start_cold(struct subproblem *core)
{
    const struct problem *problem = &core->problem;
    for (int32_t i = 0; i < problem->sites; i++)
        core->level[i] = (float)problem->k / (float)problem->sites;
    for (int32_t j = 0; j < problem->points; j++)
        core->price[j] = 0.5 * (double)problem->weight[j];
    core->budget_price = 0.5 * (double)(problem->total - problem->secured) / problem->k;
}

/* Each lane tries another balance between the two sides' steps, and all go on from the best. */
static int32_t run_lanes(struct root *root, struct pdhg *pdhg)
{
    double balance = root->progress->balance;
    for (int32_t lane = 0; lane < LANES / 2; lane++)
        balance /= BALANCE_SPREAD;
    for (int32_t lane = 0; lane < LANES; lane++) {
        pdhg->balance.lane[lane] = (float)balance;
        balance *= BALANCE_SPREAD;
    }
    pdhg->kernel->run(pdhg, (int32_t)root->progress->steps);
    int32_t best = 0;
    for (int32_t lane = 1; lane < LANES; lane++)
        if (pdhg->proven.lane[lane] + pdhg->expected.lane[lane] >
            pdhg->proven.lane[best] + pdhg->expected.lane[best])
            best = lane;
    root->search->work += pdhg->work + ROOT_RUN_STEPS * pdhg->step_work;
    pdhg->work = 0;
    root->progress->balance = sqrt(root->progress->balance * pdhg->balance.lane[best]);
    root->progress->balance =
        MIN(MAX(root->progress->balance, LEAST_BALANCE_PER_STEP * root->progress->steps), 1e6);
    root->progress->steps = MIN(root->progress->steps * ROOT_STEP_GROWTH, MOST_ROOT_STEPS);
    return best;
}

static int32_t count_fixed(const uint8_t *state, int32_t sites)
{
    int32_t fixed = 0;
    for (int32_t i = 0; i < sites; i++)
        fixed += state[i] != UNDECIDED;
    return fixed;
}

static void round_plan(struct root *root)
{
    struct search *search = root->search;
    root->progress->work = search->work - root->start_work;
    const double allowance = POLISH_SHARE * (double)root->progress->work;
    const int64_t work =
        offer_rounding(search, search->arena, root->core,
                       (double)root->progress->rounding_work < allowance, &search->best);
    root->progress->rounding_work += work;
    search->work += work;
}

/* Improves the core's multipliers and fixes sites in `state`. Returns true once they have
 * converged, and false when it is time to shrink the core or add cuts. */
static bool relax(struct root *root, uint8_t *state)
{
    struct search *search = root->search;
    struct subproblem *core = root->core;
    struct relaxation lp;
    struct pdhg pdhg;
    if (!relaxation_build(search->arena, core, NULL, 0, &lp) ||
        !pdhg_new(search->arena, &lp, search->kernel, &pdhg))
        return true;
    const struct certifier certifier = certifier_new(search->arena, &lp, core->problem.total);
    iterate_load(&lp, core, &pdhg.base);
    for (int32_t stalls = 0, runs = 0; stalls < MOST_RUN_STALLS && !search_is_over(search);) {
        const int64_t before = root->progress->bound;
        pdhg_start(&pdhg, (double)(before - search->best.value));
        const int32_t lane = run_lanes(root, &pdhg);
        pdhg_read(&pdhg, lane, &pdhg.base);
        iterate_store(&lp, &pdhg.base, core);
        round_plan(root);
        tighten(root, certify(&certifier, pdhg.base.price, target_of(search), state));
        CHECK_NO_OPTIMUM_ABOVE(&core->problem, target_of(search), root->progress->bound);
        CHECK_NO_OPTIMUM_LOST(&core->problem, target_of(search), state);
        if (count_fixed(state, lp.sites) > MANY_FIXED * lp.sites)
            return false;
        if (root->progress->cutting && ++runs >= RUNS_PER_CUT_ROUND)
            return false;
        const double gap = (double)(root->progress->bound - search->best.value);
        const double doubt = pdhg.expected.lane[lane] - pdhg.proven.lane[lane];
        const bool stalled = (double)(before - root->progress->bound) < RUN_STALL * gap &&
                             (doubt < RUN_STALL * gap || root->progress->steps >= MOST_ROOT_STEPS);
        stalls = stalled ? stalls + 1 : 0;
    }
    return true;
}

static bool is_settled(struct root *root)
{
    struct search *search = root->search;
    if (!is_leaf(&root->core->problem))
        return false;
    search->work += offer_rounding(search, search->arena, root->core, false, &search->best);
    if (!search->arena->failed)
        tighten(root, 0);
    return true;
}

static void add_cuts(struct root *root)
{
    struct search *search = root->search;
    cuts_drop_idle(&root->core->cuts, 0);
    if (uses(search->options, TECHNIQUE_POINT_CUTS))
        search->work += add_point_cuts(search->arena, root->core);
    if (uses(search->options, TECHNIQUE_ODD_CUTS))
        search->work +=
            add_odd_cuts(search->arena, root->core, (uint64_t)search->work, root->core->problem.k);
}

static int32_t most_cut_stalls(const struct search *search, const struct root_progress *progress)
{
    const struct problem *problem = search->problem;
    const double lost = (double)(problem->total - search->best.value);
    return problem->fractional && progress->work < PATIENT_ROOT_WORK &&
                   lost < NEARLY_FULL * (double)(problem->total - problem->secured)
               ? MOST_FULL_STALLS
               : MOST_CUT_STALLS;
}

struct root_progress root_begin(struct subproblem *core, bool may_cut)
{
    if (!is_leaf(&core->problem))
        start_cold(core);
    return (struct root_progress){.may_cut = may_cut,
                                  .cutting = may_cut && core->problem.fractional > 0,
                                  .balance = 1,
                                  .steps = FIRST_ROOT_STEPS,
                                  .bound = core->problem.total,
                                  .earlier_bound = core->problem.total};
}

bool root_advance(struct search *search, struct subproblem *core, struct root_progress *progress)
{
    struct arena *arena = search->arena;
    struct root root = {search, core, progress, search->work - progress->work};
    while (progress->cut_stalls < most_cut_stalls(search, progress) && !is_settled(&root)) {
        uint8_t *state = TAKE_ZEROS(arena, uint8_t, core->problem.sites);
        if (!state)
            return false;
        const struct arena_mark mark = arena->top;
        const bool converged = relax(&root, state);
        arena_rewind(arena, mark);
        if (search_is_over(search))
            return false;
        progress->cutting |= converged && progress->may_cut;
        if (progress->cutting) {
            add_cuts(&root);
            const double least_gain =
                (search->problem->fractional ? FUZZY_CUT_STALL : CRISP_CUT_STALL) *
                (double)(progress->bound - search->best.value);
            progress->cut_stalls = (double)(progress->earlier_bound - progress->bound) < least_gain
                                       ? progress->cut_stalls + 1
                                       : 0;
        }
        progress->earlier_bound = progress->bound;
        struct subproblem rest;
        if (arena->failed || !subproblem_restrict(arena, core, state, &rest))
            return false;
        search->work += RESTRICTING_WORK * (int64_t)problem_links(&core->problem);
        *core = rest;
        if (converged && !progress->may_cut)
            break;
    }
    return true;
}
