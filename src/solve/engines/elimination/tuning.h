/* The elimination engine's tuning and its costs of work. No value here can make a result wrong. */
#ifndef DMCLP_SOLVE_ENGINES_ELIMINATION_TUNING_H
#define DMCLP_SOLVE_ENGINES_ELIMINATION_TUNING_H

#include <stdint.h>

/* At the first width the tables cost about as much as the order. Each later attempt costs about
 * three times the one before, and a table of the widest takes 32 MB. */
static const int32_t FIRST_WIDTH = 12, WIDTH_STEP = 2, WIDEST = 22;

/* A point may exceed the width by this, since it cannot be split. */
static const int32_t POINT_ALLOWANCE = 4;

/* 256 MB for each thread, and so much more for each link that the narrowest tables always fit. */
static const int64_t MOST_CELLS = 1 << 25, CELLS_PER_LINK = 32;

/* If the passes between two reviews close less than this share of the gap, wider tables pay better.
 */
static const int32_t MOST_PASSES = 200, PASSES_PER_REVIEW = 10;
static const double LEAST_PROGRESS = 0.1;

/* The share of a site's price that moves when its copies first disagree. Growth and decay are about
 * those usual for steps that follow only a sign. */
static const double FIRST_STEP = 0.2, STEP_GROWTH = 1.2, STEP_DECAY = 0.6;

/* Counting may take so many times the work of the passes before branching takes over. A unit of its
 * work takes about a byte, so that is limited too. */
static const int64_t COUNTING_PATIENCE = 30, MOST_COUNTING_WORK = 200000000;

/* The engine stays out of the race if points with this share of the weight are too wide. Those
 * that random sites would cover so many times on average do not count. */
static const double MOST_GRANTED = 0.1, AMPLE_COVER = 2;

/* The entry work: for a link mostly the order, and for a point's cell the fill and the passes that
 * it brings. A probe goes through with an attempt that takes up to so many times that. */
static const double ENTRY_LINK_WORK = 500, ENTRY_CELL_WORK = 15, PROBE_ALLOWANCE = 2.5;

/* The passes to expect, and how many more for each split per site. That is about three times the
 * true number, since an attempt with many splits seldom ends the search. */
static const double USUAL_PASSES = 5, PASSES_PER_SPLIT = 600;

/* A dive is one node, unless they are very small. */
static const int64_t DIVE_WORK = 1000000;

/* The costs of work. They steer the race, so they follow the time that each step takes. */
static const int64_t ORDER_STEP_WORK = 3, ORDER_SITE_WORK = 200; /* a step looks at one site */
static const int64_t NEW_CELL_WORK = 4;                          /* mostly page faults */
static const int64_t BUCKET_WORK = 40, CHOICE_WORK = 25, READS_PER_WORK = 4;
static const int64_t CROSSOVER_LINK_WORK = 8, CROSSOVER_REGION_WORK = 100;
static const int64_t NEAR_CELL_WORK = 100, PROFILE_WORK = 50, PROFILE_SIZE_WORK = 8;

#endif
