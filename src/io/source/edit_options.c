#include "io/source/edit_options.h"

#include "base/number.h"
#include "base/quoted.h"
#include "io/table/sheet/csv_record.h"
#include "model/size.h"

dmclp_status id_list_parse(const char *option, const char *text, struct arena *arena,
                           struct id_list *list, struct error *error)
{
    struct csv_record items = {0};
    const dmclp_status status = text ? csv_record_of_option(&items, option, text, error) : DMCLP_OK;
    const char **ids = TAKE(arena, const char *, (size_t)items.count + 1);
    for (int32_t at = 0; ids && status == DMCLP_OK && at < items.count; at++)
        ids[at] = arena_copy_text(arena, items.cells[at]);
    *list = (struct id_list){items.count, ids};
    csv_record_free(&items);
    return !ids || arena->failed ? error_memory(error) : status;
}

typedef dmclp_status number_reader(const char *text, double *number, struct error *error);

static dmclp_status read_k(const char *text, double *number, struct error *error)
{
    int64_t k;
    if (!parse_whole(text, &k) || k < 0 || k > INT32_MAX)
        return error_set(error, DMCLP_E_INPUT,
                         "-k %s must be a whole number, from 0 to the number of sites",
                         quoted(text).text);
    *number = (double)k;
    return DMCLP_OK;
}

static dmclp_status read_time(const char *text, double *number, struct error *error)
{
    return parse_number(text, number)
               ? DMCLP_OK
               : error_set(error, DMCLP_E_INPUT, "--times: %s must be a number", quoted(text).text);
}

static dmclp_status read_series(const char *option, const char *text, number_reader *read,
                                struct arena *arena, struct series *series, struct error *error)
{
    struct id_list items;
    TRY(id_list_parse(option, text, arena, &items, error));
    if (text && items.count == 0)
        return error_set(error, DMCLP_E_INPUT, "%s has 0 values; give it some", option);
    double *values = TAKE(arena, double, (size_t)items.count + 1);
    if (!values)
        return error_memory(error);
    for (int32_t at = 0; at < items.count; at++)
        TRY(read(items.ids[at], &values[at], error));
    *series = (struct series){items.count, values};
    return DMCLP_OK;
}

dmclp_status edit_options_parse(const struct source_edits *typed, struct arena *arena,
                                struct edits *edits, struct error *error)
{
    *edits = (struct edits){.any_k = typed->any_k};
    TRY(read_series("-k", typed->any_k ? NULL : typed->k, read_k, arena, &edits->k, error));
    TRY(read_series("--times", typed->times, read_time, arena, &edits->times, error));
    if (edits_intervals(edits) > MOST_INTERVALS)
        return error_set(error, DMCLP_E_INPUT,
                         "-k or --times gives more than the limit of %d intervals", MOST_INTERVALS);
    TRY(id_list_parse("--require", typed->require, arena, &edits->require, error));
    TRY(id_list_parse("--start", typed->start, arena, &edits->start, error));
    return id_list_parse("--forbid", typed->forbid, arena, &edits->forbid, error);
}
