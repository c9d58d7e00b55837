#include "api/handles.h"

#include "base/array.h"
#include "base/number.h"
#include "base/quoted.h"
#include "model/size.h"

#include <stdlib.h>
#include <string.h>

/* The caller's degrees, which are dense if there is no `start`. */
struct degrees {
    int32_t matrices, sites, points;
    const int64_t *start;
    const int32_t *site;
    const double *degree;
};

static dmclp_status copy_point(const struct degrees *given, int32_t s, int32_t j,
                               struct entry *entries, struct matrix *matrix, struct error *error)
{
    const bool sparse = given->start != NULL;
    const int64_t row = (int64_t)s * given->points + j, step = sparse ? 1 : given->points;
    const int64_t first = sparse ? given->start[row] : step * given->sites * s + j;
    const int64_t end = sparse ? given->start[row + 1] : first + step * given->sites;
    if (first < 0 || end < first)
        return error_set(error, DMCLP_E_INPUT, "start[%lld] is negative, or above the next start",
                         (long long)row);
    int32_t previous = -1, count = 0;
    for (int64_t at = first; at < end; at += step) {
        const int32_t site = sparse ? given->site[at] : previous + 1;
        const double degree = given->degree[at];
        if (site <= previous || site >= given->sites)
            return error_set(error, DMCLP_E_INPUT,
                             "site[%lld] is %d, but a point's sites must ascend from 0 to %d",
                             (long long)at, site, given->sites - 1);
        if (!(degree >= 0 && degree <= 1))
            return error_set(error, DMCLP_E_INPUT,
                             "the degree at index %lld is %s, but must be a number from 0 to 1 "
                             "(interval %d, site %d, point %d)",
                             (long long)at, number_text(degree).text, s + 1, site + 1, j + 1);
        entries[count] = (struct entry){site, degree_of_fraction(degree)};
        count += entries[count].degree > 0;
        previous = site;
    }
    return size_add_point(matrix, (struct row){entries, count}, error);
}

static dmclp_status copy_degrees(const struct degrees *given, struct instance *instance,
                                 struct error *error)
{
    struct matrix matrix = {0};
    struct entry *entries = array_new(given->sites, sizeof *entries);
    dmclp_status status = entries ? DMCLP_OK : error_memory(error);
    for (int32_t s = 0; status == DMCLP_OK && s < given->matrices; s++) {
        for (int32_t j = 0; status == DMCLP_OK && j < given->points; j++)
            status = copy_point(given, s, j, entries, &matrix, error);
        if (status == DMCLP_OK)
            instance_set_matrix(instance, s, &matrix);
    }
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

dmclp_status dmclp_problem_arrays(dmclp_solver *solver, int32_t intervals, int32_t matrices,
                                  int32_t sites, int32_t points, const double *times,
                                  const int32_t *k, const double *weights, const int64_t *start,
                                  const int32_t *site, const double *degree, dmclp_problem **out)
{
    struct error *error = &solver->error;
    *out = NULL;
    TRY(size_check_counts(sites, points, intervals, error));
    if (!start != !site || !k || !weights || !degree)
        return error_set(error, DMCLP_E_INPUT, "an array is NULL; only the times may be");
    if (matrices != 1 && matrices != intervals)
        return error_set(
            error, DMCLP_E_INPUT,
            "there are %d matrices of degrees; give one for all intervals, or one each", matrices);
    struct instance *instance = instance_new(sites, points, intervals);
    if (!instance)
        return error_memory(error);
    if (times)
        memcpy(instance->times, times, ((size_t)intervals + 1) * sizeof *times);
    memcpy(instance->k, k, intervals * sizeof *k);
    memcpy(instance->weights, weights, (size_t)intervals * points * sizeof *weights);
    const struct degrees degrees = {matrices, sites, points, start, site, degree};
    return problem_of_instance(instance, copy_degrees(&degrees, instance, error), out, error);
}

dmclp_status dmclp_problem_dense(dmclp_solver *solver, int32_t intervals, int32_t sites,
                                 int32_t points, const double *times, const int32_t *k,
                                 const double *weights, const double *degrees, dmclp_problem **out)
{
    return dmclp_problem_arrays(solver, intervals, intervals, sites, points, times, k, weights,
                                NULL, NULL, degrees, out);
}

/* Without `start` the degrees would pass for dense ones, so they count as missing too. */
dmclp_status dmclp_problem_sparse(dmclp_solver *solver, int32_t intervals, int32_t sites,
                                  int32_t points, const double *times, const int32_t *k,
                                  const double *weights, const int64_t *start, const int32_t *site,
                                  const double *degree, dmclp_problem **out)
{
    return dmclp_problem_arrays(solver, intervals, intervals, sites, points, times, k, weights,
                                start, site, start ? degree : NULL, out);
}

dmclp_status problem_instance(const dmclp_problem *problem, struct instance **instance,
                              struct error *error)
{
    if (!problem)
        return error_set(error, DMCLP_E_INPUT,
                         "the problem is NULL; check the status of the call that was to make it");
    *instance = problem->source->single;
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
    return label_or_null(&problem->source->single->site_ids, site);
}

const char *dmclp_problem_point_id(const dmclp_problem *problem, int32_t point)
{
    return label_or_null(&problem->source->single->point_ids, point);
}

const char *dmclp_problem_interval_name(const dmclp_problem *problem, int32_t interval)
{
    return label_or_null(&problem->source->single->interval_names, interval);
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
    return problem->source->single->sites;
}

int32_t dmclp_problem_points(const dmclp_problem *problem)
{
    return problem->source->single->points;
}

int32_t dmclp_problem_intervals(const dmclp_problem *problem)
{
    return problem->source->single->intervals;
}

void dmclp_problem_free(dmclp_problem *problem)
{
    if (problem)
        source_free(problem->source);
    free(problem);
}
