/* The steps of linear/batch.h. */
#include "solve/linear/batch.h"

#include "solve/search/packs.h"

#include <string.h>

enum { STEPS_PER_FULL_STEP = 16 };

INLINE pack obey_trials(const struct batch_column *column, int p, pack level)
{
    level = blend(lanes_in(column->closed, p), spread(0), level);
    return blend(lanes_in(column->opened, p), spread(1), level);
}

/* The reduced cost of column c at the moving offsets. */
INLINE void find_gain(const struct batch *batch, const struct relaxation *lp, int32_t c, pack *gain)
{
    pack ends[PACKS], begins[PACKS];
    FOR_PACKS (p) {
        ends[p] = spread(0);
        begins[p] = c < lp->sites ? PACK(batch->moving_offset[lp->rows], p) : spread(0);
    }
    for (int32_t r = lp->run_start[c]; r < lp->run_start[c + 1]; r++) {
        const struct run run = lp->runs[r];
        FOR_PACKS (p)
            ends[p] += PACK(batch->prefix[run.end], p) - PACK(batch->prefix[run.begin], p);
    }
    for (int32_t e = lp->entry_start[c]; e < lp->entry_start[c + 1]; e++) {
        const struct entry entry = lp->entries[e];
        FOR_PACKS (p)
            begins[p] -= entry.factor * PACK(batch->moving_offset[entry.row], p);
    }
    FOR_PACKS (p)
        gain[p] = ends[p] - begins[p] + batch->column[c].gain;
}

INLINE void add_to_rows(const struct batch *batch, const struct relaxation *lp, int32_t c,
                        const pack *level)
{
    const int32_t runs_end = lp->run_start[c + 1], entries_end = lp->entry_start[c + 1];
    for (int32_t r = lp->run_start[c]; r < runs_end; r++) {
        const struct run run = lp->runs[r];
        FOR_PACKS (p) {
            PACK(batch->edge[run.begin], p) += level[p];
            PACK(batch->edge[run.end], p) -= level[p];
        }
    }
    for (int32_t e = lp->entry_start[c]; e < entries_end; e++) {
        const struct entry entry = lp->entries[e];
        FOR_PACKS (p)
            PACK(batch->partial[entry.row], p) += entry.factor * level[p];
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
INLINE bool step_column(const struct batch *batch, const struct relaxation *lp, int32_t c,
                        float pull, bool last, pack *open)
{
    const struct batch_column column = batch->column[c];
    pack gain[PACKS], reflected[PACKS];
    find_gain(batch, lp, c, gain);
    FOR_PACKS (p) {
        pack *moving = &PACK(batch->moving_level[c], p);
        pack level = *moving + column.step * PACK(batch->balance, p) * gain[p];
        level = smaller(larger(level, spread(0)), spread(1));
        if (column.closed | column.opened)
            level = obey_trials(&column, p, level);
        reflected[p] = level + level - *moving;
        settle(moving, &PACK(batch->level[c], p), level, pull, last);
    }
    if (is_zero(reflected))
        return !is_zero(&PACK(batch->level[c], 0));
    add_to_rows(batch, lp, c, reflected);
    if (c < lp->sites)
        FOR_PACKS (p)
            open[p] += reflected[p];
    return true;
}

INLINE pack step_row(const struct batch *batch, int32_t r, int p, pack push, float pull, bool last)
{
    const struct batch_row row = batch->row[r];
    pack *moving = &PACK(batch->moving_offset[r], p);
    const pack offset =
        smaller(larger(*moving + row.step * push, spread(row.lowest)), spread(row.highest));
    settle(moving, &PACK(batch->offset[r], p), offset, pull, last);
    return *moving;
}

INLINE void step_rows(const struct batch *batch, const struct relaxation *lp, float pull, bool last,
                      const pack *open)
{
    pack running[PACKS], sum[PACKS], inverse[PACKS];
    FOR_PACKS (p) {
        running[p] = sum[p] = spread(0);
        inverse[p] = 1 / PACK(batch->balance, p);
    }
    for (int32_t r = 0; r < lp->rows; r++)
        FOR_PACKS (p) {
            running[p] += PACK(batch->edge[r], p);
            PACK(batch->edge[r], p) = spread(0);
            pack push = batch->row[r].least - running[p];
            if (r >= lp->first_entry_row) {
                push -= PACK(batch->partial[r], p);
                PACK(batch->partial[r], p) = spread(0);
                if (r >= lp->first_trial_row)
                    push = blend(lanes_in(batch->trial_lanes[r - lp->first_trial_row], p), push,
                                 spread(0));
            }
            sum[p] += step_row(batch, r, p, push * inverse[p], pull, last);
            PACK(batch->prefix[r + 1], p) = sum[p];
        }
    FOR_PACKS (p) {
        PACK(batch->edge[lp->rows], p) = spread(0);
        step_row(batch, lp->rows, p, (open[p] - (float)lp->k) * inverse[p], pull, last);
    }
}

/* Most columns stay at 0 in every lane. They sleep, and only a full step looks at them. */
INLINE void step(struct batch *batch, const struct relaxation *lp, float pull, bool full, bool last)
{
    pack open[PACKS];
    FOR_PACKS (p)
        open[p] = spread(0);
    if (full) {
        batch->awake_count = 0;
        batch->awake_work = 3 * (int64_t)lp->rows;
        for (int32_t c = 0; c < lp->columns; c++)
            if (step_column(batch, lp, c, pull, last, open)) {
                batch->awake[batch->awake_count++] = c;
                batch->awake_work += 2 + 2 * column_size(lp, c);
            }
        batch->work += batch->step_work;
    } else {
        for (int32_t n = 0; n < batch->awake_count; n++)
            step_column(batch, lp, batch->awake[n], pull, last, open);
    }
    batch->work += batch->awake_work;
    step_rows(batch, lp, pull, last, open);
}

static void restart(const struct batch *batch, const struct relaxation *lp)
{
    memcpy(batch->moving_level, batch->level, lp->columns * sizeof *batch->level);
    memcpy(batch->moving_offset, batch->offset, (lp->rows + 1) * sizeof *batch->offset);
    FOR_PACKS (p) {
        pack sum = PACK(batch->prefix[0], p) = spread(0);
        for (int32_t r = 0; r < lp->rows; r++)
            PACK(batch->prefix[r + 1], p) = sum += PACK(batch->offset[r], p);
    }
}

static void measure(struct batch *batch, const struct relaxation *lp)
{
    pack proven[PACKS], expected[PACKS];
    FOR_PACKS (p) {
        pack demand = -(float)lp->k * PACK(batch->offset[lp->rows], p);
        for (int32_t r = 0; r < lp->rows; r++)
            demand += batch->row[r].least * PACK(batch->offset[r], p);
        proven[p] = expected[p] = demand;
    }
    for (int32_t c = 0; c < lp->columns; c++) {
        pack gain[PACKS];
        find_gain(batch, lp, c, gain);
        FOR_PACKS (p) {
            const pack best = blend(gain[p] > 0, spread(1), spread(0));
            proven[p] -= gain[p] * obey_trials(&batch->column[c], p, best);
            expected[p] -= gain[p] * PACK(batch->level[c], p);
        }
    }
    FOR_PACKS (p) {
        PACK(batch->proven, p) = proven[p];
        PACK(batch->expected, p) = expected[p];
    }
}

static void run(struct batch *batch, int32_t steps)
{
    /* Local copies, which the compiler knows that no store can change. */
    struct batch own = *batch;
    const struct relaxation lp = *batch->lp;
    restart(&own, &lp);
    for (int32_t s = 1; s < steps; s++)
        step(&own, &lp, 1 / (float)(s + 1), (s - 1) % STEPS_PER_FULL_STEP == 0, false);
    step(&own, &lp, 0, true, true);
    batch->work = own.work + 2 * own.step_work;
    measure(batch, &lp);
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

const struct batch_kernel KERNEL(batch_kernel) = {run, mix};
