/* The second prover against enumeration: it confirms each optimum, and refutes just less. */
#include "test.h"

#include "base/array.h"
#include "base/random.h"
#include "check/prover/claim.h"
#include "model/layout.h"

#include <math.h>
#include <omp.h>

enum { MOST_SITES = 32 };
enum degree_kind { CRISP, NEARLY_CRISP, ANY_DEGREES, NEAR_THRESHOLD, DEGREE_KINDS };
enum weight_kind { TIES, WHOLE, HUGE_WHOLE, DECIMAL, WIDE_RANGE, WEIGHT_KINDS };

struct draw_shape {
    int32_t sites, points, intervals, k;
    double density;
    enum degree_kind degrees;
    enum weight_kind weights;
    bool has_rules;
};

static uint64_t next_word(struct random *random)
{
    uint64_t words[RANDOM_BLOCK];
    random_fill(random, words, 1);
    return words[0];
}

static uint64_t below(struct random *random, uint64_t limit)
{
    return random_below(next_word(random), limit);
}

static double fraction(struct random *random)
{
    return random_fraction(next_word(random));
}

static int32_t draw_degree(struct random *random, enum degree_kind kind)
{
    static const int32_t hostile[] = {499000000, 499999499, 499999500, 500000000, 333333000,
                                      333332999, 999998999, 1,         2000000,   COVER_THRESHOLD};
    if (kind == NEAR_THRESHOLD)
        return hostile[below(random, COUNT_OF(hostile))];
    if (kind == CRISP || (kind == NEARLY_CRISP && below(random, 30) > 0))
        return DEGREE_FULL;
    return 1 + (int32_t)below(random, DEGREE_FULL);
}

static double draw_weight(struct random *random, enum weight_kind kind)
{
    switch (kind) {
    case TIES:
        return (double)below(random, 2) * 6;
    case WHOLE:
        return (double)below(random, 100);
    case HUGE_WHOLE:
        return 0x1p44 + (double)below(random, 3);
    case DECIMAL:
        return (double)below(random, 100) * 0.1;
    default:
        return pow(10, 12 * fraction(random) - 6);
    }
}

static struct instance *draw_instance(struct random *random, struct draw_shape shape)
{
    struct instance *instance = instance_new(shape.sites, shape.points, shape.intervals);
    for (int32_t s = 0; s < shape.intervals; s++) {
        struct matrix matrix = {0};
        for (int32_t j = 0; j < shape.points; j++) {
            struct entry entries[MOST_SITES];
            int32_t count = 0;
            for (int32_t i = 0; i < shape.sites; i++)
                if (fraction(random) < shape.density)
                    entries[count++] = (struct entry){i, draw_degree(random, shape.degrees)};
            matrix_add_point(&matrix, (struct row){entries, count});
            instance_weights(instance, s)[j] = draw_weight(random, shape.weights);
        }
        instance_set_matrix(instance, s, &matrix);
        instance->times[s + 1] = instance->times[s] + s + 1;
        instance->k[s] = shape.k;
    }
    if (shape.has_rules) {
        instance->site_rules = array_new(shape.sites, sizeof *instance->site_rules);
        instance->site_rules[0] = SITE_FORBIDDEN;
        instance->site_rules[shape.sites - 1] = SITE_REQUIRED;
    }
    return instance;
}

static bool is_allowed(const struct instance *instance, const bool *open)
{
    int32_t count = 0;
    for (int32_t i = 0; i < instance->sites; i++) {
        if (instance_site_rule(instance, i) == (open[i] ? SITE_FORBIDDEN : SITE_REQUIRED))
            return false;
        count += open[i];
    }
    return count == instance->k[0];
}

/* Interval s counts s + 1 times. */
static double worth(const struct instance *instance, const bool *open)
{
    double value = 0;
    for (int32_t s = 0; s < instance->intervals; s++)
        value += (s + 1) * layout_value(instance, s, open);
    return value;
}

static double enumerate(const struct instance *instance, bool *open, int32_t from, int32_t left)
{
    if (left == 0)
        return is_allowed(instance, open) ? worth(instance, open) : -1;
    double best = -1;
    for (int32_t i = from; i + left <= instance->sites; i++) {
        open[i] = true;
        best = fmax(best, enumerate(instance, open, i + 1, left - 1));
        open[i] = false;
    }
    return best;
}

static enum proof prove(const struct instance *instance, double bound, double deadline, bool *open,
                        double *value)
{
    const struct unit unit = unit_spanning(instance, 0, instance->intervals);
    return claim_prove(&unit, bound, NULL, deadline, open, value);
}

static void check_against_enumeration(struct random *random, struct draw_shape shape)
{
    struct instance *instance = draw_instance(random, shape);
    bool open[MOST_SITES] = {0};
    const double optimum = enumerate(instance, open, 0, shape.k);
    const bool is_whole = shape.weights < DECIMAL;
    /* The bound on several intervals is stored in rounded shares. */
    const double margin = shape.intervals > 1 ? 1 + floor(optimum * 4e-15) : 1;
    const double too_low = is_whole || optimum == 0 ? optimum - margin : optimum * (1 - 2e-9);
    double value = NAN;
    CU_ASSERT_EQUAL(prove(instance, optimum, INFINITY, open, &value), PROOF_CONFIRMED);
    CU_ASSERT_EQUAL(prove(instance, too_low, INFINITY, open, &value), PROOF_REFUTED);
    CU_ASSERT(is_allowed(instance, open));
    CU_ASSERT(value > too_low);
    CU_ASSERT_DOUBLE_EQUAL(value, worth(instance, open), 1e-12 * value);
    instance_free(instance);
}

TEST(prover, agrees_with_enumeration_on_hostile_instances)
{
    for (uint64_t seed = 0; seed < 4000; seed++) {
        struct random random = {.key = {seed}};
        struct draw_shape shape = {.degrees = seed % DEGREE_KINDS,
                                   .weights = seed / DEGREE_KINDS % WEIGHT_KINDS};
        shape.sites = 3 + (int32_t)below(&random, 10);
        shape.points = 1 + (int32_t)below(&random, 20);
        shape.intervals = 1 + (int32_t)below(&random, 2);
        shape.k = 1 + (int32_t)below(&random, shape.sites - 1);
        shape.density = 0.1 + 0.5 * fraction(&random);
        shape.has_rules = below(&random, 2);
        check_against_enumeration(&random, shape);
    }
}

/* These have enough plans for the hints to take part, and for branches to become tasks. */
TEST(prover, agrees_with_enumeration_under_hints_and_threads)
{
#pragma omp parallel num_threads(2)
#pragma omp single
    for (uint64_t seed = 0; seed < 20; seed++) {
        struct random random = {.key = {seed}};
        check_against_enumeration(&random, (struct draw_shape){.sites = 20,
                                                               .points = 40,
                                                               .intervals = 1,
                                                               .k = 9,
                                                               .density = 0.1,
                                                               .degrees = seed % 2,
                                                               .weights = seed / 2 % WEIGHT_KINDS,
                                                               .has_rules = seed >= 10});
    }
}

TEST(prover, confirms_nothing_that_it_did_not_finish)
{
    struct random random = {.key = {1}};
    struct instance *instance = draw_instance(
        &random, (struct draw_shape){12, 40, 1, 5, 0.3, ANY_DEGREES, WHOLE, .has_rules = false});
    bool open[MOST_SITES] = {0};
    const double optimum = enumerate(instance, open, 0, 5);
    double value;
    CU_ASSERT_EQUAL(prove(instance, optimum, 0, open, &value), PROOF_UNFINISHED);
    CU_ASSERT_EQUAL(prove(instance, NAN, INFINITY, open, &value), PROOF_UNFINISHED);
    CU_ASSERT_EQUAL(prove(instance, 1e300, 0, open, &value), PROOF_CONFIRMED);
    instance_free(instance);
}
