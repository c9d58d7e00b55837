#include "failing_allocation.h"
#include "test.h"

#include "model/family.h"
#include "model/layout.h"
#include "model/scenario.h"
#include "model/spatial.h"
#include "model/stack.h"

#include <math.h>

#define ONE(value) ((struct series){1, (const double[]){value}})

enum { SITES = 7, POINTS = 60, INTERVALS = 3 };

static struct recipe recipe_for(enum family family)
{
    static const double two = 2, radius = 0.2, outer_radius = 0.5, density = 0.3;
    return (struct recipe){.family = family,
                           .sites = SITES,
                           .points = POINTS,
                           .intervals = INTERVALS,
                           .traits = {[TRAIT_K] = {1, &two},
                                      [TRAIT_RADIUS] = {1, &radius},
                                      [TRAIT_OUTER_RADIUS] = {1, &outer_radius},
                                      [TRAIT_DENSITY] = {1, &density}}};
}

static struct instance *generated(struct recipe recipe, int64_t replicate)
{
    struct instance *instance;
    struct error error;
    CU_ASSERT_EQUAL_FATAL(recipe_generate(&recipe, replicate, NULL, &instance, &error), DMCLP_OK);
    return instance;
}

static struct instance *new_base(void)
{
    struct instance *base = generated(recipe_for(FAMILY_GRADUAL), 0);
    base->reach = (struct reach){MEASURE_COORDINATES, .radii = {0.2, 0.5}};
    return base;
}

static struct instance *drawn(struct scenario scenario, const struct instance *base,
                              int64_t replicate)
{
    struct instance *instance;
    struct error error;
    CU_ASSERT_EQUAL_FATAL(scenario_check(&scenario, base, &error), DMCLP_OK);
    CU_ASSERT_EQUAL_FATAL(scenario_draw(&scenario, base, replicate, NULL, &instance, &error),
                          DMCLP_OK);
    return instance;
}

static int32_t degree_of(const struct instance *instance, int32_t s, int32_t site, int32_t point)
{
    bool open[SITES] = {false};
    open[site] = true;
    return (int32_t)layout_cover(matrix_point(instance_matrix(instance, s), point), open);
}

TEST(scenario, noise_on_weights_fills_its_range_and_shares_the_degrees)
{
    struct instance *base = new_base();
    double sum = 0, least = 2, most = 0;
    enum { REPLICATES = 50, WEIGHTS = INTERVALS * POINTS };
    for (int64_t replicate = 0; replicate < REPLICATES; replicate++) {
        struct instance *wide = drawn((struct scenario){.weight_noise = 0.4}, base, replicate);
        struct instance *narrow =
            drawn((struct scenario){.weight_noise = 0.1, .failure = 0.5}, base, replicate);
        CU_ASSERT_PTR_EQUAL(wide->matrices[0].entries, base->matrices[0].entries);
        for (int32_t at = 0; at < WEIGHTS; at++) {
            const double factor = wide->weights[at] / base->weights[at];
            CU_ASSERT_DOUBLE_EQUAL(narrow->weights[at] / base->weights[at] - 1, (factor - 1) / 4,
                                   1e-12);
            sum += factor;
            least = fmin(least, factor);
            most = fmax(most, factor);
        }
        instance_free(wide);
        instance_free(narrow);
    }
    CU_ASSERT_DOUBLE_EQUAL(sum / REPLICATES / WEIGHTS, 1, 0.01);
    CU_ASSERT(least >= 0.6 && least < 0.601 && most <= 1.4 && most > 1.399);
    instance_free(base);
}

TEST(scenario, noise_on_degrees_leaves_none_and_full_cover)
{
    struct instance *base = new_base(),
                    *noisy = drawn((struct scenario){.degree_noise = 0.5}, base, 3);
    CU_ASSERT_EQUAL(noisy->matrix_count, 1);
    int32_t changed = 0, partial = 0;
    for (int32_t at = 0; at < SITES * POINTS; at++) {
        const double was = degree_of(base, 0, at % SITES, at / SITES);
        const double is = degree_of(noisy, 0, at % SITES, at / SITES);
        CU_ASSERT(was == DEGREE_FULL ? is == was
                                     : is <= DEGREE_FULL && fabs(is - was) <= ceil(was / 2));
        partial += was > 0 && was < DEGREE_FULL;
        changed += is != was;
    }
    CU_ASSERT(changed == partial && partial > 100);
    instance_free(noisy);
    instance_free(base);
}

static bool has_failed(const struct instance *instance, const struct instance *base, int32_t site)
{
    bool none = true, all = true;
    for (int32_t at = 0; at < INTERVALS * POINTS; at++) {
        const int32_t degree = degree_of(instance, at / POINTS, site, at % POINTS);
        none &= degree == 0;
        all &= degree == degree_of(base, at / POINTS, site, at % POINTS);
    }
    CU_ASSERT(none != all);
    return none;
}

TEST(scenario, sites_fail_wholly_and_at_every_higher_probability)
{
    struct instance *base = new_base();
    int32_t failures = 0;
    for (int64_t replicate = 0; replicate < 200; replicate++) {
        struct instance *low = drawn((struct scenario){.failure = 0.2}, base, replicate);
        struct instance *high = drawn((struct scenario){.failure = 0.3}, base, replicate);
        for (int32_t site = 0; site < SITES; site++) {
            failures += has_failed(low, base, site);
            CU_ASSERT(has_failed(low, base, site) <= has_failed(high, base, site));
        }
        instance_free(low);
        instance_free(high);
    }
    CU_ASSERT(failures > 235 && failures < 325); /* 280, give or take three deviations */
    instance_free(base);
}

TEST(scenario, radii_may_change_by_interval)
{
    struct instance *base = new_base();
    const double radii[] = {0.1, 0.3, 0.3};
    struct instance *instance = drawn((struct scenario){.radius = {INTERVALS, radii}}, base, 0);
    CU_ASSERT_EQUAL(instance->matrix_count, 2);
    for (int32_t s = 0; s < INTERVALS; s++)
        for (int32_t at = 0; at < SITES * POINTS; at++) {
            const struct position site = base->geometry.sites[at % SITES],
                                  point = base->geometry.points[at / SITES];
            const double fraction =
                (0.5 - hypot(site.x - point.x, site.y - point.y)) / (0.5 - radii[s]);
            CU_ASSERT_DOUBLE_EQUAL(degree_of(instance, s, at % SITES, at / SITES),
                                   1e9 * fmin(1, fmax(0, fraction)), 1);
        }
    struct error error;
    CU_ASSERT_EQUAL(scenario_check(&(struct scenario){.radius = ONE(0.6)}, base, &error),
                    DMCLP_E_INPUT);
    instance_free(instance);
    instance_free(base);
}

TEST(scenario, an_instance_states_only_radii_that_hold_in_all_its_intervals)
{
    struct instance *base = new_base();
    const double radii[] = {0.1, 0.3, 0.3};
    struct instance *varied = drawn((struct scenario){.radius = {INTERVALS, radii}}, base, 0);
    struct instance *narrow = drawn((struct scenario){.radius = ONE(0.1)}, base, 0);
    struct error error;
    CU_ASSERT_EQUAL(scenario_check(&(struct scenario){.radius = ONE(0.1)}, varied, &error),
                    DMCLP_E_INPUT);
    CU_ASSERT(narrow->reach.measure == MEASURE_COORDINATES && narrow->reach.radii.inner == 0.1 &&
              narrow->reach.radii.outer == 0.5);
    instance_free(varied);
    instance_free(narrow);
    instance_free(base);
}

/* A threshold above 0 is a radius below 0, where an outer radius of 0 would not mean none. */
TEST(scenario, failures_leave_the_thresholds_of_signals)
{
    struct instance *base = generated(recipe_for(FAMILY_UNIFORM), 0);
    base->reach = (struct reach){MEASURE_SIGNALS, .radii = {-5, -5}};
    struct instance *instance = drawn((struct scenario){.failure = 0.5}, base, 0);
    CU_ASSERT(instance->reach.measure == MEASURE_SIGNALS && instance->reach.radii.inner == -5 &&
              instance->reach.radii.outer == -5);
    instance_free(instance);
    instance_free(base);
}

TEST(scenario, paired_families_only_gain_degrees_with_the_density_or_radius)
{
    for (enum family family = 0; family < FAMILY_COUNT; family++) {
        struct recipe recipe = recipe_for(family);
        recipe.paired = true;
        struct instance *low = generated(recipe, 5);
        const struct series more = ONE(0.4);
        recipe.traits[TRAIT_DENSITY] = recipe.traits[TRAIT_RADIUS] = more;
        recipe.traits[TRAIT_K] = ONE(3);
        struct instance *high = generated(recipe, 5);
        int32_t gains = 0;
        for (int32_t at = 0; at < INTERVALS * POINTS; at++) {
            CU_ASSERT_EQUAL(low->weights[at], high->weights[at]);
            for (int32_t site = 0; site < SITES; site++) {
                const int32_t was = degree_of(low, at / POINTS, site, at % POINTS);
                const int32_t is = degree_of(high, at / POINTS, site, at % POINTS);
                CU_ASSERT(family == FAMILY_UNIFORM && was > 0 ? is == was : is >= was);
                gains += is > was;
            }
        }
        CU_ASSERT(gains > 50);
        instance_free(low);
        instance_free(high);
    }
}

TEST(scenario, drawing_ends_at_a_stop)
{
    const atomic_int stop = 1;
    struct instance *base = new_base(), *instance;
    struct error error;
    for (enum family family = 0; family < FAMILY_COUNT; family++) {
        const struct recipe recipe = recipe_for(family);
        CU_ASSERT_NOT_EQUAL(recipe_generate(&recipe, 0, &stop, &instance, &error), DMCLP_OK);
        instance_free(instance);
    }
    struct matrix matrix = {0};
    CU_ASSERT_NOT_EQUAL(
        spatial_matrix(&base->geometry, SITES, POINTS, &base->reach, &stop, &matrix, &error),
        DMCLP_OK);
    CU_ASSERT_NOT_EQUAL(
        scenario_draw(&(struct scenario){.failure = 0.1}, base, 0, &stop, &instance, &error),
        DMCLP_OK);
    instance_free(instance);
    instance_free(base);
}

enum member_kind { ONLY_WEIGHTS, FAILURES, OWN_MATRICES, MIXED_SIZES, MEMBER_KINDS };
enum { MEMBERS = 6 };

static struct instance *member_of(enum member_kind kind, const struct instance *base,
                                  int32_t member)
{
    if (kind <= FAILURES)
        return drawn((struct scenario){.weight_noise = 0.5, .failure = kind == FAILURES ? 0.1 : 0},
                     base, member);
    struct recipe recipe =
        recipe_for(kind == MIXED_SIZES && member % 2 == 0 ? FAMILY_CRISP : FAMILY_UNIFORM);
    recipe.points -= kind == MIXED_SIZES ? 5 * member : 0;
    return generated(recipe, member);
}

/* Takes the members over. */
static dmclp_status stack_all(struct instance **members, struct instance **stacked)
{
    struct instance_stack stack = {0};
    struct error error;
    dmclp_status status = DMCLP_OK;
    for (int32_t member = 0; member < MEMBERS; member++)
        if (status == DMCLP_OK)
            status = stack_add(&stack, members[member], &error);
        else
            instance_free(members[member]);
    if (status == DMCLP_OK)
        status = stack_finish(&stack, stacked, &error);
    stack_free(&stack);
    return status;
}

/* The value of the plan with these bits, in the interval that the higher bits give. */
static double value_of(const struct instance *instance, int32_t bits)
{
    bool open[SITES];
    for (int32_t site = 0; site < SITES; site++)
        open[site] = bits >> site & 1;
    return layout_value(instance, bits >> SITES, open);
}

TEST(stack, gives_every_plan_its_mean_value)
{
    struct instance *base = new_base(), *members[MEMBERS], *stacked;
    for (enum member_kind kind = 0; kind < MEMBER_KINDS; kind++) {
        double sums[INTERVALS << SITES] = {0};
        for (int32_t member = 0; member < MEMBERS; member++) {
            members[member] = member_of(kind, base, member);
            for (int32_t bits = 0; bits < INTERVALS << SITES; bits++)
                sums[bits] += value_of(members[member], bits);
        }
        CU_ASSERT_EQUAL_FATAL(stack_all(members, &stacked), DMCLP_OK);
        for (int32_t bits = 0; bits < INTERVALS << SITES; bits++)
            CU_ASSERT_DOUBLE_EQUAL(value_of(stacked, bits), sums[bits] / MEMBERS, 1e-9);
        CU_ASSERT_EQUAL(stacked->geometry.points == base->geometry.points, kind == ONLY_WEIGHTS);
        instance_free(stacked);
    }
    instance_free(base);
}

TEST(stack, survives_each_failed_allocation)
{
    struct instance *base = new_base(), *members[MEMBERS];
    bool failed = true;
    for (long count = 0; failed; count++) {
        for (int32_t member = 0; member < MEMBERS; member++)
            members[member] = member_of(MIXED_SIZES, base, member);
        struct instance *stacked = NULL, *varied = NULL;
        const struct scenario scenario = {.radius = ONE(0.1), .failure = 0.2};
        struct error error;
        allocation_fail_after(count);
        dmclp_status status = stack_all(members, &stacked);
        if (status == DMCLP_OK)
            status = scenario_draw(&scenario, base, 0, NULL, &varied, &error);
        failed = allocation_has_failed();
        CU_ASSERT_EQUAL(status, failed ? DMCLP_E_MEMORY : DMCLP_OK);
        instance_free(stacked);
        instance_free(varied);
    }
    instance_free(base);
}
