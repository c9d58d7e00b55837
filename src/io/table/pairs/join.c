/* Matches the ids of a pair table with the sites and the points. */
#include "io/table/pairs/pairs.h"

#include "base/array.h"
#include "io/text/numeral.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { EXAMPLES = 3 };

/* In place of a site or a point. The latter is that of a row which --skip-incomplete dropped. */
enum { UNKNOWN_ID = -1, SKIPPED_ID = -2 };

static int32_t find_place(const struct places *places, const struct id_set *set, int32_t index)
{
    return places_find(places, LABEL(&set->ids, index));
}

/* The share of the ids that the file knows. */
static double share_known(const struct id_set *set, const struct places *places)
{
    if (!places_are_given(places))
        return 1;
    int32_t known = 0;
    for (int32_t index = 0; index < set->ids.count; index++)
        known += find_place(places, set, index) >= 0 ||
                 labels_find(&places->skipped_ids, LABEL(&set->ids, index)) >= 0;
    return (double)known / set->ids.count;
}

struct side_text {
    char text[96];
};

static struct side_text side_text(const struct pairs *pairs, int end)
{
    struct side_text out;
    if (pairs->is_matrix)
        snprintf(out.text, sizeof out.text, "the %s", end == END_FROM ? "rows" : "columns");
    else
        snprintf(out.text, sizeof out.text, "column %s",
                 sheet_name(&pairs->sheet, pairs->id_columns[end]).text);
    return out;
}

/* Where the ids join both ways, a matrix may still show that its rows are the points: its corner
 * says so, or only its rows list them all. */
static bool rows_are_points(const struct pairs *pairs, const struct places *points)
{
    const enum role corner = name_role(pairs->sheet.header.cells[pairs->id_columns[END_FROM]]);
    if (corner == ROLE_POINT || corner == ROLE_SITE)
        return corner == ROLE_POINT;
    return pairs->ends[END_FROM].ids.count == points->count &&
           pairs->ends[END_TO].ids.count < points->count;
}

static void choose_sides(struct pairs *pairs, const struct places *sites,
                         const struct places *points)
{
    double fit[ENDS];
    for (int end = 0; end < ENDS; end++)
        fit[end] = share_known(&pairs->ends[end], sites) + share_known(&pairs->ends[!end], points);
    pairs->site_end = fit[END_TO] > fit[END_FROM] ? END_TO : END_FROM;
    /* Where nothing joins, the error will say so. */
    if (fit[END_TO] != fit[END_FROM] || share_known(&pairs->ends[END_TO], points) == 0)
        return;
    if (pairs->is_matrix && rows_are_points(pairs, points))
        pairs->site_end = END_TO;
    const bool has_more_sites =
        pairs->ends[pairs->site_end].ids.count > pairs->ends[!pairs->site_end].ids.count;
    notify(pairs->sheet.reading->listener, has_more_sites ? NOTICE_WARNING : NOTICE_INFO,
           "%s: the ids join both ways, so the sites are taken from %s; if that is wrong, give %s",
           pairs->sheet.path, side_text(pairs, pairs->site_end).text,
           !pairs->is_matrix             ? "--columns SITE,POINT,VALUE"
           : pairs->site_end == END_FROM ? "--sites-in columns"
                                         : "--sites-in rows");
}

/* Without labels on its rows, a matrix's first column of numbers would pass for them. */
static dmclp_status check_row_labels(const struct pairs *pairs, const struct places *points)
{
    const struct sheet *sheet = &pairs->sheet;
    const char *corner = sheet->header.cells[pairs->id_columns[END_FROM]];
    const bool is_column_label = places_are_given(points)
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

/* Another column of the file that holds more of the ids than `known`, or NO_COLUMN. */
static int32_t better_id_column(struct places *places, const struct id_set *set, int32_t known)
{
    struct sheet *sheet = &places->sheet;
    const int32_t columns = MIN(sheet->columns, MOST_CANDIDATES);
    int32_t matches[MOST_CANDIDATES] = {0}, best = NO_COLUMN;
    for (sheet_rewind(sheet); sheet_next(sheet);)
        for (int32_t column = 0; column < columns; column++)
            matches[column] += labels_find(&set->ids, sheet_cell(sheet, column)) >= 0;
    for (int32_t column = 0; column < columns; column++)
        if (*sheet->header.cells[column] && sheet->content[column] == CONTENT_OTHER &&
            matches[column] <= set->ids.count && matches[column] > known) {
            known = matches[column];
            best = column;
        }
    return best;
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

static bool has_unknown_summary(const struct id_set *set)
{
    for (int32_t index = 0; index < set->ids.count; index++)
        if (set->index[index] == UNKNOWN_ID && name_is_summary(LABEL(&set->ids, index)))
            return true;
    return false;
}

static void write_remedy(struct pairs *pairs, int end, struct places *places, int32_t known,
                         struct error *remedy)
{
    const int32_t column = better_id_column(places, &pairs->ends[end], known);
    if (column != NO_COLUMN)
        error_write(remedy, "its column %s matches, so try %s %.64s",
                    sheet_name(&places->sheet, column).text, place_id_option(places->kind),
                    places->sheet.header.cells[column]);
    else if (counts_from_zero(&pairs->ends[end], places))
        error_write(remedy, "with no id column its rows count from 1, so give it one that counts "
                            "from 0");
    else if (has_near_miss(&pairs->ends[end], places, remedy))
        return;
    else if (known > 0 && has_unknown_summary(&pairs->ends[end]))
        error_write(remedy, "remove what holds totals, or drop it with --skip-unknown");
    else if (known == 0 && share_known(&pairs->ends[!end], places) > 0)
        error_write(remedy, "the ids in %s match, so the sides may be swapped; see %s",
                    side_text(pairs, !end).text, pairs->is_matrix ? "--sites-in" : "--columns");
    else if (known == 0)
        error_write(remedy, "ids must match as text; choose other columns with %s or --columns",
                    place_id_option(places->kind));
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
    return error_set(pairs->sheet.reading->error, DMCLP_E_INPUT,
                     "%s:%d: %d of the %d %s ids in %s, such as %s, %s not in %s, whose ids are "
                     "like %s; %s",
                     pairs->sheet.path, line, unknown, set->ids.count, place_noun(places->kind),
                     side_text(pairs, end).text, examples.text, unknown == 1 ? "is" : "are",
                     places->sheet.path, own.text, remedy.message);
}

static void tell_lookalike(const struct pairs *pairs, int end, int32_t index, const char *twin)
{
    const struct id_set *set = &pairs->ends[end];
    notify(pairs->sheet.reading->listener, NOTICE_WARNING,
           "%s:%d: %s and %s differ only in a space or an invisible character, such as a no-break "
           "space, so they and any others like them are read as one %s",
           pairs->sheet.path, set->first_line[index], quoted(LABEL(&set->ids, index)).text,
           quoted(twin).text, end == pairs->site_end ? "site" : "point");
}

static void tell_first_lookalike(const struct pairs *pairs, int end, const struct places *places)
{
    const struct id_set *set = &pairs->ends[end];
    for (int32_t index = 0; index < set->ids.count; index++)
        if (set->index[index] >= 0 &&
            strcmp(LABEL(&set->ids, index), LABEL(&places->ids, set->index[index])) != 0) {
            tell_lookalike(pairs, end, index, LABEL(&places->ids, set->index[index]));
            return;
        }
}

static dmclp_status join_with_file(struct pairs *pairs, int end, struct places *places)
{
    const struct table_reading *reading = pairs->sheet.reading;
    struct id_set *set = &pairs->ends[end];
    struct listing unknown = {0};
    int32_t known = 0;
    for (int32_t index = 0; index < set->ids.count; index++) {
        set->index[index] = find_place(places, set, index);
        if (set->index[index] >= 0)
            known++;
        else if (labels_find(&places->skipped_ids, LABEL(&set->ids, index)) >= 0)
            set->index[index] = SKIPPED_ID;
        else
            listing_add(&unknown, LABEL(&set->ids, index));
    }
    if (unknown.count == set->ids.count || counts_from_zero(set, places) ||
        (unknown.count > 0 && !reading->options->skip_unknown))
        return report_unknown(pairs, end, places, (int32_t)unknown.count);
    if (unknown.count > 0)
        notify(reading->listener, NOTICE_WARNING, "%s: %s ids that are not in %s: %s",
               pairs->sheet.path, place_noun(places->kind), places->sheet.path,
               listing_text(&unknown));
    struct error remark;
    if (has_near_miss(set, places, &remark))
        notify(reading->listener, NOTICE_WARNING, "%s: %s", pairs->sheet.path, remark.message);
    if (known < places->count)
        notify(reading->listener, NOTICE_INFO, "%s: no pairs for %d of the %d %ss in %s",
               pairs->sheet.path, places->count - known, places->count, place_noun(places->kind),
               places->sheet.path);
    return DMCLP_OK;
}

/* Of ids that look the same, one becomes a place and the others join it. */
static bool adopt_id(struct id_set *set, const struct lookalikes *lookalikes, int32_t index,
                     struct places *places)
{
    const int32_t own = lookalikes_find(lookalikes, &set->ids, LABEL(&set->ids, index));
    const bool is_new = set->index[own] == UNKNOWN_ID;
    if (is_new)
        set->index[own] = places->count++;
    set->index[index] = set->index[own];
    return !is_new || labels_add(&places->ids, LABEL(&set->ids, own));
}

/* Sites that are all among the points keep the points' order, as they do without a pair table.
 * Otherwise the order is that of the table. */
static dmclp_status adopt_ids(struct pairs *pairs, int end, struct places *places,
                              const struct places *points)
{
    const struct table_reading *reading = pairs->sheet.reading;
    struct id_set *set = &pairs->ends[end];
    TRY(pairs_check_summaries(pairs, end));
    for (int32_t index = 0; index < set->ids.count; index++)
        set->index[index] = UNKNOWN_ID;
    struct lookalikes lookalikes = {0};
    bool fits = lookalikes_gather(&lookalikes, &set->ids);
    const bool follows_points = places_are_given(points) && share_known(set, points) == 1;
    for (int32_t point = 0; fits && follows_points && point < points->count; point++) {
        const int32_t index = lookalikes_find(&lookalikes, &set->ids, LABEL(&points->ids, point));
        fits = index < 0 || adopt_id(set, &lookalikes, index, places);
    }
    for (int32_t index = 0; fits && index < set->ids.count; index++)
        fits = adopt_id(set, &lookalikes, index, places);
    lookalikes_free(&lookalikes);
    struct error remark;
    if (fits && !follows_points && find_two_spellings(&places->ids, &remark))
        notify(reading->listener, NOTICE_WARNING, "%s: these are read as two %ss: %s",
               pairs->sheet.path, end == pairs->site_end ? "site" : "point", remark.message);
    return fits ? DMCLP_OK : error_memory(reading->error);
}

/* Gives each pair its site and point, and drops those that lack one. */
static void place_pairs(struct pairs *pairs)
{
    size_t kept = 0, unknown = 0;
    for (size_t at = 0; at < pairs->count; at++) {
        struct table_pair pair = pairs->list[at];
        for (int end = 0; end < ENDS; end++)
            pair.ids[end] = pairs->ends[end].index[pair.ids[end]];
        unknown += pair.ids[END_FROM] == UNKNOWN_ID || pair.ids[END_TO] == UNKNOWN_ID;
        if (pair.ids[END_FROM] >= 0 && pair.ids[END_TO] >= 0)
            pairs->list[kept++] = pair;
    }
    pairs->count = kept;
    if (pairs->sheet.reading->options->skip_unknown)
        notify(pairs->sheet.reading->listener, unknown > 0 ? NOTICE_WARNING : NOTICE_INFO,
               "%s: --skip-unknown dropped %zu pair%s%s", pairs->sheet.path, unknown,
               plural((int64_t)unknown), pairs->is_matrix ? " in reach" : "");
}

static void tell_layout(const struct pairs *pairs)
{
    const struct sheet *sheet = &pairs->sheet;
    const char *values = pairs_noun(pairs);
    const struct side_text sites = side_text(pairs, pairs->site_end);
    const struct side_text points = side_text(pairs, !pairs->site_end);
    if (pairs->is_matrix)
        notify(sheet->reading->listener, NOTICE_INFO,
               "%s: a matrix of %ss; sites in %s, points in %s", sheet->path, values, sites.text,
               points.text);
    else
        notify(sheet->reading->listener, NOTICE_INFO,
               "%s: %zu pair%s; sites in %s, points in %s, %ss in column %s%s", sheet->path,
               pairs->count, plural((int64_t)pairs->count), sites.text, points.text, values,
               sheet_name(sheet, pairs->value_column).text,
               pairs->interval_column == NO_COLUMN ? "" : ", by interval");
    if (pairs->no_routes > 0)
        notify(sheet->reading->listener, NOTICE_INFO,
               "%s: no %s for %zu pair%s, marked blank, NA or inf", sheet->path,
               pairs->settings->measure == MEASURE_SIGNALS ? "signal" : "route", pairs->no_routes,
               plural((int64_t)pairs->no_routes));
}

static bool names_some(const struct pairs *pairs, const struct places *places)
{
    struct error remark;
    for (const struct id_set *set = pairs->ends; set < pairs->ends + ENDS; set++)
        if (share_known(set, places) > 0 ||
            find_near_miss(&places->ids, places->count, LABEL(&set->ids, 0), &remark))
            return true;
    return false;
}

/* A table may well know a place by its row, where the file has a column of ids too. */
static dmclp_status fall_back_on_row_numbers(const struct pairs *pairs, struct places *places)
{
    const int32_t inferred = places->id_column;
    if (!places->has_inferred_ids || names_some(pairs, places))
        return DMCLP_OK;
    TRY(places_take_ids(places, places->row_number_column));
    if (share_known(&pairs->ends[END_FROM], places) < 1 &&
        share_known(&pairs->ends[END_TO], places) < 1)
        return places_take_ids(places, inferred);
    notify(
        pairs->sheet.reading->listener, NOTICE_WARNING,
        "%s has none of the ids in column %s of %s, so the %ss are known by row number after all",
        pairs->sheet.path, sheet_name(&places->sheet, inferred).text, places->sheet.path,
        place_noun(places->kind));
    return DMCLP_OK;
}

dmclp_status pairs_join(struct pairs *pairs, struct places *sites, struct places *points)
{
    TRY(fall_back_on_row_numbers(pairs, sites));
    TRY(fall_back_on_row_numbers(pairs, points));
    if (pairs->is_matrix)
        TRY(check_row_labels(pairs, points));
    if (!pairs->sides_are_stated)
        choose_sides(pairs, sites, points);
    tell_layout(pairs);
    for (int end = 0; end < ENDS; end++) {
        struct id_set *set = &pairs->ends[end];
        struct places *places = end == pairs->site_end ? sites : points;
        set->index = array_new(set->ids.count, sizeof *set->index);
        if (!set->index)
            return error_memory(pairs->sheet.reading->error);
        TRY(places_are_given(places) ? join_with_file(pairs, end, places)
                                     : adopt_ids(pairs, end, places, points));
        tell_first_lookalike(pairs, end, places);
    }
    place_pairs(pairs);
    return DMCLP_OK;
}
