/* A scalability study for people: as text, or as a page. */
#include "report/page/report.h"

#include "base/array.h"
#include "report/figure/chart.h"
#include "report/figure/html.h"
#include "report/figure/table.h"
#include "report/page/describe.h"

#include <math.h>
#include <string.h>

static struct phrase describe_work(const struct scaling *scaling)
{
    const struct scaling_row *first = scaling->rows;
    return phrase(scaling->weak ? "%s for every %s"
                                : "the same %s in every run; speed-up is over %s",
                  readable_count(first->instances, "instance").text,
                  readable_count(first->cores, "core").text);
}

static const char *title_of(const struct scaling *scaling)
{
    return scaling->weak ? "Weak scaling" : "Strong scaling";
}

static struct table tabulate(const struct scaling *scaling)
{
    struct table table = {0};
    table_columns(&table, "Ranks|Threads|Runs|Time|Spread|Speed-up|Efficiency|Karp-Flatt|Imbalance|"
                          "Solving|Waiting|I/O");
    for (const struct scaling_row *row = scaling->rows; row < scaling->rows + scaling->count;
         row++) {
        const struct sample *seconds = &row->seconds;
        table_cell(&table, readable(row->ranks));
        table_cell(&table, readable(row->threads));
        table_cell(&table, readable((double)seconds->count));
        table_cell(&table, readable_seconds(row->median_seconds));
        table_cell(&table,
                   readable_seconds(seconds->count > 1 ? seconds->most - seconds->least : NAN));
        table_cell(&table, phrase("%.2f", row->speed_up));
        const double shares[] = {row->efficiency, row->serial_fraction, row->imbalance,
                                 row->solving,    row->waiting,         row->io};
        for (size_t at = 0; at < COUNT_OF(shares); at++)
            table_cell(&table,
                       isnan(shares[at]) ? phrase("-") : phrase("%.1f%%", 100 * shares[at]));
    }
    table.note = phrase("Time is the median of the runs, and spread their range. Karp-Flatt is the "
                        "serial fraction%s.",
                        scaling->weak ? ", which a weak study does not show" : "");
    return table;
}

struct phrase describe_starved(const struct scaling_run *run)
{
    return phrase("%s did not get its %s: the CPU time was %s of the time spent solving, so its "
                  "efficiency says little. Check the binding, and for other work on the nodes.",
                  readable_name(run->path, LONGEST_SENTENCE).text,
                  readable_count((int64_t)run->ranks * run->threads, "core").text,
                  readable_percent(100 * run->cpu_share).text);
}

/* The note names the machine and the build, or the table does if the runs differ in those. */
static struct table tabulate_runs(const struct scaling *scaling)
{
    const struct phrase platform = provenance_platform(&scaling->runs->provenance);
    bool is_shared = true;
    for (int32_t at = 1; at < scaling->run_count; at++)
        is_shared &=
            strcmp(provenance_platform(&scaling->runs[at].provenance).text, platform.text) == 0;
    struct table table = {.note = is_shared ? platform : phrase("%s", "")};
    table_columns(&table, "<File|Ranks|Threads|<Date|<Hosts|<SLURM job|CPU time|CPU use");
    if (!is_shared)
        table_columns(&table, "<Machine and build");
    for (const struct scaling_run *run = scaling->runs; run < scaling->runs + scaling->run_count;
         run++) {
        const struct provenance *made = &run->provenance;
        table_cell(&table, readable_name(run->path, LONGEST_SENTENCE));
        table_cell(&table, readable(run->ranks));
        table_cell(&table, readable(run->threads));
        table_cell(&table, provenance_item(made->date));
        table_cell(&table, provenance_item(made->hosts));
        table_cell(&table, provenance_item(made->slurm_job));
        table_cell(&table, readable_seconds(made->cpu_seconds > 0 ? made->cpu_seconds : NAN));
        table_cell(&table, readable_percent(100 * run->cpu_share));
        if (!is_shared)
            table_cell(&table, provenance_platform(made));
    }
    return table;
}

bool scaling_print(FILE *out, const struct scaling *scaling)
{
    fprintf(out, "%s: %s\n\n", title_of(scaling), describe_work(scaling).text);
    struct table table = tabulate(scaling);
    const bool whole = table_print(&table, out);
    putc('\n', out);
    table = tabulate_runs(scaling);
    return table_print(&table, out) && whole;
}

/* Room for the figures' data, with an item for each row unless stated. */
struct canvas {
    FILE *out;
    const struct scaling *scaling;
    struct datum *data; /* three for each row */
    struct tick *ticks;
    struct phrase *names, plot_names[LOOK_PLAIN];
};

/* The whisker spans the slowest and the fastest repeat. */
static struct datum gain_of(const struct scaling_row *row, bool efficiency)
{
    const double value = efficiency ? 100 * row->efficiency : row->speed_up;
    const double work = row->seconds.count > 1 ? value * row->median_seconds : NAN;
    return (struct datum){(double)row->cores,
                          {value, work / row->seconds.most, work / row->seconds.least}};
}

static int32_t held_in(const struct scaling_row *row, bool holds_ranks)
{
    return holds_ranks ? row->ranks : row->threads;
}

/* The least number of ranks, or of threads, above `after` in any row; or 0. */
static int32_t next_held(const struct scaling *scaling, bool holds_ranks, int32_t after)
{
    int32_t next = 0;
    for (int32_t at = 0; at < scaling->count; at++) {
        const int32_t held = held_in(&scaling->rows[at], holds_ranks);
        if (held > after && (next == 0 || held < next))
            next = held;
    }
    return next;
}

static int count_held(const struct scaling *scaling, bool holds_ranks)
{
    int count = 0;
    for (int32_t held = 0; (held = next_held(scaling, holds_ranks, held));)
        count++;
    return count;
}

/* Along a line the ranks or the threads are held, whichever takes fewer lines. If the colours run
 * out, the last takes all rows that are left. */
static void add_gains(struct canvas *canvas, struct chart *chart, bool efficiency)
{
    const struct scaling *scaling = canvas->scaling;
    const bool holds_ranks = count_held(scaling, true) < count_held(scaling, false);
    const int lines = count_held(scaling, holds_ranks);
    struct datum *end = canvas->data + scaling->count;
    for (int32_t look = 0, held = 0; look < MIN(lines, LOOK_PLAIN); look++) {
        held = next_held(scaling, holds_ranks, held);
        const bool takes_rest = look == LOOK_PLAIN - 1 && lines > LOOK_PLAIN;
        const struct datum *start = end;
        for (int32_t at = 0; at < scaling->count; at++) {
            const int32_t own = held_in(&scaling->rows[at], holds_ranks);
            if (own == held || (takes_rest && own > held))
                *end++ = gain_of(&scaling->rows[at], efficiency);
        }
        canvas->plot_names[look] =
            phrase("%s%s%s", readable_count(held, holds_ranks ? "rank" : "thread").text,
                   takes_rest ? " or more" : "", holds_ranks ? "" : " a rank");
        chart_add(chart,
                  (struct plot){canvas->plot_names[look].text, takes_rest ? PLOT_MARKS : PLOT_LINE,
                                look, start, (int32_t)(end - start)});
    }
}

static void draw_gain(struct canvas *canvas, struct chart chart, bool efficiency)
{
    const struct scaling *scaling = canvas->scaling;
    const bool vast = scaling->rows[scaling->count - 1].ideal > 8;
    for (int32_t at = 0; at < scaling->count; at++) {
        const struct scaling_row *row = &scaling->rows[at];
        canvas->names[at] = readable((double)row->cores);
        canvas->ticks[at] = (struct tick){(double)row->cores, canvas->names[at].text};
        canvas->data[at] = plain_datum((double)row->cores, efficiency ? 100 : row->ideal);
    }
    chart.caption = "Marks show the median run, and whiskers the slowest and the fastest.";
    chart.from_zero = true;
    chart.x = (struct axis){"Cores (ranks times threads)", vast, .ticks = canvas->ticks,
                            .tick_count = scaling->count};
    chart.y.logarithmic = vast && !efficiency;
    chart_add(&chart, (struct plot){"Ideal", PLOT_GUIDE, LOOK_FAINT, canvas->data, scaling->count});
    add_gains(canvas, &chart, efficiency);
    chart_draw(canvas->out, &chart);
}

static void draw_shares(struct canvas *canvas)
{
    static const char *const parts[] = {"Solving", "Waiting", "I/O"};
    const int32_t count = canvas->scaling->count;
    struct chart chart = {"time-shares",
                          "Where the time went",
                          "Summed over all cores.",
                          .wide = true,
                          .x = {"Ranks x threads", .ticks = canvas->ticks, .tick_count = count},
                          .y = {.label = "Share of the wall time (%)"}};
    for (int32_t at = 0; at < count; at++) {
        const struct scaling_row *row = &canvas->scaling->rows[at];
        canvas->names[at] = phrase("%dx%d", row->ranks, row->threads);
        canvas->ticks[at] = (struct tick){at, canvas->names[at].text};
        const double shares[] = {100 * row->solving, 100 * row->waiting, 100 * row->io};
        double below = 0;
        for (int part = 0; part < 3; part++) {
            canvas->data[part * count + at] =
                (struct datum){at, {shares[part], below, below + shares[part]}};
            below += shares[part];
        }
    }
    for (int part = 0; part < 3; part++)
        chart_add(&chart,
                  (struct plot){parts[part], PLOT_BARS, part, canvas->data + part * count, count});
    chart_draw(canvas->out, &chart);
}

bool scaling_page(FILE *out, struct scaling *scaling)
{
    struct arena *arena = &scaling->memory;
    struct canvas canvas = {out, scaling, TAKE(arena, struct datum, 3 * (size_t)scaling->count),
                            TAKE(arena, struct tick, scaling->count),
                            .names = TAKE(arena, struct phrase, scaling->count)};
    if (arena->failed)
        return false;
    html_begin(out, title_of(scaling), phrase("With %s.", describe_work(scaling).text).text);
    for (int32_t at = 0; at < scaling->run_count; at++)
        if (scaling->runs[at].is_starved)
            html_paragraph(out, "strong", describe_starved(&scaling->runs[at]).text);
    const char *speed_up = scaling->weak ? "Scaled speed-up" : "Speed-up";
    const struct phrase label =
        phrase("%s over %s (times)", speed_up, readable_count(scaling->rows->cores, "core").text);
    draw_gain(&canvas, (struct chart){"speed-up", speed_up, .y = {.label = label.text}}, false);
    draw_gain(&canvas, (struct chart){"efficiency", "Efficiency", .y = {.label = "Efficiency (%)"}},
              true);
    draw_shares(&canvas);
    struct table table = tabulate(scaling);
    bool whole = table_html(&table, out, "runs");
    html_element(out, "h2", "The runs");
    table = tabulate_runs(scaling);
    whole &= table_html(&table, out, "provenance");
    html_end(out);
    return whole;
}
