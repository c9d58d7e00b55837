#include "base/array.h"
#include "solve/engines/elimination/pricing.h"
#include "solve/engines/elimination/tuning.h"
#include "solve/problem/known_plan.h"

struct attempt {
    struct dive *dive;
    struct attempt_terms *terms;
    struct problem problem; /* what the state leaves; the arrays below are for its sites */
    uint8_t *doubt, *last_suggested;
    struct buckets buckets;
    struct pricing pricing;
    struct crossover crossover;
    struct site_set smaller, larger; /* the latest with at most k sites, and with more */
    struct site_set fresh;
    int32_t *sites, *cover; /* scratch */
};

static int64_t gap_of(const struct attempt *attempt)
{
    return attempt->terms->bound + 1 - dive_target(attempt->dive);
}

static void tighten(struct attempt *attempt, int64_t priced_bound)
{
    attempt->terms->bound =
        MIN(attempt->terms->bound, pricing_value(&attempt->pricing, priced_bound));
    CHECK_NO_OPTIMUM_ABOVE(&attempt->problem, dive_target(attempt->dive), attempt->terms->bound);
}

static void appraise(struct attempt *attempt, struct site_set *set)
{
    set->count = 0;
    for (int32_t i = 0; i < attempt->problem.sites; i++) {
        attempt->sites[set->count] = i;
        set->count += set->open[i];
    }
    set->value = problem_value(&attempt->problem, attempt->sites, set->count, attempt->cover);
    attempt->dive->work += problem_links(&attempt->problem);
}

static void offer(struct attempt *attempt, const struct site_set *set)
{
    if (set->value <= attempt->dive->best.value || set->count > attempt->problem.k)
        return;
    int32_t count = 0;
    for (int32_t i = 0; i < attempt->dive->search->problem->sites; i++)
        if (attempt->terms->state[i] == OPEN)
            attempt->sites[count++] = i;
    for (int32_t i = 0; i < attempt->problem.sites; i++)
        if (set->open[i])
            attempt->sites[count++] = attempt->problem.origin[i];
    plan_offer(&attempt->dive->best, attempt->sites, count, set->value);
}

/* Joins the pass's set with the earlier ones, and returns the next price. That is the one at which
 * they reach k sites, so with no split it lies between the prices tried on either side. */
static int64_t learn_from_pass(struct attempt *attempt)
{
    struct pricing *pricing = &attempt->pricing;
    struct crossover *crossover = &attempt->crossover;
    struct site_set *fresh = &attempt->fresh;
    pricing_suggest(pricing, fresh);
    appraise(attempt, fresh);
    for (int32_t i = 0; i < attempt->problem.sites; i++)
        attempt->last_suggested[i] = fresh->open[i] ? 2 : attempt->last_suggested[i];
    if (attempt->terms->relaxed) {
        crossover_improve(crossover, fresh, &attempt->smaller, pricing->price, pricing->shift);
        crossover_improve(crossover, fresh, &attempt->larger, pricing->price, pricing->shift);
    }
    struct site_set *side =
        fresh->count > attempt->problem.k ? &attempt->larger : &attempt->smaller;
    const struct site_set replaced = *side;
    *side = *fresh;
    *fresh = replaced;
    const int64_t price =
        crossover_fill(crossover, &attempt->smaller, &attempt->larger, pricing->shift, fresh);
    if (attempt->dive->search->heuristics)
        offer(attempt, fresh);
    return price;
}

static void let_history_fade(struct attempt *attempt)
{
    for (int32_t i = 0; i < attempt->problem.sites; i++) {
        attempt->doubt[i] -= attempt->doubt[i] / 4;
        attempt->last_suggested[i] /= 2;
    }
}

/* False means out of time. */
static bool search_prices(struct attempt *attempt)
{
    struct pricing *pricing = &attempt->pricing;
    int64_t least = INT64_MAX, reviewed = INT64_MAX;
    for (int32_t pass = 1; pass <= MOST_PASSES && gap_of(attempt) > 0; pass++) {
        if (!pricing_solve(pricing, attempt->terms->price, attempt->dive->search))
            return false;
        tighten(attempt, pricing->bound);
        least = MIN(least, pricing_value(pricing, pricing->bound));
        attempt->terms->price = learn_from_pass(attempt);
        if (pricing_reconcile(pricing, attempt->doubt) == 0 &&
            attempt->terms->price == pricing->price)
            break;
        if (pass % PASSES_PER_REVIEW > 0)
            continue;
        const int64_t gap = least - attempt->dive->best.value;
        if ((double)(reviewed - least) < LEAST_PROGRESS * (double)gap)
            break;
        reviewed = least;
        let_history_fade(attempt);
    }
    return true;
}

/* Small budgets go first: they are far cheaper, and a better plan shrinks the whole gap. */
static void close_gap(struct attempt *attempt)
{
    struct pricing *pricing = &attempt->pricing;
    struct dive *dive = attempt->dive;
    const int64_t work = pricing->work + attempt->buckets.work;
    const int64_t patience = attempt->terms->relaxed ? 1 : COUNTING_PATIENCE;
    const int64_t most_work = MIN(patience * work, MOST_COUNTING_WORK + work);
    for (int32_t halvings = 8; halvings >= 0 && gap_of(attempt) > 0; halvings -= 4) {
        const int64_t wanted = MAX(dive_target(dive) - pricing_value(pricing, 0), 0);
        const int64_t budget = (pricing->bound - (wanted << pricing->shift)) >> halvings;
        const int64_t shortfall = least_shortfall(pricing, budget, most_work, dive->search,
                                                  dive->arena, attempt->fresh.open);
        if (shortfall < 0)
            return;
        tighten(attempt, pricing->bound - shortfall);
        appraise(attempt, &attempt->fresh);
        offer(attempt, &attempt->fresh);
        CHECK(shortfall > budget || attempt->terms->relaxed ||
              attempt->fresh.value >= pricing_value(pricing, pricing->bound - shortfall));
        if (shortfall <= budget)
            return;
    }
}

/* Copies take many passes to agree, and the more there are, the less likely they all do. */
static double foresee_work(const struct buckets *buckets)
{
    const double split = (double)buckets->splits / buckets->problem->sites;
    const double pass = (double)buckets->reads / (double)READS_PER_WORK +
                        (double)(BUCKET_WORK + 2 * CHOICE_WORK) * buckets->count;
    return (double)(buckets->work + NEW_CELL_WORK * buckets->cells) +
           pass * (USUAL_PASSES + PASSES_PER_SPLIT * split);
}

static bool lay_buckets(struct attempt *attempt)
{
    const struct problem *problem = &attempt->problem;
    struct dive *dive = attempt->dive;
    struct buckets *buckets = &attempt->buckets;
    for (const struct arena_mark mark = dive->arena->top;; arena_rewind(dive->arena, mark)) {
        const struct ordering_rules rules = {attempt->terms->width, attempt->doubt,
                                             attempt->terms->seed};
        if (!buckets_order(buckets, problem, &rules, dive->search, dive->arena))
            return false;
        if (buckets->cells <= MOST_CELLS + CELLS_PER_LINK * problem_links(problem))
            break;
        dive->work += buckets->work;
        attempt->terms->width = MAX(0, rules.width - WIDTH_STEP);
    }
    attempt->terms->relaxed = buckets->splits > 0 || buckets->granted > 0;
    attempt->terms->foreseen = foresee_work(buckets);
    const int32_t shift = pricing_shift(dive->search->problem);
    return attempt->terms->foreseen <= attempt->terms->allowance &&
           buckets_lay_tables(buckets, shift, dive->arena) &&
           pricing_start(&attempt->pricing, buckets, shift, dive->search, dive->arena);
}

/* The smaller set starts as the dive's plan, as far as that fits, and the larger has every site. */
static bool begin(struct attempt *attempt)
{
    const struct problem *whole = attempt->dive->search->problem, *problem = &attempt->problem;
    const struct plan *best = &attempt->dive->best;
    struct arena *arena = attempt->dive->arena;
    if (!problem_restrict(arena, whole, attempt->terms->state, &attempt->problem, NULL))
        return false;
    attempt->doubt = TAKE(arena, uint8_t, problem->sites);
    attempt->last_suggested = TAKE_ZEROS(arena, uint8_t, problem->sites);
    attempt->smaller.open = TAKE(arena, bool, problem->sites);
    attempt->larger.open = TAKE(arena, bool, problem->sites);
    attempt->fresh.open = TAKE(arena, bool, problem->sites);
    attempt->sites = TAKE(arena, int32_t, (size_t)whole->sites + 1);
    attempt->cover = TAKE_ZEROS(arena, int32_t, problem->points);
    attempt->crossover = (struct crossover){problem, arena, 0};
    bool *in_best = TAKE_ZEROS(arena, bool, whole->sites);
    if (arena->failed)
        return false;
    for (int32_t t = 0; t < best->count; t++)
        in_best[best->sites[t]] = true;
    for (int32_t i = 0, count = 0; i < problem->sites; i++) {
        attempt->doubt[i] = attempt->terms->doubt[problem->origin[i]];
        attempt->larger.open[i] = true;
        count += attempt->smaller.open[i] = in_best[problem->origin[i]] && count < problem->k;
    }
    appraise(attempt, &attempt->smaller);
    appraise(attempt, &attempt->larger);
    offer(attempt, &attempt->larger);
    attempt->terms->bound = MIN(attempt->terms->bound, problem->total);
    return true;
}

static void hand_back(const struct attempt *attempt)
{
    const struct problem *problem = &attempt->problem;
    struct attempt_terms *terms = attempt->terms;
    int64_t most = -1;
    for (int32_t i = 0; i < problem->sites; i++) {
        const int32_t site = problem->origin[i];
        const int64_t urgency =
            (int64_t)(attempt->doubt[i] + 1) * list_length(&problem->of_site, i);
        if (urgency > most) {
            most = urgency;
            terms->doubtful = site;
        }
        terms->doubt[site] = attempt->doubt[i];
        if (terms->suggested)
            terms->suggested[site] = attempt->last_suggested[i] > 0;
    }
}

void attempt_run(struct dive *dive, struct attempt_terms *terms)
{
    const struct arena_mark mark = dive->arena->top;
    struct attempt attempt = {.dive = dive, .terms = terms};
    if (!begin(&attempt))
        return;
    if (gap_of(&attempt) > 0 && lay_buckets(&attempt) && search_prices(&attempt))
        close_gap(&attempt);
    hand_back(&attempt);
    dive->work += attempt.buckets.work + attempt.pricing.work + attempt.crossover.work;
    arena_rewind(dive->arena, mark);
}
