#include "batch/process/progress.h"

#include "base/clock.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { BAR_WIDTH = 20 };
static const double BAR_PERIOD = 0.2, LEAST_LINE_PERIOD = 5;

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

const char *progress_eraser(void)
{
    return on_terminal() ? "\r\033[K" : "";
}
