/* Finds a listed schedule's intervals and sites in an instance. */
#include "io/result/plan_list.h"

#include "base/number.h"
#include "io/table/sheet/sheet.h"

#include <stdlib.h>
#include <string.h>

struct placed_line {
    int32_t interval; /* 0 in a layout, which holds for all */
    int32_t site;     /* or -1 */
    int32_t line;
    bool is_closed;
};

struct placing {
    const struct plan_list *list;
    const struct instance *instance;
    struct error *error;
    const struct plan_line *lines;
    size_t count;
    bool is_layout;
    struct placed_line *placed;
    bool *open, *added; /* per site: in one interval; and required but left out in any */
    int32_t *listed_in; /* per site: the last interval that has a line for it, from 1 */
    int32_t *k;
};

#define plan_error(placing, line, ...)                                                             \
    text_error((placing)->error, (placing)->list->name, line, __VA_ARGS__)

static int32_t numbered_interval(const struct instance *instance, const char *text)
{
    int64_t number;
    return parse_whole(text, &number) && number >= 1 && number <= instance->intervals
               ? (int32_t)number - 1
               : -1;
}

static int32_t named_interval(const struct instance *instance, const char *text)
{
    const struct labels *names = &instance->interval_names;
    int32_t found = labels_find(names, text);
    for (int32_t s = 0; found < 0 && s < names->count; s++)
        found = are_spelled_alike(LABEL(names, s), text) ? s : -1;
    return found;
}

static dmclp_status place_line(const struct placing *placing, const struct plan_line *line,
                               bool by_names, struct placed_line *placed)
{
    const struct instance *instance = placing->instance;
    *placed = (struct placed_line){.site = -1, .line = line->line, .is_closed = line->is_closed};
    const bool has_names = instance->interval_names.count > 0;
    const char *name = has_names && line->interval_name ? line->interval_name
                       : by_names                       ? line->interval
                                                        : NULL;
    if (line->interval)
        placed->interval =
            name ? named_interval(instance, name) : numbered_interval(instance, line->interval);
    if (placed->interval < 0 && name)
        return plan_error(placing, line->line,
                          "there is no interval %s, as the input's are named like %s; to go by "
                          "position, give a table with only the columns interval, site and open",
                          quoted(name).text, quoted(LABEL(&instance->interval_names, 0)).text);
    if (placed->interval < 0)
        return plan_error(placing, line->line,
                          "there is no interval %s; the input has %d, and they count from 1%s%s",
                          quoted(line->interval).text, instance->intervals,
                          has_names ? " or have names like " : "",
                          has_names ? quoted(LABEL(&instance->interval_names, 0)).text : "");
    if (!line->site)
        return DMCLP_OK;
    placed->site = line->is_closed
                       ? labels_resolve(&instance->site_ids, instance->sites, line->site)
                       : find_typed_site(instance, line->site);
    if (placed->site < 0 && !line->is_closed)
        return plan_error(
            placing, line->line, "%s",
            unknown_id(&instance->site_ids, instance->sites, "site", line->site).message);
    return DMCLP_OK;
}

static int by_interval(const void *left, const void *right)
{
    const struct placed_line *a = left, *b = right;
    return a->interval != b->interval ? a->interval - b->interval : a->line - b->line;
}

static dmclp_status place_lines(const struct placing *placing)
{
    /* mark_sites knows what goes wrong in lists that are typed. */
    TRY(text_locate(
        mark_sites(placing->instance, placing->list->typed, placing->open, placing->error),
        placing->list->name, 0, placing->error));
    /* Names go first, as they may look like numbers. */
    bool by_names = !placing->is_layout;
    for (size_t at = 0; by_names && at < placing->count; at++)
        by_names = named_interval(placing->instance, placing->lines[at].interval) >= 0;
    for (size_t at = 0; at < placing->count; at++)
        TRY(place_line(placing, &placing->lines[at], by_names, &placing->placed[at]));
    qsort(placing->placed, placing->count, sizeof *placing->placed, by_interval);
    return DMCLP_OK;
}

/* Sets `open` from the lines of an interval, which begin at *next, and moves that past them. */
static dmclp_status open_sites(const struct placing *placing, int32_t s, size_t *next)
{
    const struct instance *instance = placing->instance;
    const size_t first = *next;
    memset(placing->open, 0, instance->sites * sizeof *placing->open);
    for (; *next < placing->count && placing->placed[*next].interval == s; ++*next) {
        const struct placed_line line = placing->placed[*next];
        if (line.site < 0)
            continue;
        if (placing->listed_in[line.site] == s + 1 && placing->list->typed.count == 0)
            return plan_error(
                placing, line.line,
                "site %s is listed twice for interval %d; keep one, or the rows of one plan",
                quoted(LABEL(&instance->site_ids, line.site)).text, s + 1);
        placing->listed_in[line.site] = s + 1;
        placing->open[line.site] = !line.is_closed;
    }
    if (*next == first && !placing->is_layout)
        return plan_error(placing, 0, "there is no plan for interval %d of the input's %d; %s",
                          s + 1, instance->intervals,
                          placing->list->results ? "give an input with the result's intervals"
                                                 : "list its sites, or give it a row with no site");
    for (int32_t site = 0; site < instance->sites; site++)
        if (instance_site_rule(instance, site) == SITE_REQUIRED && !placing->open[site])
            placing->open[site] = placing->added[site] = true;
    return DMCLP_OK;
}

/* Counts each interval's sites, and lists them too if there are plans to hold them. */
static dmclp_status list_sites(const struct placing *placing, struct solution *plans)
{
    size_t next = 0;
    memset(placing->listed_in, 0, placing->instance->sites * sizeof *placing->listed_in);
    for (int32_t s = 0; s < placing->instance->intervals; s++) {
        if (s == 0 || !placing->is_layout)
            TRY(open_sites(placing, s, &next));
        placing->k[s] = 0;
        for (int32_t site = 0; site < placing->instance->sites; site++) {
            if (plans && placing->open[site])
                plans->results[s].open[placing->k[s]] = site;
            placing->k[s] += placing->open[site];
        }
    }
    return DMCLP_OK;
}

static bool is_interval(const struct instance *instance, const char *cell)
{
    return named_interval(instance, cell) >= 0 || numbered_interval(instance, cell) >= 0;
}

/* An unused column may hold the intervals, or say which of all the sites are open. */
static dmclp_status doubt_unused(const struct placing *placing)
{
    const struct plan_list *list = placing->list;
    const struct instance *instance = placing->instance;
    bool opens_all = !list->has_flags;
    for (int32_t s = 0; s < instance->intervals; s++)
        opens_all &= placing->k[s] == instance->sites;
    struct listing names = {0};
    for (int32_t at = 0; at < list->varied_count; at++) {
        const struct varied_column *column = &list->varied[at];
        listing_add(&names, column->name);
        if (placing->is_layout && instance->intervals > 1 &&
            (name_is_time(column->name) ||
             (!list->has_flags && is_interval(instance, column->cells[0]) &&
              is_interval(instance, column->cells[1]))))
            return plan_error(placing, 0,
                              "column %s may hold the intervals; if it does, name it "
                              "'interval', and otherwise remove it",
                              quoted(column->name).text);
    }
    if (opens_all && names.count > 0)
        return error_set(placing->error, DMCLP_E_INPUT,
                         "%s lists every site, and does not use %s; mark the open sites with 1 in "
                         "a column 'open', or list only those",
                         list->name, listing_text(&names));
    return DMCLP_OK;
}

static dmclp_status place(const struct placing *placing, const struct listener *listener,
                          struct solution **plans)
{
    TRY(place_lines(placing));
    TRY(list_sites(placing, NULL));
    TRY(doubt_unused(placing));
    const struct instance *instance = placing->instance;
    if (!(*plans = solution_of_sizes(placing->k, instance->intervals)))
        return error_memory(placing->error);
    struct listing added = {0};
    for (int32_t site = 0; listener && site < instance->sites; site++)
        if (placing->added[site])
            listing_add(&added, LABEL(&instance->site_ids, site));
    if (added.count > 0)
        notify(listener, NOTICE_INFO, "the required sites are open too: %s", listing_text(&added));
    return list_sites(placing, *plans);
}

dmclp_status plan_list_place(const struct plan_list *list, size_t schedule,
                             const struct instance *instance, const struct listener *listener,
                             struct solution **plans, struct error *error)
{
    const size_t first = schedule > 0 ? list->schedules[schedule - 1].end_line : 0;
    const size_t count = list->schedules[schedule].end_line - first;
    struct arena arena = {0};
    const struct placing placing = {.list = list,
                                    .instance = instance,
                                    .error = error,
                                    .lines = count > 0 ? list->lines + first : NULL,
                                    .count = count,
                                    .is_layout = count == 0 || !list->lines[first].interval,
                                    .placed = TAKE(&arena, struct placed_line, count + 1),
                                    .open = TAKE_ZEROS(&arena, bool, instance->sites),
                                    .added = TAKE_ZEROS(&arena, bool, instance->sites),
                                    .listed_in = TAKE(&arena, int32_t, instance->sites),
                                    .k = TAKE(&arena, int32_t, instance->intervals)};
    *plans = NULL;
    const dmclp_status status =
        arena.failed ? error_memory(error) : place(&placing, listener, plans);
    arena_free(&arena);
    return status;
}
