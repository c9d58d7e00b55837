#include "report/stats/service.h"

#include "model/plan.h"
#include "model/spatial.h"

static void flag_plan(bool *open, const struct interval_result *result)
{
    for (int32_t at = 0; at < result->k; at++)
        open[result->open[at]] = true;
}

bool service_begin(struct service *service, const struct instance *instance,
                   const struct result_row *row, int32_t interval, struct arena *arena)
{
    const int32_t sites = instance->sites;
    arena_reset(arena);
    *service = (struct service){.instance = instance,
                                .interval = interval,
                                .open = TAKE_ZEROS(arena, bool, sites),
                                .was_open = interval > 0 ? TAKE_ZEROS(arena, bool, sites) : NULL,
                                .free_choices = plan_free_choices(instance, instance->k[interval]),
                                .load = TAKE_ZEROS(arena, double, sites),
                                .lost_without = TAKE_ZEROS(arena, double, sites)};
    if (arena->failed)
        return false;
    flag_plan(service->open, &row->results[interval]);
    if (interval > 0)
        flag_plan(service->was_open, &row->results[interval - 1]);
    return true;
}

static struct row degrees_of(const struct service *service, int32_t point)
{
    return matrix_point(instance_matrix(service->instance, service->interval), point);
}

/* Orders a point's sites by distance, as far as the instance knows it. */
static double remoteness(const struct service *service, int32_t point, int32_t entry)
{
    const struct instance *instance = service->instance;
    const struct geometry *geometry = &instance->geometry;
    if (instance->reach.distances) {
        const struct pair_distances *distances =
            &instance->reach.distances[instance->matrix_of[service->interval]];
        return distances->values[distances->start[point] + entry];
    }
    if (!geometry->sites || !geometry->points)
        return 0;
    const int32_t site = degrees_of(service, point).entries[entry].site;
    return spatial_distance(geometry, geometry->sites[site], geometry->points[point]);
}

static enum point_state state_of(int64_t cover)
{
    return is_covered(cover) ? POINT_COVERED : cover > 0 ? POINT_PARTIAL : POINT_UNCOVERED;
}

enum point_state service_state(const struct service *service, int32_t point)
{
    return state_of(plan_cover(degrees_of(service, point), service->open));
}

struct point_service service_point(const struct service *service, int32_t point)
{
    const struct row row = degrees_of(service, point);
    int32_t best = -1;
    for (int32_t e = 0; e < row.count; e++) {
        const struct entry entry = row.entries[e];
        if (!service->open[entry.site])
            continue;
        if (best < 0 || entry.degree > row.entries[best].degree ||
            (entry.degree == row.entries[best].degree &&
             remoteness(service, point, e) < remoteness(service, point, best)))
            best = e;
    }
    const int64_t cover = plan_cover(row, service->open);
    return (struct point_service){cover, state_of(cover),
                                  best < 0 ? (struct entry){-1, 0} : row.entries[best]};
}

bool service_can_reach(const struct service *service, int32_t point)
{
    return plan_can_cover(service->instance, degrees_of(service, point), service->free_choices);
}

void service_weigh_sites(struct service *service)
{
    const double *weights = instance_weights(service->instance, service->interval);
    for (int32_t point = 0; point < service->instance->points; point++) {
        const struct point_service served = service_point(service, point);
        if (served.state != POINT_COVERED)
            continue;
        service->load[served.best.site] += weights[point];
        const struct row row = degrees_of(service, point);
        for (const struct entry *entry = row.entries; entry < row.entries + row.count; entry++)
            if (service->open[entry->site] && !is_covered(served.cover - entry->degree))
                service->lost_without[entry->site] += weights[point];
    }
}
