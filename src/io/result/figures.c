#include "io/result/figures.h"

#include <math.h>
#include <string.h>

const struct figure_head FIGURES[FIGURE_COUNT] = {
    {0},
#define FIELD(name, kind, tag)                                                                     \
    {#name, KIND_##kind, true, offsetof(struct interval_result, name), tag},
#define TOTAL(name, kind, over_time) {#name, KIND_##kind, false, 0, 0},
#define OF_INTERVAL(name, kind, value) {#name, KIND_##kind, true, 0, 0},
#define OF_WHOLE(name, kind, value) {#name, KIND_##kind, false, 0, 0},
#include "model/figures.def"
};

/* Users' scripts count on these orders. */
static const struct figure_list ORDERS[FIGURE_FORMATS][2] = {
    [IN_FILE] = {{{WHOLE_instance, WHOLE_status, WHOLE_objective, WHOLE_bound, WHOLE_integral,
                   WHOLE_moves, WHOLE_switches, WHOLE_move_cost, WHOLE_seconds, WHOLE_sites,
                   WHOLE_points, WHOLE_intervals}},
                 {{INTERVAL_start, INTERVAL_end, INTERVAL_k, INTERVAL_status, INTERVAL_value,
                   INTERVAL_bound, INTERVAL_total_weight, INTERVAL_reachable_weight,
                   INTERVAL_required_value, INTERVAL_paper_dual, INTERVAL_moves, INTERVAL_switches,
                   INTERVAL_seconds, INTERVAL_work, INTERVAL_nodes}}},
    [IN_JSON] = {{{WHOLE_status, WHOLE_reason, WHOLE_objective, WHOLE_bound, WHOLE_total_weight,
                   WHOLE_unreachable_weight, WHOLE_required_value, WHOLE_gain, WHOLE_paper_dual,
                   WHOLE_integral, WHOLE_moves, WHOLE_switches, WHOLE_seconds}},
                 {{INTERVAL_name, INTERVAL_start, INTERVAL_end, INTERVAL_k, INTERVAL_status,
                   INTERVAL_value, INTERVAL_bound, INTERVAL_total_weight,
                   INTERVAL_unreachable_weight, INTERVAL_required_value, INTERVAL_gain,
                   INTERVAL_paper_dual, INTERVAL_open, INTERVAL_opened, INTERVAL_closed,
                   INTERVAL_moves, INTERVAL_seconds, INTERVAL_work, INTERVAL_nodes}}},
    [IN_CSV] = {{{WHOLE_status, WHOLE_objective, WHOLE_bound, WHOLE_integral, WHOLE_seconds,
                  WHOLE_total_weight, WHOLE_reachable_weight, WHOLE_required_value, WHOLE_reason,
                  WHOLE_moves, WHOLE_switches}},
                {{INTERVAL_start, INTERVAL_end, INTERVAL_k, INTERVAL_status, INTERVAL_value,
                  INTERVAL_bound, INTERVAL_open, INTERVAL_opened, INTERVAL_closed,
                  INTERVAL_total_weight, INTERVAL_reachable_weight, INTERVAL_required_value,
                  INTERVAL_paper_dual, INTERVAL_seconds, INTERVAL_work, INTERVAL_nodes,
                  INTERVAL_moves, INTERVAL_name}}},
    [IN_LIBRARY] = {{{WHOLE_instance, WHOLE_status, WHOLE_objective, WHOLE_bound, WHOLE_integral,
                      WHOLE_moves, WHOLE_switches, WHOLE_move_cost, WHOLE_seconds, WHOLE_sites,
                      WHOLE_points, WHOLE_intervals, WHOLE_reason}},
                    {{WHOLE_instance, INTERVAL_interval, INTERVAL_start, INTERVAL_end, INTERVAL_k,
                      INTERVAL_status, INTERVAL_value, INTERVAL_bound, INTERVAL_total_weight,
                      INTERVAL_reachable_weight, INTERVAL_required_value, INTERVAL_paper_dual,
                      INTERVAL_moves, INTERVAL_switches, INTERVAL_seconds, INTERVAL_work,
                      INTERVAL_nodes}}},
    [IN_SCORE] = {{{WHOLE_objective, WHOLE_integral, WHOLE_moves, WHOLE_switches,
                    WHOLE_total_weight, WHOLE_unreachable_weight, WHOLE_required_value,
                    WHOLE_gain}},
                  {{INTERVAL_k, INTERVAL_value, INTERVAL_moves, INTERVAL_open,
                    INTERVAL_total_weight, INTERVAL_unreachable_weight, INTERVAL_required_value,
                    INTERVAL_gain}}},
};

/* A given plan's score took no solving, and so has no times. */
struct figure_list figures_in(enum figure_format format, bool of_interval)
{
    struct figure_list list = ORDERS[format][of_interval];
    uint8_t *end = memchr(list.items, NO_FIGURE, sizeof list.items);
    for (enum figure figure = FIRST_ADDED_FIGURE; figure < FIGURE_COUNT; figure++)
        if (FIGURES[figure].of_interval == of_interval &&
            (format != IN_SCORE || FIGURES[figure].kind != KIND_SECONDS))
            *end++ = (uint8_t)figure;
    return list;
}

enum figure figure_named(const char *name, bool of_interval)
{
    for (enum figure figure = NO_FIGURE + 1; figure < FIGURE_COUNT; figure++)
        if (FIGURES[figure].of_interval == of_interval && strcmp(FIGURES[figure].name, name) == 0)
            return figure;
    return NO_FIGURE;
}

static const char *interval_name(const struct figure_place *place)
{
    const struct labels *names = place->interval_names;
    return place->interval < names->count ? names->text + names->start[place->interval] : NULL;
}

#define MEMBER_INT32 whole
#define MEMBER_INT64 whole
#define MEMBER_STATUS whole
#define MEMBER_NUMBER number
#define MEMBER_OPTIONAL number
#define MEMBER_SECONDS number
#define MEMBER_TEXT text
#define MEMBER_SITES sites
#define CASE(figure, member, value)                                                                \
    case figure:                                                                                   \
        return (union figure_value){.member = (value)};

union figure_value figure_at(enum figure figure, const struct figure_place *place)
{
    const struct result_row *row = place->row;
    const int32_t s = place->interval;
    const struct interval_result *result = row->intervals > 0 ? &row->results[s] : &UNSOLVED;
    switch (figure) {
#define FIELD(name, kind, tag) CASE(INTERVAL_##name, MEMBER_##kind, result->name)
#define TOTAL(name, kind, over_time) CASE(WHOLE_##name, MEMBER_##kind, row->totals.name)
#define OF_INTERVAL(name, kind, value) CASE(INTERVAL_##name, MEMBER_##kind, value)
#define OF_WHOLE(name, kind, value) CASE(WHOLE_##name, MEMBER_##kind, value)
#include "model/figures.def"
    default:
        return (union figure_value){0};
    }
}

double figure_number(enum figure figure, const struct figure_place *place)
{
    const union figure_value value = figure_at(figure, place);
    return IS_REAL(FIGURES[figure].kind) ? value.number : (double)value.whole;
}

void figures_clear_added(struct interval_result *result)
{
#define FIELD(name, kind, tag)                                                                     \
    if ((tag) > 0)                                                                                 \
        result->name = NOT_RECORDED(kind);
#include "model/figures.def"
}
