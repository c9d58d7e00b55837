#include "io/text/selection.h"

#include "base/array.h"
#include "base/number.h"
#include "base/quoted.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool selection_add(struct selection *selection, int64_t first, int64_t last)
{
    if (selection->range_count > 0) {
        struct selection_range *range = &selection->ranges[selection->range_count - 1];
        if (first - 1 <= range->last) {
            selection->count += MAX(last - range->last, 0);
            range->last = MAX(range->last, last);
            return true;
        }
    }
    if (!ARRAY_RESERVE(selection->ranges, selection->range_capacity, selection->range_count + 1))
        return false;
    selection->ranges[selection->range_count++] =
        (struct selection_range){first, last, selection->count};
    selection->count += last - first + 1;
    return true;
}

/* Scripts write whole numbers as 3.0 or 3e+00 too. */
bool selection_read_range(const char *word, struct selection_range *range)
{
    char first[32], last[32], rest;
    const int count = sscanf(word, " %31[^- ] - %31s %c", first, last, &rest);
    const bool is_one = count == 1 && sscanf(word, " %*31[^- ] %c", &rest) < 1;
    return (is_one || count == 2) && parse_whole(first, &range->first) &&
           parse_whole(is_one ? first : last, &range->last) && range->last >= range->first &&
           range->last < INT64_MAX;
}

static int by_first(const void *a, const void *b)
{
    const struct selection_range *left = a, *right = b;
    return (left->first > right->first) - (left->first < right->first);
}

bool selection_of_ranges(struct selection_range *ranges, size_t count, struct selection *selection)
{
    *selection = (struct selection){0};
    qsort(ranges, count, sizeof *ranges, by_first);
    for (size_t index = 0; index < count; index++)
        if (!selection_add(selection, ranges[index].first, ranges[index].last)) {
            selection_free(selection);
            return false;
        }
    return true;
}

dmclp_status selection_parse(const char *text, struct selection *selection, struct error *error)
{
    *selection = (struct selection){0};
    struct selection_range *ranges = array_new(strlen(text) / 2 + 1, sizeof *ranges);
    char *copy = strdup(text), *rest = copy;
    dmclp_status status = ranges && copy ? DMCLP_OK : error_memory(error);
    size_t count = 0;
    while (status == DMCLP_OK && rest)
        if (!selection_read_range(strsep(&rest, ","), &ranges[count++]))
            status = error_set(error, DMCLP_E_INPUT,
                               "--instance is %s, but must list numbers from 0 or ranges of "
                               "them, such as 3,10-19, or be @FILE",
                               quoted(text).text);
    if (status == DMCLP_OK && !selection_of_ranges(ranges, count, selection))
        status = error_memory(error);
    free(ranges);
    free(copy);
    return status;
}

char *selection_text(const struct selection *selection, struct arena *arena)
{
    char *text = TAKE(arena, char, selection->range_count * 2 * sizeof ",9223372036854775807");
    char *end = text;
    for (size_t at = 0; text && at < selection->range_count; at++) {
        const struct selection_range *range = &selection->ranges[at];
        end += sprintf(end, at > 0 ? ",%lld" : "%lld", (long long)range->first);
        if (range->last > range->first)
            end += sprintf(end, "-%lld", (long long)range->last);
    }
    return text;
}

/* The last range that starts at or before a number or a position, or else the first range. */
static const struct selection_range *range_at(const struct selection *selection, int64_t value,
                                              bool is_position)
{
    size_t low = 0, high = selection->range_count;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        const struct selection_range *range = &selection->ranges[middle];
        if ((is_position ? range->position : range->first) <= value)
            low = middle;
        else
            high = middle;
    }
    return &selection->ranges[low];
}

int64_t selection_number(const struct selection *selection, int64_t position)
{
    const struct selection_range *range = range_at(selection, position, true);
    return range->first + (position - range->position);
}

int64_t selection_position(const struct selection *selection, int64_t number)
{
    if (selection->count == 0)
        return -1;
    const struct selection_range *range = range_at(selection, number, false);
    return number >= range->first && number <= range->last
               ? range->position + (number - range->first)
               : -1;
}

void selection_free(struct selection *selection)
{
    free(selection->ranges);
    *selection = (struct selection){0};
}
