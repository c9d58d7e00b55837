/* A figure of traces on two axes, with a legend. */
#ifndef DMCLP_REPORT_FIGURE_CHART_H
#define DMCLP_REPORT_FIGURE_CHART_H

#include "report/figure/axis.h"

enum trace_kind {
    TRACE_LINE,  /* marks, joined; a whisker shows y.low to y.high unless they are NaN */
    TRACE_MARKS, /* likewise, but not joined */
    TRACE_CURVE, /* a line with no marks */
    TRACE_GUIDE, /* a dashed line to compare with, such as a bound or an ideal */
    TRACE_BARS   /* from y.low to y.high, so that traces can be stacked */
};

struct datum {
    double x;
    struct estimate y;
};

struct datum plain_datum(double x, double y);

struct trace {
    const char *name;
    enum trace_kind kind;
    int look;                 /* chooses the colour and the mark, below MOST_TRACES */
    const struct datum *data; /* by ascending x; a y of NaN is left out */
    int32_t count;
};

enum { LOOK_PALE = 5, LOOK_PLAIN, LOOK_FAINT, MOST_TRACES };

struct chart {
    const char *id, *title, *caption;
    bool wide;
    bool from_zero;
    struct axis x, y;
    int trace_count;
    struct trace traces[MOST_TRACES];
};

void chart_add(struct chart *chart, struct trace trace);
void chart_draw(FILE *out, struct chart *chart);

#endif
