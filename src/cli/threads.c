#include "cli/threads.h"

#include "base/array.h"
#include "base/thread_count.h"
#include "batch/process/threads.h"

#include <omp.h>

const struct flag_group thread_flags = {
    "Threads",
    (const struct flag[]){{"threads", "N", "by default, what OpenMP and SLURM say", 0}, {0}}};

dmclp_status threads_choose(const struct arguments *arguments, int32_t ranks_on_node,
                            int32_t *threads, struct error *error)
{
    const char *text = argument(arguments, "threads");
    *threads = threads_by_default(ranks_on_node);
    if (text)
        TRY(thread_count_parse("--threads", text, threads, error));
    *threads = MIN(*threads, omp_get_thread_limit());
    /* Solves that run side by side may each take more threads. */
    omp_set_max_active_levels(2);
    return DMCLP_OK;
}
