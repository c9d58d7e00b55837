#include "batch/process/agreement.h"

#include "base/array.h"
#include "batch/process/ranks.h"

#include <hdf5.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <time.h>

#if defined __clang__ || !defined __GNUC__
#define COMPILER __VERSION__
#else
#define COMPILER "GCC " __VERSION__
#endif

enum { NAME_SIZE = 128 };

/* Leaves `name` alone where Linux names no model, as on ARM. */
static void read_cpu_model(char name[NAME_SIZE])
{
    FILE *cpus = fopen("/proc/cpuinfo", "re");
    char line[256];
    while (cpus && fgets(line, sizeof line, cpus))
        if (sscanf(line, "model name : %127[^\n]", name) == 1)
            break;
    if (cpus)
        fclose(cpus);
}

static int by_name(const void *one, const void *other)
{
    return strverscmp(one, other);
}

/* Rank 0 gets each of the ranks' names once, in order. `names` is room for them all. */
static const char *list_names(const char own[NAME_SIZE], char (*names)[NAME_SIZE],
                              struct arena *arena)
{
    const struct ranks ranks = ranks_here();
    ranks_gather(own, NAME_SIZE, names);
    char *list = ranks.own == 0 ? arena_take(arena, ranks.count, NAME_SIZE + 2) : NULL, *end = list;
    if (!list)
        return NULL;
    qsort(names, ranks.count, NAME_SIZE, by_name);
    for (int32_t at = 0; at < ranks.count; at++)
        if (at == 0 || strcmp(names[at], names[at - 1]) != 0)
            end += sprintf(end, "%s%s", at > 0 ? ", " : "", names[at]);
    return list;
}

static void describe_start(struct provenance *provenance, struct arena *arena)
{
    char text[NAME_SIZE];
    struct tm now;
    strftime(text, sizeof text, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&(time_t){time(NULL)}, &now));
    provenance->date = arena_copy_text(arena, text);
    provenance->compiler = COMPILER;
    ranks_library(text, sizeof text);
    provenance->mpi = arena_copy_text(arena, text);
    unsigned major = 0, minor = 0, release = 0;
    H5get_libversion(&major, &minor, &release);
    snprintf(text, sizeof text, "%u.%u.%u", major, minor, release);
    provenance->hdf5 = arena_copy_text(arena, text);
    provenance->slurm_job = arena_copy_text(arena, getenv("SLURM_JOB_ID"));
}

dmclp_status machines_describe(struct run_info *run, struct error *error)
{
    const struct ranks ranks = ranks_here();
    struct utsname system = {0};
    uname(&system);
    char host[NAME_SIZE] = "", cpu[NAME_SIZE] = "";
    snprintf(host, sizeof host, "%s", system.nodename);
    snprintf(cpu, sizeof cpu, "%s", system.machine);
    read_cpu_model(cpu);
    void *names = array_new(ranks.own == 0 ? ranks.count : 1, NAME_SIZE);
    const dmclp_status status = ranks_agree(names ? DMCLP_OK : error_memory(error), error);
    if (status == DMCLP_OK && names) {
        describe_start(&run->provenance, &run->memory);
        run->provenance.hosts = list_names(host, names, &run->memory);
        run->provenance.cpu = list_names(cpu, names, &run->memory);
    }
    free(names);
    return status;
}
