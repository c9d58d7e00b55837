/* An axis of a figure: its range, its ticks and its label. */
#ifndef DMCLP_REPORT_FIGURE_AXIS_H
#define DMCLP_REPORT_FIGURE_AXIS_H

#include "io/source/source.h"
#include "report/stats/statistics.h"

#include <stdbool.h>
#include <stdio.h>

struct tick {
    double at;
    const char *name;
};

struct axis {
    const char *label; /* with its unit */
    bool logarithmic;
    bool whole;               /* ticks only at whole numbers */
    bool tight;               /* ends with the data, and not at the next tick */
    bool is_longitude;        /* ticks are named from -180 to 180 */
    const struct tick *ticks; /* ascending; without them, round numbers are chosen */
    int32_t tick_count;

    struct sample seen;
    double low, high, step; /* as logarithms, on such an axis */
    double from, to;        /* the pixels of low and high */
};

/* Whether the value has a place: NaN has none, nor has 0 on a logarithmic axis. */
bool axis_shows(const struct axis *axis, double value);

/* Widens the range to hold a value. */
void axis_include(struct axis *axis, double value);

/* Settles the range and the ticks, once all values are included. */
void axis_lay(struct axis *axis, double from, double to);

/* A laid axis with a named line for each tick, and one over switching times that is yet to be laid.
 */
struct axis axis_of_lines(const char *label, const struct tick *ticks, int32_t count, double from,
                          double to);
struct axis axis_of_times(const double *times, int32_t intervals);

/* The pixel of a value; that of the nearer end for one outside the range. */
double axis_place(const struct axis *axis, double value);

/* The room that a laid vertical axis needs to its left. */
double axis_margin(const struct axis *axis);

/* Both laid axes of a figure. A grid has lines at the ticks of y, or of both. */
enum grid { NO_GRID, LEVEL_GRID, FULL_GRID };
void axes_draw(FILE *out, const struct axis *x, const struct axis *y, enum grid grid);

enum { AXIS_HEIGHT = 50 }; /* of a horizontal axis with its label */

/* A swept parameter laid along an axis. Its values are sorted if they are numbers, and neighbours
 * share a slot if there are too many to show. */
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
