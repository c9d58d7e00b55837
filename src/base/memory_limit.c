#include "base/memory_limit.h"

#include "base/array.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

static const double KIB = 1024, MIB = 1024 * 1024;

/* The number on the first line of the file that starts with `key`. */
static double number_in(const char *folder, const char *name, const char *key, double otherwise)
{
    char path[PATH_MAX], line[256];
    if (snprintf(path, sizeof path, "%s/%s", folder, name) >= (int)sizeof path)
        return otherwise;
    FILE *file = fopen(path, "re");
    if (!file)
        return otherwise;
    double number = otherwise;
    while (fgets(line, sizeof line, file))
        if (strncmp(line, key, strlen(key)) == 0) {
            char *start = line + strlen(key), *end;
            const double found = (double)strtoull(start, &end, 10);
            number = end > start ? found : otherwise;
            break;
        }
    fclose(file);
    return number;
}

static const struct cgroup_version {
    const char *marker; /* what precedes the group's path in /proc/self/cgroup */
    const char *root, *limit, *private_key, *shared_key;
} cgroup_versions[] = {
    {"0::", "/sys/fs/cgroup", "memory.max", "anon ", "shmem "},
    {":memory:", "/sys/fs/cgroup/memory", "memory.limit_in_bytes", "total_rss ", "total_shmem "},
};

/* Any group up to the root may set the limit. The page cache gives way, so it is not counted, but
 * for its shared memory: the files in a tmpfs, and the segments of MPI. */
static double room_in_group(const char *top, const struct cgroup_version *version,
                            const char *group)
{
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%s%s%.*s", top, version->root, (int)strcspn(group, "\n"),
             group);
    double room = INFINITY;
    while (strlen(folder) >= strlen(top) + strlen(version->root)) {
        const double limit = number_in(folder, version->limit, "", INFINITY);
        if (limit < 0x1p62)
            room = fmin(room, limit - number_in(folder, "memory.stat", version->private_key, 0) -
                                  number_in(folder, "memory.stat", version->shared_key, 0));
        *strrchr(folder, '/') = '\0';
    }
    return room;
}

double memory_in_cgroups(const char *top)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/proc/self/cgroup", top);
    FILE *file = fopen(path, "re");
    if (!file)
        return INFINITY;
    double room = INFINITY;
    for (char line[1024]; fgets(line, sizeof line, file);)
        for (size_t index = 0; index < COUNT_OF(cgroup_versions); index++) {
            const struct cgroup_version *version = &cgroup_versions[index];
            const char *marker = strstr(line, version->marker);
            if (marker)
                room = fmin(room, room_in_group(top, version, marker + strlen(version->marker)));
        }
    fclose(file);
    return room;
}

static double own_use(const char *key)
{
    return KIB * number_in("/proc/self", "status", key, 0);
}

static double room_in_rlimit(int resource, const char *used_key)
{
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
        return INFINITY;
    return (double)limit.rlim_cur - own_use(used_key);
}

static double positive_setting(const char *name)
{
    const char *text = getenv(name);
    const double number = text ? (double)strtoll(text, NULL, 10) : 0;
    return number > 0 ? number : INFINITY;
}

/* Some sites enforce a job's memory by polling, with no cgroup to read. */
static double slurm_allowance(void)
{
    return MIB *
           fmin(positive_setting("SLURM_MEM_PER_NODE"),
                positive_setting("SLURM_MEM_PER_CPU") * positive_setting("SLURM_CPUS_ON_NODE"));
}

/* srun lists the tasks on each node, as in "4(x2),3". */
static double tasks_of_step(void)
{
    const char *list = getenv("SLURM_STEP_TASKS_PER_NODE"), *own = getenv("SLURM_NODEID");
    long node = own ? strtol(own, NULL, 10) : 0;
    for (char *end; list; list = strchr(end, ',') ? strchr(end, ',') + 1 : NULL) {
        const long tasks = strtol(list, &end, 10);
        const long nodes = strncmp(end, "(x", 2) == 0 ? strtol(end + 2, &end, 10) : 1;
        if (node < MAX(nodes, 1))
            return (double)MAX(tasks, 1);
        node -= MAX(nodes, 1);
    }
    return 1;
}

/* Under Open MPI's or MPICH's mpirun, the tasks of the step are only its helpers. */
static double ranks_on_node(void)
{
    const double ranks =
        fmin(positive_setting("OMPI_COMM_WORLD_LOCAL_SIZE"), positive_setting("MPI_LOCALNRANKS"));
    return isfinite(ranks) ? ranks : tasks_of_step();
}

double memory_share(int processes)
{
    const double machine = KIB * number_in("/proc", "meminfo", "MemAvailable:", INFINITY);
    double room = fmin(machine, memory_in_cgroups("")) / processes;
    if (isfinite(slurm_allowance()))
        room = fmin(room, slurm_allowance() / fmax(processes, ranks_on_node()) - own_use("VmRSS:"));
    room = fmin(room, room_in_rlimit(RLIMIT_AS, "VmSize:"));
    return fmax(0, fmin(room, room_in_rlimit(RLIMIT_DATA, "VmData:")));
}

double memory_at_hand(void)
{
    return memory_share(1);
}

struct size_text size_text(double bytes)
{
    static const char *const units[] = {"bytes", "kB", "MB", "GB", "TB", "PB", "EB"};
    size_t unit = 0;
    for (; bytes >= 999.5 && unit + 1 < COUNT_OF(units); unit++)
        bytes /= 1000;
    struct size_text out;
    snprintf(out.text, sizeof out.text, "%.3g %s", bytes, units[unit]);
    return out;
}
