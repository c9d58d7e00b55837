/* The numbers that steer enumeration. None affects a proof. */
#ifndef DMCLP_SOLVE_ENGINES_ENUMERATION_TUNING_H
#define DMCLP_SOLVE_ENGINES_ENUMERATION_TUNING_H

enum {
    MOST_ENUMERATED_SITES = 24, /* the tables of all sizes up to a larger k never fit */
    TABLE_BYTES = 256 << 20,
    LAYOUT_WORK = 6,
    POINTS_PER_WORK = 40,
    LAYOUTS_PER_LOOK = 10000, /* at the clock */
    LARGEST_GRID = 10000000,  /* sites times points */
};

#endif
