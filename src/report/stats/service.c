#include "report/stats/service.h"

#include "model/layout.h"
#include "model/spatial.h"
#include "model/stack.h"

#include <math.h>

static bool begin_on(struct service *service, const struct instance *instance,
                     const struct result_row *row, int32_t interval, struct arena *arena)
{
    const int32_t sites = instance->sites;
    arena_reset(arena);
    *service =
        (struct service){.plan = &row->results[interval],
                         .instance = instance,
                         .interval = interval,
                         .open = TAKE_ZEROS(arena, bool, sites),
                         .free_choices = layout_free_choices(instance, instance->k[interval]),
                         .load = TAKE_ZEROS(arena, double, sites),
                         .lost_without = TAKE_ZEROS(arena, double, sites)};
    if (arena->failed)
        return false;
    for (int32_t at = 0; at < service->plan->k; at++)
        service->open[service->plan->open[at]] = true;
    return true;
}

bool service_begin(struct service *service, struct reading *reading, const struct result_row *row,
                   int32_t interval)
{
    const bool fits = begin_on(service, reading->instance, row, interval, &reading->scratch);
    service->group = reading->group;
    return fits;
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
    return state_of(layout_cover(degrees_of(service, point), service->open));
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
    const int64_t cover = layout_cover(row, service->open);
    if (best < 0)
        return (struct point_service){0, POINT_UNCOVERED, {-1, 0}, false, NAN};
    return (struct point_service){cover, state_of(cover), row.entries[best],
                                  is_covered(cover - row.entries[best].degree),
                                  distance_to(service, point, best)};
}

double service_weight(const struct service *service, int32_t point)
{
    return service->group ? service->group->intervals[service->interval].points[point].weight
                          : instance_weights(service->instance, service->interval)[point];
}

struct point_figures service_figures(const struct service *service, int32_t point)
{
    if (service->group)
        return service->group->intervals[service->interval].points[point];
    const struct point_service served = service_point(service, point);
    const bool covered = served.state == POINT_COVERED;
    return (struct point_figures){
        service_weight(service, point), (double)served.cover / DEGREE_FULL, covered,
        covered ||
            layout_can_cover(service->instance, degrees_of(service, point), service->free_choices),
        served.is_backed};
}

static void take_group_means(struct service *service)
{
    const struct group_interval *means = &service->group->intervals[service->interval];
    service->quality = means->quality;
    for (int32_t at = 0; at < service->plan->k; at++) {
        service->load[service->plan->open[at]] = means->load[at];
        service->lost_without[service->plan->open[at]] = means->lost_without[at];
    }
}

void service_weigh_sites(struct service *service)
{
    if (service->group) {
        take_group_means(service);
        return;
    }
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

/* A mean that is brought up to date with each figure, whose part of the weight so far is given.
 * Unlike a sum that is divided, it is exact while the figures are equal. */
static void move_mean(double *mean, double figure, double part)
{
    *mean = part == 1 ? figure : *mean + part * (figure - *mean);
}

/* Where a point has no weight in any member, they all count alike. */
static void add_to_point(struct point_figures *mean, struct point_figures own, double part)
{
    move_mean(&mean->weight, own.weight, part);
    move_mean(&mean->cover, own.cover, part);
    const double by_weight = mean->weight > 0 ? fmin(part * own.weight / mean->weight, 1) : part;
    move_mean(&mean->covered, own.covered, by_weight);
    move_mean(&mean->reachable, own.reachable, by_weight);
    move_mean(&mean->backed, own.backed, by_weight);
}

static void add_to_quality(struct service_quality *mean, const struct service_quality *own,
                           double part)
{
    const bool is_first = mean->value == 0;
    move_mean(&mean->value, own->value, part);
    move_mean(&mean->backed_weight, own->backed_weight, part);
    if (own->value > 0)
        move_mean(&mean->mean_distance, own->mean_distance,
                  is_first ? 1 : part * own->value / mean->value);
    mean->max_distance = fmax(mean->max_distance, own->max_distance);
}

static void add_to_group(struct group_interval *means, struct service *service, double part)
{
    service_weigh_sites(service);
    add_to_quality(&means->quality, &service->quality, part);
    for (int32_t point = 0; point < service->instance->points; point++)
        add_to_point(&means->points[point], service_figures(service, point), part);
    means->quality.worst_loss = 0;
    for (int32_t at = 0; at < service->plan->k; at++) {
        move_mean(&means->load[at], service->load[service->plan->open[at]], part);
        move_mean(&means->lost_without[at], service->lost_without[service->plan->open[at]], part);
        means->quality.worst_loss = fmax(means->quality.worst_loss, means->lost_without[at]);
    }
}

static dmclp_status add_member(struct group_service *group, const struct instance *typical,
                               const struct instance *member, const struct result_row *row,
                               struct arena *scratch, struct error *error)
{
    if (member->points != typical->points || member->sites != typical->sites ||
        member->intervals != typical->intervals)
        return error_set(error, DMCLP_E_INPUT,
                         "the members of the group differ in their points, so its plan cannot be "
                         "shown on them; 'dmclp evaluate --plan' scores it on each");
    group->members++;
    group->degrees_vary = group->degrees_vary || !members_have_same_degrees(typical, member);
    for (int32_t s = 0; s < row->intervals; s++) {
        struct service service;
        if (!begin_on(&service, member, row, s, scratch))
            return error_memory(error);
        add_to_group(&group->intervals[s], &service, 1 / (double)group->members);
    }
    return DMCLP_OK;
}

static const struct service_quality NO_SERVICE = {.mean_distance = NAN, .max_distance = NAN};

static struct group_service *group_new(const struct result_row *row, int32_t points,
                                       struct arena *arena)
{
    arena_reset(arena);
    struct group_service *group = TAKE_ZEROS(arena, struct group_service, 1);
    if (group)
        group->intervals = TAKE(arena, struct group_interval, row->intervals);
    for (int32_t s = 0; group && !arena->failed && s < row->intervals; s++)
        group->intervals[s] =
            (struct group_interval){TAKE_ZEROS(arena, struct point_figures, points),
                                    TAKE_ZEROS(arena, double, row->results[s].k),
                                    TAKE_ZEROS(arena, double, row->results[s].k), NO_SERVICE};
    return arena->failed ? NULL : group;
}

dmclp_status service_load(struct reading *reading, const struct result_row *row,
                          struct error *error)
{
    reading->group = NULL;
    TRY(reading_load(reading, row, error));
    if (!reading->run->edits.common)
        return DMCLP_OK;
    struct source *source = reading->source;
    struct group_service *group = group_new(row, reading->instance->points, &reading->group_memory);
    if (!group)
        return error_memory(error);
    const struct instance_group members =
        source_group(source, source_first_member(source, row->index));
    dmclp_status status = DMCLP_OK;
    for (int64_t at = 0; status == DMCLP_OK && at < members.count; at++) {
        const struct instance *member;
        status = source_load_member(source, source_group_member(source, members, at), NULL, &member,
                                    error);
        if (status == DMCLP_OK)
            status = add_member(group, reading->instance, member, row, &reading->scratch, error);
        source_release(source, member);
    }
    group->has_typical_degrees = source->base || !group->degrees_vary;
    reading->group = group;
    return status;
}

/* Among intervals whose loss is equally bad, the first is named. One without demand loses none. */
static void add_interval(struct service_over_time *whole, const struct service *service)
{
    const struct interval_result *plan = service->plan;
    const double left = percent_of(fmax(service->quality.value - service->quality.worst_loss, 0),
                                   plan->total_weight);
    if (left < whole->least_percent_left) {
        whole->least_percent_left = left;
        whole->worst_interval = service->interval;
    }
    for (const int32_t *site = plan->open; site < plan->open + plan->k; site++) {
        whole->load[*site] = fmax(whole->load[*site], service->load[*site]);
        whole->lost_without[*site] = fmax(whole->lost_without[*site], service->lost_without[*site]);
    }
}

bool service_over_time(struct service_over_time *whole, struct reading *reading,
                       const struct result_row *row)
{
    *whole = (struct service_over_time){NO_SERVICE, .least_percent_left = INFINITY,
                                        .load = TAKE_ZEROS(&reading->memory, double, row->sites),
                                        .lost_without =
                                            TAKE_ZEROS(&reading->memory, double, row->sites)};
    const double *times = row->times;
    for (int32_t s = 0; s < row->intervals; s++) {
        struct service service;
        if (reading->memory.failed || !service_begin(&service, reading, row, s))
            return false;
        service_weigh_sites(&service);
        add_interval(whole, &service);
        add_to_quality(&whole->mean, &service.quality,
                       (times[s + 1] - times[s]) / (times[s + 1] - times[0]));
    }
    return true;
}
