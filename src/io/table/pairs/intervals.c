/* Matches the interval column of a pair table with the intervals. The first reading that fits all
 * its cells is taken: names of weight columns, the numbers in those names, positions, start times,
 * or the order in time. */
#include "io/table/pairs/pairs.h"

#include "base/array.h"
#include "base/number.h"
#include "io/table/sheet/limits.h"
#include "io/text/moment.h"

#include <stdlib.h>
#include <string.h>

struct interval_join {
    struct pairs *pairs;
    struct id_set *set; /* the pairs' intervals */
    const struct places *points;
    int32_t intervals;
    double
        *values; /* per id: its number, or the seconds that have passed since the first midnight */
    double *clocks; /* per id: its number, or the hour that the local clock shows */
    double *keys;   /* room for one per interval or id */
    bool are_moments, have_dates;
    bool failed; /* memory ran out */
};

static const char *weight_name(const struct interval_join *join, int32_t s)
{
    return join->points->sheet.header.cells[join->points->weight_columns[s]];
}

/* Gives each id the interval whose key is the id itself, or with `values` the id's value. */
static bool join_by_keys(struct interval_join *join, struct labels *keys, const double *values)
{
    int32_t repeat;
    join->failed |= !labels_index(keys, &repeat);
    bool joins = !join->failed && (!values || repeat < 0);
    for (int32_t at = 0; joins && at < join->set->ids.count; at++) {
        join->set->index[at] =
            labels_find(keys, values ? number_text(values[at]).text : LABEL(&join->set->ids, at));
        joins = join->set->index[at] >= 0;
    }
    labels_free(keys);
    return joins;
}

static bool join_by_values(struct interval_join *join, const double *values, int32_t count)
{
    struct labels keys = {0};
    for (int32_t s = 0; s < count; s++)
        join->failed |= !labels_append(&keys, number_text(join->keys[s]).text);
    return join_by_keys(join, &keys, values);
}

static bool join_by_weight_names(struct interval_join *join)
{
    struct labels keys = {0};
    for (int32_t s = 0; s < join->points->weight_count; s++)
        join->failed |= !labels_append(&keys, weight_name(join, s));
    return join_by_keys(join, &keys, NULL) && join->points->weight_count == join->intervals;
}

static bool read_numbers(struct interval_join *join)
{
    for (int32_t at = 0; at < join->set->ids.count; at++)
        if (!parse_number(LABEL(&join->set->ids, at), &join->values[at]))
            return false;
    memcpy(join->clocks, join->values, join->set->ids.count * sizeof *join->clocks);
    return true;
}

/* Time is counted on the clock of the earliest moment, so it runs on evenly where clocks change.
 * Cells without an offset from UTC fit only among cells that agree in theirs. */
static bool read_moments(struct interval_join *join, bool month_first, double *values)
{
    const int32_t count = join->set->ids.count;
    struct moment moment, zoned = {0};
    bool has_bare = false, zones_differ = false;
    for (int32_t at = 0; at < count; at++) {
        if (!moment_read(LABEL(&join->set->ids, at), month_first, &moment) ||
            (at > 0 && moment.has_date != join->have_dates))
            return false;
        join->have_dates = moment.has_date;
        has_bare |= !moment.has_offset;
        zones_differ |= moment.has_offset && zoned.has_offset && moment.offset != zoned.offset;
        zoned = moment.has_offset ? moment : zoned;
    }
    double earliest = INFINITY, midnight = 0;
    for (int32_t at = 0; at < count; at++) {
        moment_read(LABEL(&join->set->ids, at), month_first, &moment);
        values[at] = (double)(moment.day * SECONDS_PER_DAY + moment.seconds -
                              (zones_differ ? moment.offset : 0));
        join->clocks[at] = moment.seconds / 3600.0;
        midnight = values[at] < earliest ? values[at] - moment.seconds : midnight;
        earliest = fmin(earliest, values[at]);
    }
    for (int32_t at = 0; at < count; at++)
        values[at] -= midnight;
    return !(has_bare && zones_differ);
}

/* Dates such as 5/6/2024 are read in the one way that fits them all. */
static dmclp_status settle_moments(struct interval_join *join)
{
    const struct sheet *sheet = &join->pairs->sheet;
    const char *stated = sheet->reading->options->dates;
    const size_t size = join->set->ids.count * sizeof *join->values;
    bool month_first = stated && strcmp(stated, "mdy") == 0;
    if (!stated && read_moments(join, true, join->keys)) {
        month_first = true;
        if (read_moments(join, false, join->values) && memcmp(join->keys, join->values, size) != 0)
            return sheet_error(sheet,
                               "dates such as %s in column %s may have the day or the month first; "
                               "give --dates dmy or --dates mdy",
                               quoted(LABEL(&join->set->ids, 0)).text,
                               sheet_name(sheet, join->pairs->interval_column).text);
    }
    join->are_moments = read_moments(join, month_first, join->values);
    return DMCLP_OK;
}

/* The numbers that the ids may have as positions. */
struct position_range {
    int32_t first, count;
};

static struct position_range position_range(const struct interval_join *join)
{
    const struct labels *ids = &join->set->ids;
    struct position_range range = {1, join->intervals > 1 ? join->intervals
                                                          : MIN(ids->count, MOST_INTERVALS)};
    int64_t number;
    for (int32_t at = 0; at < ids->count; at++)
        if (parse_whole(LABEL(ids, at), &number) && number == 0)
            range.first = 0;
    return range;
}

/* Returns the first id that is no position, or -1. */
static int32_t join_by_position(struct interval_join *join, struct position_range range)
{
    int32_t most = 0;
    for (int32_t at = 0; at < join->set->ids.count; at++) {
        int64_t number;
        if (!parse_whole(LABEL(&join->set->ids, at), &number) || number < range.first ||
            number - range.first >= range.count)
            return at;
        join->set->index[at] = (int32_t)number - range.first;
        most = MAX(most, join->set->index[at]);
    }
    join->intervals = MAX(join->intervals, most + 1);
    return -1;
}

/* For times of day, --times may be in hours, minutes or seconds, and may run past midnight. */
static bool join_by_start(struct interval_join *join)
{
    static const double seconds_per_unit[] = {3600, 60, 1};
    const struct series times = join->pairs->sheet.reading->options->edits.times;
    if (times.count != join->intervals + 1)
        return false;
    if (!join->are_moments) {
        memcpy(join->keys, times.values, join->intervals * sizeof *join->keys);
        return join_by_values(join, join->values, join->intervals);
    }
    for (size_t unit = 0; unit < COUNT_OF(seconds_per_unit); unit++) {
        for (int32_t s = 0; s < join->intervals; s++) {
            const double seconds = round(times.values[s] * seconds_per_unit[unit]);
            join->keys[s] = join->have_dates ? seconds : fmod(seconds, SECONDS_PER_DAY);
        }
        if (join_by_values(join, join->values, join->intervals))
            return true;
    }
    return false;
}

/* Fills the keys with the number or the hour in each weight's name. */
static bool read_weight_numbers(struct interval_join *join)
{
    for (int32_t s = 0; s < join->points->weight_count; s++) {
        const char *digits = strpbrk(weight_name(join, s), "0123456789");
        struct moment moment;
        if (!digits)
            return false;
        join->keys[s] = moment_read(digits, false, &moment) && !moment.has_date
                            ? moment.seconds / 3600.0
                            : (double)strtol(digits, NULL, 10);
    }
    return join->points->weight_count == join->intervals;
}

/* 8 and 08:00 are the interval of h08, unless that hour comes twice. */
static bool join_by_weight_numbers(struct interval_join *join)
{
    if (!read_weight_numbers(join) || !join_by_values(join, join->clocks, join->intervals))
        return false;
    const struct id_set *set = join->set;
    for (int32_t at = 0; at < set->ids.count; at++)
        join->keys[set->index[at]] = join->values[at];
    bool are_single = true;
    for (int32_t at = 0; at < set->ids.count; at++)
        are_single &= join->keys[set->index[at]] == join->values[at];
    return are_single;
}

static int by_value(const void *left, const void *right)
{
    const double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

static bool join_in_order(struct interval_join *join)
{
    memcpy(join->keys, join->values, join->set->ids.count * sizeof *join->keys);
    qsort(join->keys, join->set->ids.count, sizeof *join->keys, by_value);
    int32_t count = 1;
    for (int32_t at = 1; at < join->set->ids.count; at++)
        if (join->keys[at] != join->keys[count - 1])
            join->keys[count++] = join->keys[at];
    if (count > MOST_INTERVALS || (join->intervals > 1 && count != join->intervals))
        return false;
    join->intervals = count;
    return join_by_values(join, join->values, count);
}

/* Times of day go round in a circle. They start at midnight unless they plainly make a night: the
 * longest pause lies in the day, and the table too begins after it. Call with them in the keys. */
static dmclp_status find_first_time(struct interval_join *join)
{
    const struct id_set *set = join->set;
    const int32_t count = join->intervals, listed_first = set->index[0];
    const double *times = join->keys, day_span = times[count - 1] - times[0];
    int32_t after_pause = 0;
    double night_span = INFINITY;
    for (int32_t s = 1; s < count; s++)
        if (SECONDS_PER_DAY - (times[s] - times[s - 1]) < night_span) {
            night_span = SECONDS_PER_DAY - (times[s] - times[s - 1]);
            after_pause = s;
        }
    bool goes_round = listed_first > 0;
    for (int32_t at = 0; at < set->ids.count; at++)
        goes_round &= set->index[at] == (listed_first + at) % count;
    if (join->have_dates || times[count - 1] >= SECONDS_PER_DAY || day_span < night_span ||
        (!goes_round && day_span <= 2 * night_span))
        return DMCLP_OK;
    if (!goes_round || listed_first != after_pause ||
        (count > 2 ? day_span == night_span : day_span < 2 * night_span))
        return sheet_error(
            &join->pairs->sheet,
            "the times in column %s may run past midnight, so their order is open; give the "
            "intervals' starts and the last one's end, as in --times 22,26,30",
            sheet_name(&join->pairs->sheet, join->pairs->interval_column).text);
    for (int32_t at = 0; at < set->ids.count; at++)
        set->index[at] = (set->index[at] + count - after_pause) % count;
    return DMCLP_OK;
}

/* Weights such as h17,h08 are not in the order of time. A longer step back is midnight or new year.
 */
static dmclp_status check_weight_order(struct interval_join *join)
{
    const bool has_numbers = read_weight_numbers(join);
    for (int32_t s = 1; has_numbers && s < join->intervals; s++)
        if (join->keys[s] < join->keys[s - 1] && join->keys[s - 1] - join->keys[s] < 11)
            return sheet_error(&join->pairs->sheet,
                               "the times in column %s are not those in the names of --weight, "
                               "where %s follows %s; name the weights by those times",
                               sheet_name(&join->pairs->sheet, join->pairs->interval_column).text,
                               quoted(weight_name(join, s)).text,
                               quoted(weight_name(join, s - 1)).text);
    return DMCLP_OK;
}

static void tell_reading(const struct interval_join *join, enum notice_kind kind, const char *how)
{
    const struct sheet *sheet = &join->pairs->sheet;
    notify(sheet->reading->listener, kind, "%s: the intervals in column %s %s", sheet->path,
           sheet_name(sheet, join->pairs->interval_column).text, how);
}

static dmclp_status find_reading(struct interval_join *join)
{
    const struct sheet *sheet = &join->pairs->sheet;
    if (join_by_weight_names(join))
        return DMCLP_OK;
    const bool are_numbers = read_numbers(join);
    if (!are_numbers)
        TRY(settle_moments(join));
    const bool has_values = are_numbers || join->are_moments;
    if (has_values && join_by_weight_numbers(join)) {
        tell_reading(join, NOTICE_INFO, "are named by the numbers in the --weight columns' names");
        return DMCLP_OK;
    }
    const struct position_range range = position_range(join);
    const int32_t misfit = join_by_position(join, range);
    const bool has_times = sheet->reading->options->edits.times.count > 0;
    if (misfit < 0 && range.first == 0)
        tell_reading(join, NOTICE_INFO, "count from 0 here, and from 1 in results");
    else if (misfit >= 0 && has_values && join_by_start(join))
        tell_reading(join, NOTICE_INFO, "are named by their starts in --times");
    else if (join->are_moments && join_in_order(join)) {
        TRY(find_first_time(join));
        TRY(check_weight_order(join));
        tell_reading(join, has_times ? NOTICE_WARNING : NOTICE_INFO,
                     has_times ? "are not the starts in --times, and are taken in their order"
                               : "are taken in their order, and are equally long without --times");
    } else if (misfit >= 0)
        return error_set(
            sheet->reading->error, DMCLP_E_INPUT,
            "%s:%d: the interval %s must be a number from %d to %d, a start time in --times, or "
            "the name of a --weight column; %s %d interval%s",
            sheet->path, join->set->first_line[misfit], quoted(LABEL(&join->set->ids, misfit)).text,
            range.first, range.count - 1 + range.first,
            join->intervals > 1 ? "the options give" : "the table has", range.count,
            plural(range.count));
    return DMCLP_OK;
}

/* One interval may have several spellings, such as 1 and 1.0. The first one names it. */
static dmclp_status check_and_name(struct interval_join *join)
{
    const struct id_set *set = join->set;
    int32_t *id_after = array_new(join->intervals, sizeof *id_after), count = 0; /* id + 1, or 0 */
    join->failed |= !id_after;
    for (int32_t at = 0; id_after && at < set->ids.count; at++)
        if (id_after[set->index[at]] == 0) {
            id_after[set->index[at]] = at + 1;
            count++;
        }
    for (int32_t s = 0; join->are_moments && count == join->intervals && s < count; s++)
        join->failed |=
            !labels_add(&join->pairs->interval_names, LABEL(&set->ids, id_after[s] - 1));
    free(id_after);
    if (count < join->intervals)
        return sheet_error(&join->pairs->sheet,
                           "there are pairs for %d of the %d intervals; list the pairs of each, or "
                           "remove the interval column to use the same in all",
                           count, join->intervals);
    return DMCLP_OK;
}

dmclp_status pairs_join_intervals(struct pairs *pairs, int32_t *intervals)
{
    struct id_set *set = &pairs->intervals;
    if (set->ids.count == 0)
        return DMCLP_OK;
    set->index = array_new(set->ids.count, sizeof *set->index);
    struct interval_join join = {pairs,
                                 set,
                                 pairs->points,
                                 *intervals,
                                 .values = array_new(set->ids.count, sizeof(double)),
                                 .clocks = array_new(set->ids.count, sizeof(double)),
                                 .keys =
                                     array_new(MAX(set->ids.count, *intervals), sizeof(double))};
    join.failed = !set->index || !join.values || !join.clocks || !join.keys;
    dmclp_status status = join.failed ? DMCLP_E_MEMORY : find_reading(&join);
    if (status == DMCLP_OK)
        status = check_and_name(&join);
    free(join.values);
    free(join.clocks);
    free(join.keys);
    if (join.failed)
        return error_memory(pairs->sheet.reading->error);
    for (size_t at = 0; status == DMCLP_OK && at < pairs->count; at++)
        pairs->list[at].interval = set->index[pairs->list[at].interval];
    *intervals = join.intervals;
    return status;
}
