/* Covering rows beyond the points' own. Besides the sites' y they use a variable u for each point,
 * which is 1 if the point is lost, and a variable t, which is 1 if two sites each cover it alone.
 * All coefficients are positive and rounded up. */
#ifndef DMCLP_LINEAR_CUTS_H
#define DMCLP_LINEAR_CUTS_H

#include "solve/problem/problem.h"

/* The variables are the sites' y, then the points' u, then their t. */
static inline int32_t lost_variable(const struct problem *problem, int32_t point)
{
    return problem->sites + point;
}

static inline int32_t twice_variable(const struct problem *problem, int32_t point)
{
    return problem->sites + problem->points + point;
}

static inline int32_t variables_of(const struct problem *problem)
{
    return problem->sites + 2 * problem->points;
}

struct term {
    int32_t variable;
    float factor;
};

enum { CUT_ODD = -1, CUT_BRANCH = -2 };

/* The terms add up to at least `least`. The cut of a point has only partial sites as terms: its u
 * and the sites that cover it alone are implied, with factors of 1. An odd cut has
 * only the u of its points as terms, and implies their sites. */
struct cut {
    int32_t point; /* or CUT_ODD, or CUT_BRANCH for a row that must never be dropped */
    int32_t first, count;
    float least;
    double price; /* its multiplier */
};

struct cuts {
    int32_t count, term_count, room, term_room;
    struct cut *cut;
    struct term *term;
};

/* An empty pool. Test arena->failed. */
struct cuts cuts_new(struct arena *arena, int32_t room, int32_t term_room);

/* A copy with this much room to spare. Test arena->failed. */
struct cuts cuts_copy(struct arena *arena, const struct cuts *cuts, int32_t room,
                      int32_t term_room);

/* Where the next cut's terms go, or NULL if the pool cannot take that many. */
struct term *cuts_reserve(struct cuts *cuts, int32_t terms);

/* Adds the cut whose terms have just been written. */
void cuts_commit(struct cuts *cuts, int32_t point, int32_t terms, float least, double price);

/* Drops the cuts that have no price, and the odd cuts whose price is at most `least`. */
void cuts_drop_idle(struct cuts *cuts, double least);

/* The least float that is surely not below a value computed with a few roundings. Halves, quarters
 * and the like stay exact when `top` and `bottom` are. */
static inline float ratio_rounded_up(double top, double bottom)
{
    const double ratio = top / bottom;
    const float rounded = (float)ratio;
    const bool exact =
        (float)(int32_t)(rounded * 1024) == rounded * 1024 && rounded * bottom == top;
    return exact ? rounded : (float)(ratio * (1 + 0x1p-23));
}

#define FOR_TERMS(item, cuts, one)                                                                 \
    for (const struct term *item = (cuts)->term + (one)->first, *item##_end = item + (one)->count; \
         item < item##_end; item++)

#endif
