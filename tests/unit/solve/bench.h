/* A judge's instance in the form that the search works on, and its plans as sets of bits. */
#ifndef DMCLP_TEST_BENCH_H
#define DMCLP_TEST_BENCH_H

#include "solve/search/search.h"

struct bench {
    struct arena arena;
    struct problem problem;
    struct search search;
};

/* A search with the default options. End it with arena_free. */
void bench_begin(struct bench *bench, uint64_t seed, int32_t sites, int32_t points);

bool covers(const struct problem *problem, uint32_t set, int32_t point);
int64_t value_of(const struct problem *problem, uint32_t set);
int64_t optimum_of(const struct problem *problem);

/* Whether the plan has at most k sites, all different, and is worth what it says. */
bool has_its_value(const struct problem *problem, const struct plan *plan);

#endif
