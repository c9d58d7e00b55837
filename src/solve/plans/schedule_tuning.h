/* The numbers that steer the search for good schedules, each with its reason. */
#ifndef DMCLP_SOLVE_PLANS_SCHEDULE_TUNING_H
#define DMCLP_SOLVE_PLANS_SCHEDULE_TUNING_H

/* Turns (schedule_planner.c, fixed_layout.c). Work is in units of about a nanosecond. */
enum {
    FIRST_FIXED_WORK = 50000000, /* proves most fixed layouts, and gives the others a good plan */
    FIXED_LEAD = 15, /* times the work of all else, while no schedule beats the fixed layout */
    FIXED_HELD_BYTES = 64 << 20, /* a larger search of it starts again in each turn */
    LEAST_LINK_WORK = 20,        /* a shorter run would be all setting up */
    ANNEALERS = 4,               /* half of them start afresh */
    ANNEALING_SHARE = 12,        /* one part in so many, while a proof is in sight */
    HOPELESS_SHARE = 3,          /* likewise, when only a better plan can close much of the gap */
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

#endif
