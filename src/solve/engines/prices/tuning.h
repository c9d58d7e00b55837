/* The numbers that steer site prices, each with its reason. None affects a proof. */
#ifndef DMCLP_SOLVE_ENGINES_PRICES_TUNING_H
#define DMCLP_SOLVE_ENGINES_PRICES_TUNING_H

/* The search of site prices (prices.c). */
enum {
    FINE_FACTOR = 64, /* prices need fractions when the weights are small whole numbers */
    FEWEST_PRICE_STEPS = 20,
    MOST_PRICE_STEPS = 500,
    STEPS_PER_RECHECK = 8,
    KICKS = 4, /* fewer than so many sites are replaced at random before the swaps */
    MOST_SWAP_WORK = 100000000, /* of one interval in one step */
};
#define INERTIA 0.7      /* the share of the last direction that a step keeps; it damps zigzags */
#define FIRST_DARING 0.5 /* shares of Polyak's step, at the start and at the end */
#define LAST_DARING 0.01
#define POOL_MARGIN 0.01 /* a layout this close to the pool's best may be best at other prices */

/* Rounds of prices (rounds.c). */
enum {
    FIRST_INTERVAL_WORK = 20000000,
    LAGGING_GROWTH = 3, /* of that work, while the prices wait: each solve starts from nothing */
    FIRST_PRICE_WORK = 1000, /* per link; later searches get half of what the last solves took */
    LISTING_ALLOWANCE = 64, /* times an interval's work: an unfinished list bounds almost nothing */
    FORECAST_MARGIN = 8,    /* a list takes several times the forecast for the best layout */
    FIRST_LIST_LENGTH = 128,
    PATIENT_ROUNDS = 3, /* without gain, before the multiplier search ends */
    LIST_GROWTH = 4,
    FIRST_DEPTH = 32,       /* the first list reaches one part in so many below the best layout */
    POOL_INTAKE = 128,      /* of a list's best layouts; a large pool slows the price search */
    PLAN_WIDTH = 512,       /* a path that is only for a plan looks at so many of each list */
    HELD_BYTES = 256 << 20, /* for the searches of all intervals, across a halt */
    LIST_BYTES = 256 << 20, /* for all lists, with the path through them */
};
#define SWAPS_SUFFICE 1e10 /* up to so many layouts, prices are searched before any exact solve */
#define USEFUL_GAIN 0.2    /* of the gap; with less, longer lists do more than new prices */

/* Past so many layouts, or sites times points, a forecast of a list is not worth its work. */
#define MOST_LAYOUTS 1e18
#define LARGEST_GRID 1e7

#endif
