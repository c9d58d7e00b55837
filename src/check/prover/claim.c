#include "check/prover/claim.h"

#include "base/arena.h"
#include "base/array.h"
#include "model/plan.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double TOLERANCE = 1e-9;

static bool take_sites(struct claim *claim, const struct instance *instance, int32_t interval)
{
    claim->sites = instance->sites;
    claim->k = instance->k[interval];
    claim->site_rules = array_new(instance->sites, sizeof *claim->site_rules);
    for (int32_t i = 0; claim->site_rules && i < instance->sites; i++)
        claim->site_rules[i] = (uint8_t)instance_site_rule(instance, i);
    return claim->site_rules;
}

static bool add_point(struct claim *claim, struct row degrees, double weight)
{
    const int32_t j = claim->degrees.points;
    if (j == INT32_MAX - 1 || !ARRAY_RESERVE(claim->weights, claim->weight_capacity, j + 1))
        return false;
    claim->weights[j] = weight;
    return matrix_add_point(&claim->degrees, degrees);
}

/* Points that share a row of the matrix are covered together. Those out of reach are left out, so
 * that their weight has no say in the scale. */
void claim_add(struct claim *claim, const struct instance *instance, int32_t interval,
               double factor)
{
    const struct matrix *matrix = instance_matrix(instance, interval);
    const double *weights = instance_weights(instance, interval);
    double *row_weights = array_new(matrix->rows, sizeof *row_weights);
    bool fits = row_weights && (claim->site_rules || take_sites(claim, instance, interval));
    for (int32_t j = 0; fits && j < instance->points; j++) {
        row_weights[matrix->row_of[j]] += factor * weights[j];
        claim->total_weight += factor * weights[j];
        claim->is_inexact |= weights[j] != floor(weights[j]);
    }
    claim->is_inexact |= factor != floor(factor) || claim->total_weight > 0x1p53;
    const int32_t choices = plan_free_choices(instance, instance->k[interval]);
    for (int32_t r = 0; fits && r < matrix->rows; r++)
        if (row_weights[r] > 0 && plan_can_cover(instance, matrix_row(matrix, r), choices))
            fits = add_point(claim, matrix_row(matrix, r), row_weights[r]);
    claim->is_short_of_memory |= !fits;
    free(row_weights);
}

/* Required sites lower the needs. Neither they nor the forbidden ones get any supplies. */
static bool state_degrees(const struct claim *claim, struct arena *arena, struct covering *problem)
{
    const struct matrix *degrees = &claim->degrees;
    int32_t *need = TAKE(arena, int32_t, degrees->rows);
    int64_t *start = TAKE_ZEROS(arena, int64_t, (size_t)claim->sites + 1);
    struct supply *supplies = TAKE(arena, struct supply, matrix_entry_count(degrees));
    if (arena->failed)
        return false;
    *problem =
        (struct covering){claim->sites, degrees->rows, claim->k, NULL, need, start, supplies};
    for (int64_t e = 0; e < matrix_entry_count(degrees); e++)
        start[degrees->entries[e].site] += claim->site_rules[degrees->entries[e].site] == SITE_FREE;
    for (int32_t i = 0; i < claim->sites; i++) {
        start[i + 1] += start[i];
        problem->k -= claim->site_rules[i] == SITE_REQUIRED;
    }
    /* Each start is now the end of its site's supplies, and moves down as they are filled in. */
    for (int32_t j = degrees->rows - 1; j >= 0; j--) {
        const struct row row = matrix_row(degrees, j);
        need[j] = COVER_THRESHOLD;
        for (int32_t e = 0; e < row.count; e++) {
            const int32_t site = row.entries[e].site, degree = row.entries[e].degree;
            if (claim->site_rules[site] == SITE_FREE)
                supplies[--start[site]] = (struct supply){j, degree};
            else if (claim->site_rules[site] == SITE_REQUIRED)
                need[j] = MAX(0, need[j] - degree);
        }
    }
    return true;
}

/* The least power of ten that makes all the weights whole, or 0 if none up to a million does. A
 * decimal such as 0.1 is inexact in binary, so a thousandth of the tolerance is allowed here. */
static double decimal_factor(const double *weights, int32_t count, double total)
{
    for (int32_t factor = 1; factor <= 1000000 && total * factor <= 0x1p53; factor *= 10) {
        int32_t j = 0;
        while (j < count && fabs(weights[j] * factor - round(weights[j] * factor)) <=
                                TOLERANCE / 1000 * weights[j] * factor)
            j++;
        if (j == count)
            return factor;
    }
    return 0;
}

/* Scales the weights up to a total near 2^60, which leaves bits for the multipliers' fractions.
 * Weights are rounded up and the ceiling down, so what holds for the integers holds for the user.
 */
static bool state_weights(const struct claim *claim, double bound, struct arena *arena,
                          struct covering *problem, int64_t *ceiling)
{
    const int32_t count = claim->degrees.points;
    int64_t *weight = TAKE_ZEROS(arena, int64_t, problem->points);
    double total = 0;
    for (int32_t j = 0; j < count; j++)
        total += claim->weights[j];
    if (!weight || !isfinite(total))
        return false;
    const double factor = decimal_factor(claim->weights, count, total);
    const double stretch = factor > 0 ? factor : 1;
    const int exponent = total > 0 ? 59 - ilogb(total * stretch) : 0;
    for (int32_t j = 0; j < count; j++) {
        const double stretched = factor > 0 ? round(claim->weights[j] * factor) : claim->weights[j];
        weight[claim->degrees.row_of[j]] += (int64_t)fmax(1, ceil(ldexp(stretched, exponent)));
    }
    problem->weight = weight;
    *ceiling = (int64_t)fmax(-1, fmin(floor(ldexp(bound * stretch, exponent)), 0x1p61));
    return true;
}

/* Adds the required sites, and then free ones up to k. Opening a site never lowers the value. */
static void complete_plan(const struct claim *claim, bool *open)
{
    int32_t missing = claim->k;
    for (int32_t i = 0; i < claim->sites; i++) {
        open[i] =
            claim->site_rules[i] == SITE_FREE ? open[i] : claim->site_rules[i] == SITE_REQUIRED;
        missing -= open[i];
    }
    for (int32_t i = 0; i < claim->sites && missing > 0; i++)
        if (!open[i] && claim->site_rules[i] == SITE_FREE) {
            open[i] = true;
            missing--;
        }
}

static double earnings(const struct claim *claim, const bool *open)
{
    double value = 0;
    for (int32_t j = 0; j < claim->degrees.points; j++)
        value += is_covered(plan_cover(matrix_point(&claim->degrees, j), open)) * claim->weights[j];
    return value;
}

enum proof claim_prove(const struct claim *claim, double bound, double deadline, bool *open,
                       double *value)
{
    if (claim->is_short_of_memory || isnan(bound))
        return PROOF_UNFINISHED;
    const double allowed = claim->is_inexact ? bound * (1 + TOLERANCE) : bound;
    memset(open, 0, claim->sites * sizeof *open);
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
    *value = earnings(claim, open);
    /* A plan that passes the ceiling only by its rounded weights refutes nothing. */
    return *value > allowed ? PROOF_REFUTED : PROOF_UNFINISHED;
}

void claim_free(struct claim *claim)
{
    free(claim->site_rules);
    free(claim->weights);
    matrix_free(&claim->degrees);
}
