/* Whether a file is a pair table or a matrix, and which columns hold what. */
#include "io/table/pairs/pairs.h"

#include "base/array.h"
#include "io/text/numeral.h"

#include <string.h>

static dmclp_status find_named_columns(struct pairs *pairs)
{
    struct csv_record *names = &pairs->sheet.list;
    const struct sheet *sheet = &pairs->sheet;
    int32_t *columns[] = {&pairs->id_columns[END_FROM], &pairs->id_columns[END_TO],
                          &pairs->value_column};
    TRY(csv_record_of_option(names, "--columns", sheet->options->columns, sheet->error));
    if (names->count != COUNT_OF(columns))
        return error_set(sheet->error, DMCLP_E_INPUT,
                         "--columns takes three names, SITE,POINT,VALUE, but has %d", names->count);
    for (int32_t at = 0; at < names->count; at++)
        TRY(sheet_need(&pairs->sheet, "--columns", names->cells[at], columns[at]));
    if (*columns[0] == *columns[1] || *columns[0] == *columns[2] || *columns[1] == *columns[2])
        return error_set(sheet->error, DMCLP_E_INPUT, "--columns names one column twice");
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

/* A column with the usual name is taken, but a routing tool often has the travel time beside it. */
static dmclp_status find_value_column(struct pairs *pairs)
{
    struct sheet *sheet = &pairs->sheet;
    char *const *names = sheet->header.cells;
    const enum role wanted = name_role(pairs->noun);
    int32_t usual, last_spare = NO_COLUMN;
    TRY(sheet_find_role(sheet, wanted, "--columns", &usual));
    struct listing spare = {0}, numeric = {0};
    for (int32_t column = 0; column < sheet->candidates; column++) {
        if (column == usual || !sheet_is_unused(sheet, column))
            continue;
        listing_add(&spare, names[last_spare = column]);
        if (name_role(names[column]) > ROLE_LATITUDE &&
            name_rank_among(names[column], "demand population pop") < 0 &&
            !name_ends_with(names[column], "rank") && name_id_sign(names[column]) == SIGN_NONE &&
            !(usual != NO_COLUMN && name_is_time(names[column])) &&
            sheet_looks_numeric(sheet, column, usual == NO_COLUMN))
            listing_add(&numeric, names[pairs->value_column = column]);
    }
    if (usual != NO_COLUMN) {
        if (numeric.count > 0 && wanted == ROLE_DISTANCE)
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
                                                    : pairs->noun);
    if (spare.count == 1)
        pairs->value_column = last_spare;
    else if (numeric.count != 1)
        return sheet_error(sheet,
                           "cannot tell the column of %ss; the candidates are %s; choose with "
                           "--columns SITE,POINT,VALUE, or give --sites-in if this is a matrix",
                           pairs->noun, listing_text(numeric.count > 0 ? &numeric : &spare));
    const enum role role = name_role(names[pairs->value_column]);
    if (role != wanted && role >= ROLE_DISTANCE && role <= ROLE_SIGNAL)
        return sheet_error(sheet, "the values are in column %s; give this file as --%s",
                           sheet_name(sheet, pairs->value_column).text,
                           role == ROLE_DISTANCE ? "distances"
                           : role == ROLE_DEGREE ? "degrees"
                                                 : "signals");
    return DMCLP_OK;
}

static bool holds_values(const struct sheet *sheet, int32_t column)
{
    const struct column_facts facts = sheet->facts[column];
    return facts.numbers + facts.truths > 0 || facts.texts == 0;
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

/* X and Y beside Z are three places. */
static bool is_coordinate(const struct sheet *sheet, const char *name)
{
    return name_rank_among(name, "x y") >= 0 && sheet_has(sheet, "x") && sheet_has(sheet, "y") &&
           !sheet_has(sheet, "z");
}

/* Whether the matrix is also the file of these places, where the column has a use. */
static bool serves(const struct sheet *sheet, int32_t column, const struct places *places)
{
    const char *name = sheet_heading(sheet, column);
    return sheet->fingerprint == places->sheet.fingerprint &&
           places->sheet.content[column] != CONTENT_UNUSED &&
           (name_rank_among(name, "x y") < 0 || is_coordinate(sheet, name));
}

/* A label that another file knows is a place's. Any other column without a value holds remarks, and
 * an unnamed first one the row numbers of pandas or R. */
static bool is_matrix_column(const struct pairs *pairs, int32_t column)
{
    const struct sheet *sheet = &pairs->sheet;
    const char *name = sheet_heading(sheet, column);
    return is_known_id(pairs, name) ||
           (holds_values(sheet, column) && (column > 0 || *name) && !names_remarks(name) &&
            !serves(sheet, column, pairs->points) && !serves(sheet, column, pairs->sites));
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
    const struct table_options *options = sheet->options;
    const bool is_bare =
        sheet->columns == 3 && *sheet_heading(sheet, 0) && !options->sites && !options->points;
    for (int32_t column = 0; column < sheet->candidates; column++) {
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
            TRY(sheet_doubt(sheet, 0, "columns",
                            "column %s seems to hold coordinates, and no %ss; remove it, or "
                            "give this file as --points or --sites too",
                            quoted(name).text, pairs->noun));
    }
    return DMCLP_OK;
}

static dmclp_status refuse_shape(const struct sheet *sheet)
{
    if (sheet->columns == 3)
        TRY(sheet_check_header(sheet, "site,point,value", "columns", "--columns"));
    return sheet_error(sheet,
                       "this is neither a matrix of numbers nor a table with columns site and "
                       "point; the header on line %d has %s; name the columns with --columns "
                       "SITE,POINT,VALUE",
                       sheet->header.line, sheet_names(sheet).text);
}

/* A matrix's labels are in its first column, unless that holds remarks, row numbers or values, and
 * another is headed like one of ids. One such as `name` is the last resort. */
static int32_t find_label_column(const struct pairs *pairs)
{
    const struct sheet *sheet = &pairs->sheet;
    const char *corner = sheet_heading(sheet, 0);
    if (!names_remarks(corner) && (!holds_values(sheet, 0) || name_role(corner) <= ROLE_TO ||
                                   name_id_sign(corner) != SIGN_NONE))
        return 0;
    int32_t label = 0;
    for (int32_t column = 1; column < sheet->columns; column++) {
        const char *name = sheet_heading(sheet, column);
        const enum role role = *name ? name_role(name) : ROLE_NAME;
        const bool may_be_numbers =
            role == ROLE_NAME ? column == 1 && !*corner : role <= ROLE_POINT;
        if (role > ROLE_TO || is_known_id(pairs, name) ||
            (holds_values(sheet, column) && !may_be_numbers))
            continue;
        if (!names_remarks(name))
            return column;
        label = label > 0 ? label : column;
    }
    return label;
}

static dmclp_status choose_matrix_columns(struct pairs *pairs, uint8_t content)
{
    struct sheet *sheet = &pairs->sheet;
    const int32_t label = pairs->id_columns[END_FROM] = find_label_column(pairs);
    int32_t values = 0;
    bool has_second_end = false, has_known_id = false;
    for (int32_t column = 0; column < sheet->columns; column++) {
        const char *name = sheet_heading(sheet, column);
        const enum role role = name_role(name);
        if (column == label)
            continue;
        if (is_matrix_column(pairs, column)) {
            sheet->content[column] = content;
            values++;
        }
        if (holds_values(sheet, column))
            has_known_id |= is_known_id(pairs, name);
        else if (!names_remarks(name))
            has_second_end |= column == label + 1 || (role >= ROLE_SITE && role <= ROLE_TO);
    }
    /* Other text beside the labels is likelier the second end of a pair table. */
    if (values == 0 || (has_second_end && !has_known_id))
        return refuse_shape(sheet);
    sheet_use(sheet, label);
    pairs->is_matrix = true;
    pairs->measure = sheet_heading(sheet, label);
    TRY(doubt_matrix(pairs, values));
    const char *side = sheet->options->sites_in;
    pairs->sides_are_stated = side != NULL;
    pairs->site_end = side && strcmp(side, "columns") == 0 ? END_TO : END_FROM;
    return DMCLP_OK;
}

/* A time of departure may also be each trip's own, so it names the intervals only if it has as many
 * values as the options give intervals. Likewise a column that holds the names of the weights. */
static dmclp_status find_interval_column(struct pairs *pairs)
{
    struct sheet *sheet = &pairs->sheet;
    TRY(sheet_find_role(sheet, ROLE_INTERVAL, "", &pairs->interval_column));
    const int32_t intervals = pairs->settings->intervals;
    struct quoted unused = {""};
    for (int32_t column = 0; pairs->interval_column == NO_COLUMN && column < sheet->candidates;
         column++) {
        sheet_rewind(sheet);
        const bool names_weight =
            sheet_next(sheet) && !is_numeral(sheet_cell(sheet, column)) &&
            labels_find(&pairs->points->weight_names, sheet_cell(sheet, column)) >= 0;
        const bool is_time = names_weight || name_is_time(sheet_heading(sheet, column));
        if (!sheet_is_unused(sheet, column) ||
            !(is_time || name_ends_with(sheet_heading(sheet, column), "scenario mode")))
            continue;
        const int32_t values = sheet_count_values(sheet, column, intervals + 1);
        if (is_time && intervals > 1 && values == intervals)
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
    const struct table_options *options = sheet->options;
    const uint8_t content = options->degrees ? CONTENT_SMALL_NUMBERS : CONTENT_NUMBERS;
    pairs->value_column = pairs->interval_column = NO_COLUMN;
    /* A matrix may have a site named Target, so --sites-in goes before the names in its header. */
    if (options->sites_in && !options->columns)
        return choose_matrix_columns(pairs, content);
    TRY(options->columns ? find_named_columns(pairs) : find_usual_ends(pairs));
    if (pairs->id_columns[END_FROM] == NO_COLUMN || pairs->id_columns[END_TO] == NO_COLUMN)
        return choose_matrix_columns(pairs, content);
    if (options->sites_in)
        return sheet_error(sheet, "--sites-in is for a matrix; for this pair table give --columns");
    sheet_use(sheet, pairs->id_columns[END_FROM]);
    sheet_use(sheet, pairs->id_columns[END_TO]);
    sheet_use(sheet, pairs->value_column);
    TRY(find_interval_column(pairs));
    if (pairs->value_column == NO_COLUMN)
        TRY(find_value_column(pairs));
    sheet->content[pairs->value_column] = content;
    pairs->measure = sheet_heading(sheet, pairs->value_column);
    if (options->signals && strcasestr(pairs->measure, "loss"))
        TRY(sheet_doubt(sheet, 0, "signals",
                        "column %s seems to hold losses, but a higher signal is better; give the "
                        "file as --distances",
                        sheet_name(sheet, pairs->value_column).text));
    return sheet_doubt_units(sheet, pairs->settings->radius_column != NULL);
}

dmclp_status pairs_open(struct pairs *pairs)
{
    const struct sheet *sheet = &pairs->sheet;
    const struct table_options *options = sheet->options;
    pairs->noun = options->degrees ? "degree" : options->signals ? "signal" : "distance";
    TRY(sheet_open(&pairs->sheet, pair_table_path(options)));
    TRY(choose_columns(pairs));
    for (int32_t column = 0; !options->points && !options->weight && column < sheet->columns;
         column++)
        if (sheet_is_unused(sheet, column) &&
            name_role(sheet_heading(sheet, column)) == ROLE_WEIGHT)
            return sheet_error(sheet,
                               "there is a column %s, but weights come only from --points; give "
                               "them there, or give --weight none for weight 1 throughout",
                               sheet_name(sheet, column).text);
    return DMCLP_OK;
}
