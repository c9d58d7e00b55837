#include "report/stats/service.h"

#include "base/array.h"
#include "model/plan.h"
#include "model/spatial.h"

#include <math.h>
#include <stdlib.h>

static void flag_plan(bool *open, const struct interval_result *result)
{
    for (int32_t at = 0; at < result->k; at++)
        open[result->open[at]] = true;
}

bool service_begin(struct service *service, const struct instance *instance,
                   const struct result_row *row, int32_t interval, struct arena *arena)
{
    const int32_t sites = instance->sites;
    const bool follows = interval > 0 || row->results->lead_in.changes.switches > 0;
    arena_reset(arena);
    *service = (struct service){.instance = instance,
                                .interval = interval,
                                .open = TAKE_ZEROS(arena, bool, sites),
                                .was_open = follows ? TAKE_ZEROS(arena, bool, sites) : NULL,
                                .free_choices = plan_free_choices(instance, instance->k[interval]),
                                .load = TAKE_ZEROS(arena, double, sites),
                                .lost_without = TAKE_ZEROS(arena, double, sites)};
    if (arena->failed)
        return false;
    flag_plan(service->open, &row->results[interval]);
    if (follows && interval == 0 && instance->start)
        for (int32_t site = 0; site < sites; site++)
            service->was_open[site] = instance->start[site];
    else if (follows)
        flag_plan(service->was_open, &row->results[(interval > 0 ? interval : row->intervals) - 1]);
    return true;
}

static struct row degrees_of(const struct service *service, int32_t point)
{
    return matrix_point(instance_matrix(service->instance, service->interval), point);
}

static double straight_line(const struct service *service, int32_t point, int32_t entry)
{
    const struct geometry *geometry = &service->instance->geometry;
    if (!geometry->sites || !geometry->points)
        return NAN;
    const int32_t site = degrees_of(service, point).entries[entry].site;
    return spatial_distance(geometry, geometry->sites[site], geometry->points[point]);
}

/* Orders a point's sites by distance or by signal; NaN if the instance knows neither. */
static double remoteness(const struct service *service, int32_t point, int32_t entry)
{
    const struct instance *instance = service->instance;
    if (!instance->reach.distances)
        return straight_line(service, point, entry);
    const struct pair_distances *distances =
        &instance->reach.distances[instance->matrix_of[service->interval]];
    return distances->values[distances->start[point] + entry];
}

static double distance_to(const struct service *service, int32_t point, int32_t entry)
{
    const struct reach *reach = &service->instance->reach;
    if (reach->measure != MEASURE_DISTANCES)
        return straight_line(service, point, entry);
    return reach->distances ? remoteness(service, point, entry) : NAN;
}

bool service_is_in_metres(const struct instance *instance)
{
    return instance->geometry.metric == METRIC_EARTH &&
           instance->reach.measure != MEASURE_DISTANCES;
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
    if (best < 0)
        return (struct point_service){0, POINT_UNCOVERED, {-1, 0}, false, NAN};
    return (struct point_service){cover, state_of(cover), row.entries[best],
                                  is_covered(cover - row.entries[best].degree),
                                  distance_to(service, point, best)};
}

bool service_can_reach(const struct service *service, int32_t point)
{
    return plan_can_cover(service->instance, degrees_of(service, point), service->free_choices);
}

void service_weigh_sites(struct service *service)
{
    const double *weights = instance_weights(service->instance, service->interval);
    struct service_quality *quality = &service->quality;
    *quality = (struct service_quality){.max_distance = NAN};
    for (int32_t point = 0; point < service->instance->points; point++) {
        const struct point_service served = service_point(service, point);
        const double weight = weights[point];
        if (served.state != POINT_COVERED || weight == 0)
            continue;
        service->load[served.best.site] += weight;
        quality->value += weight;
        quality->backed_weight += served.is_backed ? weight : 0;
        quality->mean_distance += weight * served.distance;
        quality->max_distance = fmax(quality->max_distance, served.distance);
        const struct row row = degrees_of(service, point);
        for (const struct entry *entry = row.entries; entry < row.entries + row.count; entry++)
            if (service->open[entry->site] && !is_covered(served.cover - entry->degree))
                service->lost_without[entry->site] += weight;
    }
    quality->mean_distance = quality->value > 0 ? quality->mean_distance / quality->value : NAN;
    for (int32_t site = 0; site < service->instance->sites; site++)
        quality->worst_loss = fmax(quality->worst_loss, service->lost_without[site]);
}

static void add_interval(struct service_over_time *whole, const struct service *service,
                         double share)
{
    const struct service_quality *part = &service->quality;
    whole->quality.value += share * part->value;
    whole->quality.backed_weight += share * part->backed_weight;
    whole->quality.mean_distance += part->value > 0 ? share * part->value * part->mean_distance : 0;
    whole->quality.max_distance = fmax(whole->quality.max_distance, part->max_distance);
    for (int32_t site = 0; site < service->instance->sites; site++) {
        whole->load[site] += share * service->load[site];
        whole->lost_without[site] += share * service->lost_without[site];
        whole->quality.worst_loss = fmax(whole->quality.worst_loss, whole->lost_without[site]);
    }
}

bool service_over_time(struct service_over_time *whole, const struct instance *instance,
                       const struct result_row *row)
{
    *whole = (struct service_over_time){.quality = {.max_distance = NAN},
                                        .load = array_new(instance->sites, sizeof(double)),
                                        .lost_without = array_new(instance->sites, sizeof(double))};
    const double *times = row->times;
    struct arena arena = {0};
    bool fits = whole->load && whole->lost_without;
    for (int32_t s = 0; fits && s < row->intervals; s++) {
        struct service service;
        fits = service_begin(&service, instance, row, s, &arena);
        if (fits) {
            service_weigh_sites(&service);
            add_interval(whole, &service,
                         (times[s + 1] - times[s]) / (times[row->intervals] - times[0]));
        }
    }
    arena_free(&arena);
    struct service_quality *quality = &whole->quality;
    quality->mean_distance = quality->value > 0 ? quality->mean_distance / quality->value : NAN;
    return fits;
}

void service_over_time_free(struct service_over_time *whole)
{
    free(whole->load);
    free(whole->lost_without);
}
