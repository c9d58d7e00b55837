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
        if (column == usual || !sheet_is_unused(sheet, column))
            continue;
        listing_add(&spare, names[last_spare = column]);
        if (name_role(names[column]) > ROLE_LATITUDE &&
            name_rank_among(names[column], "demand population pop") < 0 &&
            name_id_sign(names[column]) == SIGN_NONE &&
            !(usual != NO_COLUMN && name_is_time(names[column])) &&
            sheet_looks_numeric(sheet, column, usual == NO_COLUMN))
            listing_add(&numeric, names[pairs->value_column = column]);
    }
    if (usual != NO_COLUMN) {
        if (numeric.count > 0 && value_role(pairs) == ROLE_DISTANCE)
            return sheet_error(sheet,
                               "--radius could apply to column %s or to %s; choose with --columns "
                               "SITE,POINT,VALUE",
                               sheet_name(sheet, usual).text, listing_text(&numeric));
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
           name_rank_among(name, "name sitename lon lat longitude latitude easting northing") >=
               0 ||
           (name_role(name) == ROLE_WEIGHT && name[1]);
}

static bool is_known_id(const struct pairs *pairs, const char *name)
{
    return labels_find(&pairs->sites->ids, name) >= 0 ||
           labels_find(&pairs->points->ids, name) >= 0;
}

static bool has_column(const struct sheet *sheet, const char *name)
{
    int32_t column;
    return sheet_find(sheet, name, &column) != DMCLP_OK || column != NO_COLUMN;
}

/* X and Y beside Z are three places. */
static bool is_coordinate(const struct sheet *sheet, const char *name)
{
    return name_rank_among(name, "x y") >= 0 && has_column(sheet, "x") && has_column(sheet, "y") &&
           !has_column(sheet, "z");
}

/* Whether the matrix is also the file of the points or sites, where the column has a use. */
static bool serves_places(const struct pairs *pairs, int32_t column, const bool is_twin[2])
{
    const char *name = sheet_heading(&pairs->sheet, column);
    for (int at = 0; at < 2; at++) {
        const struct places *places = at ? pairs->sites : pairs->points;
        if (is_twin[at] && places->sheet.content[column] != CONTENT_UNUSED &&
            (name_rank_among(name, "x y") < 0 || is_coordinate(&pairs->sheet, name)))
            return true;
    }
    return false;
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
            const bool is_open = sheet->content[column] == CONTENT_UNUSED;
            const enum numeral_kind kind =
                is_open && *cell ? numeral_read(cell).kind : NUMERAL_MISSING;
            if (kind >= NUMERAL_SURE ||
                (kind == NUMERAL_TEXT && name_rank_among(cell, "true false inf infinity") >= 0))
                sheet->content[column] = value_content(pairs);
            has_text[column] |= kind == NUMERAL_TEXT;
            open |= sheet->content[column] == CONTENT_UNUSED;
        }
    }
    sheet_rewind(sheet);
}

/* A label that another file knows is a place's. Any other column with text and no value at all
 * holds remarks. */
static dmclp_status find_matrix_values(struct pairs *pairs, int32_t first, int32_t *count)
{
    struct sheet *sheet = &pairs->sheet;
    bool *has_text = array_new(sheet->columns, sizeof *has_text);
    if (!has_text)
        return error_memory(sheet->reading->error);
    survey_matrix(pairs, first, has_text);
    const bool is_twin[] = {sheets_are_twins(sheet, &pairs->points->sheet),
                            sheets_are_twins(sheet, &pairs->sites->sheet)};
    for (int32_t column = first; column < sheet->columns; column++) {
        const char *name = sheet_heading(sheet, column);
        if (column == pairs->id_columns[END_FROM])
            continue;
        const bool is_remark = !is_known_id(pairs, name) &&
                               (names_remarks(name) || serves_places(pairs, column, is_twin) ||
                                (has_text[column] && sheet->content[column] == CONTENT_UNUSED));
        sheet->content[column] = is_remark ? CONTENT_UNUSED : value_content(pairs);
        *count += !is_remark;
    }
    free(has_text);
    return DMCLP_OK;
}

static bool names_values(const char *name)
{
    const enum role role = name_role(name);
    return (role >= ROLE_DISTANCE && role <= ROLE_SIGNAL) ||
           name_ends_with(name, "distance dist duration time cost minutes seconds metres meters km "
                                "miles rssi rsrp dbm");
}

/* A table of pairs whose ids are numbers has the look of a matrix. Its headings give it away, or
 * else that there are three, which are words. */
static dmclp_status doubt_matrix(struct pairs *pairs, int32_t values)
{
    struct sheet *sheet = &pairs->sheet;
    const struct table_options *options = sheet->reading->options;
    const bool is_bare =
        sheet->columns == 3 && *sheet_heading(sheet, 0) && !options->sites && !options->points;
    for (int32_t column = 0; column < MIN(sheet->columns, MOST_CANDIDATES); column++) {
        const char *name = sheet_heading(sheet, column);
        const bool is_label = sheet->content[column] >= CONTENT_NUMBERS;
        if (is_known_id(pairs, name))
            continue;
        const bool is_word = strlen(name) > 2 && !strpbrk(name, "0123456789");
        if (!options->sites_in &&
            ((is_label && is_bare && is_word) ||
             (names_values(name) && sheet_looks_numeric(sheet, column, true))))
            return sheet_error(
                sheet,
                "this may be a table of pairs or a matrix, with the columns %s; give --columns "
                "SITE,POINT,VALUE for pairs, or --sites-in for a matrix",
                sheet_names(sheet).text);
        if (is_label && values > 2 && is_coordinate(sheet, name))
            TRY(reading_doubt(sheet->reading, "columns",
                              "%s: column %s seems to hold coordinates, and no %ss; remove it, or "
                              "give this file as --points or --sites too",
                              sheet->path, quoted(name).text, pairs_noun(pairs)));
    }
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

/* Where the first column plainly holds no labels, they may stand anywhere, under a name of ids. */
static int32_t find_moved_labels(struct sheet *sheet, int32_t label)
{
    const char *name = sheet_heading(sheet, label);
    if (heads_labels(name) || name_id_sign(name) != SIGN_NONE ||
        !(names_remarks(name) || sheet_looks_numeric(sheet, label, true)))
        return NO_COLUMN;
    for (int32_t column = 0; column < sheet->columns; column++) {
        const enum role role = name_role(sheet_heading(sheet, column));
        if (role == ROLE_ID || role == ROLE_SITE || role == ROLE_POINT ||
            (!*sheet_heading(sheet, column) && !sheet_looks_numeric(sheet, column, true)))
            return column;
    }
    return NO_COLUMN;
}

static dmclp_status choose_matrix_columns(struct pairs *pairs)
{
    struct sheet *sheet = &pairs->sheet;
    char *const *names = sheet->header.cells;
    const int32_t usual = find_label_column(sheet), moved = find_moved_labels(sheet, usual);
    const int32_t label = moved == NO_COLUMN ? usual : moved,
                  first = moved == NO_COLUMN ? usual + 1 : 0;
    pairs->id_columns[END_FROM] = label;
    sheet_use(sheet, label);
    /* Other text in the second column is likelier the second end of a pair table. */
    int32_t values = 0;
    if (first < sheet->columns && (sheet_looks_numeric(sheet, first, true) ||
                                   holds_truth_values(sheet, first) || names_remarks(names[first])))
        TRY(find_matrix_values(pairs, first, &values));
    if (values == 0)
        return refuse_layout(sheet);
    pairs->is_matrix = true;
    TRY(doubt_matrix(pairs, values));
    const char *side = sheet->reading->options->sites_in;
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

/* A time of departure may also be each trip's own, so it names the intervals only if it has as many
 * values as the options give intervals. */
static dmclp_status find_interval_column(struct pairs *pairs)
{
    struct sheet *sheet = &pairs->sheet;
    TRY(sheet_find_role(sheet, ROLE_INTERVAL, "", &pairs->interval_column));
    const int32_t intervals = pairs->settings->intervals;
    struct quoted unused = {""};
    for (int32_t column = 0;
         pairs->interval_column == NO_COLUMN && column < MIN(sheet->columns, MOST_CANDIDATES);
         column++) {
        if (!sheet_is_unused(sheet, column) || !name_is_time(sheet_heading(sheet, column)))
            continue;
        const int32_t values = sheet_count_values(sheet, column, intervals + 1);
        if (intervals > 1 && values == intervals)
            pairs->interval_column = column;
        else if (values > 1)
            unused = sheet_name(sheet, column);
    }
    if (pairs->interval_column == NO_COLUMN)
        pairs->time_name = unused;
    sheet_use(sheet, pairs->interval_column);
    return DMCLP_OK;
}

static dmclp_status choose_columns(struct pairs *pairs)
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
    sheet_use(sheet, pairs->id_columns[END_FROM]);
    sheet_use(sheet, pairs->id_columns[END_TO]);
    sheet_use(sheet, pairs->value_column);
    TRY(find_interval_column(pairs));
    if (pairs->value_column == NO_COLUMN)
        TRY(find_value_column(pairs));
    sheet->content[pairs->value_column] = value_content(pairs);
    return DMCLP_OK;
}

/* With --columns, the user has seen the column and left it out. */
static dmclp_status doubt_weights(const struct sheet *sheet)
{
    static const char remedy[] = "weights come only from --points; give them there, or give "
                                 "--weight none for weight 1 throughout";
    const struct table_options *options = sheet->reading->options;
    for (int32_t column = 0; !options->points && !options->weight && column < sheet->columns;
         column++) {
        if (!sheet_is_unused(sheet, column) ||
            name_role(sheet_heading(sheet, column)) != ROLE_WEIGHT)
            continue;
        if (!options->columns)
            return sheet_error(sheet, "there is a column %s, but %s",
                               sheet_name(sheet, column).text, remedy);
        notify(sheet->reading->listener, NOTICE_WARNING, "%s: there is a column %s, but %s",
               sheet->path, sheet_name(sheet, column).text, remedy);
    }
    return DMCLP_OK;
}

dmclp_status pairs_open(struct pairs *pairs, struct places *sites, struct places *points,
                        const struct table_settings *settings, const struct table_reading *reading)
{
    *pairs = (struct pairs){.settings = settings, .sites = sites, .points = points};
    TRY(sheet_open(&pairs->sheet, pair_table_path(reading->options), reading));
    TRY(choose_columns(pairs));
    return doubt_weights(&pairs->sheet);
}
