#include "io/text/wkt.h"

#include "base/array.h"
#include "base/number.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Moves past the word and the spaces after it, if it is there. */
static bool take(const char **at, const char *word)
{
    if (strncasecmp(*at, word, strlen(word)) != 0)
        return false;
    *at += strlen(word);
    *at += strspn(*at, " ");
    return true;
}

static bool take_number(const char **at, double *value)
{
    char word[64];
    const size_t length = strcspn(*at, " ,)");
    snprintf(word, sizeof word, "%.*s", (int)MIN(length, sizeof word), *at);
    return length < sizeof word && parse_number(word, value) && take(at, word);
}

static enum wkt_kind read_r_vector(const char *at, struct wkt *wkt)
{
    if (take(&at, "NA,") || take(&at, "NaN,"))
        return WKT_EMPTY;
    double height;
    if (!take_number(&at, &wkt->x) || !take(&at, ",") || !take_number(&at, &wkt->y) ||
        (take(&at, ",") && !take_number(&at, &height)))
        return WKT_NONE;
    return take(&at, ")") && !*at ? WKT_POINT : WKT_NONE;
}

static enum wkt_kind read_coordinates(const char *at, struct wkt *wkt)
{
    const bool nested = take(&at, "(");
    if (!take_number(&at, &wkt->x) || !take_number(&at, &wkt->y))
        return WKT_NONE;
    for (double unused; take_number(&at, &unused);)
        continue;
    if (nested && !take(&at, ")"))
        return WKT_NONE;
    if (*at == ',')
        return WKT_SHAPE;
    return take(&at, ")") && !*at ? WKT_POINT : WKT_NONE;
}

static enum wkt_kind read_text(const char *at, struct wkt *wkt)
{
    if (take(&at, "SRID=")) {
        char *end;
        wkt->srid = strtol(at, &end, 10);
        at = end + (*end == ';');
    }
    take(&at, "MULTI");
    const bool is_point = take(&at, "POINT");
    if (!is_point && !take(&at, "POLYGON") && !take(&at, "LINESTRING") &&
        !take(&at, "GEOMETRYCOLLECTION"))
        return WKT_NONE;
    take(&at, "Z");
    take(&at, "M");
    if (take(&at, "EMPTY"))
        return *at ? WKT_NONE : WKT_EMPTY;
    if (!take(&at, "("))
        return WKT_NONE;
    return is_point ? read_coordinates(at, wkt) : WKT_SHAPE;
}

/* The next field of so many bytes, from twice as many hexadecimal digits. */
static uint64_t take_field(const char **at, int bytes, bool little_endian)
{
    uint64_t field = 0;
    for (int byte = 0; byte < bytes; byte++, *at += 2) {
        const char digits[] = {(*at)[0], (*at)[1], '\0'};
        field |= (uint64_t)strtol(digits, NULL, 16)
                 << 8 * (little_endian ? byte : bytes - 1 - byte);
    }
    return field;
}

/* A byte for the byte order, four for the type, perhaps four for the SRID, and then doubles. */
static enum wkt_kind read_binary(const char *at, struct wkt *wkt)
{
    enum { POINT_DIGITS = 42, SRID_DIGITS = 8, HAS_SRID = 0x20000000, LAST_TYPE = 7 };
    const size_t length = strlen(at);
    if (length < POINT_DIGITS || strspn(at, "0123456789abcdefABCDEF") < length)
        return WKT_NONE;
    const uint64_t order = take_field(&at, 1, true), flags = take_field(&at, 4, order == 1);
    const uint64_t code = flags & (HAS_SRID - 1), type = code % 1000;
    if (order > 1 || code >= 4000 || type < 1 || type > LAST_TYPE ||
        (flags & HAS_SRID && length < POINT_DIGITS + SRID_DIGITS))
        return WKT_NONE;
    if (type > 1)
        return WKT_SHAPE;
    if (flags & HAS_SRID)
        wkt->srid = (long)take_field(&at, 4, order == 1);
    const uint64_t x = take_field(&at, 8, order == 1), y = take_field(&at, 8, order == 1);
    memcpy(&wkt->x, &x, sizeof x);
    memcpy(&wkt->y, &y, sizeof y);
    return isfinite(wkt->x) && isfinite(wkt->y) ? WKT_POINT : WKT_EMPTY;
}

struct wkt wkt_read(const char *text)
{
    struct wkt wkt = {WKT_NONE, 0, 0, 0};
    take(&text, "");
    if (take(&text, "c("))
        wkt.kind = read_r_vector(text, &wkt);
    else
        wkt.kind = *text == '0' ? read_binary(text, &wkt) : read_text(text, &wkt);
    return wkt;
}
