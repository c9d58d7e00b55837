#include "base/array.h"
#include "base/clock.h"
#include "base/memory_limit.h"
#include "batch/process/progress.h"
#include "cli/run.h"

#include <math.h>
#include <stdio.h>

static const double LEAST_SECONDS = 0.5, MOST_SECONDS = 10, SECONDS_PER_SAMPLE = 1;
enum { FEW_SAMPLES = 32, MANY_SAMPLES = 1000 };

/* Bytes in a result file, once compressed. */
static const double FILE_BYTES = 40000, ROW_BYTES = 24, INTERVAL_BYTES = 16, SITE_BYTES = 1;

struct run_estimate {
    int64_t sampled;
    int64_t cut_short; /* samples that were stopped, so that the time is only a lower limit */
    int64_t failed;
    double core_seconds, output_bytes, log_bytes; /* of the whole run */
    double most_memory;                           /* that one thread needs for one sample */
};

/* Steps of the golden ratio spread any number of samples evenly over the grid. */
static int64_t sample_row(int64_t sample, int64_t rows)
{
    if (rows <= FEW_SAMPLES)
        return sample;
    return (int64_t)(fmod(0.5 + 0.6180339887498949 * (double)sample, 1) * (double)rows);
}

static void solve_sample(struct job *job, struct arena *scratch, struct run_estimate *estimate)
{
    const struct solve_request request = {.instance = job->instance, .options = &job->options};
    const bool capped =
        job->options.time_limit == 0 || job->options.time_limit > SECONDS_PER_SAMPLE;
    if (capped)
        job->options.time_limit = SECONDS_PER_SAMPLE;
    while (job_units_waiting(job) > 0) {
        const struct turn turn = job_start_turn(job, 1, clock_seconds());
        struct error error;
        const dmclp_status status = solve_unit(&request, job_unit(job, turn), turn.deadline,
                                               scratch, job->solution, &error);
        job_end_turn(job, turn, status == DMCLP_OK ? NULL : &error, clock_seconds());
    }
    estimate->cut_short += capped && job->turns > 0 && job->ended >= job->agenda.deadline;
    estimate->failed += job->row.failure != NULL;
}

static double stored_bytes(const struct result_row *row)
{
    double bytes = ROW_BYTES;
    for (int32_t s = 0; s < row->intervals; s++)
        bytes += INTERVAL_BYTES + SITE_BYTES * row->results[s].k;
    return bytes;
}

static bool has_enough(const struct run_estimate *estimate, int64_t rows, double seconds)
{
    if (estimate->sampled >= MIN(rows, MANY_SAMPLES))
        return true;
    return seconds > (estimate->sampled < FEW_SAMPLES ? MOST_SECONDS : LEAST_SECONDS);
}

static void print_grid(const struct run_info *run)
{
    puts(run->sweep_text ? "Grid" : "Input");
    for (int32_t p = 0; p < run->parameter_count; p++) {
        printf("  %-14s", run->parameters[p].name);
        for (int32_t v = 0; v < run->parameters[p].value_count; v++)
            printf("%s %s", v ? "," : "", run->parameters[p].values[v]);
        putchar('\n');
    }
    if (run->sweep_text)
        printf("  %-14s %lld\n", "replicates", (long long)run->replicates);
    printf("  %-14s %lld", "instances", (long long)(run_rows(run) / run->variants));
    if (run->shards > 1)
        printf(" in this shard");
    if (run->variants > 1)
        printf(", each solved %d ways", run->variants);
    puts("\n");
}

static void print_estimate(const struct run_estimate *estimate)
{
    printf("Estimate, from a sample of %lld\n", (long long)estimate->sampled);
    printf("  %-14s %s%.3g (%s on one core)\n", "core hours",
           estimate->cut_short ? "at least " : "", estimate->core_seconds / 3600,
           duration_text(estimate->core_seconds).text);
    printf("  %-14s %s, and %s more until the run has finished\n", "output size",
           size_text(estimate->output_bytes).text, size_text(estimate->log_bytes).text);
    printf("  %-14s %s a thread, for the largest instance\n", "memory",
           size_text(estimate->most_memory).text);
    if (estimate->cut_short > 0)
        notify(&console, NOTICE_WARNING,
               "%lld of the samples were stopped after a second, so the run may take far longer; "
               "--time-limit or --work-limit caps it",
               (long long)estimate->cut_short);
    if (estimate->failed > 0)
        notify(&console, NOTICE_WARNING, "%lld of the samples failed, and count as taking no time",
               (long long)estimate->failed);
}

/* Solves a small sample of the rows on one thread, which takes from half a second to about ten. */
dmclp_status dry_run(const struct batch *batch, struct error *error)
{
    print_grid(&batch->run);
    fflush(stdout);
    const struct work work = batch_work(batch);
    struct run_estimate estimate = {0};
    const int64_t rows = run_rows(&batch->run);
    const double start = clock_seconds();
    struct arena scratch = {0};
    struct job job = {0};
    struct bytes records = {0};
    bool fits = true;
    for (; fits && !has_enough(&estimate, rows, clock_seconds() - start); estimate.sampled++) {
        const int64_t row = sample_row(estimate.sampled, rows);
        job_open(&job, &work, row, task_need(&work, row));
        solve_sample(&job, &scratch, &estimate);
        fits = job_record(&job, &work, &records);
        estimate.output_bytes += stored_bytes(&job.row);
        estimate.most_memory = fmax(estimate.most_memory, job.need.instance + job.need.unit);
        job_close(&job, &work);
    }
    const double scale = (double)rows / (double)MAX(estimate.sampled, 1);
    estimate.core_seconds = scale * (clock_seconds() - start);
    estimate.output_bytes = scale * estimate.output_bytes + FILE_BYTES;
    estimate.log_bytes = scale * (double)records.size;
    bytes_free(&records);
    arena_free(&job.memory);
    arena_free(&scratch);
    if (fits)
        print_estimate(&estimate);
    return fits ? DMCLP_OK : error_memory(error);
}
