/* A swept parameter laid along an axis. Its values are sorted if they are numbers, and neighbours
 * share a slot if there are too many to show. */
#ifndef DMCLP_REPORT_FIGURE_DIMENSION_H
#define DMCLP_REPORT_FIGURE_DIMENSION_H

#include "base/arena.h"
#include "io/source/source.h"
#include "report/figure/axis.h"

struct dimension {
    const struct parameter *parameter;
    bool is_numeric;
    int32_t slots;
    int32_t *slot_of;   /* per value */
    struct tick *ticks; /* per slot: at its number, or else at 0, 1, ... */
};

/* False means out of memory. */
bool dimension_lay(struct dimension *dimension, const struct parameter *parameter,
                   int32_t most_slots, struct arena *arena);

/* Logarithmic where that spreads the values more evenly. */
struct axis dimension_axis(const struct dimension *dimension);

#endif
