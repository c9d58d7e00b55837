#include "batch/store/given_plans.h"

#include "base/array.h"

#include <stdlib.h>

enum { MOST_SAMPLES = 32 };

dmclp_status given_plans_offer(const struct plan_list *list, const struct source *source,
                               int64_t index, const struct options *options,
                               const struct partition *partition, struct solution *solution,
                               struct error *error)
{
    if (options->method != METHOD_EXACT)
        return error_set(error, DMCLP_E_INPUT, "only --method exact starts from a given plan");
    size_t schedule;
    struct solution *plans;
    TRY(plan_list_choose(list, source, source_first_member(source, index), options, &schedule,
                         error));
    TRY(plan_list_place(list, schedule, partition->units->instance, NULL, &plans, error));
    const dmclp_status status = warm_start_offer(partition, options, plans, solution, error);
    free(plans);
    return error_at(error, status, "%s", list->name);
}

static dmclp_status try_row(const struct plan_list *list, struct source *source, int64_t index,
                            struct options options, struct error *error)
{
    const struct instance *instance;
    TRY(source_load_member(source, source_first_member(source, index), NULL, &instance, error));
    source_options(source, index, &options);
    struct arena arena = {0};
    struct partition partition;
    struct solution *solution = solution_new(instance);
    const dmclp_status status =
        solution && partition_build(&partition, instance, &options, &arena)
            ? given_plans_offer(list, source, index, &options, &partition, solution, error)
            : error_memory(error);
    free(solution);
    arena_free(&arena);
    source_release(source, instance);
    return status;
}

dmclp_status given_plans_check(const struct plan_list *list, struct source *source,
                               const struct run_info *run, struct error *error)
{
    const int64_t instances = run->all_rows / run->variants, samples = MIN(instances, MOST_SAMPLES);
    dmclp_status status = DMCLP_OK;
    for (int64_t sample = 0; sample < samples * run->variants; sample++) {
        const int64_t instance = sample / run->variants * instances / samples;
        struct error later;
        const dmclp_status tried =
            try_row(list, source, instance * run->variants + sample % run->variants, run->options,
                    sample == 0 ? error : &later);
        if (tried == DMCLP_OK)
            return DMCLP_OK;
        status = sample == 0 ? tried : status;
    }
    return status;
}
