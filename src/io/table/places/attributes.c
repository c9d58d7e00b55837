/* The columns of a sites file that the model does not read: a choice by them, and a copy of them.
 */
#include "io/table/places/places.h"

#include "base/array.h"
#include "base/unicode.h"
#include "io/table/sheet/limits.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static dmclp_status report_no_match(struct sheet *sheet, int32_t column, const char *value)
{
    struct labels seen = {0};
    struct listing values = {0};
    for (sheet_rewind(sheet); sheet_next(sheet);) {
        const char *cell = sheet_cell(sheet, column);
        if (labels_find(&seen, cell) < 0 && labels_add(&seen, cell))
            listing_add(&values, cell);
    }
    labels_free(&seen);
    return sheet_error(sheet, "--require-where finds no row with %s in column %s, which holds %s",
                       quoted(value).text, sheet_name(sheet, column).text, listing_text(&values));
}

static dmclp_status require_rows(struct places *places, const char *name, const char *value,
                                 uint8_t *site_rules)
{
    struct sheet *sheet = &places->sheet;
    int32_t column, required = 0, near_misses = 0;
    TRY(sheet_need(sheet, "--require-where", name, &column));
    for (int32_t site = 0, row = 0; places_next(places, &row); site++) {
        char seen[MOST_TABLE_ID_BYTES];
        text_as_seen(sheet_cell(sheet, column), seen, sizeof seen);
        if (strcmp(sheet_cell(sheet, column), value) == 0 || strcmp(seen, value) == 0) {
            site_rules[site] = SITE_REQUIRED;
            required++;
        } else
            near_misses += strcasecmp(seen, value) == 0;
    }
    if (required == 0)
        return report_no_match(sheet, column, value);
    if (near_misses > 0)
        notify(sheet->reading->listener, NOTICE_WARNING,
               "%s: --require-where leaves out %d row%s with %s in other capitals", sheet->path,
               near_misses, plural(near_misses), quoted(value).text);
    return DMCLP_OK;
}

dmclp_status places_require_where(struct places *places, uint8_t *site_rules)
{
    const struct table_reading *reading = places->sheet.reading;
    const char *condition = reading->options->require_where, *equals = strchr(condition, '=');
    if (!equals)
        return error_set(reading->error, DMCLP_E_INPUT,
                         "--require-where %s must have the form COL=VALUE", quoted(condition).text);
    char *name = strndup(condition, equals - condition);
    if (!name)
        return error_memory(reading->error);
    const dmclp_status status = require_rows(places, name, equals + 1, site_rules);
    free(name);
    return status;
}

/* A radius is kept, since no other output shows it. */
static bool is_attribute(const struct places *places, int32_t column)
{
    return *places->sheet.header.cells[column] && column != places->id_column &&
           (places->sheet.content[column] == CONTENT_OTHER || column == places->radius_column ||
            column == places->outer_radius_column);
}

dmclp_status places_copy_attributes(struct places *places, struct attributes *attributes)
{
    const struct sheet *sheet = &places->sheet;
    int32_t columns[MOST_CANDIDATES], count = 0;
    bool fits = true;
    for (int32_t column = 0; column < MIN(sheet->columns, MOST_CANDIDATES); column++) {
        const char *name = sheet->header.cells[column];
        if (is_attribute(places, column) && labels_find(&attributes->names, name) < 0 &&
            (count + 1.0) * places->count < INT32_MAX) {
            fits &= labels_add(&attributes->names, name);
            columns[count++] = column;
        }
    }
    for (int32_t row = 0; fits && count > 0 && places_next(places, &row);)
        for (int32_t at = 0; at < count; at++)
            fits &= labels_append(&attributes->cells, sheet_cell(sheet, columns[at]));
    return fits ? DMCLP_OK : error_memory(sheet->reading->error);
}
