#include "solve/exact/engines.h"

#include "solve/clusters/clusters.h"
#include "solve/elimination/elimination.h"
#include "solve/groups/groups.h"
#include "solve/linear/linear.h"
#include "solve/scores/scores.h"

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
