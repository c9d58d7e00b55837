/* A line for each site. Many sites go into panels side by side, in the order in which they open. */
#include "report/page/instance_figures.h"

#include "base/array.h"
#include "model/moves.h"
#include "report/figure/html.h"

#include <math.h>
#include <stdlib.h>

enum { ALL_SITES_UP_TO = 12, LINES_PER_PANEL = 40, MOST_PANELS = 3, MOST_DIVIDERS = 100, TOP = 8 };
enum { MOST_LINES = MOST_PANELS * LINES_PER_PANEL, MOST_ARROWS = 100 };

bool choose_sites(struct shown_sites *shown, const struct result_row *row, int32_t all_up_to,
                  int32_t most, struct arena *arena)
{
    int32_t *opens = TAKE_ZEROS(arena, int32_t, row->sites);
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

bool site_is_open(const struct result_row *row, int32_t interval, int32_t site)
{
    return site_list_has(layout_of(&row->results[interval]), site);
}

bool site_ever_opens(const struct result_row *row, int32_t site)
{
    for (int32_t s = 0; s < row->intervals; s++)
        if (site_is_open(row, s, site))
            return true;
    return false;
}

struct timeline {
    FILE *out;
    const struct result_row *row;
    struct reading *reading;
    struct ranked_site *lines; /* per site until chosen, by their share of the time */
    int32_t count, ever_open;
    int line_height;
};

int by_falling_score(const void *left, const void *right)
{
    const struct ranked_site *a = left, *b = right;
    return a->score != b->score ? (a->score < b->score ? 1 : -1) : a->site - b->site;
}

/* Sites that are open for most of the time come first, and the rest as they open. */
static int by_opening(const void *left, const void *right)
{
    const struct ranked_site *a = left, *b = right;
    if (a->score > 0.5 || b->score > 0.5 || a->first_interval == b->first_interval)
        return by_falling_score(a, b);
    return a->first_interval - b->first_interval;
}

static void choose_lines(struct timeline *timeline)
{
    const struct result_row *row = timeline->row;
    struct ranked_site *lines = timeline->lines;
    for (int32_t site = 0; site < row->sites; site++)
        lines[site].site = site;
    const double span = row->times[row->intervals] - row->times[0];
    for (int32_t s = row->intervals - 1; s >= 0; s--)
        for (int32_t at = 0; at < row->results[s].k; at++) {
            struct ranked_site *line = &lines[row->results[s].open[at]];
            timeline->ever_open += line->score == 0;
            line->score += (row->times[s + 1] - row->times[s]) / span;
            line->first_interval = s;
        }
    timeline->count = row->sites;
    if (row->sites <= ALL_SITES_UP_TO)
        return;
    timeline->count = MIN(timeline->ever_open, MOST_LINES);
    qsort(lines, row->sites, sizeof *lines, by_falling_score);
    qsort(lines, timeline->count, sizeof *lines, by_opening);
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
        if (!site_is_open(row, s, site))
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
                          double bottom)
{
    fputs("<path stroke=\"" GREY "\" stroke-opacity=\"0.6\" stroke-dasharray=\"2 3\" d=\"", out);
    for (int32_t s = 0; s <= row->intervals; s++)
        fprintf(out, "M%.1f %dV%.0f", axis_place(time, row->times[s]), TOP, bottom);
    fputs("\"/>\n", out);
}

/* Named intervals have their names at their middles. `ticks` has room for MOST_DIVIDERS. */
static struct axis time_axis(const struct timeline *timeline, struct tick *ticks)
{
    const struct result_row *row = timeline->row;
    const struct labels *names = &timeline->reading->instance->interval_names;
    struct axis time = axis_of_times(row->times, row->intervals);
    if (names->count == 0 || names->count > MOST_DIVIDERS)
        return time;
    for (int32_t s = 0; s < names->count; s++)
        ticks[s] =
            (struct tick){(row->times[s] + row->times[s + 1]) / 2, names->text + names->start[s]};
    time.label = "Interval";
    time.ticks = ticks;
    time.tick_count = names->count;
    return time;
}

void draw_arrow(FILE *out, struct position from, struct position to, double bow)
{
    static const double HEAD_LENGTH = 7, HEAD_WIDTH = 3.5;
    const double dx = to.x - from.x, dy = to.y - from.y, length = fmax(hypot(dx, dy), 1e-9);
    const struct position bend = {(from.x + to.x) / 2 + bow * dy / length,
                                  (from.y + to.y) / 2 - bow * dx / length};
    const double last = fmax(hypot(to.x - bend.x, to.y - bend.y), 1e-9);
    const double ux = (to.x - bend.x) / last, uy = (to.y - bend.y) / last;
    fprintf(out, "<path d=\"M%.1f %.1fQ%.1f %.1f %.1f %.1f", from.x, from.y, bend.x, bend.y, to.x,
            to.y);
    for (int side = -1; side <= 1; side += 2)
        fprintf(out, "M%.1f %.1fl%.1f %.1f", to.x, to.y, side * HEAD_WIDTH * uy - HEAD_LENGTH * ux,
                -side * HEAD_WIDTH * ux - HEAD_LENGTH * uy);
    fputs("\"/>", out);
}

static bool shows_moves(const struct result_row *row)
{
    return row->totals.moves > 0 && row->totals.moves <= MOST_ARROWS;
}

/* Where a site's line is among those of a panel, or NaN. */
static double line_of(const struct timeline *timeline, const struct axis *sites, int32_t first,
                      int32_t site)
{
    for (int32_t line = 0; line < sites->tick_count; line++)
        if (timeline->lines[first + line].site == site)
            return axis_place(sites, line);
    return NAN;
}

static bool draw_moves(const struct timeline *timeline, const struct axis *time,
                       const struct axis *sites, int32_t first)
{
    const struct result_row *row = timeline->row;
    struct arena *scratch = &timeline->reading->scratch;
    int32_t count = 0;
    fputs("<g class=\"moves\" " MOVE_LOOK ">", timeline->out);
    for (int32_t s = 0; s < row->intervals && count >= 0; s++) {
        struct relocation *moves;
        arena_reset(scratch);
        count = relocations_into(timeline->reading->instance, row->results, s, scratch, &moves);
        const double x = axis_place(time, row->times[s]);
        for (int32_t n = 0; n < count; n++) {
            const struct position from = {x, line_of(timeline, sites, first, moves[n].from)};
            const struct position to = {x, line_of(timeline, sites, first, moves[n].to)};
            if (!isnan(from.y + to.y))
                draw_arrow(timeline->out, from, to, 6 + 5 * (n % 4));
        }
    }
    fputs("</g>\n", timeline->out);
    return count >= 0;
}

static bool draw_panel(const struct timeline *timeline, int32_t first, int32_t count, double left,
                       double right)
{
    FILE *out = timeline->out;
    struct tick site_ticks[LINES_PER_PANEL], time_ticks[MOST_DIVIDERS];
    struct phrase names[LINES_PER_PANEL];
    const int longest = right - left < NARROW_FIGURE ? 12 : LONGEST_ID;
    for (int32_t line = 0; line < count; line++) {
        const int32_t site = timeline->lines[first + line].site;
        names[line] = readable_name(LABEL(&timeline->reading->instance->site_ids, site), longest);
        site_ticks[line] = (struct tick){line, names[line].text};
    }
    const double bottom = TOP + MAX(count, 2) * timeline->line_height;
    const struct axis sites =
        axis_of_lines(first == 0 ? "Site" : "", site_ticks, count, TOP, bottom);
    struct axis time = time_axis(timeline, time_ticks);
    axis_lay(&time, left + axis_margin(&sites), right - 20);
    axes_draw(out, &time, &sites, LEVEL_GRID);
    if (timeline->row->intervals <= MOST_DIVIDERS)
        draw_dividers(out, timeline->row, &time, bottom);
    fprintf(out, "<g fill=\"none\" stroke=\"" BLUE "\" stroke-width=\"%d\">\n",
            timeline->line_height * 2 / 3);
    for (int32_t line = 0; line < count; line++)
        draw_spells(out, timeline->row, &time, timeline->lines[first + line].site, names[line].text,
                    axis_place(&sites, line));
    fputs("</g>\n", out);
    return !shows_moves(timeline->row) || draw_moves(timeline, &time, &sites, first);
}

static struct phrase caption(const struct timeline *timeline)
{
    const struct result_row *row = timeline->row;
    struct phrase text =
        phrase("A bar means open.%s",
               row->intervals <= MOST_DIVIDERS ? " Dotted lines are the switching times." : "");
    if (shows_moves(row))
        text = phrase(
            "%s An arrow is a move%s.", text.text,
            timeline->count > LINES_PER_PANEL ? " within a panel; --csv moves has them all" : "");
    if (row->sites > ALL_SITES_UP_TO)
        text = phrase("%s Sites that are open for most of the time come first, and the others in "
                      "the order in which they open.",
                      text.text);
    if (timeline->ever_open > timeline->count)
        return phrase(
            "%s These are the %d longest open, of %s that ever open; --csv sites has them all.",
            text.text, timeline->count, readable_count(timeline->ever_open, "site").text);
    return phrase("%s%s", text.text,
                  timeline->count < row->sites ? " Sites that never open are left out." : "");
}

bool timeline_draw(FILE *out, const struct result_row *row, struct reading *reading)
{
    struct timeline timeline = {
        out, row, reading, .lines = TAKE_ZEROS(&reading->memory, struct ranked_site, row->sites)};
    if (!timeline.lines)
        return false;
    choose_lines(&timeline);
    timeline.line_height = timeline.count <= ALL_SITES_UP_TO ? 26 : 14;
    const int32_t panels = MAX(1, (timeline.count + LINES_PER_PANEL - 1) / LINES_PER_PANEL);
    const int32_t lines = (timeline.count + panels - 1) / panels;
    const double width = (double)WIDE_FIGURE / panels;
    figure_begin(out, "timeline", "Open sites over time", WIDE_FIGURE,
                 TOP + MAX(lines, 2) * timeline.line_height + AXIS_HEIGHT);
    bool whole = true;
    for (int32_t panel = 0; panel < panels; panel++)
        whole &= draw_panel(&timeline, panel * lines, MIN(lines, timeline.count - panel * lines),
                            panel * width, (panel + 1) * width);
    figure_end(out, caption(&timeline).text);
    return whole;
}
