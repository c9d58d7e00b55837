/* The parts of one instance's page. They take the reading's memory; false means that it ran out. */
#ifndef DMCLP_REPORT_PAGE_INSTANCE_FIGURES_H
#define DMCLP_REPORT_PAGE_INSTANCE_FIGURES_H

#include "report/figure/map_layout.h"
#include "report/stats/readable.h"
#include "report/stats/service.h"

#include <stdio.h>

/* A row's sites that a figure has room for, in the input's order. */
struct shown_sites {
    int32_t *sites;
    int32_t count;
    int32_t ever_open; /* more than `count` if some of those had to be left out */
};

/* All sites if they are at most `all_up_to`, and otherwise the first `most` that ever open. */
bool choose_sites(struct shown_sites *shown, const struct result_row *row, int32_t all_up_to,
                  int32_t most, struct arena *arena);

bool site_is_open(const struct result_row *row, int32_t interval, int32_t site);
bool site_ever_opens(const struct result_row *row, int32_t site);

/* For qsort, the highest score first. */
struct ranked_site {
    int32_t site;
    double score;
    int32_t first_interval; /* for the time line */
};
int by_falling_score(const void *left, const void *right);

/* Which sites are open when. */
bool timeline_draw(FILE *out, const struct result_row *row, struct reading *reading);

/* The table of the sites that open: where they are, when they open and what they serve. */
bool site_list_write(FILE *out, const struct result_row *row, struct reading *reading,
                     const struct service_over_time *service);

/* Sites and points, with a control to step through the intervals. It needs the points' positions.
 */
bool map_draw(FILE *out, const struct result_row *row, struct reading *reading);

struct map {
    FILE *out;
    const struct result_row *row;
    const struct instance *instance;
    struct reading *reading;
    bool shows_shares;
    int32_t frames, opening_frame; /* a frame for each of the first intervals */
    struct map_layout layout;
    struct shown_sites shown;
    struct position *name_places;     /* per shown site: the middle of its name, or NaN */
    char *point_states, *site_states; /* of the frame at hand */
};

/* A site's reach is a circle if the degrees came from the map's own distances. Otherwise it is an
 * outline of the points that the site reaches, if those are the same in all intervals. */
enum reach_shape { REACH_NOT_DRAWN, REACH_CIRCLE, REACH_OUTLINE };
enum reach_shape map_reach_shape(const struct instance *instance);

/* The SVG attributes of full and of fading cover. */
#define FULL_REACH_LOOK                                                                            \
    "fill=\"#56b4e9\" fill-opacity=\"0.16\" stroke=\"#0072b2\" stroke-opacity=\"0.6\""
#define FADING_REACH_LOOK                                                                          \
    "fill=\"#56b4e9\" fill-opacity=\"0.05\" stroke=\"#0072b2\" stroke-opacity=\"0.45\" "           \
    "stroke-dasharray=\"3 3\""

/* A group for each shown site, which is hidden unless the site is open in the opening frame. */
bool map_draw_reach(const struct map *map);

/* An arrow between two pixels, which bows out by so many. */
#define MOVE_LOOK "fill=\"none\" stroke=\"#8e24aa\" stroke-linecap=\"round\""
void draw_arrow(FILE *out, struct position from, struct position to, double bow);

/* Those of sites that are open together in a frame keep apart. A name may find no room. */
void map_place_names(struct map *map);
struct phrase map_site_name(const struct instance *instance, int32_t site);

#endif
