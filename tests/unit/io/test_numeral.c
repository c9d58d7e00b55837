#include "test.h"

#include "base/array.h"
#include "base/hash.h"
#include "io/text/numeral.h"

#include <stdio.h>
#include <stdlib.h>

TEST(numeral, the_short_cut_rounds_like_strtod)
{
    uint64_t state = 1;
    int wrong = 0;
    for (int round = 0; round < 100000; round++) {
        char text[40];
        const int32_t whole = draw_below(&state, 1 << draw_below(&state, 30));
        const int32_t digits = 1 + draw_below(&state, 12);
        snprintf(text, sizeof text, "%d.%0*d", whole, digits, draw_below(&state, 1000000));
        wrong += numeral_read(text).value != strtod(text, NULL);
    }
    CU_ASSERT_EQUAL(wrong, 0);
}

TEST(numeral, forms_that_leave_no_doubt)
{
    static const struct {
        const char *text;
        double value;
    } cases[] = {{"0,123", 0.123},      {"1234,567", 1234.567}, {"1,234,567", 1234567},
                 {"-1.234,5", -1234.5}, {"1 234", 1234},        {"1'234.5", 1234.5},
                 {"\u22122,5e1", -25},  {" +.5 ", 0.5},         {"1.234e3", 1234}};
    for (size_t at = 0; at < COUNT_OF(cases); at++) {
        const struct numeral numeral = numeral_read(cases[at].text);
        CU_ASSERT(numeral.kind == NUMERAL_SURE && numeral.value == cases[at].value);
    }
}

TEST(numeral, forms_that_are_not_numbers)
{
    static const char *const texts[] = {"1,23,4", "1.2.3", "12 34", "1,234,", "0x10",
                                        "-",      "-inf",  "5 m",   "1e",     "1,234.567.8"};
    for (size_t at = 0; at < COUNT_OF(texts); at++)
        CU_ASSERT_EQUAL(numeral_read(texts[at]).kind, NUMERAL_TEXT);
}
