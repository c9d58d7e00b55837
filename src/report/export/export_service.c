/* The table `service`: how well each interval's plan serves the demand that it covers. */
#include "report/export/export.h"

#include "report/stats/service.h"

struct service_table {
    struct reading *reading;
    struct csv_writer csv;
    struct arena arena;
};

static dmclp_status write_row(void *user, const struct result_row *row, struct error *error)
{
    struct service_table *table = user;
    if (row->failure)
        return DMCLP_OK;
    TRY(service_load(table->reading, row, error));
    for (int32_t s = 0; s < row->intervals; s++) {
        struct service service;
        if (!service_begin(&service, table->reading, row, s, &table->arena))
            return error_memory(error);
        service_weigh_sites(&service);
        const struct service_quality *quality = &service.quality;
        export_key(&table->csv, table->reading->run, row);
        csv_whole(&table->csv, s + 1);
        csv_number(&table->csv, quality->value);
        csv_number(&table->csv, quality->backed_weight);
        csv_number(&table->csv, percent(quality->backed_weight, row->results[s].total_weight, 100));
        csv_number(&table->csv, quality->worst_loss);
        csv_number(&table->csv, quality->mean_distance);
        csv_number(&table->csv, quality->max_distance);
        export_interval_name(&table->csv, table->reading->run, s);
        csv_end_row(&table->csv);
    }
    return DMCLP_OK;
}

dmclp_status export_service(struct reading *reading, FILE *out, struct error *error)
{
    struct service_table table = {reading, .csv = {.file = out}};
    TRY(reading_open_source(reading, error));
    export_key_headings(&table.csv, reading->run);
    export_headings(&table.csv, "interval value backed_weight backed_percent worst_loss "
                                "mean_distance max_distance");
    export_interval_name_heading(&table.csv, reading->run);
    csv_end_row(&table.csv);
    const dmclp_status status = reading_visit(reading, write_row, &table, error);
    arena_free(&table.arena);
    return status;
}
