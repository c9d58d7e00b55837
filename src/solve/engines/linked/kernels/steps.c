/* The steps of linked/relaxation.h. Lanes never add across each other, so every instruction set
 * gives the same bits. */
#include "solve/engines/linked/relaxation.h"

#include "solve/engines/linked/tuning.h"

#include <math.h>
#include <string.h>

enum { STEPS_PER_FULL_STEP = 16 };

#define INLINE static inline __attribute__((always_inline))
#define FOR_LANES(n) _Pragma("omp simd") for (size_t n = 0; n < BLOCK_LANES; n++)

INLINE double clip(double value, double lowest, double highest)
{
    value = value > lowest ? value : lowest;
    return value < highest ? value : highest;
}

/* The last step of a run keeps the projected point. The others reflect through it, and fall back
 * toward the run's start by the share `pull`. Returns the reflection. */
INLINE double settle(double *moving, double start, double projected, double pull, bool last)
{
    const double reflected = projected + projected - *moving;
    *moving = last ? projected : reflected + pull * (start - reflected);
    return reflected;
}

INLINE bool is_zero(const double *lanes)
{
    uint64_t bits[BLOCK_LANES], any = 0;
    memcpy(bits, lanes, sizeof bits);
    for (size_t n = 0; n < BLOCK_LANES; n++)
        any |= bits[n];
    return any == 0;
}

/* Steps a site's levels in one block, and says whether any is in use. */
INLINE bool step_levels(const struct linked_steps *steps, const struct linked_relaxation *lp,
                        int32_t site, int32_t block, const double *next_price, double *reflected,
                        double pull, bool last)
{
    const size_t s = (size_t)block * BLOCK_LANES, cell = (size_t)site * lp->width + s;
    const struct variables *moving = &steps->moving;
    double gain[BLOCK_LANES];
    FOR_LANES (n)
        gain[n] = next_price[s + n] - moving->site_price[cell + n] - moving->budget_price[s + n];
    FOR_SHARES (link, lp, site, block) {
        const double share = link->share;
        const double *price = moving->point_price + (size_t)link->point * BLOCK_LANES;
        FOR_LANES (n)
            gain[n] += share * price[n];
    }
    FOR_LANES (n) {
        double *level = &moving->level[cell + n];
        const double projected = clip(*level + steps->size.level[cell + n] * gain[n], 0, 1);
        reflected[s + n] = settle(level, steps->at.level[cell + n], projected, pull, last);
    }
    if (last)
        memcpy(steps->gain + cell, gain, sizeof gain);
    if (is_zero(reflected + s))
        return !is_zero(steps->at.level + cell);
    FOR_SHARES (link, lp, site, block) {
        const double share = link->share;
        double *cover = steps->cover + (size_t)link->point * BLOCK_LANES;
        FOR_LANES (n)
            cover[n] += share * reflected[s + n];
    }
    FOR_LANES (n)
        steps->sums[s + n] += reflected[s + n];
    return true;
}

/* Steps a site's openings and prices in one block, and says whether any opening is in use. */
INLINE bool step_prices(const struct linked_steps *steps, const struct linked_relaxation *lp,
                        int32_t site, int32_t block, const double *reflected, double pull,
                        bool last, bool limited)
{
    const size_t s = (size_t)block * BLOCK_LANES, cell = (size_t)site * lp->width + s;
    const struct variables *moving = &steps->moving;
    const double *earlier = reflected - 1;
    double opened[BLOCK_LANES] = {0};
    if (limited)
        FOR_LANES (n) {
            double *opening = &moving->opening[cell + n];
            const double gain =
                moving->site_price[cell + n] - lp->cost[s + n] - moving->move_price[s + n];
            const double projected =
                clip(*opening + steps->size.opening[cell + n] * gain, 0, INFINITY);
            opened[n] = settle(opening, steps->at.opening[cell + n], projected, pull, last);
            steps->sums[lp->width + s + n] += opened[n];
        }
    FOR_LANES (n) {
        double *price = &moving->site_price[cell + n];
        const double excess = reflected[s + n] - earlier[s + n] - opened[n];
        const double projected = clip(*price + steps->size.site_price[cell + n] * excess, 0,
                                      limited ? INFINITY : lp->cost[s + n]);
        settle(price, steps->at.site_price[cell + n], projected, pull, last);
    }
    return limited && !(is_zero(opened) && is_zero(steps->at.opening + cell));
}

INLINE bool step_site(const struct linked_steps *steps, const struct linked_relaxation *lp,
                      int32_t site, double pull, bool last, bool limited)
{
    const int32_t final = lp->schedule->intervals - 1;
    const bool cyclic = lp->schedule->cyclic;
    const double *price = steps->moving.site_price + (size_t)site * lp->width;
    double *next_price = steps->line, *reflected = steps->line + lp->width + BLOCK_LANES;
    for (size_t s = 0; s < (size_t)lp->width; s += BLOCK_LANES) {
        const size_t end = final - s;
        const double beyond = cyclic ? price[0] : 0;
        FOR_LANES (n) {
            const double next = price[s + n + 1];
            next_price[s + n] = n == end ? beyond : next;
        }
    }
    bool used = false;
    for (int32_t block = 0; block < lp->blocks; block++)
        used |= step_levels(steps, lp, site, block, next_price, reflected, pull, last);
    reflected[-1] = cyclic ? reflected[final] : lp->in_start[site];
    for (int32_t block = 0; block < lp->blocks; block++)
        used |= step_prices(steps, lp, site, block, reflected, pull, last, limited);
    return used || lp->in_start[site] > 0;
}

INLINE void step_rows(const struct linked_steps *steps, const struct linked_relaxation *lp,
                      double pull, bool last)
{
    const struct variables *moving = &steps->moving, *size = &steps->size, *at = &steps->at;
#pragma omp simd
    for (size_t n = 0; n < (size_t)lp->points * BLOCK_LANES; n++) {
        const double raised = moving->point_price[n] + size->point_price[n] * (1 - steps->cover[n]);
        settle(&moving->point_price[n], at->point_price[n], clip(raised, 0, lp->weight[n]), pull,
               last);
        steps->cover[n] = 0;
    }
    double *open = steps->sums, *opened = steps->sums + lp->width;
#pragma omp simd
    for (int32_t s = 0; s < lp->width; s++) {
        const double budget =
            moving->budget_price[s] + size->budget_price[s] * (open[s] - lp->k[s]);
        const double move =
            moving->move_price[s] + size->move_price[s] * (opened[s] - lp->openings[s]);
        settle(&moving->budget_price[s], at->budget_price[s], budget, pull, last);
        settle(&moving->move_price[s], at->move_price[s], clip(move, 0, INFINITY), pull, last);
        open[s] = opened[s] = 0;
    }
}

/* Most sites stay at 0 in every interval. They sleep, and only a full step looks at them. */
INLINE void run_steps(struct linked_steps *shared, int32_t count, bool limited)
{
    /* Local copies, which the compiler knows that no store can change. */
    const struct linked_steps steps = *shared;
    const struct linked_relaxation lp = *shared->lp;
    const int32_t sites = lp.schedule->sites;
    int32_t awake = 0;
    int64_t visits = sites;
    struct lookout lookout = {0};
    for (int32_t step = 1;
         step < count && !lookout_halts(&lookout, steps.search, visits * lp.blocks * BLOCK_WORK);
         step++) {
        const double pull = 1.0 / (step + 1);
        const bool full = (step - 1) % STEPS_PER_FULL_STEP == 0;
        const int32_t visited = full ? sites : awake;
        awake = full ? 0 : awake;
        for (int32_t n = 0; n < visited; n++)
            if (step_site(&steps, &lp, full ? n : steps.awake[n], pull, false, limited) && full)
                steps.awake[awake++] = n;
        step_rows(&steps, &lp, pull, false);
        visits += visited;
    }
    for (int32_t site = 0; site < sites; site++)
        step_site(&steps, &lp, site, 0, true, limited);
    step_rows(&steps, &lp, 0, true);
    const int64_t shares = lp.first_share[(size_t)sites * lp.blocks];
    shared->work += visits * (20 * lp.blocks + 2 * shares / sites) + 3 * (int64_t)count * lp.points;
}

static void run(struct linked_steps *steps, int32_t count)
{
    const size_t bytes = steps->at.count * sizeof(double);
    memcpy(steps->moving.level, steps->at.level, bytes);
    if (steps->lp->limited)
        run_steps(steps, count, true);
    else
        run_steps(steps, count, false);
    const struct variables unused = steps->previous;
    steps->previous = steps->at;
    steps->at = steps->moving;
    steps->moving = unused;
}

const struct linked_kernel KERNEL(linked_kernel) = {run};
