/* The numbers that steer the search for plans. None bears on a proof. */
#ifndef DMCLP_SOLVE_PLANS_TUNING_H
#define DMCLP_SOLVE_PLANS_TUNING_H

#include <stdint.h>

static const struct plans_tuning {
    double past_share, future_share, patience, taper_work;
    int64_t least_link_work, crisp_sweeps, fuzzy_sweeps, misses_per_step, lift_work;
    double crisp_temperature, fuzzy_temperature, coolest, last_temperature;
    int32_t steps_per_group_move, sweeps_per_far_look;
    float lightest, rise, pressed_temperature;
    int64_t most_table_entries;
    int32_t most_tiled_sites, sampled_points;
    int32_t least_sparse_sites, sparseness;
    int32_t most_tabu_tokens, least_core_per_token, core_share, longest_stay, longest_absence;
    int64_t most_tabu_entries, tabu_moves, tabu_turns, entries_per_work;
    int64_t look_work, unbroken_work;
    int64_t point_work, swap_work, noise_work, match_work;
    int64_t move_work, draw_work, transfer_work, press_work, tiling_link_work;
} TUNING = {
    /* Plans earn these shares of the proof's work so far and to come, and a multiple of the work
     * that their last gain took. */
    .past_share = 0.08,
    .future_share = 0.02,
    .patience = 3,

    /* Of a long proof, the shares come to at most this for each doubling of its work. The planner
     * has eight threads at most, and would otherwise keep a thousand waiting most of the time. */
    .taper_work = 2e10,

    .least_link_work = 20, /* a shorter generation would be all setting up */
    .crisp_sweeps = 1000,  /* a run's usual length, */
    .fuzzy_sweeps = 600,
    .misses_per_step = 3, /* which grows by as much again after so many generations without gain */
    .lift_work = 100,     /* beyond the links, in foreseeing the work of a sweep */

    /* The highest start, as a share of what a site covers. Runs start at anything from `coolest`
     * times that, and end at `last_temperature` times their start. */
    .crisp_temperature = 0.042,
    .fuzzy_temperature = 0.15,
    .coolest = 0.25,
    .last_temperature = 0.1,

    .steps_per_group_move = 16, /* or k if that is more, since one costs about k swaps */
    .sweeps_per_far_look = 8,   /* in all other sweeps a token looks only at the sites near it */

    /* Under pressure, as shares of the first temperature: a point's first weight, what it gains in
     * a sweep, and the temperature. */
    .lightest = 0.3F,
    .rise = 0.015F,
    .pressed_temperature = 0.03F,

    .most_table_entries = 1 << 24, /* 64 MB on each thread */
    .most_tiled_sites = 1 << 16,   /* the lists of near blocks may take their square */
    .sampled_points = 64,          /* of a site, to judge which others are like it */

    /* A tournament beats a pass over all sites if they are this many, and this many times as many
     * as the pairs of links that meet at a site. */
    .least_sparse_sites = 2000,
    .sparseness = 4,

    /* A move of tabu search looks at every swap, so with many tokens annealing is the faster. */
    .most_tabu_tokens = 128,
    .most_tabu_entries = 1 << 21,

    /* It uses the heaviest third of the sites, where the best plans are, and at least so many. */
    .core_share = 3,
    .least_core_per_token = 40,

    /* A site that opens stays, and one that closes stays away, for up to so many moves. */
    .longest_stay = 2,
    .longest_absence = 10,

    .tabu_moves = 40000, /* a run's usual length: shorter ones seldom leave their start's valley */
    .tabu_turns = 4,     /* generations of it for each of annealing */
    .entries_per_work = 20,

    .look_work = 200000, /* between two looks at the clock */
    .unbroken_work =
        40000000, /* a greedy plan may take this much past a deadline: half a one is poor */

    /* Work, in about nanoseconds, besides the lengths of the lists that a step walks. */
    .point_work = 8,    /* a point's gains change */
    .swap_work = 40,    /* a successor is chosen */
    .noise_work = 12,   /* a Gumbel draw */
    .match_work = 6,    /* in a tournament */
    .move_work = 40,    /* a token moves */
    .draw_work = 25,    /* its site is drawn */
    .transfer_work = 8, /* a point changes tables */
    .press_work = 20,   /* it gains weight */
    .tiling_link_work = 8,
};

#endif
