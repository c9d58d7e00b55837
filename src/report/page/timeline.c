#include "report/page/instance_figures.h"

#include "base/array.h"
#include "report/figure/axis.h"
#include "report/figure/html.h"
#include "report/stats/readable.h"

#include <math.h>
#include <stdlib.h>

enum { ALL_SITES_UP_TO = 12, MOST_LINES = 120, MOST_DIVIDERS = 100, TOP = 8 };

bool choose_sites(struct shown_sites *shown, const struct result_row *row, int32_t all_up_to,
                  int32_t most)
{
    int32_t *opens = array_new(row->sites, sizeof *opens);
    *shown = (struct shown_sites){.sites = opens};
    if (!opens)
        return false;
    for (int32_t s = 0; s < row->intervals; s++)
        for (int32_t at = 0; at < row->results[s].k; at++)
            opens[row->results[s].open[at]] = 1;
    for (int32_t site = 0; site < row->sites; site++) {
        shown->ever_open += opens[site];
        if (row->sites <= all_up_to || (opens[site] && shown->count < most))
            shown->sites[shown->count++] = site;
    }
    return true;
}

static int by_index(const void *a, const void *b)
{
    return *(const int32_t *)a - *(const int32_t *)b;
}

static bool is_open(const struct result_row *row, int32_t interval, int32_t site)
{
    const struct interval_result *result = &row->results[interval];
    return result->k > 0 && bsearch(&site, result->open, result->k, sizeof site, by_index);
}

/* A stroke for each spell of being open. Spells less than a pixel apart are joined. */
static void draw_spells(FILE *out, const struct result_row *row, const struct axis *time,
                        int32_t site, const char *id, double y)
{
    fputs("<path data-site=\"", out);
    html_text(out, id);
    fputs("\" d=\"", out);
    double end = NAN;
    for (int32_t s = 0; s < row->intervals; s++) {
        if (!is_open(row, s, site))
            continue;
        const double start = axis_place(time, row->times[s]);
        if (start > end + 1)
            fprintf(out, "H%.1f", end);
        if (isnan(end) || start > end + 1)
            fprintf(out, "M%.1f %.0f", start, y);
        end = fmax(axis_place(time, row->times[s + 1]), start + 0.5);
    }
    if (!isnan(end))
        fprintf(out, "H%.1f", end);
    fputs("\"/>\n", out);
}

static void draw_dividers(FILE *out, const struct result_row *row, const struct axis *time,
                          int bottom)
{
    fputs("<path stroke=\"" GREY "\" stroke-dasharray=\"2 3\" d=\"", out);
    for (int32_t s = 0; s <= row->intervals; s++)
        fprintf(out, "M%.1f %dV%d", axis_place(time, row->times[s]), TOP, bottom);
    fputs("\"/>\n", out);
}

static struct phrase caption(const struct result_row *row, const struct shown_sites *shown)
{
    const char *dividers =
        row->intervals <= MOST_DIVIDERS ? " Dotted lines are the switching times." : "";
    if (shown->ever_open > shown->count)
        return phrase("The first %d of the %s that ever open; --csv sites has them all.%s",
                      shown->count, readable_count(shown->ever_open, "site").text, dividers);
    return phrase("A bar means open.%s%s", dividers,
                  shown->count < row->sites ? " Sites that never open are left out." : "");
}

bool timeline_draw(FILE *out, const struct result_row *row, const struct labels *site_ids)
{
    struct shown_sites shown;
    if (!choose_sites(&shown, row, ALL_SITES_UP_TO, MOST_LINES))
        return false;
    struct tick ticks[MOST_LINES] = {0};
    struct phrase names[MOST_LINES];
    for (int32_t line = 0; line < shown.count; line++) {
        names[line] = readable_name(LABEL(site_ids, shown.sites[line]), LONGEST_ID);
        ticks[line] = (struct tick){line, names[line].text};
    }
    const int line_height = shown.count <= ALL_SITES_UP_TO ? 26 : 15;
    const int bottom = TOP + MAX(shown.count, 2) * line_height;
    const struct axis sites = axis_of_lines("Site", ticks, shown.count, TOP, bottom);
    const struct axis time =
        axis_of_times(row->times, row->intervals, axis_margin(&sites), WIDE_FIGURE - 40);

    figure_begin(out, "timeline", "Open sites over time", WIDE_FIGURE, bottom + AXIS_HEIGHT);
    axis_draw_left(out, &sites, time.from, time.to);
    axis_draw_below(out, &time, bottom, bottom);
    if (row->intervals <= MOST_DIVIDERS)
        draw_dividers(out, row, &time, bottom);
    fprintf(out, "<g fill=\"none\" stroke=\"" BLUE "\" stroke-width=\"%d\">\n",
            line_height * 2 / 3);
    for (int32_t line = 0; line < shown.count; line++)
        draw_spells(out, row, &time, shown.sites[line], names[line].text, axis_place(&sites, line));
    fputs("</g>\n", out);
    figure_end(out, caption(row, &shown).text);
    free(shown.sites);
    return true;
}
