/* The figures that steer elimination. None of them bears on whether a bound is true. */
#ifndef DMCLP_SOLVE_ELIMINATION_TUNING_H
#define DMCLP_SOLVE_ELIMINATION_TUNING_H

#include <stdint.h>

static const struct elimination_tuning {
    int32_t first_width, width_step, widest, point_allowance;
    int64_t most_cells, cells_per_link;
    int32_t most_passes, passes_per_review;
    double least_progress, first_step, step_growth, step_decay;
    double most_granted, entry_link_work, entry_cell_work, usual_passes, passes_per_split,
        probe_allowance;
    int64_t counting_patience, most_counting_work, dive_work;
    int64_t order_step_work, order_site_work, new_cell_work, bucket_work, choice_work,
        reads_per_work, crossover_link_work, crossover_region_work, near_cell_work, profile_work,
        profile_size_work;
} TUNING = {
    .first_width = 12,     /* at this width the tables cost about as much as the order */
    .width_step = 2,       /* each attempt then costs about three times the one before */
    .widest = 22,          /* one such table takes 32 MB */
    .point_allowance = 4,  /* a point may exceed the width by this, since it cannot be split */
    .most_cells = 1 << 25, /* 256 MB for each thread */
    .cells_per_link = 32,  /* and this much more, which the narrowest tables never exceed */

    .most_passes = 200,
    .passes_per_review = 10,
    .least_progress = 0.1, /* of the gap, between reviews; below it wider tables pay better */
    .first_step = 0.2,     /* of a site's price, when its copies first disagree */
    .step_growth = 1.2,    /* growth and decay are those usual for sign-based steps */
    .step_decay = 0.6,

    .most_granted = 0.1,    /* of the weight; past it the engine stays out of the race */
    .entry_link_work = 500, /* mostly the order */
    .entry_cell_work = 15,  /* for each cell of a point, with the fill and the passes it brings */

    .probe_allowance = 2.5, /* times the entry work */
    .usual_passes = 5,
    .passes_per_split =
        600, /* for each split per site; about thrice the true number, as a handicap */

    .counting_patience = 30,         /* times the work of the passes; then branching takes over */
    .most_counting_work = 200000000, /* a unit of it takes about a byte */
    .dive_work = 1000000,

    /* In nanoseconds of a Zen 3. */
    .order_step_work = 3, /* for each site of a scope that is looked at */
    .order_site_work = 200,
    .new_cell_work = 4, /* mostly page faults */
    .bucket_work = 40,
    .choice_work = 25,
    .reads_per_work = 4,
    .crossover_link_work = 8,
    .crossover_region_work = 100,
    .near_cell_work = 100,
    .profile_work = 50,
    .profile_size_work = 8,
};

#endif
