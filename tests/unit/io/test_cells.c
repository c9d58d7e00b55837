/* What one cell may hold besides a number: a geometry, a moment, or a name. */
#include "test.h"

#include "base/array.h"
#include "base/unicode.h"
#include "io/table/sheet/names.h"
#include "io/text/moment.h"
#include "io/text/wkt.h"

TEST(cells, points_in_each_form)
{
    static const char *const texts[] = {"POINT(1.5 -2)",
                                        "point zm ( 1.5 -2 3 4 )",
                                        "MULTIPOINT (1.5 -2)",
                                        "c(1.5, -2)",
                                        "0101000000000000000000F83F00000000000000C0",
                                        "00000000013FF8000000000000C000000000000000"};
    for (size_t at = 0; at < COUNT_OF(texts); at++) {
        const struct wkt wkt = wkt_read(texts[at]);
        CU_ASSERT(wkt.kind == WKT_POINT && wkt.x == 1.5 && wkt.y == -2 && wkt.srid == 0);
    }
    CU_ASSERT_EQUAL(wkt_read("SRID=28992;POINT(1 2)").srid, 28992);
}

TEST(cells, what_is_no_point)
{
    static const char *const texts[] = {
        "Point Reyes",   "POINT (1)",     "POINT (1 2", "POINT (1,2)",
        "POINT (1 2) x", "POINT (1 inf)", "0101",       ""};
    for (size_t at = 0; at < COUNT_OF(texts); at++)
        CU_ASSERT_EQUAL(wkt_read(texts[at]).kind, WKT_NONE);
    CU_ASSERT_EQUAL(wkt_read("MULTIPOINT ((1 2), (3 4))").kind, WKT_SHAPE);
    CU_ASSERT_EQUAL(wkt_read("MULTIPOLYGON (((0 0, 1 1, 0 1, 0 0)))").kind, WKT_SHAPE);
    CU_ASSERT_EQUAL(wkt_read("POINT Z EMPTY").kind, WKT_EMPTY);
}

TEST(cells, moments)
{
    static const struct {
        const char *text;
        int32_t day, seconds;
    } cases[] = {{"8:05", 0, 29100},
                 {"25:00:01", 0, 90001},
                 {"12:00 AM", 0, 0},
                 {"12:30pm", 0, 45000},
                 {"1970-01-03", 2, 0},
                 {"8\u202fPM", 0, 72000},
                 {"3/2/70 1:00", 33, 3600},
                 {"03.02.1970", 33, 0},
                 {"3-Feb-70", 33, 0},
                 {"Feb 3, 1970, 1:00 PM", 33, 46800},
                 {"1971/01/01 00:01", 365, 60},
                 {"1970-01-02T01:00:00.000-03:00", 1, 3600}};
    struct moment moment;
    for (size_t at = 0; at < COUNT_OF(cases); at++)
        CU_ASSERT(moment_read(cases[at].text, false, &moment) && moment.day == cases[at].day &&
                  moment.seconds == cases[at].seconds);
    static const char *const others[] = {"8",          "8:",        "8:60",      "13:00 PM",
                                         "2024-13-01", "31/4/2024", "5/13/2024", "8:00 CET",
                                         "2024",       ""};
    for (size_t at = 0; at < COUNT_OF(others); at++)
        CU_ASSERT_FALSE(moment_read(others[at], false, &moment));
    CU_ASSERT(moment_read("2/3/1970 1:00-03:30", true, &moment) && moment.day == 33 &&
              moment.offset == -12600);
}

TEST(cells, text_as_it_is_seen)
{
    char seen[32];
    text_as_seen("\ufeff O\u00adld\u00a0\t\u200bM\u00fchle\u200e\u3000", seen, sizeof seen);
    CU_ASSERT_STRING_EQUAL(seen, "Old M\u00fchle");
}

TEST(cells, words_of_names)
{
    CU_ASSERT(name_ends_with("StationID", "id") && name_ends_with("stop id 2", "id"));
    CU_ASSERT(!name_ends_with("centroid", "id") && !name_starts_with("idle", "id"));
    CU_ASSERT(names_pair_as_angles("INTPTLONG", "INTPTLAT"));
    CU_ASSERT(!names_pair_as_angles("belonging", "population"));
    CU_ASSERT(name_is_summary("Total g\u00e9n\u00e9ral") && !name_is_summary("Summit"));
}

TEST(cells, units_of_names)
{
    CU_ASSERT(name_unit("Range (km)").base == UNIT_METRES && name_unit("Range (km)").size == 1000);
    CU_ASSERT(name_unit("driveMinutes").base == UNIT_SECONDS && name_unit("time_h").size == 3600);
    CU_ASSERT(name_unit("maximum").base == UNIT_NONE && name_unit("km_class").base == UNIT_NONE);
}
