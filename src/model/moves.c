#include "model/moves.h"

#include "base/array.h"

#include <stdlib.h>

struct changes changes_of(int32_t before, int32_t after, int32_t common)
{
    return (struct changes){MIN(before, after) - common, common < MAX(before, after)};
}

struct changes changes_between(const struct interval_result *before,
                               const struct interval_result *after)
{
    int32_t common = 0;
    for (int32_t t = 0, at = 0; t < after->k; t++) {
        while (at < before->k && before->open[at] < after->open[t])
            at++;
        common += at < before->k && before->open[at] == after->open[t];
    }
    return changes_of(before->k, after->k, common);
}

struct changes changes_into(const struct interval_result *results, int32_t interval)
{
    const struct interval_result *now = &results[interval];
    if (!now->outcome || (interval > 0 && !now[-1].outcome))
        return (struct changes){0};
    return interval > 0 ? changes_between(now - 1, now) : now->lead_in.changes;
}

/* Lists the sites of one layout that the other lacks. The first may be `rest` itself. */
static void subtract(struct site_list layout, struct site_list other, struct site_list *rest)
{
    rest->count = 0;
    for (int32_t at = 0, theirs = 0; at < layout.count; at++) {
        while (theirs < other.count && other.sites[theirs] < layout.sites[at])
            theirs++;
        if (theirs == other.count || other.sites[theirs] != layout.sites[at])
            rest->sites[rest->count++] = layout.sites[at];
    }
}

bool switching_find(struct switching *switching, const struct instance *instance,
                    const struct interval_result *results, int32_t intervals, int32_t interval)
{
    const struct interval_result *now = &results[interval];
    const struct interval_result *earlier = &results[(interval > 0 ? interval : intervals) - 1];
    const bool follows_start = interval == 0 && instance && instance->start;
    switching->opened.count = switching->closed.count = 0;
    if (!changes_into(results, interval).switches || !(follows_start || earlier->outcome))
        return true;
    if (!ARRAY_RESERVE(switching->opened.sites, switching->opened_capacity, now->k) ||
        !ARRAY_RESERVE(switching->closed.sites, switching->closed_capacity,
                       follows_start ? instance->sites : earlier->k))
        return false;
    struct site_list before = follows_start ? switching->closed : layout_of(earlier);
    for (int32_t site = 0; follows_start && site < instance->sites; site++)
        if (instance->start[site])
            before.sites[before.count++] = site;
    subtract(layout_of(now), before, &switching->opened);
    subtract(before, layout_of(now), &switching->closed);
    return true;
}

void switching_free(struct switching *switching)
{
    free(switching->opened.sites);
    free(switching->closed.sites);
}
