/* Who serves whom under one interval's plan, and how well. The figures of a common plan are means
 * over its group, for the points and sites that the members share. */
#ifndef DMCLP_REPORT_STATS_SERVICE_H
#define DMCLP_REPORT_STATS_SERVICE_H

#include "report/stats/reading.h"

/* Of one interval. Distances are NaN where none is known. */
struct service_quality {
    double value;
    double backed_weight; /* stays covered, whichever one site is lost */
    double worst_loss;    /* the most that the loss of one site costs */
    double mean_distance; /* from covered demand to its best site, by weight */
    double max_distance;
};

/* The last three are 0 or 1. In a group they are shares of the point's weight over all members. */
struct point_figures {
    double weight;
    double cover; /* the summed degree, where 1 is full */
    double covered, reachable, backed;
};

struct group_service {
    int64_t members;
    bool degrees_vary;
    bool has_typical_degrees; /* the reading's instance has the base's, or those of all members */
    struct group_interval {
        struct point_figures *points;
        double *load, *lost_without; /* per open site, in the plan's order */
        struct service_quality quality;
    } * intervals;
};

struct service {
    const struct interval_result *plan;
    const struct group_service *group; /* or NULL */
    const struct instance *instance;
    int32_t interval;
    bool *open; /* per site */
    int32_t free_choices;
    /* Once service_weigh_sites has run; the arrays are per site. Each covered point adds to the
     * load of its best site alone, so that the loads add up to the plan's value. */
    double *load, *lost_without;
    struct service_quality quality;
};

enum point_state { POINT_COVERED, POINT_PARTIAL, POINT_UNCOVERED, POINT_STATES };

struct point_service {
    int64_t cover; /* the summed degree */
    enum point_state state;
    /* The open site of highest degree, then the nearest, then the first; -1 if none reaches. */
    struct entry best;
    bool is_backed;  /* it stays covered without that site, and so without any other */
    double distance; /* to that site: the table's, or else the straight line; or NaN */
};

/* As reading_load. For a common plan it also goes through the members, and sets reading->group. */
dmclp_status service_load(struct reading *reading, const struct result_row *row,
                          struct error *error);

/* For the row that was loaded last. It lives in the reading's scratch. False means out of memory.
 */
bool service_begin(struct service *service, struct reading *reading, const struct result_row *row,
                   int32_t interval);
void service_weigh_sites(struct service *service);

/* In a group, these two are about the reading's instance. */
enum point_state service_state(const struct service *service, int32_t point);
struct point_service service_point(const struct service *service, int32_t point);

double service_weight(const struct service *service, int32_t point);
struct point_figures service_figures(const struct service *service, int32_t point);

/* A row's service over all its intervals. A loss or a load is that of the interval where it is
 * worst, since a mean over time would hide it. */
struct service_over_time {
    struct service_quality mean; /* over time; it has no worst loss */
    double least_percent_left;   /* of an interval's demand, once one site is lost */
    int32_t worst_interval;      /* where that is */
    double *load, *lost_without; /* per site: the most in any interval */
};

/* False means out of memory. */
bool service_over_time(struct service_over_time *whole, struct reading *reading,
                       const struct result_row *row);

/* Whether the distances above are metres. Any others are in the unit of the input. */
bool service_is_in_metres(const struct instance *instance);

#endif
