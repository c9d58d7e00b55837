#include "report/stats/scaling.h"

#include "io/text/output_file.h"
#include "report/stats/reading.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* With fewer instances for each, threads may idle in a solve. */
enum { LEAST_INSTANCES_PER_THREAD = 4 };

static int64_t cores_of(const struct scaling_run *run)
{
    return (int64_t)run->ranks * run->threads;
}

/* More replicates, or more of an input's instances, are more of the same work. A sweep's keys say
 * all that its hash does, which the replicates change. */
static bool may_grow(const struct run_info *run, const char *line, size_t length)
{
    static const char replicates[] = "the sweep file's replicates = ",
                      selection[] = "--instance = ";
    return strncmp(line, replicates, strlen(replicates)) == 0 ||
           strncmp(line, selection, strlen(selection)) == 0 ||
           (run->kind == SOURCE_SWEEP && line[length] == '\0');
}

static char *recipe_of(const struct run_info *run, struct arena *arena)
{
    char *recipe = arena_copy_text(arena, run->identity), *end = recipe;
    for (const char *line = run->identity; recipe && *line;) {
        const size_t length = strcspn(line, "\n") + (strchr(line, '\n') != NULL);
        if (!may_grow(run, line, length))
            end = mempcpy(end, line, length);
        line += length;
    }
    if (recipe)
        *end = '\0';
    return recipe;
}

static dmclp_status check_rows(struct results *results, struct error *error)
{
    const struct run_info *run = results_info(results);
    for (const struct result_row *row;;) {
        TRY(results_next(results, &row, error));
        if (!row)
            return DMCLP_OK;
        if (row->failure)
            return error_set(error, DMCLP_E_INPUT,
                             "instance %" PRId64 " failed, so not all the work was done",
                             row->instance);
        const double limit = run_options(run, row->choices).time_limit;
        if (limit > 0 && row->totals.outcome != DMCLP_OPTIMAL)
            return error_set(error, DMCLP_E_INPUT,
                             "instance %" PRId64 " is unproven under a time limit, so its work "
                             "may depend on the speed; use --work-limit",
                             row->instance);
    }
}

static dmclp_status check_timed(const struct run_info *run, struct error *error)
{
    const char *flaw = !run->finished    ? "is unfinished"
                       : run->starts > 1 ? "was resumed or merged"
                       : run->shards > 1 ? "is only a shard"
                       : run->timed_ranks < 1 || run->threads < 1 || !(run->wall_seconds > 0)
                           ? "has no timings"
                           : NULL;
    return flaw ? error_set(error, DMCLP_E_INPUT, "this run %s; time one whole, unbroken run", flaw)
                : DMCLP_OK;
}

static void take_timings(struct scaling_run *timed, const struct run_info *run)
{
    timed->ranks = run->ranks;
    timed->threads = run->threads;
    timed->instances = run->all_rows / run->variants;
    timed->seconds = run->wall_seconds;
    double busiest = 0;
    for (int32_t rank = 0; rank < run->timed_ranks; rank++) {
        const struct rank_seconds *own = &run->rank_seconds[rank];
        timed->total.solving += own->solving;
        timed->total.waiting += own->waiting;
        timed->total.io += own->io;
        busiest = fmax(busiest, own->solving);
    }
    timed->imbalance = busiest > 0 ? busiest * run->timed_ranks / timed->total.solving - 1 : 0;
    const double solving = timed->total.solving * timed->threads, cpu = run->provenance.cpu_seconds;
    timed->cpu_share = cpu > 0 && solving > 0 ? cpu / solving : NAN;
    timed->is_starved =
        timed->cpu_share < LEAST_CPU_SHARE && timed->seconds >= LEAST_JUDGED_SECONDS &&
        (timed->threads == 1 || timed->instances >= LEAST_INSTANCES_PER_THREAD * cores_of(timed));
}

static dmclp_status read_run(struct scaling_run *timed, struct arena *arena, struct error *error)
{
    struct results *results;
    TRY(results_open(timed->path, &results, error));
    const struct run_info *run = results_info(results);
    dmclp_status status = check_timed(run, error);
    if (status == DMCLP_OK)
        status = check_rows(results, error);
    if (status == DMCLP_OK) {
        take_timings(timed, run);
        timed->identity = arena_copy_text(arena, run->identity);
        timed->recipe = recipe_of(run, arena);
        timed->provenance = run->provenance;
#define COPY_TEXT(name) timed->provenance.name = arena_copy_text(arena, run->provenance.name);
        PROVENANCE_TEXTS(COPY_TEXT)
        status = arena->failed ? error_memory(error) : DMCLP_OK;
    }
    error_at(error, status, "%s", timed->path);
    results_close(results);
    return status;
}

static dmclp_status check_comparable(const struct scaling_run *first, const struct scaling_run *run,
                                     bool weak, struct error *error)
{
    struct identity_difference difference;
    const char *was = weak ? first->recipe : first->identity,
               *is = weak ? run->recipe : run->identity;
    if (identities_differ(was, is, &difference) || identities_differ(is, was, &difference))
        return error_set(
            error, DMCLP_E_INPUT,
            "%s and %s cannot be compared: %s was %s, and is now %s; give runs of the same work",
            first->path, run->path, difference.name, difference.first, difference.second);
    if (weak && run->instances * cores_of(first) != first->instances * cores_of(run))
        return error_set(error, DMCLP_E_INPUT,
                         "%s (%s on %s) and %s (%s on %s) cannot be compared: strong scaling needs "
                         "the same instances in all runs, and weak scaling as many for each core",
                         first->path, readable_count(first->instances, "instance").text,
                         readable_count(cores_of(first), "core").text, run->path,
                         readable_count(run->instances, "instance").text,
                         readable_count(cores_of(run), "core").text);
    return DMCLP_OK;
}

static int by_layout_and_time(const void *one, const void *other)
{
    const struct scaling_run *a = one, *b = other;
    if (cores_of(a) != cores_of(b))
        return cores_of(a) < cores_of(b) ? -1 : 1;
    if (a->threads != b->threads)
        return a->threads - b->threads;
    return (a->seconds > b->seconds) - (a->seconds < b->seconds);
}

/* The repeats are sorted by time. */
static struct scaling_row pool_repeats(const struct scaling_run *runs, int32_t count)
{
    struct scaling_row row = {runs->ranks, runs->threads, cores_of(runs), runs->instances,
                              .median_seconds =
                                  (runs[(count - 1) / 2].seconds + runs[count / 2].seconds) / 2};
    for (const struct scaling_run *run = runs; run < runs + count; run++) {
        const struct rank_seconds *total = &run->total;
        const double whole = (total->solving + total->waiting + total->io) * count;
        sample_add(&row.seconds, run->seconds);
        row.imbalance += run->imbalance / count;
        row.solving += total->solving / whole;
        row.waiting += total->waiting / whole;
        row.io += total->io / whole;
    }
    return row;
}

/* With p times the cores, the speed-up is S = T1 / Tp, or p T1 / Tp if the work grew p times too.
 * Karp and Flatt's serial fraction (1/S - 1/p) / (1 - 1/p) solves Amdahl's law for that S.
 * That law is about fixed work, and no fraction of 1 explains a run that more cores slow down. */
void scaling_compare(struct scaling *scaling)
{
    const struct scaling_row *first = scaling->rows;
    for (struct scaling_row *row = scaling->rows; row < first + scaling->count; row++) {
        const double p = (double)row->cores / (double)first->cores;
        row->ideal = p;
        row->speed_up = (scaling->weak ? p : 1) * first->median_seconds / row->median_seconds;
        row->efficiency = row->speed_up / p;
        row->serial_fraction = !scaling->weak && p > 1 && row->speed_up >= 1
                                   ? (1 / row->speed_up - 1 / p) / (1 - 1 / p)
                                   : NAN;
    }
}

dmclp_status scaling_read(char *const *paths, int32_t count, struct scaling *scaling,
                          struct error *error)
{
    *scaling = (struct scaling){.run_count = count};
    scaling->rows = TAKE(&scaling->memory, struct scaling_row, count);
    scaling->runs = TAKE(&scaling->memory, struct scaling_run, count);
    struct scaling_run *runs = TAKE_ZEROS(&scaling->memory, struct scaling_run, count);
    if (scaling->memory.failed)
        return error_memory(error);
    for (int32_t at = 0; at < count; at++) {
        runs[at].path = paths[at];
        for (int32_t earlier = 0; earlier < at; earlier++)
            if (is_same_file(runs[earlier].path, runs[at].path))
                return error_set(error, DMCLP_E_INPUT,
                                 "%s is given twice; a repeat needs a run of its own",
                                 runs[at].path);
        TRY(read_run(&runs[at], &scaling->memory, error));
        scaling->weak |= runs[at].instances != runs[0].instances;
    }
    for (int32_t at = 1; at < count; at++)
        TRY(check_comparable(&runs[0], &runs[at], scaling->weak, error));
    memcpy(scaling->runs, runs, count * sizeof *runs);
    qsort(runs, count, sizeof *runs, by_layout_and_time);
    for (int32_t first = 0, end = 1; end <= count; end++)
        if (end == count || runs[end].ranks != runs[first].ranks ||
            runs[end].threads != runs[first].threads) {
            scaling->rows[scaling->count++] = pool_repeats(runs + first, end - first);
            first = end;
        }
    scaling_compare(scaling);
    return DMCLP_OK;
}
