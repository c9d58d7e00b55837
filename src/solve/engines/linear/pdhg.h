/* Sixteen variants of one relaxation, solved side by side in the lanes of a vector. They share the
 * matrix, so its products need no gathers; and lanes never mix, so every vector width gives the
 * same bits.
 *
 * The method is the primal-dual hybrid gradient (PDHG) step with reflected Halpern averaging. A
 * lane holds its multipliers as offsets from a common base, so that floats are precise enough. */
#ifndef DMCLP_LINEAR_PDHG_H
#define DMCLP_LINEAR_PDHG_H

#include "solve/engines/linear/relaxation.h"
#include "solve/search/kernel.h"

enum { MAX_CANDIDATES = LANES / 2 };

static inline struct lanes all_lanes(float value)
{
    struct lanes all;
    for (int32_t lane = 0; lane < LANES; lane++)
        all.lane[lane] = value;
    return all;
}

struct pdhg_column {
    float gain; /* the reduced cost at the base */
    float step;
    uint16_t closed, opened; /* a bit per lane */
};

struct pdhg_row {
    float step, least;
    float lowest, highest; /* offsets */
};

struct pdhg {
    const struct relaxation *lp;
    const struct pdhg_kernel *kernel;
    struct pdhg_column *column;
    struct pdhg_row *row;                     /* the budget's comes last */
    uint16_t candidate_lanes[MAX_CANDIDATES]; /* per candidate: the lanes in which its row holds */
    struct iterate base;
    double base_loss, base_expected;

    /* Per column and per row: the solution between runs, and the iterate within one. */
    struct lanes *level, *moving_level, *offset, *moving_offset;
    struct lanes *prefix, *edge, *partial; /* per row: scratch of the products */
    double *scratch[3];

    struct lanes balance;  /* multiplies the columns' steps and divides the rows' */
    struct lanes proven;   /* the loss that the multipliers show, up to rounding, less the base's */
    struct lanes expected; /* likewise the Lagrangian, which nears the optimum much sooner */
    int32_t *awake, awake_count; /* the columns that are not at 0 in every lane */
    int64_t step_work, awake_work, work;
};

struct pdhg_kernel {
    /* Restarts the averaging, takes this many steps, and sets `proven` and `expected`. */
    void (*run)(struct pdhg *pdhg, int32_t steps);

    /* Replaces each item by the sum of its lane l times shares[l], over all l. */
    void (*mix)(struct lanes *items, int32_t count, const struct lanes *shares);
};
DECLARE_KERNELS(pdhg_kernel);

/* False means out of memory. */
bool pdhg_new(struct arena *arena, const struct relaxation *lp, enum kernel_choice kernel,
              struct pdhg *pdhg);

/* Puts every lane at pdhg->base, and chooses steps that suit its surroundings. `reach` is about
 * how far the loss is expected to move. */
void pdhg_start(struct pdhg *pdhg, double reach);

/* A set of sides has bit 2t if the sites of candidate t are closed, and bit 2t + 1 if one is open.
 */
typedef uint16_t side_set;

/* Confines each lane to its sides. */
void pdhg_impose(struct pdhg *pdhg, const struct branch_candidate *candidates, int32_t count,
                 const side_set *sides);

/* Lane s has been on side s alone, for s below `count`. Each lane now starts from the sum of the
 * changes that its new sides made. */
void pdhg_combine(struct pdhg *pdhg, int32_t count, const side_set *sides);

/* A lane's solution. `at` may be the base. */
void pdhg_read(const struct pdhg *pdhg, int32_t lane, struct iterate *at);

#endif
