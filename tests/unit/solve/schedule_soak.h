/* Solves a seeded schedule of up to 40 sites and 48 intervals by each approach, with the heuristics
 * off. The judge is that of schedule_judge.h where it is quick, and else the other approaches. */
#ifndef DMCLP_TEST_SCHEDULE_SOAK_H
#define DMCLP_TEST_SCHEDULE_SOAK_H

#include "solve/schedule_judge.h"

enum { APPROACHES = 5 };

struct schedule_soak {
    int32_t threads;
    int64_t runs[APPROACHES], proofs[APPROACHES];
    double seconds[APPROACHES];
    char disagreement[200];
};

const char *approach_name(int32_t approach);

/* False leaves a disagreement. */
bool schedule_soak_seed(struct schedule_soak *soak, uint64_t seed);

#endif
