#include "base/array.h"
#include "io/instance/dense_shape.h"
#include "test.h"

#include <string.h>

/* The shapes are those of /times, /k, /weights and /eligibility. */
TEST(dense_shape, finds_the_one_reading)
{
    static const struct {
        struct shape shapes[DENSE_ARRAY_COUNT];
        int64_t counts[AXIS_COUNT];
        bool reversed, shares_degrees;
    } cases[] = {
        {{{1, {3}}, {1, {2}}, {2, {2, 7}}, {3, {2, 5, 7}}}, {1, 2, 5, 7}, false, false},
        {{{2, {1, 3}}, {2, {1, 2}}, {2, {7, 2}}, {3, {7, 5, 2}}}, {1, 2, 5, 7}, true, false},
        {{{1, {3}}, {2, {4, 2}}, {3, {4, 2, 7}}, {4, {4, 2, 5, 7}}}, {4, 2, 5, 7}, false, false},
        {{{1, {3}}, {1, {2}}, {3, {4, 2, 7}}, {3, {2, 5, 7}}}, {4, 2, 5, 7}, false, true},
        {{{1, {3}}, {1, {2}}, {3, {4, 2, 7}}, {2, {5, 7}}}, {4, 2, 5, 7}, false, true},
        {{{1, {3}}, {1, {2}}, {3, {2, 2, 7}}, {3, {2, 2, 7}}}, {2, 2, 2, 7}, false, true},
        {{{1, {2}}, {1, {1}}, {3, {5, 1, 7}}, {2, {5, 7}}}, {5, 1, 5, 7}, false, true},
        {{{1, {3}}, {1, {2}}, {3, {7, 2, 4}}, {2, {7, 5}}}, {4, 2, 5, 7}, true, true},
        {{{1, {3}}, {1, {2}}, {3, {7, 2, 4}}, {3, {7, 5, 2}}}, {4, 2, 5, 7}, true, true},
    };
    for (size_t at = 0; at < COUNT_OF(cases); at++) {
        struct dense_form form;
        struct error error;
        CU_ASSERT_EQUAL_FATAL(dense_form_find(cases[at].shapes, &form, &error), DMCLP_OK);
        CU_ASSERT_EQUAL(memcmp(form.counts, cases[at].counts, sizeof form.counts), 0);
        CU_ASSERT_EQUAL(form.reversed, cases[at].reversed);
        CU_ASSERT_EQUAL(form.shares_degrees, cases[at].shares_degrees);
    }
}

TEST(dense_shape, says_why_there_is_none)
{
    static const struct {
        struct shape shapes[DENSE_ARRAY_COUNT];
        const char *words;
    } cases[] = {
        {{{1, {3}}, {1, {2}}, {2, {2, 7}}, {3, {2, 7, 5}}}, "swap its last two axes"},
        {{{1, {3}}, {1, {2}}, {3, {4, 2, 7}}, {3, {2, 7, 5}}}, "swap its last two axes"},
        {{{1, {3}}, {1, {2}}, {3, {4, 2, 7}}, {3, {3, 5, 7}}}, "do not fit together"},
        {{{1, {3}}, {1, {2}}, {3, {4, 2, 7}}, {2, {5, 6}}}, "do not fit together"},
    };
    for (size_t at = 0; at < COUNT_OF(cases); at++) {
        struct dense_form form;
        struct error error = {""};
        CU_ASSERT_EQUAL(dense_form_find(cases[at].shapes, &form, &error), DMCLP_E_INPUT);
        CU_ASSERT_PTR_NOT_NULL(strstr(error.message, cases[at].words));
    }
}
