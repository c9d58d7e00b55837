/* Who serves whom under one interval's plan, and how well. */
#ifndef DMCLP_REPORT_STATS_SERVICE_H
#define DMCLP_REPORT_STATS_SERVICE_H

#include "base/arena.h"
#include "io/result/row.h"

/* Of one interval, or as means over time. Distances are NaN where none is known. */
struct service_quality {
    double value;
    double backed_weight; /* stays covered, whichever one site is lost */
    double worst_loss;    /* the most that the loss of one site costs */
    double mean_distance; /* from covered demand to its best site, by weight */
    double max_distance;
};

struct service {
    const struct instance *instance;
    int32_t interval;
    bool *open, *was_open; /* per site; the latter of the layout before, or NULL */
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

/* Resets the arena, and takes the service's memory from it. False means out of memory. */
bool service_begin(struct service *service, const struct instance *instance,
                   const struct result_row *row, int32_t interval, struct arena *arena);
void service_weigh_sites(struct service *service);

enum point_state service_state(const struct service *service, int32_t point);
struct point_service service_point(const struct service *service, int32_t point);

/* Whether any allowed plan covers the point. */
bool service_can_reach(const struct service *service, int32_t point);

/* A row's service over all its intervals. */
struct service_over_time {
    struct service_quality quality;
    double *load, *lost_without; /* per site: means over all of the time */
};

/* False means out of memory. Free it either way. */
bool service_over_time(struct service_over_time *whole, const struct instance *instance,
                       const struct result_row *row);
void service_over_time_free(struct service_over_time *whole);

/* Whether the distances above are metres. Any others are in the unit of the input. */
bool service_is_in_metres(const struct instance *instance);

#endif
