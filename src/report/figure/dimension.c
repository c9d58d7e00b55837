#include "report/figure/axis.h"

#include "base/array.h"
#include "base/number.h"
#include "report/stats/readable.h"

#include <stdlib.h>

struct ranked {
    double number;
    int32_t value;
};

static int by_number(const void *a, const void *b)
{
    const double x = ((const struct ranked *)a)->number, y = ((const struct ranked *)b)->number;
    return (x > y) - (x < y);
}

bool dimension_lay(struct dimension *dimension, const struct parameter *parameter,
                   int32_t most_slots, struct arena *arena)
{
    const int32_t count = parameter->value_count, slots = MIN(count, most_slots);
    *dimension = (struct dimension){parameter, true, slots, TAKE(arena, int32_t, count),
                                    TAKE(arena, struct tick, slots)};
    struct ranked *order = TAKE(arena, struct ranked, count);
    struct phrase *names = TAKE(arena, struct phrase, slots);
    if (arena->failed)
        return false;
    for (int32_t value = 0; value < count; value++) {
        order[value].value = value;
        dimension->is_numeric &= parse_number(parameter->values[value], &order[value].number);
    }
    if (dimension->is_numeric)
        qsort(order, count, sizeof *order, by_number);
    for (int32_t slot = 0; slot < slots; slot++) {
        const struct ranked *first = order + (int64_t)count * slot / slots;
        const struct ranked *last = order + (int64_t)count * (slot + 1) / slots - 1;
        for (const struct ranked *pooled = first; pooled <= last; pooled++)
            dimension->slot_of[pooled->value] = slot;
        names[slot] = first == last ? phrase("%s", parameter->values[first->value])
                                    : phrase("%s to %s", parameter->values[first->value],
                                             parameter->values[last->value]);
        dimension->ticks[slot] = (struct tick){
            dimension->is_numeric ? first->number + (last->number - first->number) / 2 : slot,
            names[slot].text};
    }
    return true;
}

struct axis dimension_axis(const struct dimension *dimension)
{
    const struct tick *ticks = dimension->ticks;
    const double first = ticks[0].at, last = ticks[dimension->slots - 1].at;
    const double middle = ticks[(dimension->slots - 1) / 2].at;
    const bool bunched = dimension->slots > 2 && first > 0 && middle - first < (last - first) / 5;
    return (struct axis){.label = dimension->parameter->name,
                         .logarithmic = dimension->is_numeric && bunched,
                         .ticks = ticks,
                         .tick_count = dimension->slots};
}
