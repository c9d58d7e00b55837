/* One hue from light to dark, which reads the same to every eye and in grey. */
#ifndef DMCLP_REPORT_FIGURE_SHADING_H
#define DMCLP_REPORT_FIGURE_SHADING_H

#include "report/stats/readable.h"

#include <stdio.h>

/* The colour of a share from 0 to 1. */
struct phrase shade(double share);

/* A key along the top of a figure, with the names of its lightest and darkest shade. */
void shading_draw_key(FILE *out, double left, const char *measure, const char *least,
                      const char *most);

#endif
