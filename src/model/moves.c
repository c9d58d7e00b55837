#include "model/moves.h"

#include "base/array.h"

#include <stdlib.h>

struct changes changes_of(int32_t before, int32_t after, int32_t common)
{
    return (struct changes){MIN(before, after) - common, common < MAX(before, after)};
}

/* Counts the sites of one layout that the other lacks, and lists them unless `rest` is NULL. That
 * may be the first one's own array. */
static int32_t subtract(struct site_list layout, struct site_list other, int32_t *rest)
{
    int32_t count = 0;
    for (int32_t at = 0, theirs = 0; at < layout.count; at++) {
        while (theirs < other.count && other.sites[theirs] < layout.sites[at])
            theirs++;
        const bool is_lacking = theirs == other.count || other.sites[theirs] != layout.sites[at];
        if (rest && is_lacking)
            rest[count] = layout.sites[at];
        count += is_lacking;
    }
    return count;
}

struct changes changes_between(const struct interval_result *before,
                               const struct interval_result *after)
{
    const int32_t opened = subtract(layout_of(after), layout_of(before), NULL);
    return changes_of(before->k, after->k, after->k - opened);
}

struct changes changes_into(const struct interval_result *results, int32_t interval)
{
    const struct interval_result *now = &results[interval];
    if (!now->outcome || (interval > 0 && !now[-1].outcome))
        return (struct changes){0};
    return interval > 0 ? changes_between(now - 1, now) : now->lead_in.changes;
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
    switching->opened.count = subtract(layout_of(now), before, switching->opened.sites);
    switching->closed.count = subtract(before, layout_of(now), switching->closed.sites);
    return true;
}

void switching_free(struct switching *switching)
{
    free(switching->opened.sites);
    free(switching->closed.sites);
}
