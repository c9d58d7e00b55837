/* Who serves whom under one interval's plan. */
#ifndef DMCLP_REPORT_STATS_SERVICE_H
#define DMCLP_REPORT_STATS_SERVICE_H

#include "base/arena.h"
#include "io/result/row.h"

struct service {
    const struct instance *instance;
    int32_t interval;
    bool *open, *was_open; /* per site; the latter of the interval before, or NULL in the first */
    int32_t free_choices;
    /* Per site, once service_weigh_sites has run. Each covered point adds to the load of its best
     * site alone, so that the loads add up to the plan's value. */
    double *load, *lost_without;
};

enum point_state { POINT_COVERED, POINT_PARTIAL, POINT_UNCOVERED, POINT_STATES };

struct point_service {
    int64_t cover; /* the summed degree */
    enum point_state state;
    /* The open site of highest degree, then the nearest, then the first; -1 if none reaches. */
    struct entry best;
};

/* Resets the arena, and takes the service's memory from it. False means out of memory. */
bool service_begin(struct service *service, const struct instance *instance,
                   const struct result_row *row, int32_t interval, struct arena *arena);
void service_weigh_sites(struct service *service);

enum point_state service_state(const struct service *service, int32_t point);
struct point_service service_point(const struct service *service, int32_t point);

/* Whether any allowed plan covers the point. */
bool service_can_reach(const struct service *service, int32_t point);

#endif
