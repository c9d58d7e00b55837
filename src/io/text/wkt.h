/* A geometry in one cell, as GIS tools write it: well-known text (WKT) such as POINT (5.1 52), the
 * hexadecimal well-known binary of PostGIS, or c(5.1, 52) from R. */
#ifndef DMCLP_IO_TEXT_WKT_H
#define DMCLP_IO_TEXT_WKT_H

enum wkt_kind {
    WKT_NONE, /* not a geometry */
    WKT_EMPTY,
    WKT_POINT,
    WKT_SHAPE /* a line, an area or several points */
};

struct wkt {
    enum wkt_kind kind;
    double x, y; /* of a point, and finite; its height is dropped */
    long srid;   /* the EPSG code of its coordinate system, or 0 */
};

struct wkt wkt_read(const char *text);

#endif
