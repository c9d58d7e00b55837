/* The steps of linear/pdhg.h. */
#include "solve/engines/linear/pdhg.h"

#include "solve/engines/linear/tuning.h"
#include "solve/search/packs.h"

#include <string.h>

INLINE pack obey_candidates(const struct pdhg_column *column, int p, pack level)
{
    level = blend(lanes_in(column->closed, p), spread(0), level);
    return blend(lanes_in(column->opened, p), spread(1), level);
}

/* The reduced cost of column c at the moving offsets. */
INLINE void find_gain(const struct pdhg *pdhg, const struct relaxation *lp, int32_t c, pack *gain)
{
    pack ends[PACKS], begins[PACKS];
    FOR_PACKS (p) {
        ends[p] = spread(0);
        begins[p] = c < lp->sites ? PACK(pdhg->moving_offset[lp->rows], p) : spread(0);
    }
    for (int32_t r = lp->run_start[c]; r < lp->run_start[c + 1]; r++) {
        const struct row_run run = lp->runs[r];
        FOR_PACKS (p)
            ends[p] += PACK(pdhg->prefix[run.end], p) - PACK(pdhg->prefix[run.begin], p);
    }
    for (int32_t e = lp->entry_start[c]; e < lp->entry_start[c + 1]; e++) {
        const struct coefficient entry = lp->entries[e];
        FOR_PACKS (p)
            begins[p] -= entry.factor * PACK(pdhg->moving_offset[entry.row], p);
    }
    FOR_PACKS (p)
        gain[p] = ends[p] - begins[p] + pdhg->column[c].gain;
}

INLINE void add_to_rows(const struct pdhg *pdhg, const struct relaxation *lp, int32_t c,
                        const pack *level)
{
    const int32_t runs_end = lp->run_start[c + 1], entries_end = lp->entry_start[c + 1];
    for (int32_t r = lp->run_start[c]; r < runs_end; r++) {
        const struct row_run run = lp->runs[r];
        FOR_PACKS (p) {
            PACK(pdhg->edge[run.begin], p) += level[p];
            PACK(pdhg->edge[run.end], p) -= level[p];
        }
    }
    for (int32_t e = lp->entry_start[c]; e < entries_end; e++) {
        const struct coefficient entry = lp->entries[e];
        FOR_PACKS (p)
            PACK(pdhg->partial[entry.row], p) += entry.factor * level[p];
    }
}

/* The last step of a run keeps the projected point. The others reflect through it, and fall back
 * toward the run's start by the share `pull`. */
INLINE void settle(pack *moving, pack *start, pack projected, float pull, bool last)
{
    const pack reflected = projected + projected - *moving;
    if (last)
        *moving = *start = projected;
    else
        *moving = reflected + pull * (*start - reflected);
}

/* Says whether the column is in use, in any lane. */
INLINE bool step_column(const struct pdhg *pdhg, const struct relaxation *lp, int32_t c, float pull,
                        bool last, pack *open)
{
    const struct pdhg_column column = pdhg->column[c];
    pack gain[PACKS], reflected[PACKS];
    find_gain(pdhg, lp, c, gain);
    FOR_PACKS (p) {
        pack *moving = &PACK(pdhg->moving_level[c], p);
        pack level = *moving + column.step * PACK(pdhg->balance, p) * gain[p];
        level = smaller(larger(level, spread(0)), spread(1));
        if (column.closed | column.opened)
            level = obey_candidates(&column, p, level);
        reflected[p] = level + level - *moving;
        settle(moving, &PACK(pdhg->level[c], p), level, pull, last);
    }
    if (is_zero(reflected))
        return !is_zero(&PACK(pdhg->level[c], 0));
    add_to_rows(pdhg, lp, c, reflected);
    if (c < lp->sites)
        FOR_PACKS (p)
            open[p] += reflected[p];
    return true;
}

INLINE pack step_row(const struct pdhg *pdhg, int32_t r, int p, pack push, float pull, bool last)
{
    const struct pdhg_row row = pdhg->row[r];
    pack *moving = &PACK(pdhg->moving_offset[r], p);
    const pack offset =
        smaller(larger(*moving + row.step * push, spread(row.lowest)), spread(row.highest));
    settle(moving, &PACK(pdhg->offset[r], p), offset, pull, last);
    return *moving;
}

INLINE void step_rows(const struct pdhg *pdhg, const struct relaxation *lp, float pull, bool last,
                      const pack *open)
{
    pack running[PACKS], sum[PACKS], inverse[PACKS];
    FOR_PACKS (p) {
        running[p] = sum[p] = spread(0);
        inverse[p] = 1 / PACK(pdhg->balance, p);
    }
    for (int32_t r = 0; r < lp->rows; r++)
        FOR_PACKS (p) {
            running[p] += PACK(pdhg->edge[r], p);
            PACK(pdhg->edge[r], p) = spread(0);
            pack push = pdhg->row[r].least - running[p];
            if (r >= lp->first_entry_row) {
                push -= PACK(pdhg->partial[r], p);
                PACK(pdhg->partial[r], p) = spread(0);
                if (r >= lp->first_candidate_row)
                    push = blend(lanes_in(pdhg->candidate_lanes[r - lp->first_candidate_row], p),
                                 push, spread(0));
            }
            sum[p] += step_row(pdhg, r, p, push * inverse[p], pull, last);
            PACK(pdhg->prefix[r + 1], p) = sum[p];
        }
    FOR_PACKS (p) {
        PACK(pdhg->edge[lp->rows], p) = spread(0);
        step_row(pdhg, lp->rows, p, (open[p] - (float)lp->k) * inverse[p], pull, last);
    }
}

/* Most columns stay at 0 in every lane. They sleep, and only a full step looks at them. */
INLINE void step(struct pdhg *pdhg, const struct relaxation *lp, float pull, bool full, bool last)
{
    pack open[PACKS];
    FOR_PACKS (p)
        open[p] = spread(0);
    if (full) {
        pdhg->awake_count = 0;
        pdhg->awake_work = ROW_WORK * (int64_t)lp->rows;
        for (int32_t c = 0; c < lp->columns; c++)
            if (step_column(pdhg, lp, c, pull, last, open)) {
                pdhg->awake[pdhg->awake_count++] = c;
                pdhg->awake_work += column_work(column_size(lp, c));
            }
        pdhg->work += pdhg->step_work;
    } else {
        for (int32_t n = 0; n < pdhg->awake_count; n++)
            step_column(pdhg, lp, pdhg->awake[n], pull, last, open);
    }
    pdhg->work += pdhg->awake_work;
    step_rows(pdhg, lp, pull, last, open);
}

static void restart(const struct pdhg *pdhg, const struct relaxation *lp)
{
    memcpy(pdhg->moving_level, pdhg->level, lp->columns * sizeof *pdhg->level);
    memcpy(pdhg->moving_offset, pdhg->offset, (lp->rows + 1) * sizeof *pdhg->offset);
    FOR_PACKS (p) {
        pack sum = PACK(pdhg->prefix[0], p) = spread(0);
        for (int32_t r = 0; r < lp->rows; r++)
            PACK(pdhg->prefix[r + 1], p) = sum += PACK(pdhg->offset[r], p);
    }
}

static void measure(struct pdhg *pdhg, const struct relaxation *lp)
{
    pack proven[PACKS], expected[PACKS];
    FOR_PACKS (p) {
        pack demand = -(float)lp->k * PACK(pdhg->offset[lp->rows], p);
        for (int32_t r = 0; r < lp->rows; r++)
            demand += pdhg->row[r].least * PACK(pdhg->offset[r], p);
        proven[p] = expected[p] = demand;
    }
    for (int32_t c = 0; c < lp->columns; c++) {
        pack gain[PACKS];
        find_gain(pdhg, lp, c, gain);
        FOR_PACKS (p) {
            const pack best = blend(gain[p] > 0, spread(1), spread(0));
            proven[p] -= gain[p] * obey_candidates(&pdhg->column[c], p, best);
            expected[p] -= gain[p] * PACK(pdhg->level[c], p);
        }
    }
    FOR_PACKS (p) {
        PACK(pdhg->proven, p) = proven[p];
        PACK(pdhg->expected, p) = expected[p];
    }
}

static void run(struct pdhg *pdhg, int32_t steps)
{
    /* Local copies, which the compiler knows that no store can change. */
    struct pdhg own = *pdhg;
    const struct relaxation lp = *pdhg->lp;
    restart(&own, &lp);
    for (int32_t s = 1; s < steps; s++)
        step(&own, &lp, 1 / (float)(s + 1), (s - 1) % STEPS_PER_FULL_STEP == 0, false);
    step(&own, &lp, 0, true, true);
    pdhg->work = own.work + MEASURING_STEPS * own.step_work;
    measure(pdhg, &lp);
}

static void mix(struct lanes *items, int32_t count, const struct lanes *shares)
{
    for (int32_t n = 0; n < count; n++) {
        const struct lanes old = items[n];
        FOR_PACKS (p) {
            pack sum = spread(0);
            for (int32_t lane = 0; lane < LANES; lane++)
                sum += old.lane[lane] * PACK(shares[lane], p);
            PACK(items[n], p) = sum;
        }
    }
}

const struct pdhg_kernel KERNEL(pdhg_kernel) = {run, mix};
