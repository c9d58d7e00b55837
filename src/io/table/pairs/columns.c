/* Whether a file is a pair table or a matrix, and which columns hold what. */
#include "io/table/pairs/pairs.h"

#include "base/array.h"
#include "io/text/numeral.h"

#include <stdlib.h>
#include <string.h>

static dmclp_status find_named_columns(struct pairs *pairs, struct csv_record *names)
{
    const struct table_reading *reading = pairs->sheet.reading;
    int32_t *columns[] = {&pairs->id_columns[END_FROM], &pairs->id_columns[END_TO],
                          &pairs->value_column};
    TRY(csv_record_of_option(names, "--columns", reading->options->columns, reading->error));
    if (names->count != COUNT_OF(columns))
        return error_set(reading->error, DMCLP_E_INPUT,
                         "--columns takes three names, SITE,POINT,VALUE, but has %d", names->count);
    for (int32_t at = 0; at < names->count; at++)
        TRY(sheet_need(&pairs->sheet, "--columns", names->cells[at], columns[at]));
    if (*columns[0] == *columns[1] || *columns[0] == *columns[2] || *columns[1] == *columns[2])
        return error_set(reading->error, DMCLP_E_INPUT, "--columns names one column twice");
    pairs->sides_are_stated = true;
    return DMCLP_OK;
}

/* Leaves an end without a column if the names are not those of a pair table. */
static dmclp_status find_usual_ends(struct pairs *pairs)
{
    const struct sheet *sheet = &pairs->sheet;
    int32_t site, point, from, to;
    TRY(sheet_find_role(sheet, ROLE_SITE, "--columns", &site));
    TRY(sheet_find_role(sheet, ROLE_POINT, "--columns", &point));
    if (site == NO_COLUMN || point == NO_COLUMN) {
        TRY(sheet_find_role(sheet, ROLE_FROM, "--columns", &from));
        TRY(sheet_find_role(sheet, ROLE_TO, "--columns", &to));
        if (from != NO_COLUMN && to != NO_COLUMN) {
            pairs->id_columns[END_FROM] = from;
            pairs->id_columns[END_TO] = to;
            return DMCLP_OK;
        }
        /* Beside "site" or "point", either of these is the other end. */
        *(site == NO_COLUMN ? &site : &point) = MAX(from, to);
    }
    pairs->id_columns[END_FROM] = site;
    pairs->id_columns[END_TO] = point;
    pairs->sides_are_stated = site != NO_COLUMN && point != NO_COLUMN;
    return DMCLP_OK;
}

static bool is_spare(const struct pairs *pairs, int32_t column)
{
    return column != pairs->id_columns[END_FROM] && column != pairs->id_columns[END_TO] &&
           column != pairs->interval_column && *pairs->sheet.header.cells[column];
}

static enum role value_role(const struct pairs *pairs)
{
    return pairs_are_degrees(pairs)                      ? ROLE_DEGREE
           : pairs->settings->measure == MEASURE_SIGNALS ? ROLE_SIGNAL
                                                         : ROLE_DISTANCE;
}

/* A column with the usual name is taken, but a routing tool often has the travel time beside it. */
static dmclp_status find_value_column(struct pairs *pairs)
{
    struct sheet *sheet = &pairs->sheet;
    char *const *names = sheet->header.cells;
    int32_t usual, last_spare = NO_COLUMN;
    TRY(sheet_find_role(sheet, value_role(pairs), "--columns", &usual));
    struct listing spare = {0}, numeric = {0};
    for (int32_t column = 0; column < MIN(sheet->columns, MOST_CANDIDATES); column++) {
        if (column == usual || !is_spare(pairs, column))
            continue;
        listing_add(&spare, names[last_spare = column]);
        if (name_role(names[column]) > ROLE_LATITUDE &&
            sheet_looks_numeric(sheet, column, usual == NO_COLUMN))
            listing_add(&numeric, names[pairs->value_column = column]);
    }
    if (usual != NO_COLUMN) {
        if (numeric.count > 0 && value_role(pairs) == ROLE_DISTANCE)
            notify(sheet->reading->listener, NOTICE_WARNING,
                   "%s: --radius applies to column %s, and not to %s; choose with --columns "
                   "SITE,POINT,VALUE",
                   sheet->path, sheet_name(sheet, usual).text, listing_text(&numeric));
        pairs->value_column = usual;
        return DMCLP_OK;
    }
    if (spare.count == 0)
        return sheet_error(sheet, "beside the two columns of ids it needs one named %s",
                           pairs_are_degrees(pairs) ? "degree, with 1 for full cover"
                                                    : pairs_noun(pairs));
    if (spare.count == 1)
        pairs->value_column = last_spare;
    else if (numeric.count != 1)
        return sheet_error(sheet,
                           "cannot tell the column of %ss; the candidates are %s; choose with "
                           "--columns SITE,POINT,VALUE, or give --sites-in if this is a matrix",
                           pairs_noun(pairs), listing_text(numeric.count > 0 ? &numeric : &spare));
    const enum role role = name_role(names[pairs->value_column]);
    if (role != value_role(pairs) && role >= ROLE_DISTANCE && role <= ROLE_SIGNAL)
        return sheet_error(sheet, "the values are in column %s; give this file as --%s",
                           sheet_name(sheet, pairs->value_column).text,
                           role == ROLE_DISTANCE ? "distances"
                           : role == ROLE_DEGREE ? "degrees"
                                                 : "signals");
    return DMCLP_OK;
}

static uint8_t value_content(const struct pairs *pairs)
{
    return pairs_are_degrees(pairs) ? CONTENT_SMALL_NUMBERS : CONTENT_NUMBERS;
}

static bool holds_truth_values(struct sheet *sheet, int32_t column)
{
    const char *cell = sheet_next(sheet) ? sheet_cell(sheet, column) : "";
    sheet_rewind(sheet);
    return names_alike(cell, "true") || names_alike(cell, "false");
}

/* Beside a matrix, these describe its rows. */
static bool names_remarks(const char *name)
{
    return name_ends_with(name, "note notes remark remarks comment comments description address") ||
           name_rank_among(name, "name sitename lon lat longitude latitude population") >= 0;
}

/* Finds which of the columns that have no use yet hold a value, and which hold text. A dense matrix
 * shows that in its first row. */
static void survey_matrix(struct pairs *pairs, int32_t first, bool *has_text)
{
    struct sheet *sheet = &pairs->sheet;
    for (bool open = true; open && sheet_next(sheet);) {
        open = false;
        for (int32_t column = first; column < sheet->columns; column++) {
            const char *cell = sheet_cell(sheet, column);
            const bool is_open = sheet->content[column] == CONTENT_OTHER;
            const enum numeral_kind kind =
                is_open && *cell ? numeral_read(cell).kind : NUMERAL_MISSING;
            if (kind >= NUMERAL_SURE ||
                (kind == NUMERAL_TEXT && name_rank_among(cell, "true false inf infinity") >= 0))
                sheet->content[column] = value_content(pairs);
            has_text[column] |= kind == NUMERAL_TEXT;
            open |= sheet->content[column] == CONTENT_OTHER;
        }
    }
    sheet_rewind(sheet);
}

/* A column with text and no value at all holds remarks. */
static dmclp_status find_matrix_values(struct pairs *pairs, int32_t first, int32_t *count)
{
    struct sheet *sheet = &pairs->sheet;
    bool *has_text = array_new(sheet->columns, sizeof *has_text), doubtful = false;
    if (!has_text)
        return error_memory(sheet->reading->error);
    survey_matrix(pairs, first, has_text);
    struct listing remarks = {0};
    for (int32_t column = 0; column < first - 1; column++)
        if (*sheet->header.cells[column])
            listing_add(&remarks, sheet->header.cells[column]);
    *count = 0;
    for (int32_t column = first; column < sheet->columns; column++) {
        const char *name = sheet->header.cells[column];
        const bool is_named = names_remarks(name);
        const bool is_remark =
            is_named || (has_text[column] && sheet->content[column] == CONTENT_OTHER);
        sheet->content[column] = is_remark ? CONTENT_OTHER : value_content(pairs);
        if (is_remark)
            listing_add(&remarks, name);
        doubtful |= is_remark && !is_named;
        *count += !is_remark;
    }
    free(has_text);
    if (remarks.count > 0 && *count > 0)
        notify(sheet->reading->listener, doubtful ? NOTICE_WARNING : NOTICE_INFO,
               "%s: the column%s %s %s no %ss, and %s passed over", sheet->path,
               plural(remarks.count), listing_text(&remarks), remarks.count == 1 ? "holds" : "hold",
               pairs_noun(pairs), remarks.count == 1 ? "is" : "are");
    return DMCLP_OK;
}

static dmclp_status refuse_layout(struct sheet *sheet)
{
    if (sheet->columns == 3 && sheet_lacks_header(sheet))
        return sheet_ask_for_header(sheet, "site,point,value", "columns", "--columns");
    return sheet_error(sheet,
                       "this is neither a matrix of numbers nor a table with columns site and "
                       "point; the header on line %d has %s; name the columns with --columns "
                       "SITE,POINT,VALUE",
                       sheet->header.line, sheet_names(sheet).text);
}

static bool heads_labels(const char *name)
{
    return *name == '\0' || name_role(name) <= ROLE_TO;
}

/* Before a matrix's labels may stand remarks, and the row numbers of pandas or R. A column of
 * numbers after remarks is a place's, unless it is named as one of ids. */
static int32_t find_label_column(struct sheet *sheet)
{
    char *const *names = sheet->header.cells;
    const bool has_row_numbers = sheet->columns > 2 && *names[0] == '\0' && heads_labels(names[1]);
    int32_t label = has_row_numbers;
    for (int32_t column = 1;
         column + 1 < MIN(sheet->columns, MOST_CANDIDATES) &&
         (names_remarks(names[column - 1]) || (column == 1 && *names[0] == '\0'));
         column++) {
        const char *name = names[column];
        if (heads_labels(name) && !(names_remarks(name) && heads_labels(names[label])) &&
            (name_role(name) == ROLE_ID || name_role(name) == ROLE_SITE ||
             !(sheet_looks_numeric(sheet, column, true) || holds_truth_values(sheet, column))))
            label = column;
    }
    return label;
}

static dmclp_status choose_matrix_columns(struct pairs *pairs)
{
    struct sheet *sheet = &pairs->sheet;
    char *const *names = sheet->header.cells;
    const int32_t first = find_label_column(sheet) + 1;
    /* Other text in the second column is likelier the second end of a pair table. */
    int32_t values = 0;
    if (first < sheet->columns && (sheet_looks_numeric(sheet, first, true) ||
                                   holds_truth_values(sheet, first) || names_remarks(names[first])))
        TRY(find_matrix_values(pairs, first, &values));
    if (values == 0)
        return refuse_layout(sheet);
    pairs->is_matrix = true;
    pairs->id_columns[END_FROM] = first - 1;
    const struct table_options *options = sheet->reading->options;
    const char *side = options->sites_in;
    /* With another file to join, labels that are really column names would not be found. */
    if (sheet->columns == 3 && *names[0] && !side && !options->sites && !options->points)
        notify(sheet->reading->listener, NOTICE_WARNING,
               "%s is read as a matrix with the labels %s and %s; if it is a table of pairs, give "
               "--columns SITE,POINT,VALUE",
               sheet->path, quoted(names[1]).text, quoted(names[2]).text);
    pairs->sides_are_stated = side != NULL;
    pairs->site_end = side && strcmp(side, "columns") == 0 ? END_TO : END_FROM;
    return DMCLP_OK;
}

/* A matrix may have a site named Target, so --sites-in goes before the names in its header. */
static bool is_stated_matrix(struct sheet *sheet)
{
    const struct table_options *options = sheet->reading->options;
    if (!options->sites_in || options->columns)
        return false;
    for (int32_t column = 1; column < MIN(sheet->columns, MOST_CANDIDATES); column++)
        if (name_role(sheet->header.cells[column]) <= ROLE_TO &&
            !names_remarks(sheet->header.cells[column]) &&
            !sheet_looks_numeric(sheet, column, true) && !holds_truth_values(sheet, column))
            return false;
    return true;
}

static bool has_so_many_values(struct sheet *sheet, int32_t column, int32_t count)
{
    struct labels seen = {0};
    for (bool fits = true; fits && seen.count <= count && sheet_next(sheet);)
        if (labels_find(&seen, sheet_cell(sheet, column)) < 0)
            fits = labels_add(&seen, sheet_cell(sheet, column));
    const bool has = seen.count == count;
    labels_free(&seen);
    sheet_rewind(sheet);
    return has;
}

/* A time of departure may also be each trip's own, so it names the intervals only if it has as many
 * values as the options give intervals. */
static dmclp_status find_interval_column(struct pairs *pairs)
{
    static const char times[] =
        "departuredatetime departuretime departure starttime hour timeofday";
    struct sheet *sheet = &pairs->sheet;
    TRY(sheet_find_role(sheet, ROLE_INTERVAL, "", &pairs->interval_column));
    const int32_t intervals = pairs->settings->intervals;
    for (int32_t column = 0; column < MIN(sheet->columns, MOST_CANDIDATES); column++)
        if (pairs->interval_column == NO_COLUMN && intervals > 1 && column != pairs->value_column &&
            is_spare(pairs, column) && name_rank_among(sheet->header.cells[column], times) >= 0 &&
            has_so_many_values(sheet, column, intervals))
            pairs->interval_column = column;
    return DMCLP_OK;
}

dmclp_status pairs_choose_columns(struct pairs *pairs)
{
    struct sheet *sheet = &pairs->sheet;
    const struct table_options *options = sheet->reading->options;
    pairs->value_column = pairs->interval_column = NO_COLUMN;
    if (is_stated_matrix(sheet))
        return choose_matrix_columns(pairs);
    struct csv_record names = {0};
    const dmclp_status status =
        options->columns ? find_named_columns(pairs, &names) : find_usual_ends(pairs);
    csv_record_free(&names);
    TRY(status);
    if (pairs->id_columns[END_FROM] == NO_COLUMN || pairs->id_columns[END_TO] == NO_COLUMN)
        return choose_matrix_columns(pairs);
    if (options->sites_in)
        return sheet_error(sheet, "--sites-in is for a matrix; for this pair table give --columns");
    TRY(find_interval_column(pairs));
    if (pairs->value_column == NO_COLUMN)
        TRY(find_value_column(pairs));
    sheet->content[pairs->value_column] = value_content(pairs);
    if (pairs->interval_column == NO_COLUMN)
        for (int32_t column = 0; column < sheet->columns; column++)
            pairs->may_hide_intervals |= column != pairs->value_column && is_spare(pairs, column);
    return DMCLP_OK;
}
