/* Where a map puts things. Both axes have the same scale on the ground. */
#ifndef DMCLP_REPORT_FIGURE_MAP_LAYOUT_H
#define DMCLP_REPORT_FIGURE_MAP_LAYOUT_H

#include "model/instance.h"
#include "report/figure/axis.h"

struct map_layout {
    struct axis x, y;
    double middle_longitude; /* on the earth: longitudes are drawn within 180 degrees of it */
    bool on_earth;
    double earth_radius;

    /* Points are marks of their own, or else share the marks of square cells. */
    int32_t marks;
    int32_t *mark_of;         /* per point */
    struct position *centres; /* per mark, in pixels */
    double cell;              /* a cell's side in pixels, or 0 */
};

enum { MAP_TOP = 34 };

/* It needs the points' positions. False means out of memory. */
bool map_lay(struct map_layout *layout, const struct instance *instance, int32_t most_marks,
             struct arena *arena);

struct position map_pixel(const struct map_layout *layout, struct position position);

/* The pixels for a unit of distance, a metre on the earth: across and up, at this y or latitude. */
struct position map_scale(const struct map_layout *layout, double y);

/* A bar of a round length, true in the middle of the map. This is the pixel of its left end. */
void map_draw_scale_bar(FILE *out, const struct map_layout *layout, struct position start);

#endif
