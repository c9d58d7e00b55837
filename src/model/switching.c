#include "model/switching.h"

#include "base/array.h"
#include "model/moves.h"

#include <stdlib.h>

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
