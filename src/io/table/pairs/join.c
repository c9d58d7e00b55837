/* Matches the ids of a pair table with the sites and the points. */
#include "io/table/pairs/pairs.h"

#include "base/array.h"
#include "io/text/numeral.h"

#include <stdlib.h>
#include <string.h>

enum { EXAMPLES = 3 };

/* In place of a site or a point. The latter is that of a row which --skip-incomplete dropped. */
enum { UNKNOWN_ID = -1, SKIPPED_ID = -2 };

static int32_t find_place(const struct places *places, const char *id)
{
    const int32_t place = looks_resolve(&places->looks, &places->ids, places->count, id);
    return place < 0 && labels_find(&places->skipped_ids, id) >= 0 ? SKIPPED_ID : place;
}

/* The share of the ids that the file knows. */
static double share_known(const struct id_set *set, const struct places *places)
{
    if (!places->sheet.path)
        return 1;
    int32_t known = 0;
    for (int32_t index = 0; index < set->ids.count; index++)
        known += find_place(places, LABEL(&set->ids, index)) != UNKNOWN_ID;
    return (double)known / set->ids.count;
}

static struct error side_text(const struct pairs *pairs, int end)
{
    struct error out;
    if (pairs->is_matrix)
        error_write(&out, "the %s", end == END_FROM ? "rows" : "columns");
    else
        error_write(&out, "column %s", sheet_name(&pairs->sheet, pairs->id_columns[end]).text);
    return out;
}

/* Where the ids join both ways, a matrix may still show that its rows are the points: its corner
 * says so, or only its rows list them all. Otherwise rows and `from` are the sites by convention,
 * which is doubtful if that makes more sites than points, and k leaves a choice either way. */
static dmclp_status choose_sides(struct pairs *pairs)
{
    const struct sheet *sheet = &pairs->sheet;
    const struct id_set *ends = pairs->ends;
    double fit[ENDS];
    for (int end = 0; end < ENDS; end++)
        fit[end] = share_known(&ends[end], pairs->sites) + share_known(&ends[!end], pairs->points);
    pairs->site_end = fit[END_TO] > fit[END_FROM] ? END_TO : END_FROM;
    /* Where nothing joins, the error will say so. */
    if (fit[END_TO] != fit[END_FROM] || share_known(&ends[END_TO], pairs->points) == 0)
        return DMCLP_OK;
    const int32_t rows = ends[END_FROM].ids.count, columns = ends[END_TO].ids.count;
    const enum role corner = name_role(sheet_heading(sheet, pairs->id_columns[END_FROM]));
    if (pairs->is_matrix && (corner == ROLE_POINT || corner == ROLE_SITE ||
                             (rows == pairs->points->count && columns < rows))) {
        pairs->site_end = corner == ROLE_SITE ? END_FROM : END_TO;
        return DMCLP_OK;
    }
    const struct series k = sheet->options->edits.k;
    const char *option =
        pairs->is_matrix ? "--sites-in rows or --sites-in columns" : "--columns SITE,POINT,VALUE";
    if (rows > columns && columns > (k.count > 0 ? k.values[0] : 1))
        return sheet_error(
            sheet,
            "the ids join both ways, so the sites may be the %d in %s or the %d in %s; give %s",
            rows, side_text(pairs, END_FROM).message, columns, side_text(pairs, END_TO).message,
            option);
    sheet_note(sheet, "the ids join both ways, so the sites are taken from %s; %s chooses",
               side_text(pairs, END_FROM).message, option);
    return DMCLP_OK;
}

/* Without labels on its rows, a matrix's first column of numbers would pass for them. */
static dmclp_status check_row_labels(const struct pairs *pairs, const struct places *points)
{
    const struct sheet *sheet = &pairs->sheet;
    const char *corner = sheet->header.cells[pairs->id_columns[END_FROM]];
    const bool is_column_label = points->sheet.path
                                     ? labels_resolve(&points->ids, points->count, corner) >= 0 &&
                                           labels_find(&pairs->ends[END_TO].ids, corner) < 0
                                     : is_numeral(corner);
    if (!is_column_label || !is_numeral(LABEL(&pairs->ends[END_FROM].ids, 0)))
        return DMCLP_OK;
    return sheet_error(
        sheet,
        "the table starts with %s, so it has no header or seems to lack labels; give "
        "a table of pairs the header site,point,value, and a matrix a first row and "
        "a first column of ids, with the corner empty",
        quoted(corner).text);
}

/* An unused column of the file that holds more of the ids than `known`, or -1. */
static int32_t better_ids(const struct places *places, const struct id_set *set, int32_t known)
{
    int32_t best = -1;
    for (int32_t at = 0; at < places->attributes.names.count; at++) {
        int32_t matches = 0;
        for (int32_t place = 0; place < places->count; place++)
            matches += labels_find(&set->ids, places_cell(places, place, at)) >= 0;
        if (matches > known && sheet_is_unused(&places->sheet, places->attribute_columns[at]) &&
            places_differ_in(places, at)) {
            known = matches;
            best = at;
        }
    }
    return best;
}

/* Row numbers join with any small ids, which may yet be those of a column such as TAZ. */
static dmclp_status doubt_row_numbers(const struct pairs *pairs, const struct id_set *set,
                                      const struct places *places)
{
    const struct sheet *sheet = &places->sheet;
    const int32_t better = places->counts_rows ? better_ids(places, set, set->ids.count / 2) : -1;
    if (better < 0 || places_repeat_ids(places, better))
        return DMCLP_OK;
    const char *option = places->id_option, *name = LABEL(&places->attributes.names, better);
    const char *own =
        places->id_column == NO_COLUMN ? "none" : sheet_heading(sheet, places->id_column);
    return sheet_error(
        sheet,
        "the %ss of %s may be known by column %s or by row number; give %s %.64s, or %s %.64s",
        places->noun, pairs->sheet.path, quoted(name).text, option, name, option,
        *own ? own : "''");
}

/* Whether one of the first unknown ids is a known one in another spelling. */
static bool has_near_miss(const struct id_set *set, const struct places *places,
                          struct error *remark)
{
    for (int32_t index = 0, tried = 0; index < set->ids.count && tried < EXAMPLES; index++)
        if (set->index[index] == UNKNOWN_ID) {
            if (find_near_miss(&places->ids, places->count, LABEL(&set->ids, index), remark))
                return true;
            tried++;
        }
    return false;
}

/* Scripts number rows from 0. All but one of those would join, each with the wrong row. */
static bool counts_from_zero(const struct id_set *set, const struct places *places)
{
    return places->id_column == NO_COLUMN && labels_find(&set->ids, "0") >= 0;
}

static void write_remedy(struct pairs *pairs, int end, struct places *places, int32_t known,
                         struct error *remedy)
{
    const struct labels *names = &places->attributes.names;
    const int32_t better = better_ids(places, &pairs->ends[end], known);
    if (better >= 0)
        error_write(remedy, "its column %s matches, so try %s %.64s",
                    quoted(LABEL(names, better)).text, places->id_option, LABEL(names, better));
    else if (counts_from_zero(&pairs->ends[end], places))
        error_write(remedy, "with no id column its rows count from 1, so give it one that counts "
                            "from 0");
    else if (has_near_miss(&pairs->ends[end], places, remedy))
        return;
    else if (known > 0 && find_summary(&pairs->ends[end].ids) >= 0)
        error_write(remedy, "remove what holds totals, or drop it with --skip-unknown");
    else if (known == 0 && share_known(&pairs->ends[!end], places) > 0)
        error_write(remedy, "the ids in %s match, so the sides may be swapped; see %s",
                    side_text(pairs, !end).message, pairs->is_matrix ? "--sites-in" : "--columns");
    else if (known == 0)
        error_write(remedy,
                    "ids must match as text; choose other columns with --columns or %s, where none "
                    "stands for row numbers",
                    places->id_option);
    else
        error_write(remedy, "correct them, or drop their pairs with --skip-unknown");
}

static dmclp_status report_unknown(struct pairs *pairs, int end, struct places *places,
                                   int32_t unknown)
{
    const struct id_set *set = &pairs->ends[end];
    struct listing examples = {0}, own = {0};
    int32_t line = 0;
    for (int32_t index = 0; index < set->ids.count && examples.count < EXAMPLES; index++)
        if (set->index[index] == UNKNOWN_ID) {
            line = line ? line : set->first_line[index];
            listing_add(&examples, LABEL(&set->ids, index));
        }
    for (int32_t index = 0; index < MIN(places->count, EXAMPLES); index++)
        listing_add(&own, LABEL(&places->ids, index));
    struct error remedy;
    write_remedy(pairs, end, places, set->ids.count - unknown, &remedy);
    return line_error(&pairs->sheet, line,
                      "%d of the %d %s ids in %s, such as %s, %s not in %s, whose ids are "
                      "like %s; %s",
                      unknown, set->ids.count, places->noun, side_text(pairs, end).message,
                      examples.text, unknown == 1 ? "is" : "are", places->sheet.path, own.text,
                      remedy.message);
}

static void tell_first_lookalike(const struct pairs *pairs, int end, const struct places *places)
{
    const struct id_set *set = &pairs->ends[end];
    for (int32_t index = 0; index < set->ids.count; index++)
        if (set->index[index] >= 0 &&
            strcmp(LABEL(&set->ids, index), LABEL(&places->ids, set->index[index])) != 0) {
            sheet_tell(&pairs->sheet, set->first_line[index], NOTICE_WARNING,
                       "%s and %s differ only in a space or an invisible character, such as a "
                       "no-break space, so they and any others like them are read as one %s",
                       quoted(LABEL(&set->ids, index)).text,
                       quoted(LABEL(&places->ids, set->index[index])).text, places->noun);
            return;
        }
}

static dmclp_status join_with_file(struct pairs *pairs, int end, struct places *places)
{
    const struct sheet *sheet = &pairs->sheet;
    struct id_set *set = &pairs->ends[end];
    struct listing unknown = {0};
    int32_t known = 0;
    for (int32_t index = 0; index < set->ids.count; index++) {
        set->index[index] = find_place(places, LABEL(&set->ids, index));
        known += set->index[index] >= 0;
        if (set->index[index] == UNKNOWN_ID)
            listing_add(&unknown, LABEL(&set->ids, index));
    }
    if (unknown.count == set->ids.count || counts_from_zero(set, places) ||
        (unknown.count > 0 && !sheet->options->skip_unknown))
        return report_unknown(pairs, end, places, (int32_t)unknown.count);
    TRY(doubt_row_numbers(pairs, set, places));
    if (unknown.count > 0)
        sheet_tell(sheet, 0, NOTICE_WARNING, "%s ids that are not in %s: %s", places->noun,
                   places->sheet.path, listing_text(&unknown));
    struct error remark;
    if (has_near_miss(set, places, &remark))
        TRY(sheet_doubt(sheet, 0, "ids", "%s", remark.message));
    if (known < places->count)
        sheet_note(sheet, "no pairs for %d of the %d %ss in %s", places->count - known,
                   places->count, places->noun, places->sheet.path);
    return DMCLP_OK;
}

/* Of ids that look like this one, one becomes a place and the others join it. Returns that place.
 */
static int32_t adopt_id(struct id_set *set, const struct labels *looks, const char *id,
                        struct places *places)
{
    const int32_t own = looks_find(looks, &set->ids, id);
    if (own >= 0 && set->index[own] == UNKNOWN_ID &&
        labels_add(&places->ids, LABEL(&set->ids, own)))
        set->index[own] = places->count++;
    return own < 0 ? UNKNOWN_ID : set->index[own];
}

/* No file vouches for these ids. Sites that are all among the points keep the points' order, as
 * they do without a pair table. Otherwise the order is that of the table. */
static dmclp_status adopt_ids(struct pairs *pairs, int end, struct places *places)
{
    const struct sheet *sheet = &pairs->sheet;
    const struct places *points = pairs->points;
    struct id_set *set = &pairs->ends[end];
    TRY(doubt_summary(sheet, &set->ids, set->first_line, places->noun));
    for (int32_t at = 0; at < set->ids.count; at++) {
        /* Spreadsheets show a number of twelve digits or more as 6.00014E+13, and save it so. */
        const char *id = LABEL(&set->ids, at), *exponent = strpbrk(id, "eE");
        if (exponent && exponent[1] == '+' && is_numeral(id) &&
            strtol(exponent + 1, NULL, 10) >= 11)
            TRY(sheet_doubt(sheet, set->first_line[at], "ids",
                            "the id %s seems rounded by a spreadsheet, and may stand "
                            "for several places; save the ids again, as text",
                            quoted(id).text));
        set->index[at] = UNKNOWN_ID;
    }
    bool fits = looks_gather(&places->looks, &set->ids);
    const bool follows_points = points->sheet.path && share_known(set, points) == 1;
    for (int32_t point = 0; fits && follows_points && point < points->count; point++)
        adopt_id(set, &places->looks, LABEL(&points->ids, point), places);
    for (int32_t at = 0; fits && at < set->ids.count; at++)
        fits = (set->index[at] = adopt_id(set, &places->looks, LABEL(&set->ids, at), places)) >= 0;
    labels_free(&places->looks);
    struct error remark;
    if (fits && !follows_points && find_two_spellings(&places->ids, &remark))
        return sheet_doubt(sheet, 0, "ids", "these would be two %ss: %s", places->noun,
                           remark.message);
    return fits ? DMCLP_OK : error_memory(sheet->error);
}

/* Gives each pair its site and point, and drops those that lack one. */
static void place_pairs(struct pairs *pairs)
{
    const int end = pairs->site_end;
    size_t kept = 0, unknown = 0;
    for (size_t at = 0; at < pairs->count; at++) {
        struct table_pair pair = pairs->list[at];
        pair.site = pairs->ends[end].index[pairs->list[at].ids[end]];
        pair.point = pairs->ends[!end].index[pairs->list[at].ids[!end]];
        unknown += pair.site == UNKNOWN_ID || pair.point == UNKNOWN_ID;
        if (pair.site >= 0 && pair.point >= 0)
            pairs->list[kept++] = pair;
    }
    pairs->count = kept;
    if (pairs->sheet.options->skip_unknown)
        sheet_tell(&pairs->sheet, 0, unknown > 0 ? NOTICE_WARNING : NOTICE_INFO,
                   "--skip-unknown dropped %zu pair%s%s", unknown, plural((int64_t)unknown),
                   pairs->is_matrix ? " in reach" : "");
}

static void tell_shape(const struct pairs *pairs)
{
    const struct sheet *sheet = &pairs->sheet;
    const struct error sites = side_text(pairs, pairs->site_end);
    const struct error points = side_text(pairs, !pairs->site_end);
    if (pairs->is_matrix)
        sheet_note(sheet, "a matrix of %ss; sites in %s, points in %s", pairs->noun, sites.message,
                   points.message);
    else
        sheet_note(sheet, "%zu pair%s; sites in %s, points in %s, %ss in column %s%s", pairs->count,
                   plural((int64_t)pairs->count), sites.message, points.message, pairs->noun,
                   sheet_name(sheet, pairs->value_column).text,
                   pairs->interval_column == NO_COLUMN ? "" : ", by interval");
    if (pairs->no_routes > 0)
        sheet_note(sheet, "no %s for %zu pair%s, marked blank, NA or inf",
                   pairs->settings->measure == MEASURE_SIGNALS ? "signal" : "route",
                   pairs->no_routes, plural((int64_t)pairs->no_routes));
}

dmclp_status pairs_join(struct pairs *pairs)
{
    struct places *sites = pairs->sites, *points = pairs->points;
    if (pairs->is_matrix)
        TRY(check_row_labels(pairs, points));
    if (!pairs->sides_are_stated)
        TRY(choose_sides(pairs));
    tell_shape(pairs);
    for (int end = 0; end < ENDS; end++) {
        struct id_set *set = &pairs->ends[end];
        struct places *places = end == pairs->site_end ? sites : points;
        set->index = array_new(set->ids.count, sizeof *set->index);
        if (!set->index)
            return error_memory(pairs->sheet.error);
        TRY(places->sheet.path ? join_with_file(pairs, end, places)
                               : adopt_ids(pairs, end, places));
        tell_first_lookalike(pairs, end, places);
    }
    place_pairs(pairs);
    return DMCLP_OK;
}
