/* The table of --multipliers: a row per point, and a column for all intervals or one for each. */
#include "io/table/table.h"

#include "base/array.h"
#include "io/table/sheet/sheet.h"

#include <stdlib.h>

struct multiplier_table {
    struct sheet sheet;
    const struct instance *instance;
    int32_t id_column;
    int32_t *line_of;   /* per point, or 0 */
    int32_t *column_of; /* per interval */
    double *values;     /* intervals x points */
    struct labels looks;
};

static dmclp_status choose_id_column(struct multiplier_table *table)
{
    struct sheet *sheet = &table->sheet;
    const char *name = sheet->options->point_id;
    static const enum role roles[] = {ROLE_ID, ROLE_POINT, ROLE_NAME};
    table->id_column = NO_COLUMN;
    if (name)
        TRY(sheet_find(sheet, name, &table->id_column));
    for (size_t role = 0; table->id_column == NO_COLUMN && role < COUNT_OF(roles); role++)
        TRY(sheet_find_role(sheet, roles[role], "", &table->id_column));
    if (table->id_column == NO_COLUMN && sheet->columns > 1 &&
        (name_ends_with(sheet->header.cells[0], "id") || !sheet_looks_numeric(sheet, 0, true)))
        table->id_column = 0;
    return DMCLP_OK;
}

static dmclp_status choose_value_columns(struct multiplier_table *table)
{
    const struct instance *instance = table->instance;
    const int32_t intervals = instance->intervals;
    struct sheet *sheet = &table->sheet;
    struct listing names = {0};
    for (int32_t column = 0; column < sheet->columns; column++)
        if (column != table->id_column && *sheet->header.cells[column] &&
            sheet_looks_numeric(sheet, column, true)) {
            sheet->content[column] = CONTENT_SMALL_NUMBERS;
            table->column_of[MIN(names.count, intervals - 1)] = column;
            listing_add(&names, sheet->header.cells[column]);
        }
    if (names.count != 1 && names.count != intervals)
        return sheet_error(sheet,
                           "the columns of multipliers are %s, for %d interval%s; give one for "
                           "all, or one each",
                           listing_text(&names), intervals, plural(intervals));
    for (int32_t s = (int32_t)names.count; s < intervals; s++)
        table->column_of[s] = table->column_of[0];
    for (int32_t s = 0; names.count > 1 && s < instance->interval_names.count; s++)
        TRY(sheet_need(sheet, "an interval", LABEL(&instance->interval_names, s),
                       &table->column_of[s]));
    sheet_use(sheet, table->id_column);
    sheets_tell_unused(&sheet, 1);
    sheet_note(sheet, "multipliers %s; %s", listing_text(&names),
               table->id_column == NO_COLUMN ? "rows in the order of the points" : "joined by id");
    return DMCLP_OK;
}

static dmclp_status read_row(struct multiplier_table *table, int32_t point)
{
    const struct instance *instance = table->instance;
    struct sheet *sheet = &table->sheet;
    const char *id = "";
    if (table->id_column != NO_COLUMN) {
        TRY(cell_id(sheet, table->id_column, &id));
        point = looks_resolve(&table->looks, &instance->point_ids, instance->points, id);
    }
    if (point < 0)
        return row_error(sheet, "%s",
                         unknown_id(&instance->point_ids, instance->points, "point", id).message);
    if (point >= instance->points)
        return row_error(sheet, "there are more rows than the %d points", instance->points);
    if (table->line_of[point])
        return row_error(sheet, "point %s is also on line %d; keep one", quoted(id).text,
                         table->line_of[point]);
    table->line_of[point] = sheet->row.line;
    for (int32_t s = 0; s < instance->intervals; s++) {
        const int32_t column = table->column_of[s];
        double value;
        TRY(cell_number(sheet, column, &value));
        if (!(value >= 0 && value <= 1))
            return row_error(sheet, "the multiplier %s in column %s must be from 0 to 1",
                             quoted(sheet_cell(sheet, column)).text,
                             sheet_name(sheet, column).text);
        table->values[(size_t)s * instance->points + point] = value;
    }
    return DMCLP_OK;
}

static dmclp_status read_table(struct multiplier_table *table, const char *path)
{
    const struct instance *instance = table->instance;
    struct sheet *sheet = &table->sheet;
    if (!table->line_of || !table->column_of || !table->values ||
        !looks_gather(&table->looks, &instance->point_ids))
        return error_memory(sheet->error);
    TRY(sheet_open(sheet, path));
    TRY(choose_id_column(table));
    if (table->id_column == NO_COLUMN && instance->point_ids.count > 0)
        return sheet_error(sheet,
                           "the points have ids such as %s, but these rows have none to join them "
                           "by; add a column 'id'",
                           quoted(LABEL(&instance->point_ids, 0)).text);
    TRY(choose_value_columns(table));
    sheet_rewind(sheet);
    for (int32_t row = 0; sheet_next(sheet); row++)
        TRY(read_row(table, row));
    TRY(sheet->status);
    struct listing missing = {0};
    for (int32_t point = 0; point < instance->points; point++)
        if (!table->line_of[point])
            listing_add(&missing, LABEL(&instance->point_ids, point));
    if (missing.count > 0)
        return sheet_error(sheet,
                           "there is no row for point%s %s; give a header, and then a row for each",
                           plural(missing.count), listing_text(&missing));
    return DMCLP_OK;
}

dmclp_status table_read_multipliers(const char *path, const struct table_options *options,
                                    const struct listener *listener, struct instance *instance,
                                    struct error *error)
{
    struct multiplier_table table = {
        .sheet = {options, listener, .error = error},
        .instance = instance,
        .line_of = array_new(instance->points, sizeof(int32_t)),
        .column_of = array_new(instance->intervals, sizeof(int32_t)),
        .values = array_new((size_t)instance->intervals * instance->points, sizeof(double)),
    };
    const dmclp_status status = read_table(&table, path);
    sheet_close(&table.sheet);
    free(table.line_of);
    free(table.column_of);
    labels_free(&table.looks);
    free(status == DMCLP_OK ? instance->multipliers : table.values);
    if (status == DMCLP_OK)
        instance->multipliers = table.values;
    return status;
}
