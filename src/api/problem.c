#include "api/handles.h"

#include "base/array.h"
#include "base/number.h"
#include "base/quoted.h"
#include "model/size.h"

#include <stdlib.h>
#include <string.h>

/* The caller's arrays. The degrees are dense if there is no `start`. */
struct arrays {
    int32_t intervals, matrices, sites, points;
    const double *times;
    const int32_t *k;
    const double *weights;
    const int64_t *start;
    const int32_t *site;
    const double *degree;
};

static dmclp_status gather_row(const struct arrays *arrays, int32_t s, int32_t j,
                               struct entry *entries, int32_t *count, struct error *error)
{
    const bool sparse = arrays->start != NULL;
    const int64_t row = (int64_t)s * arrays->points + j, step = sparse ? 1 : arrays->points;
    const int64_t first = sparse ? arrays->start[row] : step * arrays->sites * s + j;
    const int64_t end = sparse ? arrays->start[row + 1] : first + step * arrays->sites;
    if (first < 0 || end < first)
        return error_set(error, DMCLP_E_INPUT, "start[%lld] is negative, or above the next start",
                         (long long)row);
    int32_t previous = -1;
    for (int64_t at = first; at < end; at += step) {
        const int32_t site = sparse ? arrays->site[at] : previous + 1;
        const double degree = arrays->degree[at];
        if (site <= previous || site >= arrays->sites)
            return error_set(error, DMCLP_E_INPUT,
                             "site[%lld] is %d, but a point's sites must ascend from 0 to %d",
                             (long long)at, site, arrays->sites - 1);
        if (!(degree >= 0 && degree <= 1))
            return error_set(error, DMCLP_E_INPUT,
                             "the degree at index %lld is %s, but must be a number from 0 to 1 "
                             "(interval %d, site %d, point %d)",
                             (long long)at, number_text(degree).text, s + 1, site + 1, j + 1);
        entries[*count] = (struct entry){site, degree_of_fraction(degree)};
        *count += entries[*count].degree > 0;
        previous = site;
    }
    return DMCLP_OK;
}

static dmclp_status copy_degrees(const struct arrays *arrays, struct entry *entries,
                                 struct matrix *matrix, struct instance *instance,
                                 struct error *error)
{
    for (int32_t s = 0; s < arrays->matrices; s++) {
        for (int32_t j = 0; j < arrays->points; j++) {
            struct row row = {entries, 0};
            TRY(gather_row(arrays, s, j, entries, &row.count, error));
            TRY(size_add_point(matrix, row, error));
        }
        instance_set_matrix(instance, s, matrix);
    }
    return DMCLP_OK;
}

static dmclp_status copy_arrays(const struct arrays *arrays, struct instance *instance,
                                struct error *error)
{
    const size_t intervals = arrays->intervals;
    if (arrays->times)
        memcpy(instance->times, arrays->times, (intervals + 1) * sizeof *arrays->times);
    memcpy(instance->k, arrays->k, intervals * sizeof *arrays->k);
    memcpy(instance->weights, arrays->weights, intervals * arrays->points * sizeof(double));
    struct matrix matrix = {0};
    struct entry *entries = array_new(arrays->sites, sizeof *entries);
    const dmclp_status status =
        entries ? copy_degrees(arrays, entries, &matrix, instance, error) : error_memory(error);
    matrix_free(&matrix);
    free(entries);
    return status;
}

dmclp_status problem_of_source(struct source *source, dmclp_problem **out, struct error *error)
{
    dmclp_status status = source_make_single(source, error);
    if (status == DMCLP_OK && !(*out = malloc(sizeof **out)))
        status = error_memory(error);
    if (status == DMCLP_OK)
        (*out)->source = source;
    else
        source_free(source);
    return status;
}

dmclp_status problem_of_instance(struct instance *instance, dmclp_status status,
                                 dmclp_problem **out, struct error *error)
{
    if (status != DMCLP_OK) {
        instance_free(instance);
        return status;
    }
    struct source *source;
    TRY(source_of_instance(instance, NULL, &source, error));
    return problem_of_source(source, out, error);
}

static dmclp_status build(const struct arrays *arrays, bool complete, dmclp_problem **out,
                          struct error *error)
{
    *out = NULL;
    TRY(size_check_counts(arrays->sites, arrays->points, arrays->intervals, error));
    if (!complete || !arrays->k || !arrays->weights || !arrays->degree)
        return error_set(error, DMCLP_E_INPUT, "an array is NULL; only the times may be");
    if (arrays->matrices != 1 && arrays->matrices != arrays->intervals)
        return error_set(
            error, DMCLP_E_INPUT,
            "there are %d matrices of degrees; give one for all intervals, or one each",
            arrays->matrices);
    struct instance *instance = instance_new(arrays->sites, arrays->points, arrays->intervals);
    const dmclp_status status =
        instance ? copy_arrays(arrays, instance, error) : error_memory(error);
    return problem_of_instance(instance, status, out, error);
}

dmclp_status dmclp_problem_dense(dmclp_solver *solver, int32_t intervals, int32_t sites,
                                 int32_t points, const double *times, const int32_t *k,
                                 const double *weights, const double *degrees, dmclp_problem **out)
{
    const struct arrays arrays = {intervals, intervals, sites, points, times,
                                  k,         weights,   NULL,  NULL,   degrees};
    return build(&arrays, true, out, &solver->error);
}

dmclp_status dmclp_problem_sparse(dmclp_solver *solver, int32_t intervals, int32_t sites,
                                  int32_t points, const double *times, const int32_t *k,
                                  const double *weights, const int64_t *start, const int32_t *site,
                                  const double *degree, dmclp_problem **out)
{
    const struct arrays arrays = {intervals, intervals, sites, points, times,
                                  k,         weights,   start, site,   degree};
    return build(&arrays, start && site, out, &solver->error);
}

dmclp_status dmclp_problem_arrays(dmclp_solver *solver, int32_t intervals, int32_t matrices,
                                  int32_t sites, int32_t points, const double *times,
                                  const int32_t *k, const double *weights, const int64_t *start,
                                  const int32_t *site, const double *degree, dmclp_problem **out)
{
    const struct arrays arrays = {intervals, matrices, sites, points, times,
                                  k,         weights,  start, site,   degree};
    return build(&arrays, !start == !site, out, &solver->error);
}

dmclp_status problem_instance(const dmclp_problem *problem, struct instance **instance,
                              struct error *error)
{
    if (!problem)
        return error_set(error, DMCLP_E_INPUT,
                         "the problem is NULL; check the status of the call that was to make it");
    *instance = source_single(problem->source);
    return DMCLP_OK;
}

dmclp_status problem_check_sites(const struct instance *instance, const int32_t *sites,
                                 size_t count, struct error *error)
{
    if (count > 0 && !sites)
        return error_set(error, DMCLP_E_INPUT, "the array of sites is NULL");
    for (size_t at = 0; at < count; at++)
        if (sites[at] < 0 || sites[at] >= instance->sites)
            return error_set(error, DMCLP_E_INPUT,
                             "there is no site at position %d; positions run from 0 to %d",
                             sites[at], instance->sites - 1);
    return DMCLP_OK;
}

static const char *label_or_null(const struct labels *labels, int32_t at)
{
    return at >= 0 && at < labels->count ? labels->text + labels->start[at] : NULL;
}

const char *dmclp_problem_site_id(const dmclp_problem *problem, int32_t site)
{
    return label_or_null(&source_single(problem->source)->site_ids, site);
}

const char *dmclp_problem_point_id(const dmclp_problem *problem, int32_t point)
{
    return label_or_null(&source_single(problem->source)->point_ids, point);
}

const char *dmclp_problem_interval_name(const dmclp_problem *problem, int32_t interval)
{
    return label_or_null(&source_single(problem->source)->interval_names, interval);
}

dmclp_status dmclp_problem_find_site(dmclp_solver *solver, const dmclp_problem *problem,
                                     const char *id, int32_t *site)
{
    struct instance *instance;
    *site = -1;
    TRY(problem_instance(problem, &instance, &solver->error));
    if (!id)
        return error_set(&solver->error, DMCLP_E_INPUT, "the id is NULL");
    if ((*site = labels_resolve(&instance->site_ids, instance->sites, id)) >= 0)
        return DMCLP_OK;
    return error_set(&solver->error, DMCLP_E_INPUT, "no site has the id %s; the first is %s",
                     quoted(id).text, quoted(LABEL(&instance->site_ids, 0)).text);
}

int32_t dmclp_problem_sites(const dmclp_problem *problem)
{
    return source_single(problem->source)->sites;
}

int32_t dmclp_problem_points(const dmclp_problem *problem)
{
    return source_single(problem->source)->points;
}

int32_t dmclp_problem_intervals(const dmclp_problem *problem)
{
    return source_single(problem->source)->intervals;
}

void dmclp_problem_free(dmclp_problem *problem)
{
    if (problem)
        source_free(problem->source);
    free(problem);
}
