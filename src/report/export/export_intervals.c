/* The tables `moves`, `service`, `trace` and `searches`, whose rows each belong to an interval. */
#include "report/export/export.h"

#include "model/pairing.h"
#include "report/stats/saved_searches.h"
#include "report/stats/service.h"

struct interval_table {
    struct reading *reading;
    struct csv_writer csv;
    struct arena arena;
    bool has_headings;
};

static void write_headings(struct interval_table *table, const char *headings, bool names_interval)
{
    export_key_headings(&table->csv, table->reading->run);
    export_headings(&table->csv, headings);
    if (names_interval)
        export_interval_name_heading(&table->csv, table->reading->run);
    csv_end_row(&table->csv);
    table->has_headings = true;
}

static dmclp_status write_from_input(struct reading *reading, FILE *out, const char *headings,
                                     bool names_interval, row_visitor *write, struct error *error)
{
    struct interval_table table = {reading, .csv = {.file = out}};
    TRY(reading_open_source(reading, error));
    write_headings(&table, headings, names_interval);
    const dmclp_status status = reading_visit(reading, write, &table, error);
    arena_free(&table.arena);
    return status;
}

static dmclp_status write_moves(void *user, const struct result_row *row, struct error *error)
{
    struct interval_table *table = user;
    if (row->failure || row->totals.moves == 0)
        return DMCLP_OK;
    TRY(reading_load(table->reading, row, error));
    const struct instance *instance = table->reading->instance;
    for (int32_t s = 0; s < row->intervals; s++) {
        struct relocation *moves;
        arena_reset(&table->arena);
        const int32_t count = relocations_into(instance, row->results, s, &table->arena, &moves);
        if (count < 0)
            return error_memory(error);
        for (const struct relocation *move = moves; move < moves + count; move++) {
            export_key(&table->csv, table->reading->run, row, s);
            csv_text(&table->csv, LABEL(&instance->site_ids, move->from));
            csv_text(&table->csv, LABEL(&instance->site_ids, move->to));
            csv_number(&table->csv, move->distance);
            csv_end_row(&table->csv);
        }
    }
    return DMCLP_OK;
}

dmclp_status export_moves(struct reading *reading, FILE *out, struct error *error)
{
    return write_from_input(reading, out, "from to distance", false, write_moves, error);
}

static dmclp_status write_service(void *user, const struct result_row *row, struct error *error)
{
    struct interval_table *table = user;
    if (row->failure)
        return DMCLP_OK;
    TRY(service_load(table->reading, row, error));
    for (int32_t s = 0; s < row->intervals; s++) {
        struct service service;
        if (!service_begin(&service, table->reading, row, s, &table->arena))
            return error_memory(error);
        service_weigh_sites(&service);
        const struct service_quality *quality = &service.quality;
        export_key(&table->csv, table->reading->run, row, s);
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
    return write_from_input(
        reading, out, "value backed_weight backed_percent worst_loss mean_distance max_distance",
        true, write_service, error);
}

static dmclp_status write_steps(void *user, const struct result_row *row, struct error *error)
{
    (void)error;
    struct interval_table *table = user;
    if (!table->has_headings && row_is_traced(row))
        write_headings(table, "work seconds value bound", false);
    for (int32_t s = 0; s < row->intervals; s++)
        for (int64_t at = 0; at < row->results[s].trace.count; at++) {
            const struct trace_step *step = &row->results[s].trace.steps[at];
            export_key(&table->csv, table->reading->run, row, s);
            csv_whole(&table->csv, step->work);
            csv_number(&table->csv, step->seconds);
            csv_number(&table->csv, step->value);
            csv_number(&table->csv, step->bound);
            csv_end_row(&table->csv);
        }
    return DMCLP_OK;
}

dmclp_status export_trace(struct reading *reading, FILE *out, struct error *error)
{
    struct interval_table table = {reading, .csv = {.file = out}};
    TRY(reading_visit(reading, write_steps, &table, error));
    if (!table.has_headings)
        return error_set(error, DMCLP_E_INPUT,
                         "%s has no trace%s; solve with --trace to record one", reading->path,
                         reading_is_partial(reading) ? " of those instances" : "");
    return DMCLP_OK;
}

static void write_search(void *user, const struct tree_head *head)
{
    struct csv_writer *csv = user;
    csv_whole(csv, head->instance);
    csv_whole(csv, head->interval + 1);
    csv_whole(csv, head->work);
    csv_whole(csv, head->nodes);
    csv_whole(csv, head->open_nodes);
    csv_number(csv, saved_search_seconds_left(head));
    csv_end_row(csv);
}

dmclp_status export_searches(struct reading *reading, FILE *out, struct error *error)
{
    (void)error;
    struct csv_writer csv = {.file = out};
    export_headings(&csv, "instance interval work nodes open_nodes core_seconds_left");
    csv_end_row(&csv);
    saved_searches_visit(reading, write_search, &csv);
    return DMCLP_OK;
}
