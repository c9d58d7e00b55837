#include "solve/engines/linear/certificate.h"

#include "base/array.h"

#include <math.h>

struct certifier certifier_new(struct arena *arena, const struct relaxation *lp, int64_t total)
{
    return (struct certifier){lp,
                              total,
                              TAKE(arena, double, lp->rows),
                              TAKE(arena, double, lp->rows + 1),
                              TAKE(arena, double, lp->columns),
                              TAKE(arena, int32_t, lp->sites)};
}

static bool precedes(int32_t a, int32_t b, const double *key)
{
    return key[a] > key[b] || (key[a] == key[b] && a < b);
}

/* Hoare's selection. */
void rank_largest(int32_t *items, int32_t count, int32_t wanted, const double *key)
{
    int32_t low = 0, high = count - 1;
    while (wanted < count && low < high) {
        const int32_t pivot = items[low + (high - low) / 2];
        int32_t left = low, right = high;
        while (left <= right) {
            while (precedes(items[left], pivot, key))
                left++;
            while (precedes(pivot, items[right], key))
                right--;
            if (left <= right) {
                const int32_t swapped = items[left];
                items[left++] = items[right];
                items[right--] = swapped;
            }
        }
        if (wanted <= right)
            high = right;
        else if (wanted >= left)
            low = left;
        else
            return;
    }
}

/* A loss is a whole number, so its bound may be rounded up once the error is taken off. */
int64_t bound_of_loss(int64_t total, double loss, double error)
{
    const double sure = ceil(loss - error);
    if (!(sure > 0))
        return total;
    return sure < 0x1p62 ? MAX(total - (int64_t)sure, -1) : -1;
}

/* Rounds the multipliers down to a grid on which all their sums are exact, so that a difference of
 * prefix sums loses nothing. Returns their product with the right-hand sides. */
static double snap_prices(const struct certifier *certifier, const double *price)
{
    const struct relaxation *lp = certifier->lp;
    double sum = 1, demand = 0;
    for (int32_t r = 0; r < lp->rows; r++) {
        certifier->price[r] = price[r] > 0 ? MIN(price[r], lp->cap[r]) : 0;
        sum += certifier->price[r];
    }
    const double grid = ldexp(1, ilogb(sum) - 50), per_grid = 1 / grid;
    for (int32_t r = 0; r < lp->rows; r++) {
        certifier->price[r] = (double)(int64_t)(certifier->price[r] * per_grid) * grid;
        demand += certifier->price[r] * lp->least[r];
    }
    return demand;
}

/* The best plan for these scores has the first `chosen` of the `count` undecided sites in `order`.
 * A site is fixed if the best plan that decides it the other way loses too much. */
static void fix_sites(const struct certifier *certifier, int32_t count, int32_t chosen, double room,
                      uint8_t *state)
{
    const double *score = certifier->score;
    const int32_t *order = certifier->order;
    const double best_left_out = chosen < count ? score[order[chosen]] : 0;
    double worst_chosen = INFINITY;
    for (int32_t n = 0; n < chosen; n++) {
        worst_chosen = MIN(worst_chosen, score[order[n]]);
        if (score[order[n]] - best_left_out > room)
            state[order[n]] = OPEN;
    }
    for (int32_t n = chosen; n < count; n++)
        if (worst_chosen - score[order[n]] > room)
            state[order[n]] = CLOSED;
}

int64_t certify(const struct certifier *certifier, const double *price, int64_t target,
                uint8_t *state)
{
    const struct relaxation *lp = certifier->lp;
    const double *score = certifier->score;
    const double demand = snap_prices(certifier, price);
    relaxation_scores(lp, WITH_SIGNS, certifier->price, certifier->prefix, certifier->score);

    double supply = 0, magnitude = 4 * demand;
    int32_t count = 0, budget = lp->k;
    for (int32_t i = 0; i < lp->sites; i++) {
        if (state[i] == UNDECIDED)
            certifier->order[count++] = i;
        supply += state[i] == OPEN ? score[i] : 0;
        budget -= state[i] == OPEN;
    }
    if (budget < 0)
        return -1;
    const int32_t chosen = MIN(budget, count);
    rank_largest(certifier->order, count, chosen, score);
    for (int32_t n = 0; n < chosen; n++)
        supply += score[certifier->order[n]];
    for (int32_t c = lp->sites; c < lp->columns; c++) {
        supply += MAX(score[c] - lp->loss[c], 0);
        magnitude += fabs(score[c]);
    }

    /* Each sum above adds fewer than rows + columns terms of one sign. */
    const double error = ((double)lp->rows + lp->columns + 8) * 0x1p-51 * (magnitude + supply);
    const int64_t bound = bound_of_loss(certifier->total, demand - supply, error);
    if (bound >= target) {
        const double allowed_loss = (double)(certifier->total - target) * (1 + 0x1p-50);
        fix_sites(certifier, count, chosen, allowed_loss - (demand - supply) + error, state);
    }
    return bound;
}
