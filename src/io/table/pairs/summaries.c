/* Totals, means and extremes that a spreadsheet added to a table of pairs. A label alone proves
 * nothing, since a filling station may be named Total; so its values are checked too. */
#include "io/table/pairs/pairs.h"

#include "base/array.h"

#include <stdlib.h>

enum aggregate { AGGREGATE_SUM, AGGREGATE_LEAST, AGGREGATE_MOST, AGGREGATE_MEAN, AGGREGATES };

/* Of the values that one id has with many others, over all intervals. */
struct aggregates {
    double of[AGGREGATES];
    int64_t count;
};

static void aggregate(struct aggregates *so_far, double value)
{
    double *of = so_far->of;
    of[AGGREGATE_LEAST] = so_far->count > 0 ? fmin(of[AGGREGATE_LEAST], value) : value;
    of[AGGREGATE_MOST] = so_far->count > 0 ? fmax(of[AGGREGATE_MOST], value) : value;
    of[AGGREGATE_SUM] += value;
    of[AGGREGATE_MEAN] = of[AGGREGATE_SUM] / (double)++so_far->count;
}

/* Per id of the other end: its values with the suspect, and with those not named as summaries. */
struct summary_check {
    struct aggregates own, rest;
};

/* A spreadsheet saves a mean as it shows it, perhaps without decimals. */
static bool agrees_throughout(const struct pairs *pairs, const struct summary_check *checks,
                              int32_t count, enum aggregate kind)
{
    const double rounding = kind != AGGREGATE_MEAN ? 0 : pairs_are_degrees(pairs) ? 0.05 : 0.5;
    bool compared = false;
    for (const struct summary_check *check = checks; check < checks + count; check++) {
        const double own = check->own.of[kind], rest = check->rest.of[kind];
        if (check->own.count == 0 || check->rest.count == 0)
            continue;
        if (fabs(own - rest) > rounding + 0.01 * fabs(rest))
            return false;
        compared |= check->rest.count > 1;
    }
    return compared;
}

static dmclp_status check_suspect(struct pairs *pairs, int end, const bool *is_named,
                                  int32_t suspect)
{
    const struct sheet *sheet = &pairs->sheet;
    const int32_t others = pairs->ends[!end].ids.count;
    struct summary_check *checks = array_new(others, sizeof *checks);
    if (!checks)
        return error_memory(sheet->reading->error);
    for (const struct table_pair *pair = pairs->list; pair < pairs->list + pairs->count; pair++) {
        struct summary_check *check = &checks[pair->ids[!end]];
        if (isfinite(pair->value) && (pair->ids[end] == suspect || !is_named[pair->ids[end]]))
            aggregate(pair->ids[end] == suspect ? &check->own : &check->rest, pair->value);
    }
    bool is_summary = false;
    for (enum aggregate kind = 0; kind < AGGREGATES; kind++)
        is_summary |= agrees_throughout(pairs, checks, others, kind);
    free(checks);
    const struct id_set *set = &pairs->ends[end];
    const struct quoted id = quoted(LABEL(&set->ids, suspect));
    const bool is_site = end == pairs->site_end;
    if (is_summary)
        return error_set(sheet->reading->error, DMCLP_E_INPUT,
                         "%s:%d: %s holds the totals, means or extremes of the others, and is no "
                         "%s; remove its %s",
                         sheet->path, set->first_line[suspect], id.text, is_site ? "site" : "point",
                         !pairs->is_matrix ? "rows"
                         : end == END_FROM ? "row"
                                           : "column");
    notify(sheet->reading->listener, NOTICE_WARNING,
           "%s:%d: %s is read as a %s; remove it if it holds totals or another summary",
           sheet->path, set->first_line[suspect], id.text, is_site ? "site" : "point");
    return DMCLP_OK;
}

dmclp_status pairs_check_summaries(struct pairs *pairs, int end)
{
    enum { MOST_SUSPECTS = 3 }; /* each costs a pass over the pairs */
    const struct labels *ids = &pairs->ends[end].ids;
    bool *is_named = array_new(ids->count, sizeof *is_named), any = false;
    if (!is_named)
        return error_memory(pairs->sheet.reading->error);
    for (int32_t at = 0; at < ids->count; at++)
        any |= is_named[at] = name_is_summary(LABEL(ids, at));
    dmclp_status status = any && pairs->is_matrix ? pairs_read_whole_matrix(pairs) : DMCLP_OK;
    for (int32_t at = ids->count - 1, tried = 0; at >= 0 && tried < MOST_SUSPECTS; at--)
        if (status == DMCLP_OK && is_named[at]) {
            status = check_suspect(pairs, end, is_named, at);
            tried++;
        }
    free(is_named);
    return status;
}
