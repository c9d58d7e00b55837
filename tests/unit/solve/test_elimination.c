#include "solve/bench.h"
#include "solve/engines/elimination/pricing.h"
#include "solve/judge.h"
#include "test.h"

static const struct options ALONE = {.engine = ENGINE_ELIMINATION,
                                     .without = 1U << TECHNIQUE_LOCAL_SEARCH};

TEST(elimination, agrees_with_enumeration)
{
    judge_options(ALONE, true, 1500, 12, 30);
}

struct priced {
    struct bench bench;
    struct buckets buckets;
    struct pricing pricing;
    uint8_t doubt[32];
};

/* Solves a small problem at a price and a width that the seed picks. False if it has no site. */
static bool solve_priced(struct priced *priced, uint64_t seed, int32_t width)
{
    *priced = (struct priced){0};
    struct bench *bench = &priced->bench;
    bench_begin(bench, seed, 10, 14);
    const struct problem *problem = &bench->problem;
    if (problem->k == 0)
        return false;
    const struct ordering_rules rules = {width, priced->doubt, seed};
    const int32_t shift = pricing_shift(problem);
    const int64_t price =
        ((problem->total - problem->secured) << shift) / (1 + (int64_t)(seed % 23));
    CU_ASSERT_FATAL(
        buckets_order(&priced->buckets, problem, &rules, &bench->search, &bench->arena) &&
        buckets_lay_tables(&priced->buckets, shift, &bench->arena) &&
        pricing_start(&priced->pricing, &priced->buckets, shift, &bench->search, &bench->arena) &&
        pricing_solve(&priced->pricing, price, &bench->search));
    return true;
}

static int64_t priced_bound_by_enumeration(const struct problem *problem,
                                           const struct pricing *pricing)
{
    __int128_t best = 0;
    for (uint32_t set = 0; set < 1U << problem->sites; set++) {
        const __int128_t value = ((value_of(problem, set) - problem->secured) << pricing->shift) -
                                 (__int128_t)pricing->price * __builtin_popcount(set);
        best = value > best ? value : best;
    }
    return (int64_t)best + problem->k * pricing->price;
}

static uint32_t bits_of(const bool *open, int32_t sites)
{
    uint32_t set = 0;
    for (int32_t i = 0; i < sites; i++)
        set |= (uint32_t)open[i] << i;
    return set;
}

TEST(elimination, a_pass_and_the_counts_are_exact_at_any_price)
{
    for (uint64_t seed = 0; seed < 600; seed++) {
        struct priced priced;
        struct bench *bench = &priced.bench;
        struct pricing *pricing = &priced.pricing;
        if (solve_priced(&priced, seed, 10)) {
            const struct problem *problem = &bench->problem;
            CU_ASSERT_EQUAL(pricing->bound, priced_bound_by_enumeration(problem, pricing));
            const int64_t optimum = optimum_of(problem);
            const int64_t gap = pricing->bound - ((optimum - problem->secured) << pricing->shift);
            bool open[32] = {0};
            for (int64_t budget = gap > 0 ? gap - 1 : 0; budget <= gap; budget++)
                CU_ASSERT_EQUAL(least_shortfall(pricing, budget, INT64_MAX, &bench->search,
                                                &bench->arena, open),
                                gap);
            const uint32_t set = bits_of(open, problem->sites);
            CU_ASSERT(__builtin_popcount(set) <= problem->k && value_of(problem, set) == optimum);
        }
        arena_free(&bench->arena);
    }
}

TEST(elimination, split_sites_never_lower_the_bound)
{
    int32_t splits = 0;
    for (uint64_t seed = 0; seed < 600; seed++) {
        struct priced priced;
        struct pricing *pricing = &priced.pricing;
        if (solve_priced(&priced, seed, (int32_t)(seed % 5))) {
            const int64_t exact = priced_bound_by_enumeration(&priced.bench.problem, pricing);
            const int64_t granted = priced.buckets.granted << pricing->shift;
            splits += priced.buckets.splits;
            for (int32_t pass = 0; pass < 20; pass++) {
                CU_ASSERT(pricing->bound + granted >= exact);
                if (pricing_reconcile(pricing, priced.doubt) == 0 && granted == 0)
                    CU_ASSERT_EQUAL(pricing->bound, exact);
                pricing_solve(pricing, pricing->price, &priced.bench.search);
            }
        }
        arena_free(&priced.bench.arena);
    }
    CU_ASSERT(splits > 500);
}
