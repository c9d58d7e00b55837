#include "report/export/export.h"

struct trace_table {
    struct csv_writer csv;
    const struct run_info *run;
    bool has_headings;
};

static dmclp_status write_steps(void *user, const struct result_row *row, struct error *error)
{
    (void)error;
    struct trace_table *table = user;
    struct csv_writer *csv = &table->csv;
    if (!table->has_headings && row_is_traced(row)) {
        export_key_headings(csv, table->run);
        export_headings(csv, "interval work seconds value bound");
        csv_end_row(csv);
        table->has_headings = true;
    }
    for (int32_t s = 0; s < row->intervals; s++)
        for (int64_t at = 0; at < row->results[s].trace.count; at++) {
            const struct trace_step *step = &row->results[s].trace.steps[at];
            export_key(csv, table->run, row);
            csv_whole(csv, s + 1);
            csv_whole(csv, step->work);
            csv_number(csv, step->seconds);
            csv_number(csv, step->value);
            csv_number(csv, step->bound);
            csv_end_row(csv);
        }
    return DMCLP_OK;
}

dmclp_status export_trace(struct reading *reading, FILE *out, struct error *error)
{
    struct trace_table table = {.csv = {.file = out}, .run = reading->run};
    TRY(reading_visit(reading, write_steps, &table, error));
    if (!table.has_headings)
        return error_set(error, DMCLP_E_INPUT,
                         "%s has no trace%s; solve with --trace to record one", reading->path,
                         reading_is_partial(reading) ? " of those instances" : "");
    return DMCLP_OK;
}
