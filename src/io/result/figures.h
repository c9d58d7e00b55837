/* The figures of model/figures.def, for those who store or print them one after another. */
#ifndef DMCLP_IO_RESULT_FIGURES_H
#define DMCLP_IO_RESULT_FIGURES_H

#include "io/result/row.h"
#include "model/moves.h"

enum figure {
    NO_FIGURE,
#define FIELD(name, kind, tag) INTERVAL_##name,
#define TOTAL(name, kind, over_time) WHOLE_##name,
#define OF_INTERVAL(name, kind, value) INTERVAL_##name,
#define OF_WHOLE(name, kind, value) WHOLE_##name,
#include "model/figures.def"
    FIGURE_COUNT,
    FIRST_ADDED_FIGURE = INTERVAL_cpu_seconds
};

extern const struct figure_head {
    const char *name;
    enum figure_kind kind;
    bool of_interval;
    size_t offset; /* of a FIELD in struct interval_result; otherwise 0 */
    uint32_t tag;
} FIGURES[FIGURE_COUNT];

/* Where a figure is taken from. Those of the whole need only the row. */
struct figure_place {
    const struct result_row *row;
    int32_t interval;
    const struct labels *interval_names; /* for `name` */
    const struct switching *switching;   /* for `opened` and `closed` */
};

union figure_value {
    int64_t whole; /* also of a status */
    double number;
    const char *text; /* or NULL */
    struct site_list sites;
};

union figure_value figure_at(enum figure figure, const struct figure_place *place);

/* Any figure but a text or a list of sites. */
double figure_number(enum figure figure, const struct figure_place *place);

/* NO_FIGURE if there is none of that name. */
enum figure figure_named(const char *name, bool of_interval);

/* For a reader of stored results: sets the fields that older ones lack to NaN, or to 0 if whole. */
void figures_clear_added(struct interval_result *result);

enum figure_format { IN_FILE, IN_JSON, IN_CSV, IN_LIBRARY, IN_SCORE, FIGURE_FORMATS };

/* Ends with NO_FIGURE. */
struct figure_list {
    uint8_t items[FIGURE_COUNT];
};

/* The figures that a format has of the whole or of each interval, in its order. */
struct figure_list figures_in(enum figure_format format, bool of_interval);

#endif
