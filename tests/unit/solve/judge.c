#include "solve/judge.h"

#include "base/array.h"
#include "base/hash.h"
#include "model/layout.h"
#include "solve/search/kernel.h"
#include "solve/solver.h"
#include "test.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { JUDGED_SITES = 20 };
enum degree_kind { CRISP, FUZZY, SMALL, ON_THRESHOLD, CRISP_RING, FUZZY_RING, DEGREE_KINDS };
enum weight_kind { EQUAL, WHOLE, SKEWED, DECIMAL, REAL, HUGE_WHOLE, HUGE_REAL, WEIGHT_KINDS };

static double draw_weight(uint64_t *random, enum weight_kind kind)
{
    const int32_t draw = draw_below(random, 1000);
    switch (kind) {
    case EQUAL:
        return draw % 5 > 0;
    case WHOLE:
        return draw % 50;
    case SKEWED:
        return (double)(draw * draw * draw % 100000 >> draw % 12);
    case DECIMAL:
        return draw / 100.0;
    case REAL:
        return sqrt(draw);
    case HUGE_WHOLE:
        return draw % 4 ? draw % 7 : 1e13 + draw % 3;
    default:
        return ldexp(1 + draw / 1000.0, 60 * (draw % 5 - 2));
    }
}

static int32_t draw_degree(uint64_t *random, enum degree_kind kind, int32_t density,
                           double distance)
{
    static const int32_t edges[] = {333333333, 333333000, 333332999, 499999500,
                                    499999499, 999999000, 999998999, 1,
                                    700000000, 200000000, 100000000};
    if (kind == CRISP_RING || kind == FUZZY_RING)
        return degree_of_distance(distance, density * 0.002,
                                  kind == FUZZY_RING ? density * 0.006 : 0);
    if (draw_below(random, 100) >= density)
        return 0;
    if (kind == ON_THRESHOLD)
        return edges[draw_below(random, COUNT_OF(edges))];
    const int32_t tenths = 1 + draw_below(random, 1100);
    return kind == CRISP ? DEGREE_FULL : MIN(tenths, 1000) * (kind == SMALL ? 400000 : 1000000);
}

static void draw_matrix(struct instance *instance, int32_t interval, uint64_t *random)
{
    const enum degree_kind kind = draw_below(random, DEGREE_KINDS);
    const int32_t density = 10 + draw_below(random, 50);
    const bool repeats = draw_below(random, 3) == 0;
    struct matrix matrix = {0};
    for (int32_t j = 0; j < instance->points; j++) {
        struct entry entries[JUDGED_SITES];
        int32_t count = 0, degree = 0;
        const double place = draw_below(random, 1000) / 1000.0;
        for (int32_t i = 0; i < instance->sites; i++) {
            const double apart = fabs(place - (double)i / instance->sites);
            if (!repeats || i % 3 != 2)
                degree = draw_degree(random, kind, density, MIN(apart, 1 - apart));
            if (degree > 0)
                entries[count++] = (struct entry){i, degree};
        }
        CU_ASSERT_FATAL(matrix_add_point(&matrix, (struct row){entries, count}));
    }
    instance_set_matrix(instance, interval, &matrix);
}

static int32_t draw_k(struct instance *instance, uint64_t *random)
{
    int32_t required = 0, allowed = instance->sites;
    if (draw_below(random, 5) == 0) {
        instance->site_rules = array_new(instance->sites, 1);
        for (int32_t i = 0; i < instance->sites; i++) {
            const int32_t rule = draw_below(random, 8);
            instance->site_rules[i] = (uint8_t)(rule <= SITE_FORBIDDEN ? rule : SITE_FREE);
            required += rule == SITE_REQUIRED;
            allowed -= rule == SITE_FORBIDDEN;
        }
    }
    const int32_t room = allowed - required;
    return required + (draw_below(random, 4) == 0
                           ? draw_below(random, room + 1)
                           : MIN(room, 2 + draw_below(random, room / 3 + 1)));
}

struct instance *judge_dynamic_instance(uint64_t seed, int32_t most_sites, int32_t most_points,
                                        int32_t intervals)
{
    uint64_t random = hash_mix(seed + 1);
    const bool tiny = seed % 8 == 0;
    const int32_t sites = most_sites - draw_below(&random, tiny ? most_sites : most_sites / 3 + 1);
    struct instance *instance = instance_new(
        sites, most_points - draw_below(&random, tiny ? most_points : most_points / 2 + 1),
        intervals);
    const int32_t k = draw_k(instance, &random);
    const enum weight_kind kind = draw_below(&random, WEIGHT_KINDS);
    for (int32_t s = 0; s < intervals; s++) {
        instance->k[s] = k;
        instance->times[s + 1] = instance->times[s] + (1 + draw_below(&random, 4)) / 2.0;
        const bool same_weights = s > 0 && draw_below(&random, 2);
        for (int32_t j = 0; j < instance->points; j++)
            instance_weights(instance, s)[j] =
                same_weights ? instance->weights[j] : draw_weight(&random, kind);
        if (s == 0 || draw_below(&random, 2))
            draw_matrix(instance, s, &random);
    }
    return instance;
}

struct instance *judge_instance(uint64_t seed, int32_t most_sites, int32_t most_points)
{
    return judge_dynamic_instance(seed, most_sites, most_points, 1);
}

static bool is_allowed(const struct instance *instance, const bool *open)
{
    for (int32_t i = 0; i < instance->sites; i++)
        if (instance_site_rule(instance, i) == (open[i] ? SITE_FORBIDDEN : SITE_REQUIRED))
            return false;
    return true;
}

double judge_optimum(const struct instance *instance, int32_t first, int32_t end)
{
    double best = -1;
    for (uint32_t set = 0; set < 1U << instance->sites; set++) {
        if (__builtin_popcount(set) != instance->k[first])
            continue;
        bool open[JUDGED_SITES] = {false};
        for (int32_t i = 0; i < instance->sites; i++)
            open[i] = set >> i & 1;
        if (!is_allowed(instance, open))
            continue;
        double value = 0;
        for (int32_t s = first; s < end; s++)
            value += layout_value(instance, s, open) *
                     (end - first > 1 ? instance->times[s + 1] - instance->times[s] : 1);
        best = MAX(best, value);
    }
    return best;
}

struct solution *judge_solve(const struct instance *instance, const struct options *options,
                             int32_t threads)
{
    const atomic_int budget = threads;
    const struct solve_request request = {
        .instance = instance, .options = options, .threads = &budget};
    struct solution *solution = solution_new(instance);
    struct error error;
    CU_ASSERT_FATAL(solve_instance(&request, solution, &error) == DMCLP_OK);
    return solution;
}

bool judge_accepts(const struct instance *instance, int32_t interval,
                   const struct interval_result *result)
{
    bool open[JUDGED_SITES] = {false}, whole = true;
    for (int32_t t = 0; t < instance->k[interval]; t++) {
        if (t > 0 && result->open[t] <= result->open[t - 1])
            return false;
        open[result->open[t]] = true;
    }
    for (int32_t j = 0; j < instance->points; j++) {
        const double weight = instance_weights(instance, interval)[j];
        whole &= weight == floor(weight) && weight < 1e14;
    }
    const double optimum = judge_optimum(instance, interval, interval + 1);
    const double least = whole ? optimum : optimum * (1 - 1e-9);
    return is_allowed(instance, open) && result->value == layout_value(instance, interval, open) &&
           result->bound >= least && result->bound >= result->value &&
           (result->outcome == DMCLP_FEASIBLE ||
            (result->outcome == DMCLP_OPTIMAL && result->value >= least));
}

static bool are_the_same(const struct interval_result *a, const struct interval_result *b)
{
    return a->bound == b->bound && a->work == b->work &&
           memcmp(a->open, b->open, a->k * sizeof *a->open) == 0;
}

void judge_options(struct options options, bool proven, uint64_t count, int32_t most_sites,
                   int32_t most_points)
{
    for (uint64_t seed = 0; seed < THINNED(count); seed++) {
        struct instance *instance = judge_instance(seed, most_sites, most_points);
        options.kernel = KERNEL_PORTABLE;
        struct solution *first = judge_solve(instance, &options, 1);
        bool right = judge_accepts(instance, 0, first->results) &&
                     (!proven || first->results->outcome == DMCLP_OPTIMAL);
        for (options.kernel = KERNEL_AVX2; options.kernel <= KERNEL_AVX512; options.kernel++)
            if (kernel_is_available(options.kernel)) {
                struct solution *other = judge_solve(instance, &options, 1);
                right &= are_the_same(first->results, other->results);
                free(other);
            }
        if (!right)
            printf("\nwrong at seed %llu", (unsigned long long)seed);
        CU_ASSERT(right);
        free(first);
        instance_free(instance);
    }
}
