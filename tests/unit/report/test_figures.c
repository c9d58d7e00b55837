#include "report/figure/axis.h"
#include "report/figure/chart.h"
#include "report/figure/table.h"
#include "test.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static struct table table_of_towns(void)
{
    struct table table = {0};
    table_columns(&table, "<Town|People|<Remark");
    const char *const cells[] = {"S\u00e3o Jo\u00e3o", "7", "", "<b>", "1,200", "\"&\""};
    for (int at = 0; at < 6; at++)
        table_text(&table, cells[at]);
    return table;
}

TEST(figures, a_table_lines_up_by_characters_and_escapes_its_cells)
{
    char text[1024] = "";
    FILE *out = fmemopen(text, sizeof text, "w");
    struct table printed = table_of_towns(), drawn = table_of_towns();
    CU_ASSERT(table_print(&printed, out) && table_html(&drawn, out, "towns"));
    fclose(out);
    const char *lines = "Town      People  Remark\n"
                        "S\u00e3o Jo\u00e3o       7\n"
                        "<b>        1,200  \"&\"\n";
    CU_ASSERT_NSTRING_EQUAL(text, lines, strlen(lines));
    const char *page = text + strlen(lines);
    CU_ASSERT(!strstr(page, "<b>") && !strstr(page, "\"&\"") && strstr(page, "1,200"));
}

TEST(figures, an_axis_places_all_that_it_was_given_in_order)
{
    static const double ranges[][2] = {{0, 1},      {5, 5},         {0, 0},         {-3, 1e-9},
                                       {1e-7, 1e5}, {1e9, 1e9 + 2}, {1e-300, 1e300}};
    for (int at = 0; at < 14; at++) {
        const double least = ranges[at / 2][0], most = ranges[at / 2][1];
        struct axis axis = {"x", .logarithmic = at % 2 && least > 0};
        axis_include(&axis, most);
        axis_include(&axis, NAN);
        axis_include(&axis, least);
        axis_lay(&axis, 10, 500);
        const double left = axis_place(&axis, least), right = axis_place(&axis, most);
        CU_ASSERT(10 <= left && right <= 500 && (least < most ? left < right : left == right));
    }
}

TEST(figures, a_bar_down_to_zero_ends_at_its_mark_on_a_logarithmic_axis)
{
    char text[8192] = "", bar[64];
    FILE *out = fmemopen(text, sizeof text, "w");
    const struct datum data[] = {{1, {10, 0, 30}}, {2, {0.01, 0.005, 0.02}}};
    struct chart chart = {"id", "Title", .x = {.label = "x"}, .y = {"y", .logarithmic = true}};
    chart_add(&chart, (struct plot){"Mean", PLOT_MARKS, 0, data, 2});
    chart_draw(out, &chart);
    fclose(out);
    snprintf(bar, sizeof bar, " %.1fh8m-4 0V%.1fm", axis_place(&chart.y, 10),
             axis_place(&chart.y, 30));
    CU_ASSERT_PTR_NOT_NULL(strstr(text, bar));
}

TEST(figures, numbers_are_sorted_and_pooled_with_their_neighbours)
{
    static const char *const values[] = {"100", "2", "30", "4", "5e1"};
    const struct parameter parameter = {"sites", 5, values, false};
    struct arena arena = {0};
    struct dimension dimension;
    CU_ASSERT_FATAL(dimension_lay(&dimension, &parameter, 2, &arena));
    CU_ASSERT(memcmp(dimension.slot_of, (int32_t[]){1, 0, 1, 0, 1}, 5 * sizeof(int32_t)) == 0);
    CU_ASSERT_STRING_EQUAL(dimension.ticks[1].name, "30 to 100");
    CU_ASSERT_EQUAL(dimension.ticks[0].at, 3);
    arena_free(&arena);
}

TEST(figures, a_chart_leaves_out_what_has_no_place)
{
    const struct datum data[] = {plain_datum(1, 10), plain_datum(2, NAN), plain_datum(3, 0),
                                 plain_datum(4, 1000)};
    struct chart chart = {"id", "Title", .x = {.label = "x"},
                          .y = {.label = "y", .logarithmic = true}};
    chart_add(&chart, (struct plot){"Mean", PLOT_LINE, 0, data, 4});
    char *text = NULL;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    chart_draw(out, &chart);
    fclose(out);
    CU_ASSERT(strstr(text, "data-x=\"1\"") && strstr(text, "data-x=\"4\""));
    CU_ASSERT(!strstr(text, "data-x=\"2\"") && !strstr(text, "data-x=\"3\""));
    CU_ASSERT(!strstr(text, "nan") && !strstr(text, "inf"));
    free(text);
}
