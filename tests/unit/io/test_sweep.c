#include "base/array.h"
#include "io/source/source.h"
#include "test.h"

#include <math.h>
#include <string.h>

#define UNIFORM "family = uniform\nsites = 21\npoints = 100\nk = 4\ndensity = 0.4\n"

static struct source *sweep_of(const char *text)
{
    struct source *source;
    struct error error;
    CU_ASSERT_EQUAL_FATAL(source_of_sweep_text("test", text, NULL, &source, &error), DMCLP_OK);
    return source;
}

/* A source that holds just this row. */
static struct source *row_of(const char *text, int64_t row)
{
    struct source *sweep = sweep_of(text), *single;
    const struct instance *instance;
    struct error error;
    CU_ASSERT_EQUAL_FATAL(source_load(sweep, row, &instance, &error), DMCLP_OK);
    CU_ASSERT_EQUAL_FATAL(source_of_instance((struct instance *)instance, NULL, &single, &error),
                          DMCLP_OK);
    source_free(sweep);
    return single;
}

static uint64_t fingerprint(struct source *source)
{
    uint64_t hash;
    struct error error;
    CU_ASSERT_EQUAL(source_hash(source, &hash, &error), DMCLP_OK);
    source_free(source);
    return hash;
}

TEST(sweep, counts_in_key_order_with_replicates_innermost)
{
    struct source *source = sweep_of("replicates = 2\nmethod = exact, separation\npoints = 5, 6\n"
                                     "family = uniform\nsites = 3, 4, 7\nk = 1\ndensity = 1\n");
    CU_ASSERT_EQUAL(source_rows(source), 24);
    CU_ASSERT_EQUAL(source->parameter_count, 3);
    CU_ASSERT_STRING_EQUAL(source_parameter(source, 2)->name, "sites");
    for (int64_t row = 0; row < 24; row++) {
        struct options options = {0};
        source_options(source, row, &options);
        CU_ASSERT_EQUAL(options.method, row % 2 ? METHOD_SEPARATION : METHOD_EXACT);
        CU_ASSERT_EQUAL(source_number(source, row), row / 2);
        CU_ASSERT_EQUAL(source_choice(source, row, 2), row / 4 % 3);
        CU_ASSERT_EQUAL(source_size(source, row).points, row < 12 ? 5 : 6);
    }
    source_free(source);
}

TEST(sweep, an_instance_depends_only_on_its_parsed_values)
{
    const uint64_t plain = fingerprint(row_of(UNIFORM "intervals = 2\nreplicates = 2", 1));
    CU_ASSERT_EQUAL(
        plain,
        fingerprint(row_of(
            "Density=4e-1 # again\r\nk = 4:4\r\nradius = 0.1\r\nfamily = ['crisp', 'Uniform']\r\n"
            "points = 1e2\r\nsites = 9,21,\r\nweight-max = 50\r\nseed = 1\r\nreplicates = 5",
            16)));
    CU_ASSERT_NOT_EQUAL(plain, fingerprint(row_of(UNIFORM "intervals = 2\nreplicates = 2", 0)));
    CU_ASSERT_NOT_EQUAL(plain,
                        fingerprint(row_of(UNIFORM "intervals = 2\nreplicates = 2\nseed = 2", 1)));
}

TEST(sweep, hash_ignores_spelling)
{
    const uint64_t plain = fingerprint(sweep_of(UNIFORM "gap = 0.5"));
    CU_ASSERT_EQUAL(plain, fingerprint(sweep_of("# a title\n" UNIFORM "GAP=.50")));
    CU_ASSERT_NOT_EQUAL(plain, fingerprint(sweep_of(UNIFORM "gap = 0.6")));
}

/* Stored results rely on these. If they must change, raise GENERATOR_VERSION. */
TEST(sweep, generator_is_unchanged)
{
    CU_ASSERT_EQUAL(fingerprint(row_of(UNIFORM "intervals = 2", 0)), 0x5cc0cf54a6639346U);
    CU_ASSERT_EQUAL(
        fingerprint(row_of(
            "family = gradual\nsites = 9\npoints = 50\nk = 2\nradius = 0.1\nouter_radius = 0.3",
            0)),
        0x98c46fa6db4b5d60U);
    CU_ASSERT_EQUAL(
        fingerprint(row_of("family = crisp\nsites = points\npoints = 50\nk = 2\nradius = 0.2", 0)),
        0xdb8c91e69ed2f26fU);
}

TEST(sweep, uniform_follows_its_laws)
{
    struct source *source = row_of(UNIFORM "intervals = 50", 0);
    const struct instance *instance = source->single;
    double entries = 0, full = 0, weight = 0, lightest = INFINITY, heaviest = 0;
    int32_t least = DEGREE_FULL, uneven = 0, last_site = 0;
    for (int32_t s = 0; s < 50; s++)
        for (int32_t j = 0; j < 100; j++) {
            const struct row row = matrix_point(instance_matrix(instance, s), j);
            for (const struct entry *entry = row.entries; entry < row.entries + row.count;
                 entry++) {
                full += entry->degree == DEGREE_FULL;
                uneven += entry->degree % 1000000 != 0;
                least = MIN(least, entry->degree);
                last_site = MAX(last_site, entry->site);
            }
            entries += row.count;
            weight += instance_weights(instance, s)[j];
            lightest = MIN(lightest, instance_weights(instance, s)[j]);
            heaviest = MAX(heaviest, instance_weights(instance, s)[j]);
        }
    CU_ASSERT_EQUAL(instance->matrix_count, 50);
    CU_ASSERT_DOUBLE_EQUAL(entries / (50 * 100 * 21), 0.4, 0.006);
    CU_ASSERT_DOUBLE_EQUAL(full / entries, 0.0505 / 0.85, 0.005);
    CU_ASSERT(least == 200000000 && uneven == 0 && last_site == 20);
    CU_ASSERT_DOUBLE_EQUAL(weight / 5000, 25.5, 0.8);
    CU_ASSERT(lightest == 1 && heaviest == 50);
    source_free(source);
}

TEST(sweep, colons_and_ranges_reach_the_instance)
{
    struct source *source = row_of(
        "family = uniform\nsites = 3\npoints = 4\nk = 2:0:3\ntimes = 0:1:3:4\n"
        "density = 1:0:1\ndegree_min = 0.5\ndegree_max = 0.5\nweight_min = 7\nweight_max = 7",
        0);
    const struct instance *instance = source->single;
    CU_ASSERT(instance->intervals == 3 && instance->k[2] == 3 && instance->times[2] == 3);
    CU_ASSERT_EQUAL(matrix_point(instance_matrix(instance, 0), 3).entries[2].degree,
                    DEGREE_FULL / 2);
    CU_ASSERT_EQUAL(matrix_entry_count(instance_matrix(instance, 1)), 0);
    CU_ASSERT_EQUAL(instance_weights(instance, 2)[3], 7);
    source_free(source);
}

TEST(sweep, geometric_intervals_share_a_matrix_of_the_estimated_size)
{
    const char *text = "family = gradual\nsites = points\npoints = 500\nk = 1\nintervals = "
                       "3\nradius = 0.05\nouter_radius = 0.2";
    struct source *sweep = sweep_of(text), *single = row_of(text, 0);
    const struct instance *instance = single->single;
    CU_ASSERT_EQUAL(instance->matrix_count, 1);
    CU_ASSERT_EQUAL(instance->geometry.sites[499].y, instance->geometry.points[499].y);
    int32_t redrawn = 0;
    for (int32_t j = 0; j < instance->points; j++)
        redrawn += instance_weights(instance, 0)[j] != instance_weights(instance, 1)[j];
    CU_ASSERT(redrawn > 450);
    CU_ASSERT_DOUBLE_EQUAL(source_size(sweep, 0).entries / source_size(single, 0).entries, 1, 0.1);
    source_free(sweep);
    source_free(single);
}

TEST(sweep, faults_are_named)
{
    static const char *const cases[][2] = {
        {"", "family = uniform"},
        {UNIFORM "sitez = 3", "test:6: unknown key 'sitez'"},
        {UNIFORM "sites = 3", "already set on line 2"},
        {UNIFORM "seed 3", "key = value"},
        {UNIFORM "seed =", "empty value"},
        {UNIFORM "seed = 1; 2", "put commas"},
        {UNIFORM "seed = 1, 1.0", "twice"},
        {UNIFORM "seed = 1:2", "cannot change by interval"},
        {UNIFORM "intervals = 1.5", "whole number"},
        {UNIFORM "replicates = 1,500", "one number"},
        {UNIFORM "replicates = 1.000", "no thousands mark"},
        {UNIFORM "replicates = 1e12", "to 1000000000"},
        {UNIFORM "replicates = 1e9\nseed = 1, 2", "too large"},
        {UNIFORM "radius = 0.1", "test:6: radius means nothing"},
        {UNIFORM "times = 0:2:1", "increasing"},
        {UNIFORM "times = 0:1:2\nintervals = 3", "give 4"},
        {UNIFORM "weight_min = 1:2\nintervals = 3", "2 values"},
        {UNIFORM "weight_min = 51", "at least weight_min"},
        {UNIFORM "method = best", "exact|separation"},
        {"radius = 0,14", "'0,14' could be one number or two"},
        {"move_cost = 0,5", "'0,5' could be"},
        {"move_cost = 1,500", "'1,500' could be"},
        {"points = 1,500", "'1,500' could be"},
        {"sites = 10,000", "'10,000' could be"},
        {"density = nan", "from 0 to 1"},
        {"family = crisp\nsites = 5\npoints = 5\nk = 1", "needs a line 'radius"},
        {"family = crisp\nsites = 5, 3\npoints = 5\nk = 1:4\nradius = 1",
         "where sites = 3: interval 2: k is 4, but sites is only 3"},
    };
    for (size_t index = 0; index < COUNT_OF(cases); index++) {
        struct source *source;
        struct error error = {""};
        CU_ASSERT_EQUAL(source_of_sweep_text("test", cases[index][0], NULL, &source, &error),
                        DMCLP_E_INPUT);
        CU_assertImplementation(strstr(error.message, cases[index][1]) != NULL, __LINE__,
                                cases[index][1], __FILE__, "", CU_FALSE);
    }
}

TEST(sweep, an_instance_beyond_memory_fails_alone)
{
    struct source *source =
        sweep_of("family = uniform\nsites = 1e6\npoints = 1e9, 1\nk = 1\ndensity = 1");
    const struct instance *instance;
    struct error error;
    CU_ASSERT_EQUAL(source_load(source, 0, &instance, &error), DMCLP_E_MEMORY);
    CU_ASSERT_EQUAL(source_load(source, 1, &instance, &error), DMCLP_OK);
    source_release(source, instance);
    source_free(source);
}
