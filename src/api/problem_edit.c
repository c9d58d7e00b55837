/* Changes to a problem. Each is tried on the side, so that one that fails changes nothing. */
#include "api/handles.h"

#include "base/array.h"
#include "base/number.h"
#include "base/quoted.h"
#include "base/unicode.h"
#include "model/datasets.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static dmclp_status begin_edit(dmclp_solver *solver, dmclp_problem *problem, const void *array,
                               struct instance **instance)
{
    TRY(problem_instance(problem, instance, &solver->error));
    return array ? DMCLP_OK : error_set(&solver->error, DMCLP_E_INPUT, "the array is NULL");
}

static dmclp_status collect_ids(const char *const *ids, int32_t count, const char *noun,
                                struct labels *labels, struct error *error)
{
    for (int32_t at = 0; at < count; at++) {
        if (!ids[at] || !*ids[at] || !text_is_utf8(ids[at]))
            return error_set(error, DMCLP_E_INPUT,
                             "the id of the %s at position %d must be UTF-8 text, and not empty",
                             noun, at);
        if (labels_find(labels, ids[at]) >= 0)
            return error_set(error, DMCLP_E_INPUT, "two %ss have the id %s; give each its own",
                             noun, quoted(ids[at]).text);
        if (!labels_add(labels, ids[at]))
            return error_memory(error);
    }
    return DMCLP_OK;
}

static dmclp_status set_ids(dmclp_solver *solver, const struct instance *instance,
                            const char *const *ids, int32_t count, const char *noun,
                            struct labels *kept)
{
    if (instance->shares_details)
        return error_set(&solver->error, DMCLP_E_INPUT,
                         "a member of an ensemble keeps the ids of its file");
    struct labels fresh = {0};
    const dmclp_status status = collect_ids(ids, count, noun, &fresh, &solver->error);
    labels_free(status == DMCLP_OK ? kept : &fresh);
    if (status == DMCLP_OK)
        *kept = fresh;
    return status;
}

dmclp_status dmclp_problem_set_site_ids(dmclp_solver *solver, dmclp_problem *problem,
                                        const char *const *ids)
{
    struct instance *instance;
    TRY(begin_edit(solver, problem, ids, &instance));
    return set_ids(solver, instance, ids, instance->sites, "site", &instance->site_ids);
}

dmclp_status dmclp_problem_set_point_ids(dmclp_solver *solver, dmclp_problem *problem,
                                         const char *const *ids)
{
    struct instance *instance;
    TRY(begin_edit(solver, problem, ids, &instance));
    return set_ids(solver, instance, ids, instance->points, "point", &instance->point_ids);
}

dmclp_status dmclp_problem_set_interval_names(dmclp_solver *solver, dmclp_problem *problem,
                                              const char *const *names)
{
    struct instance *instance;
    TRY(begin_edit(solver, problem, names, &instance));
    return set_ids(solver, instance, names, instance->intervals, "interval",
                   &instance->interval_names);
}

/* Gives the instance a copy of the values as the array at this offset, unless that breaks a rule.
 */
static dmclp_status set_array(dmclp_solver *solver, dmclp_problem *problem, size_t offset,
                              const void *values)
{
    struct instance *instance;
    TRY(begin_edit(solver, problem, values, &instance));
    const struct dataset *dataset = DATASETS;
    while (dataset->offset != offset)
        dataset++;
    struct instance edited = *instance;
    memcpy(dataset_field(dataset, &edited), &values, sizeof values);
    TRY(instance_check(&edited, &solver->error));
    return dataset_copy(dataset, &edited, instance) ? DMCLP_OK : error_memory(&solver->error);
}

dmclp_status dmclp_problem_set_k(dmclp_solver *solver, dmclp_problem *problem, const int32_t *k)
{
    return set_array(solver, problem, offsetof(struct instance, k), k);
}

dmclp_status dmclp_problem_set_times(dmclp_solver *solver, dmclp_problem *problem,
                                     const double *times)
{
    return set_array(solver, problem, offsetof(struct instance, times), times);
}

static dmclp_status add_rule(dmclp_solver *solver, dmclp_problem *problem, const int32_t *sites,
                             size_t count, enum site_rule rule)
{
    struct instance *instance;
    TRY(problem_instance(problem, &instance, &solver->error));
    TRY(problem_check_sites(instance, sites, count, &solver->error));
    if (count == 0)
        return DMCLP_OK;
    struct instance edited = *instance;
    if (!(edited.site_rules = array_new(instance->sites, sizeof *edited.site_rules)))
        return error_memory(&solver->error);
    for (int32_t site = 0; site < instance->sites; site++)
        edited.site_rules[site] = (uint8_t)instance_site_rule(instance, site);
    dmclp_status status = DMCLP_OK;
    for (size_t at = 0; status == DMCLP_OK && at < count; at++)
        status = set_site_rule(&edited, sites[at], rule, &solver->error);
    if (status == DMCLP_OK)
        status =
            set_array(solver, problem, offsetof(struct instance, site_rules), edited.site_rules);
    free(edited.site_rules);
    return status;
}

dmclp_status dmclp_problem_require(dmclp_solver *solver, dmclp_problem *problem,
                                   const int32_t *sites, size_t count)
{
    return add_rule(solver, problem, sites, count, SITE_REQUIRED);
}

dmclp_status dmclp_problem_forbid(dmclp_solver *solver, dmclp_problem *problem,
                                  const int32_t *sites, size_t count)
{
    return add_rule(solver, problem, sites, count, SITE_FORBIDDEN);
}

dmclp_status dmclp_problem_set_start(dmclp_solver *solver, dmclp_problem *problem,
                                     const int32_t *sites, size_t count)
{
    struct instance *instance;
    TRY(problem_instance(problem, &instance, &solver->error));
    TRY(problem_check_sites(instance, sites, count, &solver->error));
    uint8_t *start = NULL;
    if (count > 0 && !(start = array_new(instance->sites, sizeof *start)))
        return error_memory(&solver->error);
    for (size_t at = 0; at < count; at++)
        start[sites[at]] = 1;
    free(instance->start);
    instance->start = start;
    return DMCLP_OK;
}

dmclp_status dmclp_problem_set_multipliers(dmclp_solver *solver, dmclp_problem *problem,
                                           const double *multipliers)
{
    struct instance *instance;
    TRY(begin_edit(solver, problem, multipliers, &instance));
    const size_t count = (size_t)instance->intervals * instance->points;
    for (size_t at = 0; at < count; at++)
        if (!isfinite(multipliers[at]) || multipliers[at] < 0)
            return error_set(
                &solver->error, DMCLP_E_INPUT,
                "the multiplier at index %zu is %s, but must be a finite number, 0 or more", at,
                number_text(multipliers[at]).text);
    return set_array(solver, problem, offsetof(struct instance, multipliers), multipliers);
}
