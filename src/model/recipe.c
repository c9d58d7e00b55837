/* What the families' parameters mean: their defaults, their checks, and the sizes they give. */
#include "model/family.h"

#include "base/array.h"
#include "base/number.h"

#include <math.h>

#define REQUIRED (-1)
#define UNUSED (-2)

static const struct {
    const char *name;
    double defaults[FAMILY_COUNT];
} traits[TRAIT_COUNT] = {
    [TRAIT_K] = {"k", {REQUIRED, REQUIRED, REQUIRED}},
    [TRAIT_WEIGHT_MIN] = {"weight_min", {1, 1, 1}},
    [TRAIT_WEIGHT_MAX] = {"weight_max", {50, 100, 100}},
    [TRAIT_DENSITY] = {"density", {REQUIRED, UNUSED, UNUSED}},
    [TRAIT_DEGREE_MIN] = {"degree_min", {0.2, UNUSED, UNUSED}},
    [TRAIT_DEGREE_MAX] = {"degree_max", {1.05, UNUSED, UNUSED}},
    [TRAIT_RADIUS] = {"radius", {UNUSED, REQUIRED, REQUIRED}},
    [TRAIT_OUTER_RADIUS] = {"outer_radius", {UNUSED, REQUIRED, UNUSED}},
};

const char *family_name(enum family family)
{
    static const char *const names[FAMILY_COUNT] = {"uniform", "gradual", "crisp"};
    return names[family];
}

bool family_uses(enum family family, enum trait trait)
{
    return traits[trait].defaults[family] != UNUSED;
}

const char *trait_name(enum trait trait)
{
    return traits[trait].name;
}

double recipe_trait(const struct recipe *recipe, enum trait trait, int32_t interval)
{
    const struct series *series = &recipe->traits[trait];
    if (!family_uses(recipe->family, trait))
        return 0;
    if (series->count == 0)
        return traits[trait].defaults[recipe->family];
    return series_at(*series, interval);
}

static dmclp_status check_counts(const struct recipe *recipe, struct error *error)
{
    for (enum trait trait = 0; trait < TRAIT_COUNT; trait++) {
        const int32_t count = recipe->traits[trait].count;
        if (count == 0 && traits[trait].defaults[recipe->family] == REQUIRED)
            return error_set(error, DMCLP_E_INPUT, "the family %s needs a line '%s = ...'",
                             family_name(recipe->family), trait_name(trait));
        if (count > 1 && count != recipe->intervals)
            return error_set(error, DMCLP_E_INPUT,
                             "%s has %d values between colons, but intervals is %d; give one "
                             "value, or one for each interval",
                             trait_name(trait), count, recipe->intervals);
    }
    if (recipe->times.count > 0 && recipe->times.count != recipe->intervals + 1)
        return error_set(error, DMCLP_E_INPUT,
                         "times has %d values between colons, but intervals is %d; give %d",
                         recipe->times.count, recipe->intervals, recipe->intervals + 1);
    return DMCLP_OK;
}

static dmclp_status check_order(const struct recipe *recipe, enum trait low, enum trait high,
                                struct error *error)
{
    if (!family_uses(recipe->family, high))
        return DMCLP_OK;
    for (int32_t s = 0; s < MAX(1, MAX(recipe->traits[low].count, recipe->traits[high].count));
         s++) {
        const double least = recipe_trait(recipe, low, s), most = recipe_trait(recipe, high, s);
        if (least > most)
            return error_set(error, DMCLP_E_INPUT, "%s is %s, but must be at least %s, which is %s",
                             trait_name(high), number_text(most).text, trait_name(low),
                             number_text(least).text);
    }
    return DMCLP_OK;
}

dmclp_status recipe_check(const struct recipe *recipe, struct error *error)
{
    TRY(size_check_counts(recipe->sites, recipe->points, recipe->intervals, error));
    TRY(check_counts(recipe, error));
    for (int32_t s = 0; s < recipe->traits[TRAIT_K].count; s++)
        if (recipe_trait(recipe, TRAIT_K, s) > recipe->sites)
            return error_set(error, DMCLP_E_INPUT,
                             "interval %d: k is %.0f, but sites is only %d; lower k", s + 1,
                             recipe_trait(recipe, TRAIT_K, s), recipe->sites);
    TRY(check_order(recipe, TRAIT_WEIGHT_MIN, TRAIT_WEIGHT_MAX, error));
    TRY(check_order(recipe, TRAIT_DEGREE_MIN, TRAIT_DEGREE_MAX, error));
    return check_order(recipe, TRAIT_RADIUS, TRAIT_OUTER_RADIUS, error);
}

dmclp_status recipe_check_draws(const struct recipe *recipe, struct error *error)
{
    const double draws = (double)recipe->sites * recipe->points * recipe->intervals;
    if (recipe->family == FAMILY_UNIFORM && draws > MOST_UNIFORM_DRAWS)
        return error_set(error, DMCLP_E_INPUT,
                         "the family uniform draws every pair of a site and a point in every "
                         "interval, which makes %.0f, but the limit is %.0f; use fewer, or the "
                         "family gradual or crisp",
                         draws, MOST_UNIFORM_DRAWS);
    return DMCLP_OK;
}

static double largest(const struct recipe *recipe, enum trait trait)
{
    double most = recipe_trait(recipe, trait, 0);
    for (int32_t s = 1; s < recipe->traits[trait].count; s++)
        most = MAX(most, recipe_trait(recipe, trait, s));
    return most;
}

/* The chance that two random places in the unit square lie within a distance. */
static double chance_within(double distance)
{
    const double squared = distance * distance;
    return distance < 1 ? squared * (M_PI - 8 * distance / 3 + squared / 2) : 1;
}

struct instance_size recipe_size(const struct recipe *recipe)
{
    struct instance_size size = {.sites = recipe->sites,
                                 .points = recipe->points,
                                 .intervals = recipe->intervals,
                                 .rows = recipe->points};
    if (recipe->family == FAMILY_UNIFORM) {
        size.entries = size.rows * size.sites * largest(recipe, TRAIT_DENSITY);
        size.bytes = size_bytes(&size, size.intervals);
        return size;
    }
    const double reach = MAX(largest(recipe, TRAIT_RADIUS), largest(recipe, TRAIT_OUTER_RADIUS));
    /* Crisp points between the same circles share a row. Two circles cross twice if their centres
     * lie within twice the radius, and each crossing makes one more region. */
    if (recipe->family == FAMILY_CRISP)
        size.rows = MIN(size.rows, size.sites * (size.sites * chance_within(2 * reach) + 1) + 1);
    size.entries = size.rows * size.sites * chance_within(reach);
    const int32_t matrices =
        MAX(recipe->traits[TRAIT_RADIUS].count, recipe->traits[TRAIT_OUTER_RADIUS].count);
    size.bytes = size_bytes(&size, matrices) + (size.sites + size.points) * sizeof(struct position);
    return size;
}
