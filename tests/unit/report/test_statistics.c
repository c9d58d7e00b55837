#include "base/array.h"
#include "base/hash.h"
#include "report/stats/scaling.h"
#include "report/stats/tally.h"
#include "test.h"

#include <math.h>

TEST(statistics, deviation_survives_a_large_offset)
{
    struct sample sample = {0};
    for (int value = 1; value <= 5; value++)
        sample_add(&sample, 1e9 + value);
    CU_ASSERT_DOUBLE_EQUAL(sample.mean, 1e9 + 3, 1e-6);
    CU_ASSERT_DOUBLE_EQUAL(sample_deviation(&sample), sqrt(2.5), 1e-6);
    CU_ASSERT_EQUAL(sample.least, 1e9 + 1);
    CU_ASSERT_EQUAL(sample_most(&sample), 1e9 + 5);
}

/* The share of Student's distribution between -t and t, by the midpoint rule. */
static double student_share(double t, double freedom)
{
    enum { STEPS = 20000 };
    const double height =
        exp(lgamma((freedom + 1) / 2) - lgamma(freedom / 2)) / sqrt(freedom * M_PI);
    double sum = 0;
    for (int step = 0; step < STEPS; step++) {
        const double x = t * (step + 0.5) / STEPS;
        sum += height * pow(1 + x * x / freedom, -(freedom + 1) / 2);
    }
    return 2 * sum * t / STEPS;
}

TEST(statistics, the_interval_of_a_mean_holds_95_percent)
{
    struct sample sample = {0};
    sample_add(&sample, 0);
    CU_ASSERT(isnan(estimate_mean(&sample).low));
    for (int count = 2; count <= 60; count++) {
        sample_add(&sample, count % 7);
        const struct estimate mean = estimate_mean(&sample);
        const double t = (mean.high - mean.value) * sqrt(count) / sample_deviation(&sample);
        CU_ASSERT_DOUBLE_EQUAL(student_share(t, count - 1), 0.95, 1e-5);
    }
}

static struct estimate share_of(int successes, int trials)
{
    struct grid_sample sample = {0};
    for (int trial = 0; trial < trials; trial++)
        grid_sample_add(&sample, (struct grid_place){0}, trial < successes, NULL);
    return grid_percent(&sample);
}

/* Each end is the p from which the observed share lies 1.96 standard errors away. */
TEST(statistics, the_ends_of_a_share_solve_the_score_equation)
{
    for (int successes = 1; successes < 40; successes++) {
        const struct estimate share = share_of(successes, 40);
        const double ends[] = {share.low / 100, share.high / 100};
        for (int end = 0; end < 2; end++)
            CU_ASSERT_DOUBLE_EQUAL((successes / 40.0 - ends[end]) /
                                       sqrt(ends[end] * (1 - ends[end]) / 40),
                                   end ? -1.959964 : 1.959964, 1e-5);
    }
    CU_ASSERT_EQUAL(share_of(0, 40).low, 0);
    CU_ASSERT_EQUAL(share_of(40, 40).high, 100);
}

static double uniform(uint64_t *seed)
{
    return (draw_below(seed, 1 << 30) + 0.5) / (1 << 30);
}

/* A simulated sweep, whose true mean or share is known. */
struct study {
    int cells, replicates;
    double shared;      /* the chance that a cell has its replicate's luck, and not its own */
    double least, most; /* for a share: it is drawn from this range, anew for each study */
    bool has_empties;   /* the later a cell, the more of its instances do not count */
    bool is_shard;      /* it has two instances in three */
};

enum { STUDIES = 2000, MOST_REPLICATES = 2500 };

/* The cells lie far apart, beside the noise in each. */
static bool holds_the_truth(const struct study *study, uint64_t *seed, struct arena *arena)
{
    double luck[MOST_REPLICATES], total = 0, count = 0;
    for (int r = 0; r < study->replicates; r++)
        luck[r] = uniform(seed);
    const bool is_share = study->most > 0;
    const double share = study->least + (study->most - study->least) * uniform(seed);
    struct grid_sample sample = {0};
    for (int c = 0; c < study->cells; c++) {
        const double side = (2.0 * c + 1) / study->cells - 1;
        const double mean = is_share ? share + side * fmin(share, 1 - share) : 10 * side;
        const double kept = study->has_empties ? 1 - 0.6 * c / study->cells : 1;
        for (int r = 0; r < study->replicates; r++) {
            if (study->is_shard && (c * study->replicates + r) % 3 == 0)
                continue;
            const double draw = uniform(seed) < study->shared ? luck[r] : uniform(seed);
            const double value = is_share ? (double)(draw < mean) : mean + draw - 0.5;
            const struct grid_place place = {c, r, study->replicates, study->shared > 0};
            grid_sample_add(&sample, place, uniform(seed) < kept ? value : NAN, arena);
            total += kept * mean;
            count += kept;
        }
    }
    const struct estimate estimate = is_share ? grid_percent(&sample) : grid_mean(&sample);
    const double truth = (is_share ? 100 : 1) * total / count;
    return estimate.low <= truth && truth <= estimate.high;
}

static void check_studies(const struct study *studies, size_t count)
{
    struct arena arena = {0};
    for (size_t at = 0; at < count; at++) {
        uint64_t seed = at;
        int held = 0;
        for (int repeat = 0; repeat < STUDIES; repeat++) {
            arena_reset(&arena);
            held += holds_the_truth(&studies[at], &seed, &arena);
        }
        const bool is_right = 100 * held >= 93 * STUDIES && 100 * held <= 97 * STUDIES;
        if (!is_right)
            printf("study %zu: %d of %d intervals hold the truth\n", at, held, STUDIES);
        CU_ASSERT(is_right);
    }
    arena_free(&arena);
}

TEST(statistics, a_mean_over_cells_holds_the_truth_95_times_in_100)
{
    static const struct study studies[] = {
        {.cells = 1, .replicates = 20},
        {.cells = 6, .replicates = 3},
        {.cells = 6, .replicates = 20},
        {.cells = 6, .replicates = 20, .shared = 0.7},
        {.cells = 6, .replicates = 20, .shared = 1},
        {.cells = 6, .replicates = 40, .shared = 0.7, .has_empties = true},
        {.cells = 6, .replicates = 40, .shared = 0.7, .is_shard = true},
        {.cells = 2, .replicates = MOST_REPLICATES, .shared = 0.7}};
    check_studies(studies, COUNT_OF(studies));
}

/* Counts are whole, so no interval can hold 95% at every single share. */
TEST(statistics, a_share_holds_the_truth_95_times_in_100)
{
    static const double ranges[][2] = {{0.002, 0.05}, {0.3, 0.7}, {0.95, 0.998}};
    for (size_t at = 0; at < COUNT_OF(ranges); at++) {
        const double least = ranges[at][0], most = ranges[at][1];
        const struct study studies[] = {{1, 100, 0, .least = least, .most = most},
                                        {6, 50, 0, .least = least, .most = most},
                                        {6, 100, 0.7, .least = least, .most = most},
                                        {6, 100, 1, .least = least, .most = most},
                                        {6, 100, 0.7, least, most, .has_empties = true}};
        check_studies(studies, COUNT_OF(studies));
    }
}

TEST(statistics, one_replicate_gives_no_interval)
{
    struct arena arena = {0};
    struct grid_sample sample = {0};
    for (int cell = 0; cell < 4; cell++)
        grid_sample_add(&sample, (struct grid_place){cell, .replicates = 1}, cell % 2, &arena);
    CU_ASSERT(grid_percent(&sample).value == 50 && isnan(grid_percent(&sample).low));
    CU_ASSERT(isnan(grid_mean(&sample).high));
    arena_free(&arena);
}

TEST(statistics, a_median_is_exact_and_then_from_an_even_draw)
{
    struct arena arena = {0};
    struct kept_values kept = {0};
    for (int value = 1; value <= 100 * MOST_KEPT_VALUES; value++) {
        keep_value(&kept, value, &arena);
        if (value < 100 || value == MOST_KEPT_VALUES)
            CU_ASSERT_EQUAL(kept_median(&kept), (value + 1) / 2.0);
    }
    CU_ASSERT_DOUBLE_EQUAL(kept_median(&kept) / MOST_KEPT_VALUES, 50, 1.5);
    CU_ASSERT_DOUBLE_EQUAL(kept_quantile(&kept, 0.25) / MOST_KEPT_VALUES, 25, 1.5);
    keep_value(&kept, NAN, &arena);
    CU_ASSERT(isnan(kept_median(&kept)));
    arena_free(&arena);
}

TEST(statistics, quantiles_are_those_of_the_sorted_values)
{
    double values[40];
    for (int64_t count = 1; count <= 40; count++)
        for (int64_t rank = 0; rank < count; rank++)
            for (int64_t ties = 1; ties <= 3; ties += 2) {
                for (int64_t at = 0; at < count; at++) /* a shuffle, as 41 and 53 are prime */
                    values[at] = floor((double)(at * (rank % 2 ? 41 : 53) % count) / (double)ties);
                const double low = floor((double)rank / (double)ties);
                const double high = floor((double)(rank + 1) / (double)ties);
                const bool is_last = rank == count - 1;
                const double share = is_last ? 1 : ((double)rank + 0.25) / (double)(count - 1);
                CU_ASSERT_DOUBLE_EQUAL(quantile(values, count, share),
                                       is_last ? low : 0.75 * low + 0.25 * high, 1e-9);
            }
}

TEST(statistics, the_cost_of_moves_may_make_figures_negative)
{
    struct sample sample = {0};
    sample_add(&sample, -3);
    sample_add(&sample, -1);
    CU_ASSERT(estimate_amount(&sample).low < -2);
    CU_ASSERT(gap_percent(-4, -3) == 25 && gap_percent(-4, 0) == 100 && gap_percent(3, 4) == 25);
}

TEST(statistics, amdahls_serial_fraction_comes_back)
{
    struct scaling_row rows[4];
    for (int at = 0; at < 4; at++)
        rows[at] = (struct scaling_row){.cores = 2 << at, .median_seconds = 1 + 9.0 / (1 << at)};
    scaling_compare(&(struct scaling){.count = 4, .rows = rows});
    CU_ASSERT(isnan(rows[0].serial_fraction));
    for (int at = 1; at < 4; at++)
        CU_ASSERT_DOUBLE_EQUAL(rows[at].serial_fraction, 0.1, 1e-12);
    CU_ASSERT_DOUBLE_EQUAL(rows[1].efficiency, 10 / 5.5 / 2, 1e-12);
}

TEST(statistics, numbers_read_well)
{
    CU_ASSERT_STRING_EQUAL(readable(-1234567.4).text, "-1,234,567");
    CU_ASSERT_STRING_EQUAL(readable(-123.5).text, "-123.5");
    CU_ASSERT_STRING_EQUAL(readable(1234.56).text, "1,234.56");
    CU_ASSERT_STRING_EQUAL(readable(999999.9).text, "1,000,000");
    CU_ASSERT_STRING_EQUAL(readable(1e300).text, "1e+300");
    CU_ASSERT_STRING_EQUAL(readable_percent(99.997).text, "99.997%");
    CU_ASSERT_STRING_EQUAL(readable_percent(0.004).text, "0.004%");
    CU_ASSERT_STRING_EQUAL(readable_percent(100).text, "100.0%");
    CU_ASSERT_STRING_EQUAL(readable_seconds(0.99999).text, "1 s");
    CU_ASSERT_STRING_EQUAL(readable_name("Sé\nda Sé, São Paulo", 10).text, "Sé da S...");
}
