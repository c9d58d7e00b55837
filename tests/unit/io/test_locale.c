/* A program that calls the library may have adopted its user's locale. The end-to-end tests run
 * this suite again under one with a decimal comma, and say so in DMCLP_EXPECTED_MARK. */
#include "test.h"

#include "base/number.h"
#include "io/text/csv_write.h"
#include "io/text/json_write.h"
#include "io/text/numeral.h"

#include <locale.h>
#include <stdlib.h>
#include <string.h>

TEST(locale, numbers_read_and_print_the_same)
{
    const char *mark = getenv("DMCLP_EXPECTED_MARK");
    setlocale(LC_NUMERIC, "");
    if (mark)
        CU_ASSERT_STRING_EQUAL(localeconv()->decimal_point, mark);
    double number;
    CU_ASSERT(parse_number("1234.5", &number) && number == 1234.5);
    CU_ASSERT_FALSE(parse_number("1234,5", &number));
    CU_ASSERT(numeral_read("1.2345e3").value == 1234.5);

    char text[64] = "";
    FILE *file = fmemopen(text, sizeof text, "w");
    csv_number(&(struct csv_writer){.file = file}, 1234.5);
    json_number(&(struct json_writer){.file = file}, "a", 0.25);
    fclose(file);
    CU_ASSERT_STRING_EQUAL(text, "1234.5\"a\": 0.25");
    setlocale(LC_NUMERIC, "C");
}
