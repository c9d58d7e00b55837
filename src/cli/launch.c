#include "cli/launch.h"

#include "base/array.h"
#include "base/number.h"
#include "base/options.h"
#include "base/quoted.h"
#include "batch/process/ranks.h"

#include <omp.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Those of mpirun come before those of srun, in whose step it may run. */
static const struct launcher_variables {
    const char *rank, *tasks;
} KNOWN[] = {{"OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"},
             {"PMI_ID", NULL}, /* Hydra with -pmi-port */
             {"PMI_RANK", "PMI_SIZE"},
             {"PALS_RANKID", NULL}, /* Cray */
             {"PMIX_RANK", "SLURM_STEP_NUM_TASKS"}},
  PRESUMED = {"SLURM_PROCID", "SLURM_STEP_NUM_TASKS"};

static int64_t whole_variable(const char *name)
{
    const char *text = name ? getenv(name) : NULL;
    int64_t number;
    return text && parse_whole(text, &number) ? number : 0;
}

/* A launcher gives its variables to its children, and does not have them itself. Its environment
 * may be unreadable, as it may belong to root. */
static bool parent_has(const char *name)
{
    char path[40], *setting = NULL;
    snprintf(path, sizeof path, "/proc/%ld/environ", (long)getppid());
    FILE *file = fopen(path, "r");
    if (!file)
        return false;
    const size_t length = strlen(name);
    bool found = false;
    for (size_t capacity = 0; !found && getdelim(&setting, &capacity, '\0', file) > 0;)
        found = strncmp(setting, name, length) == 0 && setting[length] == '=';
    free(setting);
    fclose(file);
    return found;
}

static bool mpi_is(const char *choice)
{
    const char *text = getenv("DMCLP_MPI");
    return strcmp(text ? text : "", choice) == 0;
}

dmclp_status launcher_find(struct launcher *launcher, struct error *error)
{
    *launcher = (struct launcher){0};
    if (mpi_is("off"))
        return DMCLP_OK;
    if (!mpi_is("on") && !mpi_is(""))
        return error_set(error, DMCLP_E_INPUT, "DMCLP_MPI is %s, but must be on or off, or not set",
                         quoted(getenv("DMCLP_MPI")).text);
    const struct launcher_variables *found = mpi_is("on") ? &PRESUMED : NULL;
    for (size_t at = COUNT_OF(KNOWN); at-- > 0;)
        if (getenv(KNOWN[at].rank))
            found = &KNOWN[at];
    if (!found)
        return DMCLP_OK;
    launcher->rank = whole_variable(found->rank);
    launcher->tasks = whole_variable(found->tasks);
    launcher->has_peers = launcher->tasks != 1;
    launcher->direct = !parent_has(found->rank);
    return DMCLP_OK;
}

void launcher_warn_of_lone_copies(const struct listener *listener)
{
    struct launcher launcher;
    struct error ignored; /* the program has not come this far with a bad DMCLP_MPI */
    launcher_find(&launcher, &ignored);
    const int64_t tasks = whole_variable(PRESUMED.tasks);
    const bool in_terminal = getenv("SLURM_PTY_PORT");
    if (!launcher.has_peers && launcher.tasks == 0 && tasks > 1 && mpi_is("") && !in_terminal)
        notify(listener, NOTICE_WARNING,
               "srun has started %lld tasks without MPI, so each runs alone; give it --mpi=pmix",
               (long long)tasks);
}

const struct flag_group thread_flags = {
    "Threads",
    (const struct flag[]){{"threads", "N", "by default, what OpenMP and SLURM say", 0}, {0}}};

/* The CPUs of OpenMP's first so many places, or without places those that the process may use.
 * With places, OpenMP has bound this thread to the first, so that its own mask says little. */
static cpu_set_t cpus_of_places(int32_t places)
{
    cpu_set_t cpus;
    CPU_ZERO(&cpus);
    for (int place = 0; place < MIN(places, omp_get_num_places()); place++) {
        int members[CPU_SETSIZE];
        const int count = omp_get_place_num_procs(place);
        if (count > CPU_SETSIZE)
            continue;
        omp_get_place_proc_ids(place, members);
        for (int at = 0; at < count; at++)
            CPU_SET(members[at], &cpus);
    }
    if (CPU_COUNT(&cpus) == 0 && sched_getaffinity(0, sizeof cpus, &cpus) != 0)
        memset(&cpus, 0xff, sizeof cpus); /* the node has more CPUs than a set holds */
    return cpus;
}

static int32_t count_on_node(cpu_set_t cpus)
{
    ranks_unite_on_node(&cpus, sizeof cpus);
    return CPU_COUNT(&cpus);
}

/* What OpenMP or else SLURM says; failing both, an even share of the CPUs that the ranks of this
 * node may use. */
static int32_t threads_by_default(void)
{
    const int32_t share = count_on_node(cpus_of_places(INT32_MAX)) / ranks_here().on_node;
    const char *openmp = getenv("OMP_NUM_THREADS"), *slurm = getenv("SLURM_CPUS_PER_TASK");
    int64_t threads;
    if (openmp && *openmp)
        threads = omp_get_max_threads();
    else if (!slurm || !parse_whole(slurm, &threads))
        threads = MIN(omp_get_num_procs(), share);
    return (int32_t)MAX(1, MIN(threads, MOST_THREADS));
}

dmclp_status threads_choose(const struct arguments *arguments, int32_t *threads,
                            struct error *error)
{
    const char *text = argument(arguments, "threads");
    *threads = threads_by_default();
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

/* Unbound threads may use any place, and those bound to the primary thread's have only that. */
static int32_t places_used(int32_t threads)
{
    const omp_proc_bind_t policy = omp_get_proc_bind();
    if (policy == omp_proc_bind_false)
        return INT32_MAX;
    const bool apart = policy == omp_proc_bind_true || policy == omp_proc_bind_close ||
                       policy == omp_proc_bind_spread;
    return apart ? threads : 1;
}

/* The least count above 0 that any rank has, or 0. */
static int32_t fewest_of_any_rank(int32_t count)
{
    const int32_t most = ranks_most(count > 0 ? INT32_MAX - count : 0);
    return most > 0 ? INT32_MAX - most : 0;
}

void threads_check_binding(int32_t threads, const struct listener *listener)
{
    const cpu_set_t allowed = cpus_of_places(INT32_MAX);
    const long node_cpus = MAX(sysconf(_SC_NPROCESSORS_ONLN), 1);
    const int32_t own = MIN(CPU_COUNT(&allowed), omp_get_num_procs());
    const int32_t used = count_on_node(cpus_of_places(places_used(threads)));
    const int32_t usable = count_on_node(allowed), wanted = ranks_sum_on_node(threads);
    const int32_t squeezed = fewest_of_any_rank(own < MIN(threads, node_cpus) ? own : 0);
    const int32_t stacked = fewest_of_any_rank(used < MIN(wanted, usable) ? used : 0);
    if (squeezed)
        notify(listener, NOTICE_WARNING,
               "%d threads are bound to %d core%s; give mpirun --bind-to none or --map-by "
               "slot:PE=%d, or srun --cpus-per-task=%d",
               threads, squeezed, plural(squeezed), threads, threads);
    else if (stacked)
        notify(listener, NOTICE_WARNING,
               "OpenMP binds all threads of a node to %d core%s, and leaves others idle; unset "
               "OMP_PROC_BIND and OMP_PLACES, or have the launcher give each rank its own cores",
               stacked, plural(stacked));
}
