/* A figure of one measure over two swept parameters, and its shades. */
#ifndef DMCLP_REPORT_FIGURE_HEAT_MAP_H
#define DMCLP_REPORT_FIGURE_HEAT_MAP_H

#include "report/figure/axis.h"
#include "report/stats/readable.h"

enum { HEAT_SLOTS = 12 }; /* the most that a side may have */

struct heat_map {
    const char *id, *title, *caption;
    const struct dimension *across, *up;
    double values[HEAT_SLOTS][HEAT_SLOTS]; /* [up][across]; NaN where there is none */
    const char *measure;
    struct phrase (*format)(double value);
    bool logarithmic;
};

void heat_map_draw(FILE *out, const struct heat_map *map);

/* The colour of a share from 0 to 1: one hue, which reads the same to every eye and in grey. */
struct phrase shade(double share);

/* A key along the top of a figure, with the names of its lightest and darkest shade. */
void shading_draw_key(FILE *out, double left, const char *measure, const char *least,
                      const char *most);

#endif
