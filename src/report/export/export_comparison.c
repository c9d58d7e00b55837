/* The tables that compare runs: by method, and by their number of cores. */
#include "report/export/export.h"

#include "base/array.h"

static void write_method(struct csv_writer *csv, const struct method_stats *method, int64_t empty)
{
    csv_text(csv, method->name.text);
    const int64_t counts[] = {method->seconds.count, method->optimal, method->cut_off,
                              method->fastest,       method->better,  method->worse};
    for (size_t at = 0; at < COUNT_OF(counts); at++)
        csv_whole(csv, counts[at]);
    const double numbers[] = {estimate_mean(&method->objective).value,
                              estimate_mean(&method->gap).value,
                              sample_most(&method->gap),
                              estimate_mean(&method->seconds).value,
                              shifted_geometric_mean(&method->shifted_log_seconds),
                              TIME_SHIFT};
    for (size_t at = 0; at < COUNT_OF(numbers); at++)
        csv_number(csv, numbers[at]);
    export_estimate(csv, grid_mean(&method->objective_difference));
    export_estimate(csv, grid_mean(&method->seconds_difference));
    export_estimate(csv, time_ratio(method, WALL_TIME));
    csv_whole(csv, empty);
    for (enum timer timer = 0; timer < TIMERS; timer++)
        csv_number(csv, kept_median(&method->times[timer]));
    export_estimate(csv, time_ratio(method, CPU_TIME));
    csv_end_row(csv);
}

void export_comparison(FILE *out, const struct comparison *comparison)
{
    struct csv_writer csv = {.file = out};
    export_headings(
        &csv, "method instances optimal cut_off fastest better worse mean_objective "
              "mean_gap_percent max_gap_percent mean_seconds sgm_seconds shift_seconds "
              "objective_difference objective_difference_low objective_difference_high "
              "seconds_difference seconds_difference_low seconds_difference_high "
              "time_ratio time_ratio_low time_ratio_high empty median_seconds median_cpu_seconds "
              "cpu_ratio cpu_ratio_low cpu_ratio_high");
    csv_end_row(&csv);
    for (int32_t m = 0; m < comparison->count; m++)
        write_method(&csv, &comparison->methods[m], comparison->empty);
}

void export_scaling(FILE *out, const struct scaling *scaling)
{
    struct csv_writer csv = {.file = out};
    export_headings(&csv,
                    "study ranks threads cores instances runs seconds min_seconds max_seconds "
                    "stdev_seconds speedup efficiency karp_flatt imbalance "
                    "solving_share waiting_share io_share");
    csv_end_row(&csv);
    for (const struct scaling_row *row = scaling->rows; row < scaling->rows + scaling->count;
         row++) {
        csv_text(&csv, scaling->weak ? "weak" : "strong");
        const int64_t counts[] = {row->ranks, row->threads, row->cores, row->instances,
                                  row->seconds.count};
        for (size_t at = 0; at < COUNT_OF(counts); at++)
            csv_whole(&csv, counts[at]);
        const double numbers[] = {row->median_seconds,
                                  row->seconds.least,
                                  row->seconds.most,
                                  sample_deviation(&row->seconds),
                                  row->speed_up,
                                  row->efficiency,
                                  row->serial_fraction,
                                  row->imbalance,
                                  row->solving,
                                  row->waiting,
                                  row->io};
        for (size_t at = 0; at < COUNT_OF(numbers); at++)
            csv_number(&csv, numbers[at]);
        csv_end_row(&csv);
    }
}
