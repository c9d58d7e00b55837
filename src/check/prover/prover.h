/* The second prover: is there a plan that covers more than a given ceiling? It shares nothing with
 * the solver, and decides with integers alone. docs/checking.md explains it. */
#ifndef DMCLP_CHECK_PROVER_PROVER_H
#define DMCLP_CHECK_PROVER_PROVER_H

#include <stdbool.h>
#include <stdint.h>

struct supply {
    int32_t point, degree;
};

/* Open at most k sites. A point earns its weight if their degrees add up to its need. */
struct covering {
    int32_t sites, points, k;
    const int64_t *weight; /* per point: 0 or more, and below 2^62 in all */
    const int32_t *need;   /* per point; 0 if it is covered from the start */
    const int64_t *start;  /* per site, and one more: where its supplies begin */
    const struct supply *supplies;
};

enum proof { PROOF_UNFINISHED, PROOF_CONFIRMED, PROOF_REFUTED };

/* The ceiling is below 2^62. A refutation sets the flags of its sites in `open`. Running out of
 * memory, or past the deadline on clock_seconds, leaves the proof unfinished. Large branches become
 * OpenMP tasks, so idle threads of the caller's team help. */
enum proof prove_ceiling(const struct covering *problem, int64_t ceiling, double deadline,
                         bool *open);

#endif
