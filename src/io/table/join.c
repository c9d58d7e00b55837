/* Matches the ids of a pair table with the sites, the points and the intervals. */
#include "io/table/pairs.h"

#include "base/array.h"
#include "base/number.h"
#include "io/table/limits.h"
#include "io/table/near_miss.h"
#include "io/text/numeral.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { EXAMPLES = 3 };

static bool is_given(const struct places *places)
{
    return places->sheet.path != NULL;
}

static int32_t find_place(const struct places *places, const struct id_set *set, int32_t index)
{
    return labels_resolve(&places->ids, places->count, LABEL(&set->ids, index));
}

/* The share of the ids that the file knows. */
static double share_known(const struct id_set *set, const struct places *places)
{
    if (!is_given(places))
        return 1;
    int32_t known = 0;
    for (int32_t index = 0; index < set->ids.count; index++)
        known += find_place(places, set, index) >= 0;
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
    const bool is_column_label = is_given(points)
                                     ? labels_resolve(&points->ids, points->count, corner) >= 0 &&
                                           labels_find(&pairs->ends[END_TO].ids, corner) < 0
                                     : is_numeral(corner);
    if (!is_column_label || !is_numeral(LABEL(&pairs->ends[END_FROM].ids, 0)))
        return DMCLP_OK;
    return sheet_error(sheet,
                       "the matrix starts with %s, so it seems to lack labels; give it a first row "
                       "and a first column of ids, and leave the corner empty",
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
        if (set->index[index] < 0) {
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
        if (set->index[index] < 0) {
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

static dmclp_status join_with_file(struct pairs *pairs, int end, struct places *places)
{
    const struct table_reading *reading = pairs->sheet.reading;
    struct id_set *set = &pairs->ends[end];
    struct listing unknown = {0};
    for (int32_t index = 0; index < set->ids.count; index++) {
        set->index[index] = find_place(places, set, index);
        if (set->index[index] < 0)
            listing_add(&unknown, LABEL(&set->ids, index));
    }
    const int32_t known = set->ids.count - (int32_t)unknown.count;
    if (known == 0 || counts_from_zero(set, places) ||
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

static dmclp_status adopt_id(struct id_set *set, int32_t index, struct places *places,
                             struct error *error)
{
    set->index[index] = places->count++;
    return labels_add(&places->ids, LABEL(&set->ids, index)) ? DMCLP_OK : error_memory(error);
}

/* Sites that are all among the points keep the points' order, as they do without a pair table.
 * Otherwise the order is that of the table. */
static dmclp_status adopt_ids(struct id_set *set, struct places *places,
                              const struct places *points, struct error *error)
{
    if (is_given(points) && share_known(set, points) == 1) {
        for (int32_t point = 0; point < points->count; point++) {
            const int32_t index = labels_find(&set->ids, LABEL(&points->ids, point));
            if (index >= 0)
                TRY(adopt_id(set, index, places, error));
        }
        return DMCLP_OK;
    }
    for (int32_t index = 0; index < set->ids.count; index++)
        TRY(adopt_id(set, index, places, error));
    return DMCLP_OK;
}

static void drop_unknown_pairs(struct pairs *pairs)
{
    size_t kept = 0;
    for (size_t at = 0; at < pairs->count; at++) {
        const struct table_pair pair = pairs->list[at];
        if (pairs->ends[END_FROM].index[pair.ids[END_FROM]] >= 0 &&
            pairs->ends[END_TO].index[pair.ids[END_TO]] >= 0)
            pairs->list[kept++] = pair;
    }
    const size_t dropped = pairs->count - kept;
    notify(pairs->sheet.reading->listener, dropped > 0 ? NOTICE_WARNING : NOTICE_INFO,
           "%s: --skip-unknown dropped %zu pair%s%s", pairs->sheet.path, dropped,
           plural((int64_t)dropped), pairs->is_matrix ? " in reach" : "");
    pairs->count = kept;
}

static void tell_layout(const struct pairs *pairs)
{
    const struct sheet *sheet = &pairs->sheet;
    const char *values = pairs->are_degrees ? "degrees" : "distances";
    const struct side_text sites = side_text(pairs, pairs->site_end);
    const struct side_text points = side_text(pairs, !pairs->site_end);
    if (pairs->is_matrix)
        notify(sheet->reading->listener, NOTICE_INFO,
               "%s: a matrix of %s; sites in %s, points in %s", sheet->path, values, sites.text,
               points.text);
    else
        notify(sheet->reading->listener, NOTICE_INFO,
               "%s: %zu pair%s; sites in %s, points in %s, %s in column %s%s", sheet->path,
               pairs->count, plural((int64_t)pairs->count), sites.text, points.text, values,
               sheet_name(sheet, pairs->value_column).text,
               pairs->interval_column == NO_COLUMN ? "" : ", by interval");
    if (pairs->no_routes > 0)
        notify(sheet->reading->listener, NOTICE_INFO,
               "%s: no route for %zu pair%s, marked blank, NA or inf", sheet->path,
               pairs->no_routes, plural((int64_t)pairs->no_routes));
}

dmclp_status pairs_join(struct pairs *pairs, struct places *sites, struct places *points)
{
    const struct table_reading *reading = pairs->sheet.reading;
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
            return error_memory(reading->error);
        TRY(is_given(places) ? join_with_file(pairs, end, places)
                             : adopt_ids(set, places, points, reading->error));
    }
    if (reading->options->skip_unknown)
        drop_unknown_pairs(pairs);
    return DMCLP_OK;
}

/* Whether each interval of the table is the name of a weight column. */
static bool join_intervals_by_name(struct id_set *set, const struct places *points)
{
    for (int32_t index = 0; index < set->ids.count; index++) {
        int32_t s = 0;
        while (s < points->weight_count &&
               strcmp(points->sheet.header.cells[points->weight_columns[s]],
                      LABEL(&set->ids, index)) != 0)
            s++;
        if (s == points->weight_count)
            return false;
        set->index[index] = s;
    }
    return true;
}

static bool has_interval_zero(const struct id_set *set)
{
    int64_t number;
    for (int32_t index = 0; index < set->ids.count; index++)
        if (parse_whole(LABEL(&set->ids, index), &number) && number == 0)
            return true;
    return false;
}

static dmclp_status join_intervals_by_number(struct pairs *pairs, int32_t *intervals)
{
    const struct table_reading *reading = pairs->sheet.reading;
    struct id_set *set = &pairs->intervals;
    const int32_t first = has_interval_zero(set) ? 0 : 1;
    const int32_t most = *intervals > 1 ? *intervals : MIN(set->ids.count, MOST_INTERVALS);
    for (int32_t index = 0; index < set->ids.count; index++) {
        const char *id = LABEL(&set->ids, index);
        int64_t number;
        if (!parse_whole(id, &number) || number < first || number - first >= most)
            return error_set(
                reading->error, DMCLP_E_INPUT,
                "%s:%d: the interval %s must be a number from %d to %d, or the name "
                "of a --weight column; %s %d interval%s",
                pairs->sheet.path, set->first_line[index], quoted(id).text, first, most - 1 + first,
                *intervals > 1 ? "the options give" : "the table has", most, plural(most));
        set->index[index] = (int32_t)number - first;
    }
    if (*intervals == 1)
        for (int32_t index = 0; index < set->ids.count; index++)
            *intervals = MAX(*intervals, set->index[index] + 1);
    if (first == 0)
        notify(reading->listener, NOTICE_INFO,
               "%s: the intervals count from 0 here, and from 1 in results", pairs->sheet.path);
    return DMCLP_OK;
}

/* One interval may have several spellings, such as 1 and 1.0. */
static dmclp_status check_all_intervals(const struct pairs *pairs, int32_t intervals)
{
    const struct id_set *set = &pairs->intervals;
    bool *seen = array_new(intervals, sizeof *seen);
    if (!seen)
        return error_memory(pairs->sheet.reading->error);
    int32_t count = 0;
    for (int32_t index = 0; index < set->ids.count; index++) {
        count += !seen[set->index[index]];
        seen[set->index[index]] = true;
    }
    free(seen);
    if (count < intervals)
        return sheet_error(&pairs->sheet,
                           "there are pairs for %d of the %d intervals; list the pairs of each, or "
                           "remove the interval column to use the same in all",
                           count, intervals);
    return DMCLP_OK;
}

dmclp_status pairs_join_intervals(struct pairs *pairs, const struct places *points,
                                  int32_t *intervals)
{
    struct id_set *set = &pairs->intervals;
    set->index = array_new(set->ids.count, sizeof *set->index);
    if (!set->index)
        return error_memory(pairs->sheet.reading->error);
    if (set->ids.count == 0)
        return DMCLP_OK;
    if (points->weight_count != *intervals || !join_intervals_by_name(set, points))
        TRY(join_intervals_by_number(pairs, intervals));
    return check_all_intervals(pairs, *intervals);
}
