#include "io/text/selection.h"
#include "test.h"

TEST(selection, sorts_and_merges)
{
    struct selection selection;
    struct error error;
    CU_ASSERT_EQUAL_FATAL(selection_parse("12, 3,10-13,3,0,14", &selection, &error), DMCLP_OK);
    const int64_t expected[] = {0, 3, 10, 11, 12, 13, 14};
    CU_ASSERT_EQUAL(selection.count, 7);
    for (int64_t position = 0; position < 7; position++) {
        CU_ASSERT_EQUAL(selection_number(&selection, position), expected[position]);
        CU_ASSERT_EQUAL(selection_position(&selection, expected[position]), position);
    }
    CU_ASSERT_EQUAL(selection_position(&selection, 4), -1);
    CU_ASSERT_EQUAL(selection_position(&selection, 15), -1);
    selection_free(&selection);
}

TEST(selection, refuses_what_is_no_list)
{
    const char *const texts[] = {
        "", "-1", "1,", "1,,2", "5-3", "1.5", "2-", "x", "99999999999999999999"};
    for (size_t index = 0; index < sizeof texts / sizeof *texts; index++) {
        struct selection selection;
        struct error error;
        CU_ASSERT_EQUAL(selection_parse(texts[index], &selection, &error), DMCLP_E_INPUT);
    }
}
