#include "solve/engines/scores/overlaps.h"

#include "base/array.h"

#include <string.h>

/* Below a table's node, a site's score is at most twice what it is there, and each of its overlaps
 * at most once. So an earning adds up at most MOST_PAIR_CHOICES + 1 such scores. */
enum { MOST_STEPS = INT16_MAX / (MOST_PAIR_CHOICES + 1) };

static size_t padded(int32_t columns)
{
    return (size_t)(columns + COLUMN_GROUP - 1) / COLUMN_GROUP * COLUMN_GROUP;
}

static int32_t in_steps(int32_t value, int32_t shift)
{
    return (value + (1 << shift) - 1) >> shift;
}

void pair_bound_reserve(struct pair_bound *bound, int32_t choices, int32_t columns, int32_t rows,
                        struct arena *arena)
{
    const size_t stride = padded(columns);
    *bound = (struct pair_bound){
        .own = {.column_of_row = TAKE(arena, int32_t, rows),
                .overlaps = TAKE(arena, int16_t, columns * stride)},
        .choices = choices,
        .columns = TAKE(arena, int32_t, columns),
        .place = TAKE(arena, int16_t, stride),
        .alone = TAKE_ZEROS(arena, int16_t, stride),
        .score = TAKE_ZEROS(arena, int16_t, stride),
        .earnings = TAKE(arena, int16_t, columns * stride),
        .peaks = TAKE(arena, int16_t, (size_t)columns * COLUMN_GROUP),
        .listed = TAKE(arena, int32_t, columns),
        .most = TAKE(arena, int32_t, columns),
    };
}

void pair_bound_tabulate(struct pair_bound *bound, const struct overlap_kernel *kernel,
                         const struct byte_grid *grid, struct demand_lanes demand,
                         const struct candidate_list *list, uint8_t *scratch)
{
    struct overlap_table *table = &bound->own;
    for (table->shift = 0; in_steps(list->scores[0], table->shift) > MOST_STEPS;)
        table->shift++;
    table->stride = padded(list->count);
    for (int32_t t = 0; t < list->count; t++)
        table->column_of_row[list->rows[t]] = t;
    kernel->tabulate(grid, demand, list->rows, list->count, scratch, table);
    bound->table = table;
}

void pair_bound_lower(struct pair_bound *bound, const struct overlap_kernel *kernel,
                      const struct candidate_list *list, int64_t *gains)
{
    const int32_t shift = bound->table->shift, count = list->count;
    memset(bound->place, -1, bound->table->stride * sizeof *bound->place);
    for (int32_t t = 0; t < count; t++) {
        const int32_t row = list->rows[t], column = bound->table->column_of_row[row];
        bound->columns[t] = column;
        bound->place[column] = (int16_t)t;
        bound->alone[column] = (int16_t)in_steps(2 * list->alone[row], shift);
        bound->score[column] = (int16_t)in_steps(list->scores[t], shift);
    }
    kernel->find_earnings(bound, count, list->children);
    for (int32_t t = 0; t < list->children; t++) {
        const int64_t gain = 2 * list->alone[list->rows[t]] +
                             ((int64_t)(bound->choices - 1) * bound->most[t] << shift);
        gains[t] = MIN(gains[t], gain);
    }
}

/* The largest of these earnings, in descending order. Its fixed length keeps it in registers. */
static void find_largest(const int32_t *earnings, int32_t count, int32_t *result)
{
    int32_t largest[MOST_PAIR_CHOICES - 1] = {0};
    for (int32_t n = 0; n < count; n++)
        for (int32_t place = 0, earning = earnings[n]; place < MOST_PAIR_CHOICES - 1; place++) {
            const int32_t smaller = MIN(largest[place], earning);
            largest[place] = MAX(largest[place], earning);
            earning = smaller;
        }
    memcpy(result, largest, sizeof largest);
}

int32_t pair_bound_narrow(const struct pair_bound *bound, const struct candidate_list *list,
                          int32_t child, int32_t end, int64_t missing, int32_t *rows)
{
    const int16_t *earnings = bound->earnings + child * bound->table->stride;
    const int32_t *columns = bound->columns, *candidates = list->rows, later = bound->choices - 1;
    int32_t *listed = bound->listed;
    const int64_t left = missing - 2 * (int64_t)list->alone[list->rows[child]];
    const int32_t steps = left <= 0 ? 0 : (int32_t)(((left - 1) >> bound->table->shift) + 1);

    /* A candidate stays if it suffices beside the best others. The largest earning stands in for
     * them at first, to save sorting most candidates. */
    int32_t least = steps - (later - 1) * bound->most[child], count = 0;
    for (int32_t t = child + 1; t < end; t++) {
        const int32_t earning = earnings[columns[t]];
        rows[count] = candidates[t];
        listed[count] = earning;
        count += earning >= least;
    }
    if (later == 1)
        return count > 0 || least <= 0 ? count : -1;
    int32_t largest[MOST_PAIR_CHOICES - 1];
    find_largest(listed, count, largest);
    least = steps;
    for (int32_t place = 0; place < later - 1; place++)
        least -= largest[place];
    if (largest[later - 1] < least)
        return -1;
    int32_t kept = 0;
    for (int32_t n = 0; n < count; n++) {
        rows[kept] = rows[n];
        kept += listed[n] >= least;
    }
    return kept;
}
