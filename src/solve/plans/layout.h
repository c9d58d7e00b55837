/* A plan that is being changed site by site. It keeps what each closed site would gain, exactly:
 * with fractional degrees a gain can rise when another site opens, so nothing is lazy. */
#ifndef DMCLP_SOLVE_PLANS_LAYOUT_H
#define DMCLP_SOLVE_PLANS_LAYOUT_H

#include "solve/problem/problem.h"

struct layout {
    const struct problem *problem;
    int64_t value, work;
    int32_t count;
    int32_t *sites; /* the open ones; room for all */
    int64_t *lack;  /* per point: its need less its cover */
    int64_t *gain;  /* per site; an open one's is far below 0 */
};

/* The empty plan. False means out of memory. */
bool layout_start(struct layout *layout, const struct problem *problem, struct arena *arena);

void layout_open(struct layout *layout, int32_t site);

/* Opens at most so many of a point's strongest closed sites until it is covered, and counts them.
 */
int32_t layout_cover_point(struct layout *layout, int32_t point, int32_t most);

/* Closes sites[position], whose place the last open site takes. */
void layout_close(struct layout *layout, int32_t position);

/* The weight that closing this open site would lose. */
int64_t layout_loss(struct layout *layout, int32_t site);

/* Writes each site's gain as it would be after closing this open one. Its own is the loss. */
void layout_gains_without(struct layout *layout, int32_t site, int64_t *gains);

static inline bool layout_is_open(const struct layout *layout, int32_t site)
{
    return layout->gain[site] < 0;
}

#endif
