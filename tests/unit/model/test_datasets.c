#include "test.h"

#include "base/array.h"
#include "model/datasets.h"
#include "model/rules.h"
#include "model/stack.h"

#include <string.h>

/* Three sites, two points and two equal intervals. */
static struct instance *plain_instance(void)
{
    static const struct entry entries[] = {{0, DEGREE_FULL}, {2, DEGREE_FULL / 2}};
    struct instance *instance = instance_new(3, 2, 2);
    struct matrix matrix = {0};
    for (int32_t j = 0; j < 2; j++) {
        matrix_add_point(&matrix, (struct row){entries, j + 1});
        instance->weights[j] = instance->weights[2 + j] = j + 1;
        instance->k[j] = 1;
    }
    instance_set_matrix(instance, 0, &matrix);
    return instance;
}

static void *copy_of(const void *values, size_t size)
{
    return memcpy(array_new(size, 1), values, size);
}

TEST(datasets, keep_the_fingerprints_of_version_0_2)
{
    static const uint64_t released[] = {0xc441457a7567a914U, 0x6369c12989b0ba6fU,
                                        0x230ae5daab2b5099U, 0x9e7430361c9593f8U};
    struct instance *instance = plain_instance();
    CU_ASSERT_EQUAL(instance_fingerprint(instance), released[0]);
    instance->start = copy_of((uint8_t[]){0, 1, 0}, 3);
    CU_ASSERT_EQUAL(instance_fingerprint(instance), released[1]);
    instance->site_rules = copy_of((uint8_t[]){0, 0, SITE_FORBIDDEN}, 3);
    CU_ASSERT_EQUAL(instance_fingerprint(instance), released[2]);
    instance->multipliers = copy_of((double[]){1, 2, 3, 4}, 4 * sizeof(double));
    CU_ASSERT_EQUAL(instance_fingerprint(instance), released[3]);
    instance_free(instance);
}

TEST(datasets, that_state_the_problem_reach_fingerprints_twins_and_copies)
{
    FOR_DATASETS (dataset) {
        if (dataset->type >= OF_LABELS)
            continue;
        struct instance *instance = plain_instance();
        unsigned char *bytes = dataset->traits & IS_CORE ? dataset_values(dataset, instance)
                                                         : dataset_allocate(dataset, instance);
        const uint64_t before = instance_fingerprint(instance);
        CU_ASSERT(intervals_are_twins(instance, 1, 0));
        CU_ASSERT_EQUAL(interval_hash(instance, 0), interval_hash(instance, 1));
        bytes[dataset_bytes(dataset, instance) - 1] ^= 1;
        const bool is_detail = dataset->traits & IS_DETAIL;
        CU_ASSERT_EQUAL(instance_fingerprint(instance) == before, is_detail);
        CU_ASSERT_EQUAL(intervals_are_twins(instance, 1, 0),
                        is_detail || !(dataset->axes & BY_INTERVAL));
        struct instance *derived = instance_derive(instance);
        CU_ASSERT_EQUAL(dataset_values(dataset, derived) == bytes, is_detail);
        CU_ASSERT_EQUAL(instance_fingerprint(derived) == instance_fingerprint(instance),
                        !(dataset->traits & IS_NOT_DERIVED));
        instance_free(derived);
        instance_free(instance);
    }
}

TEST(datasets, must_agree_among_the_members_of_a_stack)
{
    struct instance_stack stack = {0};
    struct error error;
    struct instance *other = plain_instance();
    other->start = copy_of((uint8_t[]){0, 1, 0}, 3);
    CU_ASSERT_EQUAL(stack_add(&stack, plain_instance(), &error), DMCLP_OK);
    CU_ASSERT_EQUAL(stack_add(&stack, other, &error), DMCLP_E_INPUT);
    CU_ASSERT_PTR_NOT_NULL(strstr(error.message, "'start'"));
    stack_free(&stack);
}

TEST(rules, tell_their_kinds_and_the_one_that_a_plan_breaks)
{
    struct instance *instance = plain_instance();
    struct error error;
    CU_ASSERT_EQUAL(rules_of(instance, NULL).kinds, RULE_K);
    instance->start = copy_of((uint8_t[]){0, 1, 0}, 3);
    instance->site_rules = copy_of((uint8_t[]){0, 0, SITE_FORBIDDEN}, 3);
    const struct rules rules = rules_of(instance, &(struct options){.max_switches = {true, 1}});
    CU_ASSERT_EQUAL(rules.kinds, RULE_K | RULE_SITES | RULE_START | RULE_MAX_SWITCHES);
    CU_ASSERT_EQUAL(rules_check(&rules, &error), DMCLP_OK);
    struct {
        int32_t first, second;
        const char *words;
    } cases[] = {{1, 0, NULL},
                 {0, 0, NULL},
                 {0, 1, "interval 2 begins with switch number 2"},
                 {1, 2, "interval 2: site '3' is forbidden"},
                 {3, 1, "interval 1: a site is unknown"}};
    for (size_t at = 0; at < COUNT_OF(cases); at++) {
        const struct interval_result plan[] = {{.k = 1, .open = &cases[at].first},
                                               {.k = 1, .open = &cases[at].second}};
        const bool keeps = rules_check_plan(&rules, 0, 2, plan, &error) == DMCLP_OK;
        CU_ASSERT(cases[at].words ? !keeps && strstr(error.message, cases[at].words) : keeps);
    }
    instance_free(instance);
}
