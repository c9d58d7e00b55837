/* The linear engine's tuning and its costs of work. No value here can make a result wrong. */
#ifndef DMCLP_SOLVE_ENGINES_LINEAR_TUNING_H
#define DMCLP_SOLVE_ENGINES_LINEAR_TUNING_H

#include <stdint.h>

/* ---- The order of the points ---- */

/* The next point is sought among a few of the last one's sites, and some of their points, which
 * keeps the ordering linear in the points. */
enum { SITES_ASKED = 3, POINTS_PER_SITE_ASKED = 128, POINTS_BETWEEN_CLOCKS = 1024 };

/* ---- PDHG ---- */

/* The share of the longest step that converges. */
static const double STEP = 0.99;

/* Guesses at how far variables move. A level moves less once its gain is more than NEAR_GAIN of the
 * reach from 0. Multipliers without a small cap move by a share of a site's price, and less the
 * slacker their row. */
static const double COLUMN_DISTANCE = 0.15, NEAR_GAIN = 0.06, LEAST_COLUMN_SHARE = 0.008;
static const double BUDGET_DISTANCE = 0.3, CANDIDATE_DISTANCE = 0.2, CUT_DISTANCE = 0.07;
static const double SLACK_DAMPING = 4, LEAST_ROW_SHARE = 0.1;

/* Most columns stay at 0, so only one step in this many looks at all of them. */
enum { STEPS_PER_FULL_STEP = 16 };

/* ---- The root ---- */

/* The steps in a run grow by a factor, from the first to the most, since early runs end far from
 * where their step sizes were chosen. */
static const double FIRST_ROOT_STEPS = 16, ROOT_STEP_GROWTH = 1.2, MOST_ROOT_STEPS = 56;

/* Neighbouring lanes differ in balance by this factor. Short of the least balance, the levels would
 * freeze while the bound still looked good. */
static const double BALANCE_SPREAD = 1.25, LEAST_BALANCE_PER_STEP = 0.05;

/* A run, or a round of cuts, has stalled if it closes less than this share of the gap. Progress is
 * uneven, so it takes several stalls in a row to stop. */
static const double RUN_STALL = 0.012, FUZZY_CUT_STALL = 0.02, CRISP_CUT_STALL = 0.005;
enum { MOST_RUN_STALLS = 2, MOST_CUT_STALLS = 3, RUNS_PER_CUT_ROUND = 2 };

/* Where a fuzzy plan loses less than this share of the weight, the relaxation covers nearly all in
 * very many ways, and the bound stands still until cuts have removed most of them. So a root
 * of little work allows more stalls; a larger one would keep the planner from a plan that covers
 * all. */
static const double NEARLY_FULL = 0.005;
enum { MOST_FULL_STALLS = 24, PATIENT_ROOT_WORK = 50000000 };

/* Once this share of the core's sites is fixed, cheaper steps pay for building it again. */
static const double MANY_FIXED = 0.2;

/* Polishing rounded plans gets this share of the work, since a better plan fixes more sites. */
static const double POLISH_SHARE = 0.15;

/* ---- A node ---- */

enum {
    /* A dive gets the work of a few nodes, or of one if they are large. */
    DIVE_WORK_PER_LINK = 150,
    LEAST_DIVE_WORK = 1000000,
    MOST_DIVE_WORK = 8000000,

    /* Candidates, and subtrees, get more than the least runs only while they promise a refutation.
     */
    STEPS_PER_RUN = 76,
    LEAST_RUNS = 2,
    MOST_RUNS = 6,
    MOST_SUBTREE_RUNS = 6,

    /* Neighbouring nodes round to much the same plan. */
    NODES_PER_POLISH = 16,
};

/* The balance of steps rises from run to run, as the multipliers settle. A subtree starts from
 * solved sides, and so higher. */
static const float FIRST_BALANCE = 3.5F, SUBTREE_BALANCE = 10, BALANCE_RISE = 2.2F;

/* ---- Branching ---- */

/* About how many samples a pseudocost remembers: a site's rates change from node to node. */
enum { SITE_MEMORY = 4, OVERALL_MEMORY = 1000 };

/* A site that was never tried gets this share of the usual promise as a bonus. */
static const double CURIOSITY = 0.2;

/* A drop is divided by the change of level, but by no less than this, or noise would dominate. */
static const float LEAST_CHANGE = 0.05F;

/* Twins join a candidate while its level leaves both sides in doubt. Mere neighbours become less
 * likely to seed the next one, so that candidates spread over the map. */
static const double TWIN_LIKENESS = 0.78, NEIGHBOUR_LIKENESS = 0.5;
static const float MOST_SET_LEVEL = 0.7F, SLIGHT_LEVEL = 0.02F;

/* Requiring one site of a set fixes none, and with rough multipliers the same set could come up for
 * ever. So past this many such rows for each site to open, candidates have one site each. */
enum { SET_ROWS_PER_OPEN_SITE = 3 };

/* As shares of the gap: the most that a drop counts, and what it counts for at least. */
static const double LARGEST_DROP = 1.2, LEAST_DROP = 0.03;

/* Drops overlap, so they are taken to add up to this share of their sum. A subtree pays if few of
 * its leaves should survive that. */
static const double TRUST = 0.7;
enum { MOST_SURVIVORS = 4 };

/* ---- Odd cuts ---- */

/* Sites with a lower level, and points whose cover is further from 1, get no letter. */
static const float LEAST_LETTER_LEVEL = 0.03F, MOST_SLACK = 0.3F;

/* Each point costs a little more than it should, since small cuts are sparse and last longer. */
static const float POINT_COST = 0.1F;

/* A word may be part of a cut up to the first cost, and is a cut below the second. */
static const float USEFUL_COST = 3, VIOLATED_COST = 0.78F;

/* Letters are sorted with this much noise, so that each round finds other words. */
static const float NOISE = 0.3F;

/* A child drops the odd cuts whose price is below this share of a site's. */
static const double IDLE_PRICE = 0.002;

enum {
    MOST_LETTERS = 4096,  /* elimination takes cubic time */
    MOST_ODD_POINTS = 11, /* denser cuts cost more than they gain */
    MOST_USES = 3,        /* of a point in one round, so that cuts spread over the map */

    /* A node adds a few cuts, and more for a larger plan. */
    FEW_CUTS = 8,
    OPEN_SITES_PER_ODD_CUT = 5,
};

/* ---- Point cuts ---- */

/* A cut must be violated by this much. Lower levels count as 0, and a point with more slack is no
 * anchor. */
static const float LEAST_VIOLATION = 0.02F, LEAST_SUPPORT_LEVEL = 0.003F, MOST_ANCHOR_SLACK = 0.7F;

/* The forms of a cut multiply, so each choice is limited: the sites that may count as open, the
 * anchors, the steps of rounding, and the sets of open sites tried. */
enum { MAX_FREE = 8, MAX_ANCHORS = 2, MAX_PARTS = 3, MAX_TRIES = 30 };

/* ---- The multiplier search ---- */

enum {
    /* Each block of points has its own scores, so it must have many links for each site. */
    MAX_BLOCKS = 64,
    MIN_BLOCK_LINKS = 1 << 15,
    BLOCK_LINKS_PER_SITE = 16,

    /* Runs lengthen as the multipliers settle. */
    FIRST_RUN = 8,
    LONGEST_RUN = 256,
    MAX_STEPS = 5000,

    BISECTIONS = 40, /* for the budget's price, to twelve digits */
};

/* The bound cannot fall below a value of the relaxation. The search ends when what is left above
 * that is this share of the bound, or this share of the gap to the plan. Every step also tries a
 * plan, so the second rule waits until steps have cost enough to notice. */
static const double SHARE_OF_BOUND = 1e-5, SHARE_OF_GAP = 1e-3;
static const int64_t NOTICEABLE_WORK = 50000000;

/* ---- The costs of work. They steer the race, so they follow the time that each step takes. ----
 */

enum {
    ORDERING_WORK = 8,    /* per link */
    DISTANCE_WORK = 5,    /* per pair of points compared */
    RESTRICTING_WORK = 6, /* per link, with building the relaxation */
    NODE_WORK = 2000,     /* for a node's arrays */

    STEP_WORK = 50,       /* besides the product with the matrix */
    ROW_WORK = 3,         /* per row of a step */
    MIXING_WORK = 4,      /* per row and column, when lanes combine */
    MEASURING_STEPS = 2,  /* as a number of steps: the estimates after a run */
    CERTIFYING_STEPS = 2, /* reading a lane and certifying it */
    ROOT_RUN_STEPS = 6,   /* choosing the step sizes, and certifying */

    LETTER_WORK = 2, /* per letter of a word that is costed */
    HOLDER_WORK = 3, /* per word that shares a letter with one being made cheaper */

    SLACK_WORK = 2,  /* per link, for the points' slacks */
    ANCHOR_WORK = 4, /* per possible anchor */
    TERM_WORK = 8,   /* per term of a point cut that is written */
};

/* A column that is in use reads its entries, and then writes them. */
static inline int64_t column_work(int64_t entries)
{
    return 2 + 2 * entries;
}

static inline int64_t rounding_work(int64_t sites, int64_t points)
{
    return 10 * sites + 4 * points;
}

/* Points are hashed, and letters sorted. */
static inline int64_t lettering_work(int64_t points, int64_t letters)
{
    return 10 * points + 80 * letters;
}

static inline int64_t pivoting_work(int64_t words)
{
    return words / 2;
}

/* `length` is in 64 bits. */
static inline int64_t word_sum_work(int64_t length)
{
    return 5 + length / 3;
}

/* One form of a point cut. */
static inline int64_t form_work(int64_t support)
{
    return 15 + 3 * support;
}

static inline int64_t multiplier_step_work(int64_t sites, int64_t points, int64_t links,
                                           int64_t blocks)
{
    return 2 * links + 10 * points + (2 * BISECTIONS + blocks) * sites;
}

#endif
