/* Random instances. One depends only on its recipe and its replicate number. */
#ifndef DMCLP_MODEL_FAMILY_H
#define DMCLP_MODEL_FAMILY_H

#include "base/stop.h"
#include "model/series.h"
#include "model/size.h"

/* Results store it, since they keep the recipes and not the instances. Raise it with any change to
 * what a recipe gives. */
enum { GENERATOR_VERSION = 1 };

enum family { FAMILY_UNIFORM, FAMILY_GRADUAL, FAMILY_CRISP, FAMILY_COUNT };

/* What may change by interval. */
enum trait {
    TRAIT_K,
    TRAIT_WEIGHT_MIN,
    TRAIT_WEIGHT_MAX,
    TRAIT_DENSITY,
    TRAIT_DEGREE_MIN,
    TRAIT_DEGREE_MAX,
    TRAIT_RADIUS,
    TRAIT_OUTER_RADIUS,
    TRAIT_COUNT
};

struct recipe {
    enum family family;
    int32_t sites, points, intervals;
    bool sites_are_points;
    bool paired; /* the draws depend on no value but the seed */
    uint64_t seed;
    struct series times;
    struct series traits[TRAIT_COUNT];
};

const char *family_name(enum family family);
bool family_uses(enum family family, enum trait trait);
const char *trait_name(enum trait trait);

/* Checks that the values, each within its own range, suit one another. */
dmclp_status recipe_check(const struct recipe *recipe, struct error *error);

/* The family `uniform` makes a draw for each site, point and interval, however low its density.
 * This refuses a recipe for which that would take many minutes. */
#define MOST_UNIFORM_DRAWS 1e11
dmclp_status recipe_check_draws(const struct recipe *recipe, struct error *error);

/* The expected size. */
struct instance_size recipe_size(const struct recipe *recipe);

/* From a checked recipe. Any thread may call it. After a failure the instance may be partly made,
 * and is still the caller's to free. */
dmclp_status recipe_generate(const struct recipe *recipe, int64_t replicate, const atomic_int *stop,
                             struct instance **drawn, struct error *error);

/* A trait's value in an interval: 0 if the family does not use it. */
double recipe_trait(const struct recipe *recipe, enum trait trait, int32_t interval);

#endif
