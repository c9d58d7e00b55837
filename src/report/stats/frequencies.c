#include "report/stats/frequencies.h"

#include "report/stats/tally.h"

#include <string.h>

double frequency_over_time(const struct frequencies *group, int32_t site)
{
    const double *times = group->first.times;
    double sum = 0;
    for (int32_t s = 0; s < group->first.intervals; s++)
        sum += (times[s + 1] - times[s]) * frequency(group, s, site);
    return sum / (times[group->first.intervals] - times[0]);
}

static dmclp_status hand_on(struct frequencies *groups, int32_t count, frequency_visitor *visit,
                            void *user, struct error *error)
{
    for (struct frequencies *group = groups; group < groups + count; group++) {
        if (group->rows > 0)
            TRY(visit(user, group, error));
        group->rows = 0;
    }
    return DMCLP_OK;
}

static bool belongs(const struct result_row *row, const struct frequencies *group,
                    int32_t parameters)
{
    bool same = row->sites == group->first.sites && row->intervals == group->first.intervals;
    for (int32_t p = 0; p < parameters; p++)
        same &= row->choices[p] == group->first.choices[p];
    return same;
}

static bool begin(struct frequencies *group, const struct result_row *row, int32_t parameters,
                  struct arena *arena)
{
    int32_t *choices = TAKE(arena, int32_t, parameters + 1);
    double *times = TAKE(arena, double, row->intervals + 1);
    group->opens = TAKE_ZEROS(arena, int64_t, (size_t)row->intervals * row->sites);
    if (arena->failed)
        return false;
    for (int32_t p = 0; p < parameters; p++)
        choices[p] = row->choices[p];
    group->first = *row;
    group->first.choices = choices;
    group->first.times = memcpy(times, row->times, (row->intervals + 1) * sizeof *times);
    group->first.results = NULL;
    return true;
}

/* Replicates are adjacent, so a cell is complete when a row of another comes. */
dmclp_status visit_frequencies(struct reading *reading, frequency_visitor *visit, void *user,
                               struct error *error)
{
    const int32_t variants = reading->run->variants, parameters = reading->run->parameter_count;
    struct frequencies *groups = TAKE_ZEROS(&reading->memory, struct frequencies, variants);
    if (!groups)
        return error_memory(error);
    reading_start(reading);
    for (const struct result_row *row; (row = reading_next(reading, error));) {
        if (row->failure || !row_is_finished(row) || is_empty(&row->totals))
            continue;
        struct frequencies *group = &groups[(uint64_t)row->index % variants];
        if (group->rows > 0 && !belongs(row, group, parameters)) {
            TRY(hand_on(groups, variants, visit, user, error));
            arena_reset(&reading->scratch);
        }
        if (group->rows == 0 && !begin(group, row, parameters, &reading->scratch))
            return error_memory(error);
        group->rows++;
        for (int32_t s = 0; s < row->intervals; s++)
            for (int32_t at = 0; at < row->results[s].k; at++)
                group->opens[(size_t)s * row->sites + row->results[s].open[at]]++;
    }
    TRY(reading->status);
    return hand_on(groups, variants, visit, user, error);
}
