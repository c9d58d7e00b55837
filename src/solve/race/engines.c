#include "solve/race/engines.h"

#include "solve/engines/clusters/clusters.h"
#include "solve/engines/elimination/elimination.h"
#include "solve/engines/groups/groups.h"
#include "solve/engines/linear/linear.h"
#include "solve/engines/linked/branching.h"
#include "solve/engines/scores/listing.h"
#include "solve/engines/scores/scores.h"
#include "solve/plans/generation.h"

#include <string.h>

const struct engine *engine_named(const char *name)
{
    static const struct engine *const engines[] = {
        &SCORES_ENGINE,      &LINEAR_ENGINE,  &CLUSTERS_ENGINE,
        &ELIMINATION_ENGINE, &GROUPS_ENGINE,  &LINKED_ENGINE,
        &GENERATION_ENGINE,  &LISTING_ENGINE, NULL};
    const struct engine *const *engine = engines;
    while (*engine && strcmp((*engine)->name, name) != 0)
        engine++;
    return *engine;
}
