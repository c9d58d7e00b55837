#include "solve/race/engines.h"

#include "solve/engines/clusters/clusters.h"
#include "solve/engines/elimination/elimination.h"
#include "solve/engines/groups/groups.h"
#include "solve/engines/linear/linear.h"
#include "solve/engines/scores/scores.h"

#include <string.h>

const struct engine *engine_named(const char *name)
{
    static const struct engine *const engines[] = {&SCORES_ENGINE,   &LINEAR_ENGINE,
                                                   &CLUSTERS_ENGINE, &ELIMINATION_ENGINE,
                                                   &GROUPS_ENGINE,   NULL};
    const struct engine *const *engine = engines;
    while (*engine && strcmp((*engine)->name, name) != 0)
        engine++;
    return *engine;
}
