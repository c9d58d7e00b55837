/* A figure of plots on two axes, with a legend. */
#ifndef DMCLP_REPORT_FIGURE_CHART_H
#define DMCLP_REPORT_FIGURE_CHART_H

#include "report/figure/axis.h"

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

#endif
