/* Moves as arrows, on the map and in the time line. */
#include "report/page/instance_figures.h"

#include "model/pairing.h"

#include <math.h>

static const double HEAD_LENGTH = 7, HEAD_WIDTH = 3.5;

void draw_arrow(FILE *out, struct position from, struct position to, double bow)
{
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

bool map_has_moves(const struct site_marks *marks)
{
    return marks->instance->geometry.sites && marks->row->totals.moves > 0 &&
           marks->row->totals.moves <= MOST_MAP_ARROWS;
}

bool map_draw_moves(FILE *out, const struct site_marks *marks, int32_t intervals, int32_t shown)
{
    const struct position *places = marks->instance->geometry.sites;
    struct arena arena = {0};
    int32_t count = 0;
    fputs("<g id=\"map-moves\" " MOVE_LOOK " stroke-width=\"2\">\n", out);
    for (int32_t s = 0; s < intervals && count >= 0; s++) {
        struct relocation *moves;
        arena_reset(&arena);
        count = relocations_into(marks->instance, marks->row->results, s, &arena, &moves);
        fprintf(out, "<g display=\"%s\">", s == shown ? "inline" : "none");
        for (int32_t n = 0; n < count; n++)
            draw_arrow(out, map_pixel(marks->layout, places[moves[n].from]),
                       map_pixel(marks->layout, places[moves[n].to]), 12);
        fputs("</g>\n", out);
    }
    fputs("</g>\n", out);
    arena_free(&arena);
    return count >= 0;
}
