#include "model/instance.h"

#include "base/array.h"
#include "base/number.h"
#include "model/rules.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct instance *instance_new(int32_t sites, int32_t points, int32_t intervals)
{
    struct instance *instance = malloc(sizeof *instance);
    if (!instance)
        return NULL;
    *instance = (struct instance){
        .sites = sites,
        .points = points,
        .intervals = intervals,
        .times = array_new((size_t)intervals + 1, sizeof(double)),
        .k = array_new(intervals, sizeof(int32_t)),
        .weights = array_new((size_t)intervals * points, sizeof(double)),
        .matrices = array_new(intervals, sizeof(struct matrix)),
        .matrix_of = array_new(intervals, sizeof(int32_t)),
        .matrix_slots = array_new(2 * (size_t)intervals, sizeof(int32_t)),
    };
    if (!instance->times || !instance->k || !instance->weights || !instance->matrices ||
        !instance->matrix_of || !instance->matrix_slots) {
        instance_free(instance);
        return NULL;
    }
    for (int32_t s = 0; s <= intervals; s++)
        instance->times[s] = s;
    return instance;
}

void attributes_free(struct attributes *attributes)
{
    labels_free(&attributes->names);
    labels_free(&attributes->cells);
}

static void free_details(struct instance *instance)
{
    labels_free(&instance->site_ids);
    labels_free(&instance->point_ids);
    free(instance->geometry.sites);
    free(instance->geometry.points);
    labels_free(&instance->interval_names);
    attributes_free(&instance->site_attributes);
    attributes_free(&instance->point_attributes);
}

static void forget_reach(struct instance *instance)
{
    if (instance->shares_details)
        instance->reach.site_radii = NULL;
    reach_free(&instance->reach, instance->matrix_count);
}

void instance_free(struct instance *instance)
{
    if (!instance)
        return;
    for (int32_t m = 0; m < instance->matrix_count; m++)
        matrix_free(&instance->matrices[m]);
    free(instance->times);
    free(instance->k);
    free(instance->weights);
    free(instance->matrices);
    free(instance->matrix_of);
    free(instance->matrix_slots);
    free(instance->site_rules);
    free(instance->start);
    free(instance->multipliers);
    if (!instance->shares_details)
        free_details(instance);
    forget_reach(instance);
    free(instance);
}

void instance_forget_points(struct instance *instance)
{
    if (!instance->shares_details) {
        labels_free(&instance->point_ids);
        attributes_free(&instance->point_attributes);
        free(instance->geometry.points);
        free(instance->geometry.sites);
        instance->geometry = (struct geometry){0};
    }
    instance->point_ids = (struct labels){0};
    instance->point_attributes = (struct attributes){0};
    instance->geometry.points = NULL;
    free(instance->multipliers);
    instance->multipliers = NULL;
    forget_reach(instance);
}

static bool copy_per_site(const uint8_t *from, int32_t sites, uint8_t **to)
{
    if (from && (*to = array_new(sites, sizeof *from)))
        memcpy(*to, from, sites * sizeof *from);
    return !from || *to;
}

bool instance_share_details(struct instance *instance, const struct instance *base)
{
    instance->shares_details = true;
    instance->site_ids = base->site_ids;
    instance->point_ids = base->point_ids;
    instance->geometry = base->geometry;
    instance->reach = base->reach;
    instance->reach.distances = NULL;
    instance->interval_names = base->interval_names;
    instance->site_attributes = base->site_attributes;
    instance->point_attributes = base->point_attributes;
    return copy_per_site(base->site_rules, base->sites, &instance->site_rules) &&
           copy_per_site(base->start, base->sites, &instance->start);
}

static bool share_matrices(struct instance *instance, const struct instance *base)
{
    const struct pair_distances *distances = base->reach.distances;
    if (distances && !(instance->reach.distances = array_new(base->intervals, sizeof *distances)))
        return false;
    memcpy(instance->matrix_of, base->matrix_of, base->intervals * sizeof *base->matrix_of);
    instance->matrix_count = base->matrix_count;
    for (int32_t m = 0; m < base->matrix_count; m++) {
        instance->matrices[m] = matrix_share(&base->matrices[m]);
        if (distances)
            instance->reach.distances[m] =
                (struct pair_distances){distances[m].start, distances[m].values, .is_shared = true};
    }
    return true;
}

struct instance *instance_derive(const struct instance *base)
{
    const size_t intervals = base->intervals;
    struct instance *instance = instance_new(base->sites, base->points, base->intervals);
    if (!instance || !instance_share_details(instance, base) || !share_matrices(instance, base)) {
        instance_free(instance);
        return NULL;
    }
    memcpy(instance->times, base->times, (intervals + 1) * sizeof *base->times);
    memcpy(instance->k, base->k, intervals * sizeof *base->k);
    memcpy(instance->weights, base->weights, intervals * base->points * sizeof *base->weights);
    return instance;
}

/* So few are compared sooner than one is hashed, since unequal ones differ early. */
enum { FEW_MATRICES = 32 };

/* The slot of a matrix that equals this one, or else an empty slot. */
static int32_t *find_matrix(const struct instance *instance, const struct matrix *matrix)
{
    const size_t count = 2 * (size_t)instance->intervals;
    for (size_t at = instance->intervals > FEW_MATRICES ? matrix_hash(0, matrix) % count : 0;;
         at = (at + 1) % count) {
        int32_t *slot = &instance->matrix_slots[at];
        if (*slot == 0 || matrix_equal(&instance->matrices[*slot - 1], matrix))
            return slot;
    }
}

void instance_set_matrix(struct instance *instance, int32_t interval, struct matrix *matrix)
{
    matrix_finish(matrix);
    int32_t *slot = find_matrix(instance, matrix);
    if (*slot > 0) {
        instance->matrix_of[interval] = *slot - 1;
        matrix_free(matrix);
        return;
    }
    instance->matrix_of[interval] = instance->matrix_count;
    *slot = instance->matrix_count + 1;
    instance->matrices[instance->matrix_count++] = *matrix;
    *matrix = (struct matrix){0};
}

static dmclp_status check_times(const struct instance *instance, struct error *error)
{
    const double *times = instance->times;
    for (int32_t s = 0; s < instance->intervals; s++)
        if (!(times[s] < times[s + 1]) || !isfinite(times[s + 1] - times[0]))
            return error_set(
                error, DMCLP_E_INPUT,
                "interval %d runs from time %s to %s; the times must be finite and increase", s + 1,
                number_text(times[s]).text, number_text(times[s + 1]).text);
    return DMCLP_OK;
}

static dmclp_status check_weights(const struct instance *instance, struct error *error)
{
    double integral = 0;
    for (int32_t s = 0; s < instance->intervals; s++) {
        const double *weights = instance_weights(instance, s);
        double total = 0;
        for (int32_t j = 0; j < instance->points; j++) {
            if (!(weights[j] >= 0) || !isfinite(weights[j]))
                return error_set(error, DMCLP_E_INPUT,
                                 "interval %d, point '%s': the weight is %s, but must be a finite "
                                 "number, 0 or more",
                                 s + 1, LABEL(&instance->point_ids, j),
                                 number_text(weights[j]).text);
            total += weights[j];
        }
        integral += total * (instance->times[s + 1] - instance->times[s]);
        if (!isfinite(integral))
            return error_set(
                error, DMCLP_E_INPUT,
                "interval %d: the total weight is too large for a number; scale the weights down",
                s + 1);
    }
    return DMCLP_OK;
}

dmclp_status instance_check(const struct instance *instance, struct error *error)
{
    if (instance->sites < 1 || instance->points < 1 || instance->intervals < 1)
        return error_set(
            error, DMCLP_E_INPUT,
            "there are %d sites, %d points and %d intervals; give at least one of each",
            instance->sites, instance->points, instance->intervals);
    TRY(check_times(instance, error));
    const struct rules rules = rules_of(instance, NULL);
    TRY(rules_check(&rules, error));
    return check_weights(instance, error);
}
