/* A figure of plots on two axes, with a legend. */
#ifndef DMCLP_REPORT_FIGURE_CHART_H
#define DMCLP_REPORT_FIGURE_CHART_H

#include "report/figure/axis.h"
#include "report/stats/readable.h"

enum plot_kind {
    PLOT_LINE,  /* marks, joined; a whisker shows y.low to y.high unless they are NaN */
    PLOT_MARKS, /* likewise, but not joined */
    PLOT_CURVE, /* a line with no marks */
    PLOT_STEPS, /* likewise, but level from each datum up to the next */
    PLOT_GUIDE, /* a dashed line to compare with, such as a bound or an ideal */
    PLOT_BARS   /* from y.low to y.high, so that plots can be stacked */
};

struct datum {
    double x;
    struct estimate y;
};

struct datum plain_datum(double x, double y);

struct plot {
    const char *name;
    enum plot_kind kind;
    int look;                 /* chooses the colour and the mark, below MOST_PLOTS */
    const struct datum *data; /* by ascending x; a y of NaN is left out */
    int32_t count;
};

enum { LOOK_PALE = 5, LOOK_PLAIN, LOOK_FAINT, MOST_PLOTS };

struct chart {
    const char *id, *title, *caption;
    bool wide;
    bool from_zero;
    struct axis x, y;
    int plot_count;
    struct plot plots[MOST_PLOTS];
};

void chart_add(struct chart *chart, struct plot plot);
void chart_draw(FILE *out, struct chart *chart);

/* A figure of one measure over two swept parameters, and its shades. */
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
