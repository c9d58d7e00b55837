#include "solve/engines/linear/pdhg.h"

#include "base/array.h"
#include "solve/engines/linear/tuning.h"

#include <math.h>

bool pdhg_new(struct arena *arena, const struct relaxation *lp, enum kernel_choice kernel,
              struct pdhg *pdhg)
{
    const size_t columns = lp->columns, rows = (size_t)lp->rows + 1;
    *pdhg = (struct pdhg){.lp = lp,
                          .kernel = PICK_KERNEL(pdhg_kernel, kernel),
                          .column = TAKE_ZEROS(arena, struct pdhg_column, columns),
                          .row = TAKE(arena, struct pdhg_row, rows),
                          .base = iterate_new(arena, lp),
                          .level = TAKE(arena, struct lanes, columns),
                          .moving_level = TAKE(arena, struct lanes, columns),
                          .offset = TAKE(arena, struct lanes, rows),
                          .moving_offset = TAKE(arena, struct lanes, rows),
                          .prefix = TAKE(arena, struct lanes, rows),
                          .edge = TAKE_ZEROS(arena, struct lanes, rows),
                          .partial = TAKE_ZEROS(arena, struct lanes, rows),
                          .awake = TAKE(arena, int32_t, columns),
                          .step_work = relaxation_size(lp) + STEP_WORK};
    for (size_t s = 0; s < COUNT_OF(pdhg->scratch); s++)
        pdhg->scratch[s] = TAKE(arena, double, MAX(columns, rows));
    return !arena->failed;
}

static void move_to_base(struct pdhg *pdhg)
{
    const struct relaxation *lp = pdhg->lp;
    struct iterate *base = &pdhg->base;
    pdhg->base_loss = -base->budget_price * lp->k;
    for (int32_t r = 0; r < lp->rows; r++) {
        const double price = base->price[r] = MIN(base->price[r], lp->cap[r]);
        pdhg->row[r] =
            (struct pdhg_row){0, lp->least[r], (float)-price, (float)(lp->cap[r] - price)};
        pdhg->offset[r] = all_lanes(0);
        pdhg->base_loss += price * lp->least[r];
    }
    pdhg->row[lp->rows] = (struct pdhg_row){0, (float)lp->k, (float)-base->budget_price, 1e30F};
    pdhg->offset[lp->rows] = all_lanes(0);

    pdhg->base_expected = 0;
    double *score = pdhg->scratch[0];
    relaxation_scores(lp, WITH_SIGNS, base->price, pdhg->scratch[1], score);
    for (int32_t c = 0; c < lp->columns; c++) {
        pdhg->column[c].gain =
            (float)(score[c] - (c < lp->sites ? base->budget_price : lp->loss[c]));
        pdhg->base_expected -= pdhg->column[c].gain * base->level[c];
        pdhg->level[c] = all_lanes((float)base->level[c]);
    }
}

/* How far a row's multiplier may have yet to move, where `typical` is about a site's price. */
static double row_distance(const struct pdhg *pdhg, int32_t r, double activity, double typical)
{
    const struct relaxation *lp = pdhg->lp;
    const double slack = activity - lp->least[r];
    const double size = r >= lp->first_candidate_row ? CANDIDATE_DISTANCE * typical
                        : lp->cap[r] > typical
                            ? MIN(lp->cap[r], pdhg->base.price[r] + CUT_DISTANCE * typical)
                            : lp->cap[r];
    return size * (LEAST_ROW_SHARE + 1 / (1 + (slack > 0 ? SLACK_DAMPING * slack : -slack)));
}

/* Likewise a column's level. */
static double column_distance(const struct pdhg *pdhg, int32_t c, double reach)
{
    const double level = pdhg->base.level[c];
    const double remoteness = fabsf(pdhg->column[c].gain) / (NEAR_GAIN * reach);
    const double share = c < pdhg->lp->sites ? LEAST_COLUMN_SHARE + 1 / (1 + remoteness) : 1;
    return COLUMN_DISTANCE * (share + 2 * MIN(level, 1 - level));
}

/* By Schur's test, the steps p_c / (A' q)_c and q_r / (A p)_r converge for any positive p and q.
 * The best p and q are the distances that the variables have yet to move. So a column that is far
 * from paying its way, or a row far from tight, gets little, and leaves long steps to the rest. */
static void choose_steps(struct pdhg *pdhg, double reach)
{
    const struct relaxation *lp = pdhg->lp;
    double *own = pdhg->scratch[0], *shared = pdhg->scratch[1], *scratch = pdhg->scratch[2];
    const double typical = pdhg->base.budget_price + 1e-3 * reach;

    relaxation_activities(lp, WITH_SIGNS, pdhg->base.level, scratch, shared);
    for (int32_t r = 0; r < lp->rows; r++)
        pdhg->row[r].step = (float)(own[r] = row_distance(pdhg, r, shared[r], typical));
    relaxation_scores(lp, WITHOUT_SIGNS, own, scratch, shared);

    const double budget_distance = BUDGET_DISTANCE * typical;
    double site_distances = 0;
    for (int32_t c = 0; c < lp->columns; c++) {
        own[c] = column_distance(pdhg, c, reach);
        site_distances += c < lp->sites ? own[c] : 0;
        pdhg->column[c].step =
            (float)(STEP * own[c] / (shared[c] + (c < lp->sites ? budget_distance : 0)));
    }
    relaxation_activities(lp, WITHOUT_SIGNS, own, scratch, shared);
    for (int32_t r = 0; r < lp->rows; r++)
        pdhg->row[r].step *= (float)(STEP / MAX(shared[r], 1e-3));
    pdhg->row[lp->rows].step = (float)(STEP * budget_distance / site_distances);
}

void pdhg_start(struct pdhg *pdhg, double reach)
{
    move_to_base(pdhg);
    choose_steps(pdhg, reach);
}

static uint16_t lanes_on(const side_set *sides, int32_t side)
{
    int32_t lanes = 0;
    for (int32_t lane = 0; lane < LANES; lane++)
        lanes |= (sides[lane] >> side & 1) << lane;
    return (uint16_t)lanes;
}

void pdhg_impose(struct pdhg *pdhg, const struct branch_candidate *candidates, int32_t count,
                 const side_set *sides)
{
    for (int32_t t = 0; t < count; t++)
        for (int32_t s = 0; s < candidates[t].count; s++)
            pdhg->column[candidates[t].sites[s]].closed =
                pdhg->column[candidates[t].sites[s]].opened = 0;
    for (int32_t t = 0; t < count; t++) {
        const uint16_t closed = lanes_on(sides, 2 * t), opened = lanes_on(sides, 2 * t + 1);
        for (int32_t s = 0; s < candidates[t].count; s++)
            pdhg->column[candidates[t].sites[s]].closed |= closed;
        if (candidates[t].count == 1)
            pdhg->column[candidates[t].sites[0]].opened |= opened;
        pdhg->candidate_lanes[t] = candidates[t].count == 1 ? 0 : opened;
        struct lanes *price = &pdhg->offset[pdhg->lp->first_candidate_row + t];
        for (int32_t lane = 0; lane < LANES; lane++)
            if (!(pdhg->candidate_lanes[t] >> lane & 1))
                price->lane[lane] = 0;
    }
}

void pdhg_combine(struct pdhg *pdhg, int32_t count, const side_set *sides)
{
    struct lanes shares[LANES] = {0};
    for (int32_t lane = 0; lane < LANES; lane++) {
        const float common = (float)(1 - __builtin_popcount(sides[lane])) / (float)count;
        for (int32_t side = 0; side < count; side++)
            shares[side].lane[lane] = common + (float)(sides[lane] >> side & 1);
    }
    pdhg->kernel->mix(pdhg->level, pdhg->lp->columns, shares);
    pdhg->kernel->mix(pdhg->offset, pdhg->lp->rows + 1, shares);
    for (int32_t c = 0; c < pdhg->lp->columns; c++)
        for (int32_t lane = 0; lane < LANES; lane++)
            pdhg->level[c].lane[lane] = MAX(pdhg->level[c].lane[lane], 0);
    pdhg->work += MIXING_WORK * ((int64_t)pdhg->lp->columns + pdhg->lp->rows);
}

void pdhg_read(const struct pdhg *pdhg, int32_t lane, struct iterate *at)
{
    const struct relaxation *lp = pdhg->lp;
    for (int32_t c = 0; c < lp->columns; c++)
        at->level[c] = pdhg->level[c].lane[lane];
    for (int32_t r = 0; r < lp->rows; r++) {
        const float offset = pdhg->offset[r].lane[lane];
        at->price[r] = offset > pdhg->row[r].lowest ? pdhg->base.price[r] + offset : 0;
    }
    at->budget_price = MAX(pdhg->base.budget_price + pdhg->offset[lp->rows].lane[lane], 0);
}
