#include "batch/process/progress.h"

#include "base/clock.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { BAR_WIDTH = 20 };
static const double BAR_PERIOD = 0.2, LEAST_LINE_PERIOD = 5, MOST_LINE_PERIOD = 600;

static bool on_terminal(void)
{
    const char *kind = getenv("TERM");
    return isatty(STDERR_FILENO) && !(kind && strcmp(kind, "dumb") == 0);
}

struct progress progress_start(const char *what, int64_t done, int64_t total)
{
    const bool terminal = on_terminal();
    const double now = clock_seconds();
    return (struct progress){.what = what,
                             .first = done,
                             .total = total,
                             .started = now,
                             .next_shown = now + (terminal ? BAR_PERIOD : LEAST_LINE_PERIOD),
                             .terminal = terminal};
}

struct duration_text duration_text(double seconds)
{
    struct duration_text out;
    const long long whole = llround(fmin(seconds, 1e15));
    if (seconds < 1e-3)
        snprintf(out.text, sizeof out.text, "%.6f s", seconds);
    else if (seconds < 59.5)
        snprintf(out.text, sizeof out.text, "%.*g s", seconds < 10 ? 3 : 2, seconds);
    else if (whole < 3600)
        snprintf(out.text, sizeof out.text, "%lld min %02lld s", whole / 60, whole % 60);
    else
        snprintf(out.text, sizeof out.text, "%lld h %02lld min", whole / 3600, whole / 60 % 60);
    return out;
}

/* A line that wraps could not be redrawn, so it is cut to the terminal's width. */
static void draw_bar(double share, const char *text)
{
    char bar[BAR_WIDTH + 1] = "";
    for (int cell = 0; cell < BAR_WIDTH; cell++)
        bar[cell] = cell + 1 <= share * BAR_WIDTH ? '#' : '-';
    struct winsize window;
    const bool known = ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0;
    const int room = (known ? window.ws_col : 100) - BAR_WIDTH - 4;
    fprintf(stderr, "\r[%s] %.*s\033[K", bar, room > 0 ? room : 0, text);
}

void progress_update(struct progress *progress, int64_t done)
{
    const double now = clock_seconds(), elapsed = now - progress->started;
    if (now < progress->next_shown || progress->total < 2)
        return;
    const double share = (double)done / (double)progress->total;
    char text[200];
    const int length = snprintf(text, sizeof text, "%lld of %lld %.64s (%.0f%%)", (long long)done,
                                (long long)progress->total, progress->what, floor(100 * share));
    if (done > progress->first) {
        const double each = elapsed / (double)(done - progress->first);
        snprintf(text + length, sizeof text - length, ", %s left",
                 duration_text(ceil(each * (double)(progress->total - done))).text);
    }
    if (progress->terminal) {
        draw_bar(share, text);
        progress->bar_visible = true;
        progress->next_shown = now + BAR_PERIOD;
    } else {
        fprintf(stderr, "%s\n", text);
        progress->next_shown = now + fmin(fmax(elapsed / 4, LEAST_LINE_PERIOD), MOST_LINE_PERIOD);
    }
}

void progress_clear(struct progress *progress)
{
    if (progress->bar_visible)
        fputs("\r\033[K", stderr);
    progress->bar_visible = false;
}

/* In a run of many instances, only a solve that takes minutes is worth a line of its own. */
struct solve_log solve_log_start(int64_t rows, int64_t instance, double now)
{
    return (struct solve_log){rows > 1 ? instance : -1, now, now + (rows > 16 ? 120 : 1)};
}

static struct unit_name {
    char text[24];
} name_of(const struct unit *unit)
{
    struct unit_name name = {"all intervals"};
    if (unit->kind == UNIT_SCHEDULE)
        return (struct unit_name){"the schedule"};
    if (unit_intervals(unit) == 1)
        snprintf(name.text, sizeof name.text, "interval %d", unit->first + 1);
    return name;
}

void solve_log_update(struct solve_log *log, const struct unit *unit,
                      const struct interval_result *so_far, double work_left)
{
    const double now = clock_seconds(), elapsed = now - log->started;
    if (now < log->next_shown)
        return;
    log->next_shown = now + fmin(fmax(elapsed / 3, 1), MOST_LINE_PERIOD);
    char instance[40] = "";
    if (log->instance >= 0)
        snprintf(instance, sizeof instance, "instance %lld, ", (long long)log->instance);
    struct totals totals = {.objective = so_far->value, .bound = so_far->bound};
    if (unit_intervals(unit) > 1)
        totals = solution_totals(so_far, unit->instance->times + unit->first, unit_intervals(unit));
    char outlook[80] = "";
    if (work_left > 0 && isfinite(work_left))
        snprintf(outlook, sizeof outlook, "; perhaps %s more on one core",
                 duration_text(ceil(1e-9 * work_left)).text);
    const double gap = totals.bound > 0 ? 1 - totals.objective / totals.bound : 0;
    fprintf(stderr, "%s%s%s: plan %.10g, bound %.10g, gap %.3g%%, %lld nodes, %s%s\n",
            on_terminal() ? "\r\033[K" : "", instance, name_of(unit).text, totals.objective,
            totals.bound, 100 * gap, (long long)so_far->nodes, duration_text(elapsed).text,
            outlook);
}

void solve_warn(int64_t instance, const struct unit *unit, const char *text, const char *cause)
{
    fprintf(stderr, "%swarning: instance %lld, %s: %s%s%s\n", on_terminal() ? "\r\033[K" : "",
            (long long)instance, name_of(unit).text, text, cause ? ": " : "", cause ? cause : "");
}
