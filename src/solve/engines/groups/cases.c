/* A pick's cases are the leaves of the first few splits below it. */
#include "solve/engines/groups/picks.h"

#include "base/array.h"
#include "solve/engines/groups/tuning.h"

#include <string.h>

_Static_assert(MOST_CASE_SITES + 1 <= CASES, "each split of a pick needs a case");

struct case_list {
    int32_t count;
    struct pick_list cases[CASES];
    uint8_t split_of[CASES];
};

static double looseness_of(const struct pick_table *table, const struct pick_list *list)
{
    double looseness = 0;
    for (int32_t place = 0; place < list->count; place++) {
        const struct pick *pick = &table->picks[list->picks[place]];
        looseness += pick->splits > 0 ? (double)pick->looseness * pick->sites : 0;
    }
    return looseness;
}

/* The loosest case that there is room to split, or -1. */
static int32_t choose_case(const struct pick_table *table, const struct case_list *list)
{
    int32_t best = -1;
    for (int32_t c = 0; c < list->count; c++) {
        const struct pick_list *picks = &list->cases[c];
        const int32_t place = loosest_pick(table, picks);
        if (place >= 0 && list->count - 1 + table->picks[picks->picks[place]].splits <= CASES &&
            (best < 0 || looseness_of(table, picks) > looseness_of(table, &list->cases[best])))
            best = c;
    }
    return best;
}

static void split_case(const struct pick_table *table, struct case_list *list, int32_t c)
{
    const struct pick_list whole = list->cases[c];
    const int32_t place = loosest_pick(table, &whole);
    const int32_t splits = table->picks[whole.picks[place]].splits, later = list->count - c;
    memmove(&list->cases[c + splits - 1], &list->cases[c], later * sizeof *list->cases);
    memmove(&list->split_of[c + splits - 1], &list->split_of[c], later);
    for (int32_t split = 0; split < splits; split++) {
        list->cases[c + split] = whole;
        split_pick(table, &list->cases[c + split], place, split);
        list->split_of[c + split] = list->count == 1 ? (uint8_t)split : list->split_of[c];
    }
    list->count += splits - 1;
}

/* Sets `shortfall` to how far the case's best degrees are below the pick's, coarse. */
static void find_shortfall(const struct pick_table *table, const struct pick *pick,
                           const struct pick_list *parts, int16_t *scratch, int8_t *shortfall)
{
    const size_t lanes = table->lanes;
    memcpy(scratch, pick->degrees, lanes * sizeof *scratch);
    for (int32_t place = 0; place < parts->count; place++) {
        const int16_t *degrees = table->picks[parts->picks[place]].degrees;
#pragma omp simd
        for (size_t at = 0; at < lanes; at++)
            scratch[at] = (int16_t)(scratch[at] - degrees[at]);
    }
#pragma omp simd
    for (size_t at = 0; at < lanes; at++)
        shortfall[at] = (int8_t)(MAX(scratch[at], 0) >> COARSE_SHIFT);
}

/* Twice the mean shortfall, rounded up. */
static uint8_t stake_of(const struct shortfalls *quad)
{
    const uint8_t *bytes = (const uint8_t *)quad;
    int32_t sum = 0;
    for (size_t at = 0; at < sizeof *quad; at++)
        sum += bytes[at];
    return (uint8_t)((2 * sum + CASES * QUAD - 1) / (CASES * QUAD));
}

static bool tabulate_pick(const struct pick_table *table, int32_t number, int16_t *scratch,
                          int8_t *shortfall, struct arena *arena)
{
    struct pick *pick = &table->picks[number];
    struct shortfalls *quads = TAKE(arena, struct shortfalls, table->lanes / QUAD);
    uint8_t *stakes = TAKE_ZEROS(arena, uint8_t, table->quads);
    if (arena->failed)
        return false;
    struct case_list list = {.count = 1, .cases = {{1, {number}}}};
    for (int32_t c; (c = choose_case(table, &list)) >= 0;)
        split_case(table, &list, c);

    /* The last case is repeated to fill the vector. */
    const size_t quad_count = table->lanes / QUAD;
    for (int32_t c = 0; c < CASES; c++) {
        if (c < list.count)
            find_shortfall(table, pick, &list.cases[c], scratch, shortfall);
        pick->split_of[c] = list.split_of[MIN(c, list.count - 1)];
        for (size_t quad = 0; quad < quad_count; quad++)
            memcpy(quads[quad].of[c], shortfall + QUAD * quad, QUAD);
    }
    for (size_t quad = 0; quad < quad_count; quad++)
        stakes[quad] = stake_of(&quads[quad]);
    pick->cases = (struct case_table){quads, stakes};
    return true;
}

bool tabulate_cases(const struct pick_table *table, struct search *search)
{
    struct arena *arena = search->arena;
    int16_t *scratch = TAKE(arena, int16_t, table->lanes);
    int8_t *shortfall = TAKE(arena, int8_t, table->lanes);
    const uint8_t *no_stakes = TAKE_ZEROS(arena, uint8_t, table->quads);
    for (int32_t number = 0; number < table->count && !arena->failed; number++) {
        struct pick *pick = &table->picks[number];
        pick->cases.stakes = no_stakes;
        if (pick->splits == 0 || pick->sites > MOST_CASE_SITES)
            continue;
        if (search_must_halt(search) || !tabulate_pick(table, number, scratch, shortfall, arena))
            return false;
        search->work += CASES * tabulating_work((int64_t)table->lanes);
    }
    return !arena->failed;
}
