/* The table `moves`. */
#include "report/export/export.h"

#include "model/pairing.h"

struct move_table {
    struct reading *reading;
    struct csv_writer csv;
    struct arena arena;
};

static dmclp_status write_moves(void *user, const struct result_row *row, struct error *error)
{
    struct move_table *table = user;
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
        for (int32_t n = 0; n < count; n++) {
            const struct relocation *move = &moves[n];
            export_key(&table->csv, table->reading->run, row);
            csv_whole(&table->csv, s + 1);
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
    struct move_table table = {.reading = reading, .csv = {.file = out}};
    TRY(reading_open_source(reading, error));
    export_key_headings(&table.csv, reading->run);
    export_headings(&table.csv, "interval from to distance");
    csv_end_row(&table.csv);
    const dmclp_status status = reading_visit(reading, write_moves, &table, error);
    arena_free(&table.arena);
    return status;
}
