/* Which columns of a file of points hold the weights, and in what order. */
#include "io/table/places/places.h"

#include "base/array.h"
#include "io/text/moment.h"
#include "model/size.h"

#include <ctype.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static bool is_spare(const struct places *places, int32_t column)
{
    const char *name = sheet_heading(&places->sheet, column);
    return sheet_is_unused(&places->sheet, column) && name_role(name) > ROLE_POINT &&
           !name_ends_with(name, "id");
}

static dmclp_status add_weight(struct places *places, int32_t column)
{
    if (places->weight_count == MOST_INTERVALS)
        return sheet_error(&places->sheet, "--weight gives more than the limit of %d intervals",
                           MOST_INTERVALS);
    struct labels *names = &places->weight_names;
    const char *name = sheet_heading(&places->sheet, column);
    if (!ARRAY_RESERVE(places->weight_columns, places->column_capacity, places->weight_count + 1) ||
        !(labels_find(names, name) < 0 ? labels_add(names, name) : labels_append(names, name)))
        return error_memory(places->sheet.error);
    places->weight_columns[places->weight_count++] = column;
    places->sheet.content[column] = CONTENT_NUMBERS;
    return DMCLP_OK;
}

struct timed_column {
    const char *name;
    int32_t column;
    double time;
};

static bool in_one_word(const char *at)
{
    const unsigned char a = at[-1], b = at[0];
    return (isdigit(a) && isdigit(b)) || (isalpha(a) && isalpha(b));
}

/* The length of the words that all the names begin with. */
static size_t shared_length(const struct timed_column *list, int32_t count)
{
    size_t length = strlen(list->name);
    for (int32_t at = 0; at < count; at++)
        while (length > 0 && (strncmp(list->name, list[at].name, length) != 0 ||
                              in_one_word(list[at].name + length)))
            length--;
    return length;
}

/* Reads a moment, or else a leading month, day of the week or number. Gives the rest, or NULL. */
static const char *read_time(const char *text, double *time, bool *is_word)
{
    struct moment moment;
    if (!strchr(text, '/') && moment_read(text, false, &moment)) {
        *time = 24 * (double)moment.day + moment.seconds / 3600.0;
        return "";
    }
    struct tm date = {0};
    const char *rest = strptime(text, "%b", &date), *end = text + strspn(text, "0123456789");
    rest = rest ? rest : strptime(text, "%a", &date);
    *is_word = rest != NULL;
    *time = rest ? date.tm_mon + date.tm_wday : (double)strtol(text, NULL, 10);
    return rest ? rest : end > text ? end : NULL;
}

static int by_time(const void *left, const void *right)
{
    const struct timed_column *a = left, *b = right;
    return a->time != b->time ? (a->time > b->time) - (a->time < b->time) : a->column - b->column;
}

/* Names that differ only in a time go by that, as a pivot table sorts h10 before h2. A night or a
 * winter, which rises but for one drop to an earlier time than its start, stays as it is. */
static dmclp_status order_by_time(const struct sheet *sheet, struct timed_column *list,
                                  int32_t count)
{
    const size_t head = shared_length(list, count);
    const char *tail = NULL;
    bool are_times = true, is_word = false, is_sorted_as_text = true, numbers_rise = true;
    int32_t drops = 0, drop = 0;
    for (int32_t at = 0; at < count; at++) {
        const char *rest = read_time(list[at].name + head, &list[at].time, &is_word);
        are_times &= rest && (!tail || strcmp(rest, tail) == 0);
        tail = rest;
        if (at > 0 && list[at].time < list[at - 1].time) {
            drops++;
            drop = at;
        }
        is_sorted_as_text &= at == 0 || strcmp(list[at - 1].name, list[at].name) < 0;
        numbers_rise &= at == 0 || strverscmp(list[at - 1].name, list[at].name) < 0;
    }
    if (!are_times && is_sorted_as_text && !numbers_rise)
        return sheet_error(sheet,
                           "the columns from %s on are sorted as text, which may not be their "
                           "order in time; list them in order in --weight",
                           quoted(list->name).text);
    const double first = list->time, last = list[count - 1].time;
    const bool goes_round = drops == 1 && last < first;
    const bool is_night = goes_round && list[drop - 1].time >= 12 && list[drop].time <= 6 &&
                          (!is_sorted_as_text || 24 - first + last <= 12);
    if (!are_times || drops == 0 || is_night ||
        (goes_round && (is_word || (count > 3 && !is_sorted_as_text))))
        return DMCLP_OK;
    qsort(list, count, sizeof *list, by_time);
    sheet_tell(sheet, 0, NOTICE_WARNING,
               "--weight takes the columns from %s to %s in the order of their names' times, not "
               "the file's; for another order, list them",
               quoted(list->name).text, quoted(list[count - 1].name).text);
    return DMCLP_OK;
}

static dmclp_status add_matches(struct places *places, const char *pattern,
                                struct timed_column *list)
{
    const struct sheet *sheet = &places->sheet;
    int32_t count = 0;
    for (int32_t column = 0; column < sheet->columns; column++)
        if (is_spare(places, column) &&
            fnmatch(pattern, sheet_heading(sheet, column), FNM_CASEFOLD) == 0)
            list[count++] = (struct timed_column){sheet_heading(sheet, column), column, 0};
    if (count == 0)
        return sheet_error(sheet, "--weight %s matches none of the columns %s",
                           quoted(pattern).text, sheet_names(sheet).text);
    TRY(order_by_time(sheet, list, count));
    for (int32_t at = 0; at < count; at++) {
        if (count > 2 && name_is_summary(list[at].name) && !name_is_summary(list[at == 0].name))
            TRY(sheet_doubt(sheet, 0, "totals",
                            "--weight takes %s for an interval too; list the others",
                            quoted(list[at].name).text));
        TRY(add_weight(places, list[at].column));
    }
    return DMCLP_OK;
}

/* A column's own name goes before a pattern. */
static dmclp_status add_weights_named(struct places *places, const char *name)
{
    const struct sheet *sheet = &places->sheet;
    bool is_pattern = strpbrk(name, "*?[") != NULL;
    for (int32_t column = 0; is_pattern && column < sheet->columns; column++)
        is_pattern = strcmp(sheet->header.cells[column], name) != 0;
    if (!is_pattern) {
        int32_t column;
        TRY(sheet_need(sheet, "--weight", name, &column));
        return add_weight(places, column);
    }
    struct timed_column *list = array_new(sheet->columns, sizeof *list);
    const dmclp_status status = list ? add_matches(places, name, list) : error_memory(sheet->error);
    free(list);
    return status;
}

dmclp_status places_choose_weights(struct places *places)
{
    const struct sheet *sheet = &places->sheet;
    if (!sheet->options->weight) {
        int32_t column;
        TRY(sheet_find_role(&places->sheet, ROLE_WEIGHT, "--weight", &column));
        return column != NO_COLUMN && is_spare(places, column) ? add_weight(places, column)
                                                               : DMCLP_OK;
    }
    if (strcmp(sheet->options->weight, "none") == 0 && !sheet_has(sheet, "none"))
        return DMCLP_OK;
    struct csv_record *names = &places->sheet.list;
    TRY(csv_record_of_option(names, "--weight", sheet->options->weight, sheet->error));
    if (names->count == 0)
        return error_set(sheet->error, DMCLP_E_INPUT, "--weight needs a column's name");
    for (int32_t at = 0; at < names->count; at++)
        TRY(add_weights_named(places, names->cells[at]));
    return DMCLP_OK;
}
