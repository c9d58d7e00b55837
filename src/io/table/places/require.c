/* The choice of required sites by a column. */
#include "io/table/places/places.h"

#include "base/unicode.h"
#include "io/table/sheet/limits.h"

#include <string.h>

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

dmclp_status places_require_where(struct places *places, uint8_t *site_rules)
{
    struct sheet *sheet = &places->sheet;
    const char *value = strchr(sheet->reading->options->require_where, '=') + 1;
    bool finds_one = false;
    dmclp_status status = DMCLP_OK;
    for (int32_t site = 0, row = 0; places_next(places, &row); site++) {
        const char *cell = sheet_cell(sheet, places->rule_column);
        char seen[MOST_TABLE_ID_BYTES];
        text_as_seen(cell, seen, sizeof seen);
        if (strcmp(cell, value) == 0 || strcmp(seen, value) == 0) {
            site_rules[site] = SITE_REQUIRED;
            finds_one = true;
        } else if (status == DMCLP_OK && are_spelled_alike(cell, value))
            status = reading_doubt(
                sheet->reading, "ids",
                "%s:%d: --require-where takes %s, but would leave out %s; write them alike",
                sheet->path, sheet->row.line, quoted(value).text, quoted(cell).text);
    }
    return finds_one ? status : report_no_match(sheet, places->rule_column, value);
}
