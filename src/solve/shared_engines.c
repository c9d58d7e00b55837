#include "solve/shared_engines.h"

#include "base/array.h"
#include "solve/engines/linked/branching.h"
#include "solve/engines/scores/listing.h"
#include "solve/plans/generation.h"
#include "solve/race/engines.h"

#include <string.h>

const struct engine *shared_engine_named(const char *name)
{
    static const struct engine *const others[] = {&GENERATION_ENGINE, &LINKED_ENGINE,
                                                  &LISTING_ENGINE};
    for (size_t n = 0; n < COUNT_OF(others); n++)
        if (strcmp(others[n]->name, name) == 0)
            return others[n];
    return engine_named(name);
}
