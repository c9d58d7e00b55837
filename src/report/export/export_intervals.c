/* The tables `moves`, `service`, `trace` and `searches`, whose rows each belong to an interval. */
#include "report/export/export.h"

#include "model/moves.h"
#include "report/stats/reading.h"
#include "report/stats/service.h"

static void write_headings(struct csv_writer *csv, const struct run_info *run, const char *headings)
{
    export_key_headings(csv, run);
    export_headings(csv, headings);
    csv_end_row(csv);
}

dmclp_status export_moves(struct reading *reading, FILE *out, struct error *error)
{
    struct csv_writer csv = {.file = out};
    TRY(reading_open_source(reading, error));
    write_headings(&csv, reading->run, "from to distance");
    reading_start(reading);
    for (const struct result_row *row; (row = reading_next(reading, error));) {
        if (row->failure || row->totals.moves == 0)
            continue;
        TRY(reading_load(reading, row, error));
        for (int32_t s = 0; s < row->intervals; s++) {
            struct relocation *moves;
            arena_reset(&reading->scratch);
            const int32_t count =
                relocations_into(reading->instance, row->results, s, &reading->scratch, &moves);
            if (count < 0)
                return error_memory(error);
            for (const struct relocation *move = moves; move < moves + count; move++) {
                export_key(&csv, reading->run, row, s);
                csv_text(&csv, LABEL(&reading->instance->site_ids, move->from));
                csv_text(&csv, LABEL(&reading->instance->site_ids, move->to));
                csv_number(&csv, move->distance);
                csv_end_row(&csv);
            }
        }
    }
    return reading->status;
}

dmclp_status export_service(struct reading *reading, FILE *out, struct error *error)
{
    struct csv_writer csv = {.file = out};
    TRY(reading_open_source(reading, error));
    export_key_headings(&csv, reading->run);
    export_headings(&csv,
                    "value backed_weight backed_percent worst_loss mean_distance max_distance");
    export_interval_name_heading(&csv, reading->run);
    csv_end_row(&csv);
    reading_start(reading);
    for (const struct result_row *row; (row = reading_next(reading, error));) {
        if (row->failure)
            continue;
        TRY(service_load(reading, row, error));
        for (int32_t s = 0; s < row->intervals; s++) {
            struct service service;
            if (!service_begin(&service, reading, row, s))
                return error_memory(error);
            service_weigh_sites(&service);
            const struct service_quality *quality = &service.quality;
            export_key(&csv, reading->run, row, s);
            csv_number(&csv, quality->value);
            csv_number(&csv, quality->backed_weight);
            csv_number(&csv, percent(quality->backed_weight, row->results[s].total_weight, 100));
            csv_number(&csv, quality->worst_loss);
            csv_number(&csv, quality->mean_distance);
            csv_number(&csv, quality->max_distance);
            export_interval_name(&csv, reading->run, s);
            csv_end_row(&csv);
        }
    }
    return reading->status;
}

dmclp_status export_trace(struct reading *reading, FILE *out, struct error *error)
{
    struct csv_writer csv = {.file = out};
    int64_t traced = 0;
    reading_start(reading);
    for (const struct result_row *row; (row = reading_next(reading, error));) {
        if (row_is_traced(row) && traced++ == 0)
            write_headings(&csv, reading->run, "work seconds value bound");
        for (int32_t s = 0; s < row->intervals; s++)
            for (int64_t at = 0; at < row->results[s].trace.count; at++) {
                const struct trace_step *step = &row->results[s].trace.steps[at];
                export_key(&csv, reading->run, row, s);
                csv_whole(&csv, step->work);
                csv_number(&csv, step->seconds);
                csv_number(&csv, step->value);
                csv_number(&csv, step->bound);
                csv_end_row(&csv);
            }
    }
    if (reading->status == DMCLP_OK && traced == 0)
        return error_set(error, DMCLP_E_INPUT,
                         "%s has no trace%s; solve with --trace to record one", reading->path,
                         reading_is_partial(reading) ? " of those instances" : "");
    return reading->status;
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
