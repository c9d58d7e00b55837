/* Sources of scenarios and of groups, and plans that are placed on their instances. */
#include "base/array.h"
#include "io/result/plan_list.h"
#include "test.h"

#include <stdlib.h>
#include <string.h>

#define CRISP "family = crisp\nsites = 5\npoints = 9\nk = 2\nradius = 0.4\nintervals = 2\n"

static struct instance *new_base(void)
{
    struct source *source;
    const struct instance *base;
    struct error error;
    CU_ASSERT_EQUAL_FATAL(source_of_sweep_text("base", CRISP, NULL, &source, &error), DMCLP_OK);
    CU_ASSERT_EQUAL_FATAL(source_load(source, 0, &base, &error), DMCLP_OK);
    source_free(source);
    return (struct instance *)base;
}

static dmclp_status open_sweep(const char *text, const struct source_edits *edits,
                               struct source **source, struct error *error)
{
    TRY(source_of_sweep_text("test", text, edits, source, error));
    return (*source)->sweep.varies_input ? source_set_base(*source, new_base(), error) : DMCLP_OK;
}

TEST(source, a_group_is_the_chosen_replicates_of_a_cell)
{
    struct source *source;
    struct error error;
    const struct source_edits edits = {.instances = "3,8-9,25-31", .common = "yes"};
    CU_ASSERT_EQUAL_FATAL(
        open_sweep("k = 1, 2, 3, 4\nfailure = 0.1\nreplicates = 10\nfixed = no, yes", &edits,
                   &source, &error),
        DMCLP_OK);
    static const int64_t firsts[] = {3, 25, 30}, counts[] = {3, 5, 2}, ks[] = {1, 3, 4};
    CU_ASSERT_EQUAL_FATAL(source_rows(source), 6);
    for (int64_t row = 0; row < 6; row++) {
        CU_ASSERT_EQUAL(source_number(source, row), row / 2);
        CU_ASSERT_EQUAL(source_first_member(source, row), firsts[row / 2]);
        CU_ASSERT_EQUAL(source_group(source, firsts[row / 2]).count, counts[row / 2]);
        CU_ASSERT_EQUAL(source_choice(source, row, 0), ks[row / 2] - 1);
        const struct instance *stacked;
        CU_ASSERT_EQUAL_FATAL(source_load(source, row, &stacked, &error), DMCLP_OK);
        CU_ASSERT_EQUAL(stacked->k[1], ks[row / 2]);
        source_release(source, stacked);
    }
    source_free(source);
}

TEST(source, faults_of_scenarios_are_named)
{
    static const char *const cases[][2] = {
        {"failure = 1.5", "test:1: failure is '1.5', but must be a number from 0 to 1"},
        {"failure = 5%", "write 5% as 0.05"},
        {"failure = 0,05", "could be one number or two"},
        {"weight_noise = 0.1:0.2", "cannot change by interval"},
        {"radius = 1,500", "could be one number or two"},
        {"k = 2\ndensity = 0.5", "test:2: density is a key of the random families"},
        {"paired = no", "always paired"},
        {"paired = maybe", "yes or no"},
        {"k = 2, 6", "where k = 6: interval 1: k is 6, but only 5 sites"},
        {"k = 1:2:3", "k has 3 values for 2 intervals"},
        {"times = 0:1", "give 3"},
        {"radius = 1:2:3", "radius has 3 values"},
        {CRISP "failure = 0.1", "test:7: failure varies an input"},
        {"family = crisp\nradius = 2000", "from 0 to 1000"},
    };
    for (size_t at = 0; at < COUNT_OF(cases); at++) {
        struct source *source;
        struct error error = {""};
        CU_ASSERT_EQUAL(open_sweep(cases[at][0], NULL, &source, &error), DMCLP_E_INPUT);
        CU_assertImplementation(strstr(error.message, cases[at][1]) != NULL, __LINE__, cases[at][1],
                                __FILE__, "", CU_FALSE);
        source_free(source);
    }
}

static void count_warning(void *count, enum notice_kind kind, const char *line)
{
    *(int *)count += kind == NOTICE_WARNING && strstr(line, "repeat");
}

TEST(source, warns_where_a_grid_repeats_instances)
{
    static const struct {
        const char *text;
        int warnings;
    } cases[] = {
        {"family = uniform, crisp\nsites = 5\npoints = 5\nk = 1\nradius = 0.1, 0.2\ndensity = 0.5",
         1},
        {"family = uniform, crisp\nsites = 5\npoints = 5\nk = 1, 2\nradius = 0.1\ndensity = 0.5",
         0},
        {"k = 2, 2:2", 1},
        {"k = 1, 2", 0},
        {"replicates = 2", 1},
        {"replicates = 2\ndegree_noise = 0.1", 1},
        {"degree_noise = 0.1, 0.2\nfailure = 0.1", 1},
        {"seed = 1, 2", 1},
        {"replicates = 2\nfailure = 0, 0.1", 0},
    };
    for (size_t at = 0; at < COUNT_OF(cases); at++) {
        struct source *source;
        struct error error;
        int warnings = 0;
        CU_ASSERT_EQUAL_FATAL(open_sweep(cases[at].text, NULL, &source, &error), DMCLP_OK);
        CU_ASSERT_EQUAL(
            source_review_sweep(source, &(struct listener){count_warning, &warnings}, &error),
            DMCLP_OK);
        CU_ASSERT_EQUAL(warnings, cases[at].warnings);
        source_free(source);
    }
}

TEST(source, a_layout_takes_each_site_once_and_adds_the_required)
{
    struct instance *instance = new_base();
    struct error error;
    const struct edits edits = {.require = {1, (const char *[]){"2"}},
                                .forbid = {1, (const char *[]){"3"}}};
    CU_ASSERT_EQUAL(edits_apply(&edits, instance, &error), DMCLP_OK);
    struct plan_list list;
    struct solution *plans;
    CU_ASSERT_EQUAL(plan_list_of_ids(&list, "--open", "5,1,5", &error), DMCLP_OK);
    CU_ASSERT_EQUAL_FATAL(plan_list_place(&list, 0, instance, NULL, &plans, &error), DMCLP_OK);
    CU_ASSERT_EQUAL_FATAL(plans->results[1].k, 3);
    CU_ASSERT_EQUAL(memcmp(plans->results[1].open, (int32_t[]){0, 1, 4}, 3 * sizeof(int32_t)), 0);
    free(plans);
    plan_list_free(&list);
    instance_free(instance);
}
