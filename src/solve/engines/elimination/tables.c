/* Gives each factor its table, and its place among the bits of its bucket. */
#include "solve/engines/elimination/buckets.h"

#include "solve/engines/elimination/pass.h"
#include "solve/engines/elimination/tuning.h"

static void sort_scope(struct factor *factor, const int32_t *turn)
{
    for (int32_t t = 1; t < factor->width; t++) {
        const int32_t site = factor->scope[t];
        int32_t at = t;
        for (; at > 0 && turn[factor->scope[at - 1]] < turn[site]; at--)
            factor->scope[at] = factor->scope[at - 1];
        factor->scope[at] = site;
    }
}

static uint32_t mask_within(const struct factor *input, const struct factor *result)
{
    uint32_t mask = 0;
    for (int32_t t = 0, own = 0; t < result->width; t++)
        if (result->scope[t] == input->scope[own]) {
            mask |= 1U << t;
            own++;
        }
    return mask;
}

/* The table first holds each subset's cover. `degree` is scratch with an item per site. */
static void fill_point(const struct buckets *buckets, int32_t point, int32_t shift, int32_t *degree)
{
    const struct problem *problem = buckets->problem;
    const struct factor *factor = &buckets->factors[point];
    int64_t *table = factor->table;
    FOR_LINKS (link, &problem->of_point, point)
        degree[link->other] = link->degree;
    table[0] = -problem->need[point];
    for (int32_t t = 0; t < factor->width; t++)
        for (size_t cell = 0, half = (size_t)1 << t; cell < half; cell++)
            table[half + cell] = table[cell] + degree[factor->scope[t]];
    const int64_t weight = problem->weight[point] << shift;
    for (size_t cell = 0; cell < (size_t)1 << factor->width; cell++)
        table[cell] = table[cell] >= 0 ? weight : 0;
}

bool buckets_lay_tables(struct buckets *buckets, int32_t shift, struct arena *arena)
{
    const struct problem *problem = buckets->problem;
    int64_t *cells = TAKE(arena, int64_t, buckets->cells + CELLS_PER_VECTOR);
    int32_t *turn = TAKE(arena, int32_t, problem->sites);
    int32_t *degree = TAKE(arena, int32_t, problem->sites);
    if (arena->failed)
        return false;
    for (int32_t b = 0; b < buckets->count; b++)
        turn[buckets->items[b].site] = b;
    for (int32_t b = 0; b < buckets->count; b++) {
        struct factor *result = buckets->items[b].result;
        sort_scope(result, turn);
        FOR_INPUTS (f, buckets, b) {
            struct factor *input = &buckets->factors[*f];
            if (*f < problem->points) {
                sort_scope(input, turn);
                input->table = cells;
                cells += (size_t)1 << input->width;
                fill_point(buckets, *f, shift, degree);
            } else {
                buckets->items[*f - problem->points].parent = b;
            }
            input->mask = mask_within(input, result);
        }
        result->table = cells;
        cells += (size_t)1 << result->width;
    }
    buckets->work += NEW_CELL_WORK * buckets->cells + BUCKET_WORK * buckets->count;
    return true;
}
