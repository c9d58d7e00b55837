#include "report/figure/shading.h"

#include "report/figure/html.h"

#include <math.h>

enum { KEY_STEPS = 10, KEY_STEP_WIDTH = 12 };

struct phrase shade(double share)
{
    static const double light[] = {237, 245, 252}, dark[] = {8, 64, 129};
    int channels[3];
    for (int c = 0; c < 3; c++)
        channels[c] = (int)lround(light[c] + share * (dark[c] - light[c]));
    return phrase("#%02x%02x%02x", channels[0], channels[1], channels[2]);
}

void shading_draw_key(FILE *out, double left, const char *measure, const char *least,
                      const char *most)
{
    svg_text(out, left, 16, "start", measure);
    const double x = left + svg_text_width(measure) + svg_text_width(least) + 24;
    svg_text(out, x - 5, 16, "end", least);
    for (int step = 0; step < KEY_STEPS; step++)
        fprintf(out, "<path d=\"M%.0f 10h%dv12h-%dz\" fill=\"%s\"/>", x + step * KEY_STEP_WIDTH,
                KEY_STEP_WIDTH, KEY_STEP_WIDTH, shade(step / (KEY_STEPS - 1.0)).text);
    svg_text(out, x + KEY_STEPS * KEY_STEP_WIDTH + 5, 16, "start", most);
}
