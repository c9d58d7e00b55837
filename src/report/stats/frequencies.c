#include "report/stats/frequencies.h"

#include "base/array.h"
#include "report/stats/tally.h"

#include <stdlib.h>
#include <string.h>

struct frequency_count {
    const struct run_info *run;
    struct frequencies *groups; /* of the current cell of the grid, per variant */
    frequency_visitor *visit;
    void *user;
};

double frequency_over_time(const struct frequencies *group, int32_t site)
{
    const double *times = group->first.times;
    double sum = 0;
    for (int32_t s = 0; s < group->first.intervals; s++)
        sum += (times[s + 1] - times[s]) * frequency(group, s, site);
    return sum / (times[group->first.intervals] - times[0]);
}

static dmclp_status hand_on(struct frequency_count *count, struct error *error)
{
    for (int32_t variant = 0; variant < count->run->variants; variant++) {
        if (count->groups[variant].rows > 0)
            TRY(count->visit(count->user, &count->groups[variant], error));
        count->groups[variant].rows = 0;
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

static bool begin(struct frequencies *group, const struct result_row *row, int32_t parameters)
{
    arena_reset(&group->memory);
    int32_t *choices = TAKE(&group->memory, int32_t, parameters + 1);
    double *times = TAKE(&group->memory, double, row->intervals + 1);
    group->opens = TAKE_ZEROS(&group->memory, int64_t, (size_t)row->intervals * row->sites);
    if (group->memory.failed)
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
static dmclp_status add_row(void *user, const struct result_row *row, struct error *error)
{
    struct frequency_count *count = user;
    const int32_t parameters = count->run->parameter_count;
    if (row->failure || !row_is_finished(row) || is_empty(&row->totals))
        return DMCLP_OK;
    struct frequencies *group = &count->groups[(uint64_t)row->index % count->run->variants];
    if (group->rows > 0 && !belongs(row, group, parameters))
        TRY(hand_on(count, error));
    if (group->rows == 0 && !begin(group, row, parameters))
        return error_memory(error);
    group->rows++;
    for (int32_t s = 0; s < row->intervals; s++)
        for (int32_t at = 0; at < row->results[s].k; at++)
            group->opens[(size_t)s * row->sites + row->results[s].open[at]]++;
    return DMCLP_OK;
}

dmclp_status visit_frequencies(struct reading *reading, frequency_visitor *visit, void *user,
                               struct error *error)
{
    const struct run_info *run = reading->run;
    struct frequency_count count = {run, array_new(run->variants, sizeof *count.groups), visit,
                                    user};
    if (!count.groups)
        return error_memory(error);
    dmclp_status status = reading_visit(reading, add_row, &count, error);
    if (status == DMCLP_OK)
        status = hand_on(&count, error);
    for (int32_t variant = 0; variant < run->variants; variant++)
        arena_free(&count.groups[variant].memory);
    free(count.groups);
    return status;
}
