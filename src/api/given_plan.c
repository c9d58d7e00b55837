/* A plan in a caller's arrays: its checks, its score, and the start of a search from it. */
#include "api/handles.h"

#include "base/array.h"
#include "model/partition.h"
#include "model/score.h"

#include <stdlib.h>

static dmclp_status copy_layout(const struct instance *instance, const int32_t *sites,
                                struct interval_result *layout, struct error *error)
{
    TRY(problem_check_sites(instance, sites, layout->k, error));
    for (int32_t at = 0; at < layout->k; at++)
        layout->open[at] = sites[at];
    qsort(layout->open, layout->k, sizeof *layout->open, by_int32);
    for (int32_t at = 1; at < layout->k; at++)
        if (layout->open[at] == layout->open[at - 1])
            return error_set(error, DMCLP_E_INPUT, "the plan has the site at position %d twice",
                             layout->open[at]);
    return DMCLP_OK;
}

/* Free `*copy` even after a failure. */
static dmclp_status copy_plan(const struct given_plan *plan, const struct instance *instance,
                              struct solution **copy, struct error *error)
{
    if (!plan->sizes || !plan->sites)
        return error_set(error, DMCLP_E_INPUT, "the plan's sizes or sites are NULL");
    for (int32_t s = 0; s < instance->intervals; s++)
        if (plan->sizes[s] < 0 || plan->sizes[s] > instance->sites)
            return error_set(error, DMCLP_E_INPUT,
                             "interval %d: the plan opens %d sites, but may open from 0 to %d",
                             s + 1, plan->sizes[s], instance->sites);
    if (!(*copy = solution_of_sizes(plan->sizes, instance->intervals)))
        return error_memory(error);
    const int32_t *sites = plan->sites;
    for (int32_t s = 0; s < instance->intervals; sites += plan->sizes[s++])
        if (copy_layout(instance, sites, &(*copy)->results[s], error) != DMCLP_OK)
            return error_at(error, DMCLP_E_INPUT, "interval %d", s + 1);
    return DMCLP_OK;
}

dmclp_status given_plan_offer(const struct given_plan *plan, const struct instance *instance,
                              const struct options *options, struct solution *solution,
                              struct error *error)
{
    if (options->method != METHOD_EXACT)
        return error_set(error, DMCLP_E_INPUT, "only the method 'exact' starts from a given plan");
    struct solution *plans = NULL;
    struct arena arena = {0};
    struct partition partition;
    dmclp_status status = copy_plan(plan, instance, &plans, error);
    if (status == DMCLP_OK)
        status = partition_build(&partition, instance, options, &arena)
                     ? warm_start_offer(&partition, options, plans, solution, error)
                     : error_memory(error);
    arena_free(&arena);
    free(plans);
    return status;
}

static dmclp_score score_of(const struct scorecard *card, double *values)
{
    for (int32_t s = 0; values && s < card->plans->intervals; s++)
        values[s] = card->plans->results[s].value;
    const struct totals *totals = &card->totals;
    return (dmclp_score){totals->objective, totals->integral, totals->moves, totals->switches,
                         !card->broken_rule.message[0]};
}

dmclp_status dmclp_evaluate(dmclp_solver *solver, const dmclp_problem *problem,
                            const int32_t *sizes, const int32_t *sites, double *values,
                            dmclp_score *score)
{
    *score = (dmclp_score){0};
    struct instance *instance;
    TRY(problem_instance(problem, &instance, &solver->error));
    const struct given_plan plan = {sizes, sites};
    struct scorecard card = {0};
    struct solution *plans = NULL;
    dmclp_status status = copy_plan(&plan, instance, &plans, &solver->error);
    if (status == DMCLP_OK)
        status = reword_failure(
            solver, scorecard_fill(&card, instance, &solver->options, plans, &solver->error));
    if (status == DMCLP_OK)
        *score = score_of(&card, values);
    if (card.broken_rule.message[0])
        solver->error = card.broken_rule;
    scorecard_free(&card);
    free(plans);
    return status;
}
