/* The numbers that steer the search for plans. None bears on a proof. */
#ifndef DMCLP_SOLVE_PLANS_TUNING_H
#define DMCLP_SOLVE_PLANS_TUNING_H

#include <stdint.h>

/* Plans earn these shares of the proof's work so far and to come, and a multiple of the work
 * that their last gain took. */
static const double PAST_SHARE = 0.08;
static const double FUTURE_SHARE = 0.02;
static const double PATIENCE = 3;

/* Beside a hopeless proof, plans may have so many times its work. */
static const double HOPELESS_PLANNING = 5;

/* A schedule's proof is far off if it needs so many times the work so far. */
static const double FAR_OFF = 1000;

/* Of a long proof, the shares come to at most this for each doubling of its work. The planner
 * has eight threads at most, and would otherwise keep a thousand waiting most of the time. */
static const double TAPER_WORK = 2e10;

static const int64_t LEAST_LINK_WORK = 20; /* a shorter generation would be all setting up */

/* A run's usual length. It grows by as much again after so many generations without gain. */
static const int64_t CRISP_SWEEPS = 1000, FUZZY_SWEEPS = 600, MISSES_PER_STEP = 3;

static const int64_t LIFT_WORK = 100; /* beyond the links, in foreseeing the work of a sweep */

/* The highest start, as a share of what a site covers. Runs start at anything from COOLEST
 * times that, and end at LAST_TEMPERATURE times their start. */
static const double CRISP_TEMPERATURE = 0.042;
static const double FUZZY_TEMPERATURE = 0.15;
static const double COOLEST = 0.25;
static const double LAST_TEMPERATURE = 0.1;

/* With a larger k, a run from random sites never catches up. */
static const int32_t MOST_RESTARTED_SITES = 16;

/* The steps between group moves; or k if that is more, since one costs about k swaps. */
static const int32_t STEPS_PER_GROUP_MOVE = 16;

/* In all other sweeps a token looks only at the sites near it. */
static const int32_t SWEEPS_PER_FAR_LOOK = 8;

/* Under pressure, as shares of the first temperature: a point's first weight, what it gains in
 * a sweep, and the temperature. */
static const float LIGHTEST = 0.3F;
static const float RISE = 0.015F;
static const float PRESSED_TEMPERATURE = 0.03F;

static const int64_t MOST_TABLE_ENTRIES = 1 << 24; /* 64 MB on each thread */

/* The lists of near blocks may take their square. */
static const int32_t MOST_TILED_SITES = 1 << 16;

static const int32_t SAMPLED_POINTS = 64; /* of a site, to judge which others are like it */

/* A tournament beats a pass over all sites if they are this many, and this many times as many
 * as the pairs of links that meet at a site. */
static const int32_t LEAST_SPARSE_SITES = 2000;
static const int32_t SPARSENESS = 4;

/* A move of tabu search looks at every swap, so with many tokens annealing is the faster. */
static const int32_t MOST_TABU_TOKENS = 128;
static const int64_t MOST_TABU_ENTRIES = 1 << 21;

/* It uses the heaviest third of the sites, where the best plans are, and at least so many. */
static const int32_t CORE_SHARE = 3;
static const int32_t LEAST_CORE_PER_TOKEN = 40;

/* A site that opens stays, and one that closes stays away, for up to so many moves. */
static const int32_t LONGEST_STAY = 2;
static const int32_t LONGEST_ABSENCE = 10;

/* A run's usual length: shorter ones seldom leave their start's valley. */
static const int64_t TABU_MOVES = 40000;

static const int64_t TABU_TURNS = 4; /* generations of it for each of annealing */
static const int64_t ENTRIES_PER_WORK = 20;

static const int64_t LOOK_WORK = 200000; /* between two looks at the clock */

/* A greedy plan may take this much past a deadline: half a one is poor. */
static const int64_t UNBROKEN_WORK = 40000000;

/* Work, in about nanoseconds, besides the lengths of the lists that a step walks. */
static const int64_t POINT_WORK = 8;    /* a point's gains change */
static const int64_t SWAP_WORK = 40;    /* a successor is chosen */
static const int64_t NOISE_WORK = 12;   /* a Gumbel draw */
static const int64_t MATCH_WORK = 6;    /* in a tournament */
static const int64_t MOVE_WORK = 40;    /* a token moves */
static const int64_t DRAW_WORK = 25;    /* its site is drawn */
static const int64_t TRANSFER_WORK = 8; /* a point changes tables */
static const int64_t PRESS_WORK = 20;   /* it gains weight */
static const int64_t TILING_LINK_WORK = 8;

#endif
