#include "report/export/export.h"

#include "base/array.h"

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
