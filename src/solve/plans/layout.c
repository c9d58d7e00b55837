#include "solve/plans/layout.h"

#include "base/array.h"
#include "solve/plans/tuning.h"

#include <string.h>

/* Taken from the gain of an open site. It is more than any total weight. */
static const int64_t OPEN_PENALTY = (int64_t)1 << 62;

/* A site gains a point if its degree is at least what the point lacks, and that is above 0. So when
 * the lack falls from `high` to `low`, this adds the change in each gain, times `sign`. */
static void shift_gains(struct layout *layout, int32_t point, int64_t high, int64_t low,
                        int64_t sign, int64_t *gains)
{
    const struct problem *problem = layout->problem;
    const int64_t weight = sign * problem->weight[point];
    if (low > 0) {
        FOR_LINKS (link, &problem->of_point, point)
            gains[link->other] += (link->degree >= low && link->degree < high) * weight;
    } else if (problem->fractional) {
        FOR_LINKS (link, &problem->of_point, point)
            gains[link->other] -= (link->degree >= high) * weight;
    } else {
        FOR_LINKS (link, &problem->of_point, point)
            gains[link->other] -= weight;
    }
    layout->work += POINT_WORK + list_length(&problem->of_point, point) * 2 / 3;
}

bool layout_start(struct layout *layout, const struct problem *problem, struct arena *arena)
{
    *layout = (struct layout){
        .problem = problem, .value = problem->secured, .work = problem_links(problem)};
    layout->sites = TAKE(arena, int32_t, problem->sites);
    layout->lack = TAKE(arena, int64_t, problem->points);
    layout->gain = TAKE(arena, int64_t, problem->sites);
    if (arena->failed)
        return false;
    for (int32_t j = 0; j < problem->points; j++)
        layout->lack[j] = problem->need[j];
    for (int32_t i = 0; i < problem->sites; i++) {
        int64_t gain = 0;
        FOR_LINKS (link, &problem->of_site, i)
            gain += (link->degree == problem->need[link->other]) * problem->weight[link->other];
        layout->gain[i] = gain;
    }
    return true;
}

void layout_open(struct layout *layout, int32_t site)
{
    layout->value += layout->gain[site];
    FOR_LINKS (link, &layout->problem->of_site, site) {
        const int64_t high = layout->lack[link->other], low = high - link->degree;
        layout->lack[link->other] = low;
        if (high > 0)
            shift_gains(layout, link->other, high, low, 1, layout->gain);
    }
    layout->gain[site] -= OPEN_PENALTY;
    layout->sites[layout->count++] = site;
    layout->work += list_length(&layout->problem->of_site, site);
}

int32_t layout_cover_point(struct layout *layout, int32_t point, int32_t most)
{
    int32_t opened = 0;
    for (; layout->lack[point] > 0 && opened < most; opened++) {
        int32_t site = -1;
        int64_t strength = 0;
        FOR_LINKS (link, &layout->problem->of_point, point) {
            const int64_t degree = MIN(link->degree, layout->lack[point]);
            if (!layout_is_open(layout, link->other) &&
                (degree > strength ||
                 (degree == strength && layout->gain[link->other] > layout->gain[site]))) {
                strength = degree;
                site = link->other;
            }
        }
        if (site < 0)
            break;
        layout_open(layout, site);
    }
    return opened;
}

/* Changes `gains` for the closing of a site, whose own gain is then what closing it lost. */
static int64_t withdraw(struct layout *layout, int32_t site, int64_t *gains)
{
    FOR_LINKS (link, &layout->problem->of_site, site) {
        const int64_t low = layout->lack[link->other], high = low + link->degree;
        if (high > 0)
            shift_gains(layout, link->other, high, low, -1, gains);
    }
    layout->work += list_length(&layout->problem->of_site, site);
    return gains[site] += OPEN_PENALTY;
}

void layout_close(struct layout *layout, int32_t position)
{
    const int32_t site = layout->sites[position];
    layout->sites[position] = layout->sites[--layout->count];
    layout->value -= withdraw(layout, site, layout->gain);
    FOR_LINKS (link, &layout->problem->of_site, site)
        layout->lack[link->other] += link->degree;
}

void layout_gains_without(struct layout *layout, int32_t site, int64_t *gains)
{
    memcpy(gains, layout->gain, layout->problem->sites * sizeof *gains);
    withdraw(layout, site, gains);
}

int64_t layout_loss(struct layout *layout, int32_t site)
{
    int64_t loss = 0;
    FOR_LINKS (link, &layout->problem->of_site, site) {
        const int64_t lack = layout->lack[link->other];
        loss += (lack <= 0 && lack + link->degree > 0) * layout->problem->weight[link->other];
    }
    layout->work += list_length(&layout->problem->of_site, site);
    return loss;
}
