#include "report/stats/readable.h"
#include "report/stats/scaling.h"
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

/* Each end is the p from which the observed share lies 1.96 standard errors away. */
TEST(statistics, the_ends_of_a_share_solve_the_score_equation)
{
    for (int successes = 1; successes < 40; successes++) {
        const struct estimate share = estimate_percent(successes, 40);
        const double ends[] = {share.low / 100, share.high / 100};
        for (int end = 0; end < 2; end++)
            CU_ASSERT_DOUBLE_EQUAL((successes / 40.0 - ends[end]) /
                                       sqrt(ends[end] * (1 - ends[end]) / 40),
                                   end ? -1.959964 : 1.959964, 1e-5);
    }
    CU_ASSERT_EQUAL(estimate_percent(0, 40).low, 0);
    CU_ASSERT_EQUAL(estimate_percent(40, 40).high, 100);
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
