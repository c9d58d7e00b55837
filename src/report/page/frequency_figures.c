/* Which sites are robust: a map and a time line, shaded by how often each site is open. */
#include "report/page/sweep_figures.h"

#include "base/array.h"
#include "base/number.h"
#include "report/figure/chart.h"
#include "report/figure/html.h"
#include "report/figure/map_layout.h"
#include "report/page/describe.h"
#include "report/page/instance_figures.h"
#include "report/stats/frequencies.h"

#include <math.h>
#include <stdlib.h>

/* These keep the section near a megabyte. */
enum {
    MOST_GROUPS = 4,
    MOST_DOTS = 3000,
    MOST_DISCS = 1000,
    MOST_LINES = 40,
    MOST_COLUMNS_SHOWN = 48
};
enum { ALL_SITES_UP_TO = 300, NAMED_UP_TO = 12, LINE_HEIGHT = 17, TOP = 34 };

struct frequency_section {
    FILE *out;
    struct reading *reading;
    int64_t groups; /* of several replicates, so far */

    /* Of the group being drawn. */
    const struct frequencies *group;
    struct ranked_site *ranked; /* all sites, the most often open first */
    int32_t ever_open;
};

static struct phrase site_name(const struct frequency_section *section, int32_t site)
{
    return readable_name(LABEL(&section->reading->run->site_ids, site), LONGEST_ID);
}

static void begin_figure(const struct frequency_section *section, const char *id, const char *title,
                         double left, int width, int height)
{
    const struct phrase choices =
        describe_choices(section->reading->run, section->group->first.choices);
    figure_begin(section->out, phrase("%s-%d", id, (int)section->groups).text,
                 phrase("%s%s%s", title, choices.text[0] ? ": " : "", choices.text).text, width,
                 height);
    shading_draw_key(section->out, left, "Open in", "0%", "100%");
}

/* Closes a shaded element with its exact value, and the tip that a pointer brings up. */
static void end_shape(FILE *out, const char *element, const char *name, double share)
{
    fprintf(out, " fill=\"%s\" data-share=\"%s\" data-site=\"", shade(share).text,
            number_text(share).text);
    html_text(out, name);
    fputs("\">", out);
    html_element(out, "title", "%s: %s", name, readable_percent(100 * share).text);
    fprintf(out, "</%s>\n", element);
}

/* A name is left out where it would meet that of a site that is open more often. */
static void name_sites(const struct frequency_section *section, const struct map_layout *layout,
                       const struct position *sites)
{
    struct position places[NAMED_UP_TO];
    double widths[NAMED_UP_TO];
    for (int32_t rank = 0, placed = 0; rank < MIN(section->ever_open, NAMED_UP_TO); rank++) {
        const struct phrase name = site_name(section, section->ranked[rank].site);
        const struct position pixel = map_pixel(layout, sites[section->ranked[rank].site]);
        const double width = svg_text_width(name.text);
        const struct position place = {
            fmax(layout->x.from + width / 2, fmin(pixel.x, layout->x.to - width / 2)),
            pixel.y - LINE_HEIGHT < MAP_TOP ? pixel.y + LINE_HEIGHT : pixel.y - LINE_HEIGHT};
        bool has_room = true;
        for (int32_t other = 0; other < placed; other++)
            has_room &= fabs(places[other].y - place.y) >= LINE_HEIGHT ||
                        fabs(places[other].x - place.x) >= (widths[other] + width) / 2;
        if (!has_room)
            continue;
        svg_text(section->out, place.x, place.y, "middle", name.text);
        places[placed] = place;
        widths[placed++] = width;
    }
}

static void draw_sites(const struct frequency_section *section, const struct map_layout *layout,
                       const struct instance *instance)
{
    FILE *out = section->out;
    const int32_t shown =
        instance->sites <= ALL_SITES_UP_TO ? instance->sites : MIN(section->ever_open, MOST_DISCS);
    fputs("<g stroke=\"" INK "\" stroke-width=\"0.7\">\n", out);
    for (int32_t rank = shown - 1; rank >= 0; rank--) {
        const struct ranked_site *ranked = &section->ranked[rank];
        const struct position pixel = map_pixel(layout, instance->geometry.sites[ranked->site]);
        fprintf(out, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\"", pixel.x, pixel.y,
                3 + 5 * sqrt(ranked->score));
        end_shape(out, "circle", site_name(section, ranked->site).text, ranked->score);
    }
    fputs("</g>\n", out);
    name_sites(section, layout, instance->geometry.sites);
}

static bool draw_map(const struct frequency_section *section, const struct instance *instance)
{
    FILE *out = section->out;
    struct map_layout layout;
    if (!map_lay(&layout, instance, MOST_DOTS, &section->reading->memory))
        return false;
    begin_figure(section, "frequency-map", "Robust sites", layout.x.from,
                 (int)fmax(layout.x.to + 30, NARROW_FIGURE), (int)layout.y.from + AXIS_HEIGHT);
    axes_draw(out, &layout.x, &layout.y, FULL_GRID);
    fputs("<path stroke=\"" GREY "\" stroke-width=\"3\" stroke-linecap=\"round\" d=\"", out);
    for (int32_t mark = 0; mark < layout.marks; mark++)
        fprintf(out, "M%.0f %.0fh0", layout.centres[mark].x, layout.centres[mark].y);
    fputs("\"/>\n", out);
    draw_sites(section, &layout, instance);
    figure_end(out, phrase("A disc is a site: the darker and larger, the more of the time it is "
                           "open over the %s. Grey dots are the demand.",
                           readable_count(section->group->rows, "instance").text)
                        .text);
    return true;
}

/* Neighbouring intervals share a column if there are too many. */
static void draw_line(const struct frequency_section *section, const struct axis *time,
                      int32_t site, int top)
{
    const struct frequencies *group = section->group;
    const double *times = group->first.times;
    const int32_t intervals = group->first.intervals;
    const int32_t stride = (intervals + MOST_COLUMNS_SHOWN - 1) / MOST_COLUMNS_SHOWN;
    for (int32_t first = 0; first < intervals; first += stride) {
        const int32_t end = MIN(first + stride, intervals);
        double share = 0;
        for (int32_t s = first; s < end; s++)
            share += frequency(group, s, site) *
                     ((times[s + 1] - times[s]) / (times[end] - times[first]));
        if (share == 0)
            continue;
        const double left = axis_place(time, times[first]);
        fprintf(section->out, "<rect x=\"%.1f\" y=\"%d\" width=\"%.1f\" height=\"%d\"", left,
                top + 1, axis_place(time, times[end]) - left, LINE_HEIGHT - 2);
        end_shape(section->out, "rect", site_name(section, site).text, share);
    }
}

static void draw_time_line(const struct frequency_section *section)
{
    FILE *out = section->out;
    const struct result_row *first = &section->group->first;
    const int32_t lines = MIN(section->ever_open, MOST_LINES), bottom = TOP + lines * LINE_HEIGHT;
    struct tick ticks[MOST_LINES] = {0};
    struct phrase names[MOST_LINES];
    for (int32_t line = 0; line < lines; line++) {
        names[line] = site_name(section, section->ranked[line].site);
        ticks[line] = (struct tick){line, names[line].text};
    }
    struct axis sites = axis_of_lines("Site", ticks, lines, TOP, bottom);
    struct axis time = axis_of_times(first->times, first->intervals);
    axis_lay(&time, axis_margin(&sites), WIDE_FIGURE - 40);
    begin_figure(section, "frequency-timeline", "Robust sites over time", time.from, WIDE_FIGURE,
                 bottom + AXIS_HEIGHT);
    axes_draw(out, &time, &sites, NO_GRID);
    for (int32_t line = 0; line < lines; line++)
        draw_line(section, &time, section->ranked[line].site, TOP + line * LINE_HEIGHT);
    figure_end(
        out,
        phrase("The share of the %s in which a site is open, for %d of the %s that ever "
               "open, the most often open first.%s",
               readable_count(section->group->rows, "instance").text, lines,
               readable_count(section->ever_open, "site").text,
               first->intervals > MOST_COLUMNS_SHOWN ? " Neighbouring intervals are pooled." : "")
            .text);
}

/* Only the map needs the input, so the rest is drawn without it. */
static bool draw_figures(const struct frequency_section *section)
{
    struct error cause;
    struct reading *reading = section->reading;
    if (reading_load(reading, &section->group->first, &cause) != DMCLP_OK)
        html_element(section->out, "p", "No map can be drawn: %s", cause.message);
    else if (reading->instance->geometry.points && reading->instance->geometry.sites &&
             !draw_map(section, reading->instance))
        return false;
    if (section->ever_open > 0)
        draw_time_line(section);
    return true;
}

static dmclp_status draw_group(void *user, const struct frequencies *group, struct error *error)
{
    struct frequency_section *section = user;
    if (group->rows < 2 || ++section->groups > MOST_GROUPS)
        return DMCLP_OK;
    if (section->groups == 1)
        html_element(section->out, "h2", "Which sites are robust");
    section->group = group;
    section->ranked = TAKE(&section->reading->memory, struct ranked_site, group->first.sites);
    if (!section->ranked)
        return error_memory(error);
    section->ever_open = 0;
    for (int32_t site = 0; site < group->first.sites; site++) {
        section->ranked[site] =
            (struct ranked_site){site, .score = frequency_over_time(group, site)};
        section->ever_open += section->ranked[site].score > 0;
    }
    qsort(section->ranked, group->first.sites, sizeof *section->ranked, by_falling_score);
    return draw_figures(section) ? DMCLP_OK : error_memory(error);
}

/* A random family draws other sites for each replicate. */
dmclp_status frequencies_draw(struct reading *reading, FILE *out, struct error *error)
{
    struct frequency_section section = {.out = out, .reading = reading};
    if (reading->has_family)
        return DMCLP_OK;
    TRY(visit_frequencies(reading, draw_group, &section, error));
    if (section.groups > MOST_GROUPS)
        html_element(out, "p",
                     "These are the first %d of %s of the swept values. --instance chooses others, "
                     "and --csv frequencies has them all.",
                     MOST_GROUPS, readable_count(section.groups, "combination").text);
    return DMCLP_OK;
}
