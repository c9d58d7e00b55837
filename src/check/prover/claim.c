#include "check/prover/claim.h"

#include "base/arena.h"
#include "base/array.h"
#include "model/layout.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct claim {
    const struct unit *unit;
    struct exactness exactness;
    struct matrix degrees; /* a point for each row of a matrix that some plan can earn from */
    double *weights;       /* whole, if the unit is exact */
    size_t weight_capacity;
    double total;
};

static bool add_point(struct claim *claim, struct row degrees, double weight)
{
    const int32_t j = claim->degrees.points;
    if (j == INT32_MAX - 1 || !ARRAY_RESERVE(claim->weights, claim->weight_capacity, j + 1))
        return false;
    claim->total += claim->weights[j] = weight;
    return matrix_add_point(&claim->degrees, degrees);
}

/* Points that share a row of the matrix are covered together. Those out of reach are left out, so
 * that their weight has no say in the scale. */
static bool add_interval(struct claim *claim, int32_t s)
{
    const struct instance *instance = claim->unit->instance;
    const struct exactness *exactness = &claim->exactness;
    const struct matrix *matrix = instance_matrix(instance, s);
    const double *weights = instance_weights(instance, s);
    double *row_weights = array_new(matrix->rows, sizeof *row_weights);
    bool fits = row_weights;
    for (int32_t j = 0; fits && j < instance->points; j++)
        row_weights[matrix->row_of[j]] += exactness->exact
                                              ? (double)(whole_factor(exactness, claim->unit, s) *
                                                         whole_weight(exactness, weights[j]))
                                              : unit_factor(claim->unit, s) * weights[j];
    const int32_t choices = layout_free_choices(instance, claim->unit->k);
    for (int32_t r = 0; fits && r < matrix->rows; r++)
        if (row_weights[r] > 0 && layout_can_cover(instance, matrix_row(matrix, r), choices))
            fits = add_point(claim, matrix_row(matrix, r), row_weights[r]);
    free(row_weights);
    return fits;
}

/* Required sites lower the needs. Neither they nor the forbidden ones get any supplies. */
static bool state_degrees(const struct claim *claim, struct arena *arena, struct covering *problem)
{
    const struct instance *instance = claim->unit->instance;
    const struct matrix *degrees = &claim->degrees;
    int32_t *need = TAKE(arena, int32_t, degrees->rows);
    int64_t *start = TAKE_ZEROS(arena, int64_t, (size_t)instance->sites + 1);
    struct supply *supplies = TAKE(arena, struct supply, matrix_entry_count(degrees));
    if (arena->failed)
        return false;
    *problem = (struct covering){instance->sites, degrees->rows, claim->unit->k, NULL, need,
                                 start,           supplies};
    for (int64_t e = 0; e < matrix_entry_count(degrees); e++)
        start[degrees->entries[e].site] +=
            instance_site_rule(instance, degrees->entries[e].site) == SITE_FREE;
    for (int32_t i = 0; i < instance->sites; i++) {
        start[i + 1] += start[i];
        problem->k -= instance_site_rule(instance, i) == SITE_REQUIRED;
    }
    /* Each start is now the end of its site's supplies, and moves down as they are filled in. */
    for (int32_t j = degrees->rows - 1; j >= 0; j--) {
        const struct row row = matrix_row(degrees, j);
        need[j] = COVER_THRESHOLD;
        for (int32_t e = 0; e < row.count; e++) {
            const int32_t site = row.entries[e].site, degree = row.entries[e].degree;
            if (instance_site_rule(instance, site) == SITE_FREE)
                supplies[--start[site]] = (struct supply){j, degree};
            else if (instance_site_rule(instance, site) == SITE_REQUIRED)
                need[j] = MAX(0, need[j] - degree);
        }
    }
    return true;
}

/* Scales the weights up to a total near 2^60, which leaves bits for the multipliers' fractions.
 * Weights are rounded up and the ceiling down, so what holds for the integers holds for the user.
 */
static bool state_weights(const struct claim *claim, double bound, struct arena *arena,
                          struct covering *problem, int64_t *ceiling)
{
    int64_t *weight = TAKE_ZEROS(arena, int64_t, problem->points);
    if (!weight || !isfinite(claim->total))
        return false;
    const int exponent = claim->total > 0 ? 59 - ilogb(claim->total) : 0;
    for (int32_t j = 0; j < claim->degrees.points; j++)
        weight[claim->degrees.row_of[j]] +=
            (int64_t)fmax(1, ceil(ldexp(claim->weights[j], exponent)));
    problem->weight = weight;
    *ceiling = (int64_t)fmax(-1, fmin(floor(ldexp(bound, exponent)), 0x1p61));
    return true;
}

/* Adds the required sites, and then free ones up to k. Opening a site never lowers the value. */
static void complete_plan(const struct claim *claim, bool *open)
{
    const struct instance *instance = claim->unit->instance;
    int32_t missing = claim->unit->k;
    for (int32_t i = 0; i < instance->sites; i++) {
        open[i] = instance_site_rule(instance, i) == SITE_FREE
                      ? open[i]
                      : instance_site_rule(instance, i) == SITE_REQUIRED;
        missing -= open[i];
    }
    for (int32_t i = 0; i < instance->sites && missing > 0; i++)
        if (!open[i] && instance_site_rule(instance, i) == SITE_FREE) {
            open[i] = true;
            missing--;
        }
}

static double earnings(const struct claim *claim, const bool *open)
{
    double value = 0;
    for (int32_t j = 0; j < claim->degrees.points; j++)
        value +=
            is_covered(layout_cover(matrix_point(&claim->degrees, j), open)) * claim->weights[j];
    return value;
}

/* The most that a layout may earn, in the terms of the claim's weights. */
static double allowance(const struct claim *claim, double bound, const bool *met)
{
    if (!claim->exactness.exact)
        return bound * (1 + OPTIMAL_TOLERANCE);
    const double ceiling = whole_ceiling(&claim->exactness, bound, fabs(bound));
    return met ? fmin(ceiling, earnings(claim, met)) : ceiling;
}

static enum proof prove(const struct claim *claim, double allowed, double deadline, bool *open)
{
    struct arena arena = {0};
    struct covering problem;
    int64_t ceiling = 0;
    const bool stated = state_degrees(claim, &arena, &problem) &&
                        state_weights(claim, allowed, &arena, &problem, &ceiling);
    const enum proof proof =
        stated ? prove_ceiling(&problem, ceiling, deadline, open) : PROOF_UNFINISHED;
    arena_free(&arena);
    if (proof != PROOF_REFUTED)
        return proof;
    complete_plan(claim, open);
    /* A plan that passes the ceiling only by its rounded weights refutes nothing. */
    return earnings(claim, open) > allowed ? PROOF_REFUTED : PROOF_UNFINISHED;
}

enum proof claim_prove(const struct unit *unit, double bound, const bool *met, double deadline,
                       bool *open, double *value)
{
    struct claim claim = {.unit = unit, .exactness = exactness_of(unit, 0)};
    bool stated = !isnan(bound);
    for (int32_t s = unit->first; stated && s < unit->end; s++)
        stated = add_interval(&claim, s);
    const double allowed = stated ? allowance(&claim, bound, met) : 0;
    memset(open, 0, unit->instance->sites * sizeof *open);
    const enum proof proof = stated ? prove(&claim, allowed, deadline, open) : PROOF_UNFINISHED;
    if (proof == PROOF_REFUTED)
        *value = earnings(&claim, open) / (claim.exactness.exact ? claim.exactness.per_value : 1);
    free(claim.weights);
    matrix_free(&claim.degrees);
    return proof;
}
