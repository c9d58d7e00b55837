#include "model/instance.h"

#include "base/array.h"
#include "base/number.h"
#include "model/datasets.h"
#include "model/rules.h"

#include <math.h>
#include <stdlib.h>

struct instance *instance_new(int32_t sites, int32_t points, int32_t intervals)
{
    struct instance *instance = malloc(sizeof *instance);
    if (!instance)
        return NULL;
    *instance = (struct instance){
        .sites = sites,
        .points = points,
        .intervals = intervals,
        .matrices = array_new(intervals, sizeof(struct matrix)),
        .matrix_table = {hash_table_size(intervals),
                         array_new(hash_table_size(intervals), sizeof(uint32_t))},
    };
    bool allocated = instance->matrices && instance->matrix_table.slots;
    FOR_DATASETS (dataset)
        if (dataset->traits & IS_CORE)
            allocated = allocated && dataset_allocate(dataset, instance);
    if (!allocated || !instance->times) {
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

bool pair_distances_start(struct pair_distances *distances, const struct matrix *matrix)
{
    int64_t *start = array_new((size_t)matrix->points + 1, sizeof *start);
    *distances = (struct pair_distances){.start = start};
    if (!start)
        return false;
    for (int32_t point = 0; point < matrix->points; point++)
        start[point + 1] = start[point] + matrix_point(matrix, point).count;
    distances->values = array_new(start[matrix->points], sizeof *distances->values);
    return distances->values != NULL;
}

void pair_distances_free(struct pair_distances *distances)
{
    if (!distances->is_shared) {
        free(distances->start);
        free(distances->values);
    }
    *distances = (struct pair_distances){0};
}

/* Frees the distances. The sites' radii are a dataset of the instance, to be dropped before. */
static void reach_forget(struct reach *reach, int32_t matrix_count)
{
    for (int32_t m = 0; reach->distances && m < matrix_count; m++)
        pair_distances_free(&reach->distances[m]);
    free(reach->distances);
    *reach = (struct reach){0};
}

void instance_free(struct instance *instance)
{
    if (!instance)
        return;
    FOR_DATASETS (dataset)
        dataset_drop(dataset, instance);
    reach_forget(&instance->reach, instance->matrix_count);
    for (int32_t m = 0; m < instance->matrix_count; m++)
        matrix_free(&instance->matrices[m]);
    free(instance->matrices);
    free(instance->matrix_table.slots);
    free(instance);
}

void instance_forget_points(struct instance *instance)
{
    FOR_DATASETS (dataset)
        if ((dataset->axes & BY_POINT && !(dataset->traits & IS_CORE)) ||
            dataset_field(dataset, instance) == &instance->reach.site_radii)
            dataset_drop(dataset, instance);
    reach_forget(&instance->reach, instance->matrix_count);
    if (!instance->shares_details) {
        free(instance->geometry.sites);
        instance->geometry = (struct geometry){0};
    }
}

bool instance_share_details(struct instance *instance, const struct instance *base)
{
    instance->shares_details = true;
    instance->geometry = base->geometry;
    instance->reach = base->reach;
    instance->reach.distances = NULL;
    FOR_DATASETS (dataset)
        if (dataset->traits & IS_DETAIL)
            dataset_share(dataset, base, instance);
        else if (!(dataset->traits & (IS_CORE | IS_NOT_DERIVED)) &&
                 !dataset_copy(dataset, base, instance))
            return false;
    return true;
}

static bool share_matrices(struct instance *instance, const struct instance *base)
{
    const struct pair_distances *distances = base->reach.distances;
    if (distances && !(instance->reach.distances = array_new(base->intervals, sizeof *distances)))
        return false;
    instance->matrix_count = base->matrix_count;
    for (int32_t m = 0; m < base->matrix_count; m++) {
        instance->matrices[m] = base->matrices[m];
        instance->matrices[m].is_shared = true;
        if (distances)
            instance->reach.distances[m] =
                (struct pair_distances){distances[m].start, distances[m].values, .is_shared = true};
    }
    return true;
}

struct instance *instance_derive(const struct instance *base)
{
    struct instance *instance = instance_new(base->sites, base->points, base->intervals);
    if (!instance || !instance_share_details(instance, base) || !share_matrices(instance, base)) {
        instance_free(instance);
        return NULL;
    }
    FOR_DATASETS (dataset)
        if (dataset->traits & IS_CORE)
            dataset_copy(dataset, base, instance);
    return instance;
}

/* So few are compared sooner than one is hashed, since unequal ones differ early. */
enum { FEW_MATRICES = 32 };

void instance_set_matrix(struct instance *instance, int32_t interval, struct matrix *matrix)
{
    matrix_finish(matrix);
    struct probe probe = probe_start(
        instance->matrix_table, instance->intervals > FEW_MATRICES ? matrix_hash(0, matrix) : 0);
    while (probe_next(&probe))
        if (matrix_equal(&instance->matrices[probe.index], matrix)) {
            instance->matrix_of[interval] = probe.index;
            matrix_free(matrix);
            return;
        }
    probe_put(&probe, instance->matrix_count);
    instance->matrix_of[interval] = instance->matrix_count;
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
