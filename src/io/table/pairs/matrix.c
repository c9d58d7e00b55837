/* From a joined list of pairs to matrices: a counting sort by interval and point, then a row at a
 * time. */
#include "io/table/pairs/pairs.h"

#include "base/array.h"
#include "base/number.h"
#include "model/size.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A pair within its point's row. */
struct site_value {
    int32_t site, line;
    double value;
};

struct pair_sorter {
    const struct pairs *pairs;
    struct instance *instance;
    struct site_value *links;
    size_t *start;         /* of the links, per interval and point, and then their end */
    struct entry *entries; /* room for one row */
    size_t repeats;
};

static size_t row_of_pair(const struct pair_sorter *sorter, const struct table_pair *pair)
{
    return (size_t)pair->interval * sorter->instance->points + pair->point;
}

/* A table in the order of its sites scatters over all the rows, hence the prefetch. */
static void sort_into_rows(struct pair_sorter *sorter, size_t rows)
{
    enum { LOOK_AHEAD = 24 };
    const struct pairs *pairs = sorter->pairs;
    size_t *next = sorter->start + 1; /* ends up at the start of the next row */
    for (size_t at = 0; at < pairs->count; at++)
        next[row_of_pair(sorter, &pairs->list[at]) + 1]++;
    for (size_t row = 0; row < rows; row++)
        next[row + 1] += next[row];
    for (size_t at = 0; at < pairs->count; at++) {
        const struct table_pair *pair = &pairs->list[at];
        if (at + LOOK_AHEAD < pairs->count)
            __builtin_prefetch(&sorter->links[next[row_of_pair(sorter, pair + LOOK_AHEAD)]], 1);
        sorter->links[next[row_of_pair(sorter, pair)]++] =
            (struct site_value){pair->site, pair->line, pair->value};
    }
}

static int by_site(const void *left, const void *right)
{
    const struct site_value *a = left, *b = right;
    return a->site != b->site ? a->site - b->site : a->line - b->line;
}

/* Most rows are short or in order already, and there qsort's overhead would dominate. */
static void sort_by_site(struct site_value *links, size_t count)
{
    enum { MOST_MOVES_PER_LINK = 8 };
    size_t moves = 0;
    for (size_t next = 1; next < count; next++) {
        const struct site_value link = links[next];
        size_t at = next;
        for (; at > 0 && by_site(&links[at - 1], &link) > 0; at--)
            links[at] = links[at - 1];
        links[at] = link;
        moves += next - at;
        if (moves > MOST_MOVES_PER_LINK * count) {
            qsort(links, count, sizeof *links, by_site);
            return;
        }
    }
}

static struct number_text value_text(const struct pairs *pairs, double value)
{
    return isfinite(value) ? number_text(pair_as_written(pairs, value))
                           : (struct number_text){"no value"};
}

static dmclp_status report_conflict(const struct pairs *pairs, const struct instance *instance,
                                    int32_t point, const struct site_value links[2])
{
    return line_error(&pairs->sheet, links[1].line,
                      "site %s and point %s have %s on line %d but %s on line %d; keep one, "
                      "or if a column holds the time, name it 'interval'",
                      quoted(LABEL(&instance->site_ids, links[0].site)).text,
                      quoted(LABEL(&instance->point_ids, point)).text,
                      value_text(pairs, links[0].value).text, links[0].line,
                      value_text(pairs, links[1].value).text, links[1].line);
}

/* Leaves the links that became entries at the start of the row, in the entries' order. */
static dmclp_status add_row(struct pair_sorter *sorter, size_t row, struct matrix *matrix)
{
    const size_t size = sorter->start[row + 1] - sorter->start[row];
    struct site_value *links = sorter->links + sorter->start[row];
    sort_by_site(links, size);
    int32_t count = 0;
    for (size_t at = 0; at < size; at++) {
        const int32_t degree =
            pair_degree(sorter->pairs, reach_of_site(&sorter->instance->reach, links[at].site),
                        links[at].value);
        if (at > 0 && links[at].site == links[at - 1].site) {
            if (links[at].line == ADDED_LINE)
                continue;
            if (links[at].value != links[at - 1].value)
                return report_conflict(sorter->pairs, sorter->instance, matrix->points,
                                       &links[at - 1]);
            sorter->repeats++;
        } else if (degree > 0) {
            sorter->entries[count] = (struct entry){links[at].site, degree};
            links[count++] = links[at];
        }
    }
    return size_add_point(matrix, (struct row){sorter->entries, count}, sorter->pairs->sheet.error);
}

/* Intervals share a matrix only if they agree in their distances too. */
static void share_last_matrix(struct instance *instance, int32_t interval)
{
    struct pair_distances *distances = instance->reach.distances;
    const int32_t last = instance->matrix_of[interval] = instance->matrix_count - 1;
    for (int32_t m = 0; m < last; m++)
        if (matrix_equal(&instance->matrices[m], &instance->matrices[last]) &&
            (!distances || memcmp(distances[m].values, distances[last].values,
                                  distances[m].start[instance->points] * sizeof(double)) == 0)) {
            instance->matrix_of[interval] = m;
            matrix_free(&instance->matrices[--instance->matrix_count]);
            if (distances)
                pair_distances_free(&distances[last]);
            return;
        }
}

static dmclp_status add_matrix(struct pair_sorter *sorter, int32_t interval)
{
    struct instance *instance = sorter->instance;
    const int32_t m = instance->matrix_count++;
    struct matrix *matrix = &instance->matrices[m];
    const size_t first_row = (size_t)interval * instance->points;
    for (int32_t point = 0; point < instance->points; point++)
        TRY(add_row(sorter, first_row + point, matrix));
    matrix_finish(matrix);
    struct pair_distances *distances = instance->reach.distances;
    if (distances && !pair_distances_start(&distances[m], matrix))
        return error_memory(sorter->pairs->sheet.error);
    for (int32_t point = 0; distances && point < instance->points; point++) {
        const struct site_value *link = sorter->links + sorter->start[first_row + point];
        for (int64_t at = distances[m].start[point]; at < distances[m].start[point + 1]; at++)
            distances[m].values[at] = link++->value;
    }
    share_last_matrix(instance, interval);
    return DMCLP_OK;
}

dmclp_status pairs_fill(struct pairs *pairs, struct instance *instance)
{
    struct sheet *sheet = &pairs->sheet;
    const int32_t intervals = pairs_intervals(pairs, instance);
    const size_t rows = (size_t)intervals * instance->points;
    sheet_close(sheet);
    TRY(sheet_check_memory(
        sheet, (double)(pairs->count * sizeof(struct site_value) + rows * sizeof rows)));
    struct pair_sorter sorter = {
        .pairs = pairs,
        .instance = instance,
        .links = array_new(pairs->count, sizeof(struct site_value)),
        .start = array_new(rows + 2, sizeof(size_t)),
        .entries = array_new(instance->sites, sizeof(struct entry)),
    };
    if (!pairs_are_degrees(pairs))
        instance->reach.distances = array_new(instance->intervals, sizeof(struct pair_distances));
    dmclp_status status = DMCLP_OK;
    if (sorter.links && sorter.start && sorter.entries &&
        (pairs_are_degrees(pairs) || instance->reach.distances))
        sort_into_rows(&sorter, rows);
    else
        status = error_memory(sheet->error);
    free(pairs->list);
    pairs->list = NULL;
    for (int32_t s = 0; status == DMCLP_OK && s < intervals; s++)
        status = add_matrix(&sorter, s);
    if (status == DMCLP_OK && sorter.repeats > 0 && *pairs->time_name.text)
        status = sheet_doubt(sheet, 0, "repeats",
                             "pairs repeat, and column %s is not used; if it holds their "
                             "intervals, name it 'interval'",
                             pairs->time_name.text);
    if (status == DMCLP_OK && sorter.repeats > 0)
        sheet_note(sheet, "ignored %zu row%s that repeat%s a pair", sorter.repeats,
                   plural((int64_t)sorter.repeats), sorter.repeats == 1 ? "s" : "");
    free(sorter.links);
    free(sorter.start);
    free(sorter.entries);
    return status;
}
