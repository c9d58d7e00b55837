#include "cli/threads.h"

#include "base/array.h"
#include "base/thread_count.h"
#include "batch/process/ranks.h"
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
    const int limit = omp_get_thread_limit();
    *threads = MIN(*threads, limit);
    /* A solve that is lent the others' threads starts a team of its own, while they sleep. */
    if (limit - *threads + 1 < *threads && ranks_here().own == 0)
        notify(&console, NOTICE_WARNING,
               "OMP_THREAD_LIMIT is %d and counts sleeping threads too, so the last of several "
               "solves gets only %d of the %d threads; unset it, and use --threads",
               limit, limit - *threads + 1, *threads);
    /* Solves that run side by side may each take more threads. */
    omp_set_max_active_levels(2);
    return DMCLP_OK;
}
