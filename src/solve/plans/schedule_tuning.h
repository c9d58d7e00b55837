/* The numbers that steer the search for a schedule, each with its reason. None affects a proof. */
#ifndef DMCLP_SOLVE_PLANS_SCHEDULE_TUNING_H
#define DMCLP_SOLVE_PLANS_SCHEDULE_TUNING_H

/* Turns (schedule.c, fixed_layout.c). Work is in units of about a nanosecond. */
enum {
    FIRST_FIXED_WORK = 50000000, /* proves most fixed layouts, and gives the others a good plan */
    FIXED_LEAD = 15, /* times the work of all else, while no schedule beats the fixed layout */
    FIXED_HELD_BYTES = 64 << 20, /* a larger search of it starts again in each turn */
    FIRST_TREE_WORK = 50000000,  /* about the root of a day on a map */
    TRAILER_ENTRY = 500000000,   /* the leader has had this much before the other bound is tried */
    TRAILER_SHARE = 8, /* and then that gets one part in so many; fewer if its gap is far wider */
    ANNEALERS = 4,     /* half of them start afresh */
    ANNEALING_SHARE = 12,      /* one part in so many, while a proof is in sight */
    HOPELESS_SHARE = 3,        /* likewise, when only a better plan can close much of the gap */
    FIRST_RUN_WORK = 20000000, /* a run that is still open when chosen again gets twice as much */
    RUNS_PER_SINGLE_LAYOUT = 20000, /* are tried with the layout of a single interval */
};

/* Up to this many layouts of an interval, lists beat the relaxation on crisp degrees too. */
#define FEW_LAYOUTS 1e5

/* Enumeration (enumeration.c). */
enum {
    MOST_ENUMERATED_SITES = 24, /* the tables of all sizes up to a larger k never fit */
    TABLE_BYTES = 256 << 20,
    LAYOUT_WORK = 6,
    POINTS_PER_WORK = 40,
    LAYOUTS_PER_LOOK = 10000,     /* at the clock */
    PROMPT_ENUMERATION = 2000000, /* takes less than a round of prices */
    COST_ENUMERATION_SHARE = 2,  /* of its work goes first to prices, which mostly settle a cost, */
    LIMIT_ENUMERATION_SHARE = 8, /* and seldom a limit */
};

/* Routes (routes.c). Prices and temperatures are shares of what an average site covers in one
 * interval. */
enum {
    LONGEST_WINDOW = 48,    /* routes farther apart in time hardly affect each other */
    MOST_LIFTED = 4,        /* two routes can trade a move, and more help on fuzzy degrees */
    TOURNAMENT = 24,        /* a site to try is the best of so many drawn */
    NEIGHBOUR_TRIES = 4,    /* fewer than so many points are searched for an open site nearby */
    CELL_WORK = 4,          /* for each route of a schedule that is built, with its descent */
    LONG_BUILD = 500000000, /* a longer one waits until the search has taken about as long */
};
#define HIGHEST_TEMPERATURE 0.16
#define LARGEST_MOVE_PRICE 0.15 /* enough to keep a route from spending the limit on trifles */
#define LEVEL_WORTH 3.0         /* a level of 1 outweighs what almost any other site gains */
#define FORCED_WORTH 0.3        /* draws a forced site's route out over several intervals */

/* Step sizes (steps.c): guesses at how far the variables have yet to move. */
#define STEP_SHARE 0.99     /* of the longest step that converges */
#define LEVEL_DISTANCE 0.15 /* of a level whose gain is 0 */
#define LEAST_DISTANCE 0.01 /* the share of that which even a hopeless site keeps */
#define NEAR_GAIN 0.1       /* of a site's price: a level with a larger gain or loss moves less */
#define LEAST_ROW_SHARE 0.1 /* of its weight, for a point that is covered many times */
#define BUDGET_DISTANCE 0.3 /* of a site's price */
#define TRANSITION_DISTANCE 0.2 /* likewise, for the prices of a limit */
#define MOST_REBALANCE 2.0      /* in one run; larger jumps oscillate */

/* Nodes (branching.c). A run of steps is slow if it closes less than a share of the gap, and still
 * if it hardly changes the bound at all. The root's bound serves all nodes, so it is more patient.
 */
enum {
    BLOCK_WORK = 25, /* of one site in one step */
    FIRST_STEPS = 32,
    CHILD_STEPS = 64,
    MOST_STEPS = 1024,
    STEPS_FROM_PLAN = 96,
    ROOT_PATIENCE = 4, /* slow runs in a row before branching; a still one counts three times */
    NODE_PATIENCE = 3,
    LINKED_DIVE_WORK = 5000000, /* a few runs, so that limits and progress are seen often */
};
#define ROOT_SLOW_SHARE 0.05
#define NODE_SLOW_SHARE 0.1
#define ROOT_STILL_SHARE 0.005
#define NODE_STILL_SHARE 0.02

/* Trials of cells (probes.c). They go on in batches until one has a score that is enough: the
 * product of the shares of the gap that its two sides close. */
enum { MOST_CANDIDATES = 12, TRIALS_PER_BATCH = 3, TRIAL_STEPS = 64 };
#define ENOUGH_SCORE 0.02
#define LEAST_GAIN 0.003    /* added to each side, so that one side alone still counts */
#define LEAST_DOUBT 0.05    /* a level nearer to whole is noise of the steps */
#define BUDGET_PROMISE 0.1  /* a site's price counts so much beside a move's */
#define REPEAT_PENALTY 10.0 /* an interval's fractional cells mostly stand for one choice */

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
    LAGGING_GROWTH = 3, /* of that work, while the prices wait: a solve may start from nothing */
    STATING_WORK = 10,  /* per link of a problem that is made for one search */
    FIRST_PRICE_WORK = 1000, /* per link; later searches get half of what the last solves took */
    LISTING_ALLOWANCE = 64, /* times an interval's work: an unfinished list bounds almost nothing */
    FORECAST_MARGIN = 8,    /* a list takes several times the forecast for the best layout */
    FIRST_LIST_LENGTH = 128,
    LIST_GROWTH = 4,
    FIRST_DEPTH = 32,       /* the first list reaches one part in so many below the best layout */
    POOL_INTAKE = 128,      /* of a list's best layouts; a large pool slows the price search */
    PLAN_WIDTH = 512,       /* a path that is only for a plan looks at so many of each list */
    HELD_BYTES = 256 << 20, /* for the searches of all intervals, while the prices wait */
    LIST_BYTES = 256 << 20, /* for all lists, with the path through them */
};
#define SWAPS_SUFFICE 1e10 /* up to so many layouts, prices are searched before any exact solve */
#define USEFUL_GAIN 0.2    /* of the gap; with less, longer lists do more than new prices */

/* Past so many layouts, or sites times points, a forecast of a list is not worth its work. */
#define MOST_LAYOUTS 1e18
#define LARGEST_GRID 1e7

#endif
