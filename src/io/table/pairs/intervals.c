/* Matches the interval column of a pair table with the intervals. The first reading that fits all
 * its cells is taken: names of weight columns, the numbers in those names, positions, start times,
 * or the order in time. */
#include "io/table/pairs/pairs.h"

#include "base/array.h"
#include "base/number.h"
#include "io/text/moment.h"
#include "model/size.h"

#include <stdlib.h>
#include <string.h>

struct interval_join {
    const struct sheet *sheet;
    struct quoted column;
    struct id_set *set;           /* the pairs' intervals */
    const struct labels *weights; /* the names of their columns */
    int32_t intervals;
    double *values; /* per id: its number, or the seconds since the first midnight */
    double *clocks; /* per id: its number, or the hour that the local clock shows */
    double *keys;   /* room for one per interval or id */
    bool are_moments, have_dates;
};

/* Gives each id the interval whose key is the id's value. That is mostly the next one. */
static bool join_by_values(struct interval_join *join, const double *values)
{
    for (int32_t at = 0, s = 0; at < join->set->ids.count; at++) {
        for (int32_t tried = 0; join->keys[s] != values[at]; s = (s + 1) % join->intervals)
            if (++tried == join->intervals)
                return false;
        join->set->index[at] = s;
    }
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
    const char *stated = join->sheet->options->dates;
    const size_t size = join->set->ids.count * sizeof *join->values;
    bool month_first = stated && strcmp(stated, "mdy") == 0;
    if (!stated && read_moments(join, true, join->keys)) {
        month_first = true;
        if (read_moments(join, false, join->values) && memcmp(join->keys, join->values, size) != 0)
            return sheet_error(join->sheet,
                               "dates such as %s in column %s may have the day or the month first; "
                               "give --dates dmy or --dates mdy",
                               quoted(LABEL(&join->set->ids, 0)).text, join->column.text);
    }
    join->are_moments = read_moments(join, month_first, join->values);
    return DMCLP_OK;
}

/* Returns the first id that is none of so many positions from `first` on, or -1. */
static int32_t join_by_position(struct interval_join *join, int32_t first, int32_t count)
{
    int32_t most = 0;
    for (int32_t at = 0; at < join->set->ids.count; at++) {
        int64_t number;
        if (!parse_whole(LABEL(&join->set->ids, at), &number) || number < first ||
            number - first >= count)
            return at;
        join->set->index[at] = (int32_t)number - first;
        most = MAX(most, join->set->index[at]);
    }
    join->intervals = MAX(join->intervals, most + 1);
    return -1;
}

/* For times of day, --times may be in hours, minutes or seconds, and may run past midnight. */
static bool join_by_start(struct interval_join *join)
{
    static const double seconds_per_unit[] = {3600, 60, 1};
    const struct series times = join->sheet->options->edits.times;
    if (times.count != join->intervals + 1)
        return false;
    if (!join->are_moments) {
        memcpy(join->keys, times.values, join->intervals * sizeof *join->keys);
        return join_by_values(join, join->values);
    }
    for (size_t unit = 0; unit < COUNT_OF(seconds_per_unit); unit++) {
        for (int32_t s = 0; s < join->intervals; s++) {
            const double seconds = round(times.values[s] * seconds_per_unit[unit]);
            join->keys[s] = join->have_dates ? seconds : fmod(seconds, SECONDS_PER_DAY);
        }
        if (join_by_values(join, join->values))
            return true;
    }
    return false;
}

/* Fills the keys with the number or the hour in each weight's name. */
static bool read_weight_numbers(struct interval_join *join)
{
    for (int32_t s = 0; s < join->weights->count; s++) {
        const char *digits = strpbrk(LABEL(join->weights, s), "0123456789");
        struct moment moment;
        if (!digits)
            return false;
        join->keys[s] = moment_read(digits, false, &moment) && !moment.has_date
                            ? moment.seconds / 3600.0
                            : (double)strtol(digits, NULL, 10);
    }
    return join->weights->count == join->intervals;
}

/* 8 and 08:00 are the interval of h08, unless that hour comes twice. */
static bool join_by_weight_numbers(struct interval_join *join)
{
    if (!read_weight_numbers(join) || !join_by_values(join, join->clocks))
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
    return join_by_values(join, join->values);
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
            join->sheet,
            "the times in column %s may run past midnight, so their order is open; give the "
            "intervals' starts and the last one's end, as in --times 22,26,30",
            join->column.text);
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
            return sheet_error(join->sheet,
                               "the times in column %s are not those in the names of --weight, "
                               "where %s follows %s; name the weights by those times",
                               join->column.text, quoted(LABEL(join->weights, s)).text,
                               quoted(LABEL(join->weights, s - 1)).text);
    return DMCLP_OK;
}

static dmclp_status tell_reading(const struct interval_join *join, enum notice_kind kind,
                                 const char *how)
{
    sheet_tell(join->sheet, 0, kind, "the intervals in column %s %s", join->column.text, how);
    return DMCLP_OK;
}

static dmclp_status find_reading(struct interval_join *join)
{
    const struct labels *ids = &join->set->ids;
    bool are_names = join->weights->count == join->intervals;
    for (int32_t at = 0; are_names && at < ids->count; at++)
        are_names = (join->set->index[at] = labels_find(join->weights, LABEL(ids, at))) >= 0;
    if (are_names)
        return DMCLP_OK;
    bool are_numbers = true;
    for (int32_t at = 0; are_numbers && at < ids->count; at++)
        are_numbers = parse_number(LABEL(ids, at), &join->values[at]);
    memcpy(join->clocks, join->values, ids->count * sizeof *join->clocks);
    if (!are_numbers)
        TRY(settle_moments(join));
    const bool has_values = are_numbers || join->are_moments;
    if (has_values && join_by_weight_numbers(join))
        return tell_reading(join, NOTICE_INFO,
                            "are named by the numbers in the --weight columns' names");
    const int32_t count = join->intervals > 1 ? join->intervals : MIN(ids->count, MOST_INTERVALS);
    int32_t first = 1;
    for (int32_t at = 0; are_numbers && at < ids->count; at++)
        first &= join->values[at] != 0;
    const int32_t misfit = join_by_position(join, first, count);
    if (misfit < 0)
        return first == 1
                   ? DMCLP_OK
                   : tell_reading(join, NOTICE_INFO, "count from 0 here, and from 1 in results");
    if (has_values && join_by_start(join))
        return tell_reading(join, NOTICE_INFO, "are named by their starts in --times");
    if (!join->are_moments || !join_in_order(join))
        return line_error(
            join->sheet, join->set->first_line[misfit],
            "the interval %s must be a number from %d to %d, a start time in --times, or "
            "the name of a --weight column; %s %d interval%s",
            quoted(LABEL(ids, misfit)).text, first, count - 1 + first,
            join->intervals > 1 ? "the options give" : "the table has", count, plural(count));
    TRY(find_first_time(join));
    TRY(check_weight_order(join));
    if (join->sheet->options->edits.times.count > 0)
        return tell_reading(join, NOTICE_WARNING,
                            "are not the starts in --times, and are taken in their order");
    return tell_reading(join, NOTICE_INFO,
                        "are taken in their order, and are equally long without --times");
}

/* One interval may have several spellings, such as 1 and 1.0. The first one names it. */
static dmclp_status check_and_name(struct interval_join *join, struct labels *names)
{
    const struct id_set *set = join->set;
    memset(join->keys, 0, join->intervals * sizeof *join->keys);
    int32_t count = 0;
    for (int32_t at = set->ids.count - 1; at >= 0; at--) {
        count += join->keys[set->index[at]] == 0;
        join->keys[set->index[at]] = at + 1;
    }
    if (count < join->intervals)
        return sheet_error(join->sheet,
                           "there are pairs for %d of the %d intervals; list the pairs of each, or "
                           "remove the interval column to use the same in all",
                           count, join->intervals);
    for (int32_t s = 0; join->are_moments && s < count; s++)
        if (!labels_add(names, LABEL(&set->ids, (int32_t)join->keys[s] - 1)))
            return error_memory(join->sheet->error);
    return DMCLP_OK;
}

dmclp_status pairs_join_intervals(struct pairs *pairs, int32_t *intervals)
{
    struct id_set *set = &pairs->intervals;
    if (set->ids.count == 0)
        return DMCLP_OK;
    const size_t size = MAX(set->ids.count, *intervals);
    set->index = array_new(size, sizeof *set->index);
    double *room = set->index ? array_new(3 * size, sizeof *room) : NULL;
    if (!room)
        return error_memory(pairs->sheet.error);
    struct interval_join join = {&pairs->sheet,
                                 sheet_name(&pairs->sheet, pairs->interval_column),
                                 set,
                                 &pairs->points->weight_names,
                                 *intervals,
                                 .values = room,
                                 .clocks = room + size,
                                 .keys = room + 2 * size};
    dmclp_status status = find_reading(&join);
    if (status == DMCLP_OK)
        status = check_and_name(&join, &pairs->interval_names);
    free(room);
    for (size_t at = 0; status == DMCLP_OK && at < pairs->count; at++)
        pairs->list[at].interval = set->index[pairs->list[at].interval];
    *intervals = join.intervals;
    return status;
}
