/* The schedule and the noise of simulated annealing. */
#ifndef DMCLP_SOLVE_PLANS_COOLING_H
#define DMCLP_SOLVE_PLANS_COOLING_H

#include "solve/search/search.h"

/* The temperature, in units of weight, falls evenly from the first to the last while `work` is
 * spent. */
struct cooling {
    uint64_t seed;
    int64_t work;
    double first_temperature, last_temperature;
};

struct annealing {
    const struct search *search;
    const struct cooling *cooling;
    double temperature;
    double started, time_left; /* the latter as a share of the run */
    int64_t next_look;         /* at the clock */
};

struct annealing annealing_start(const struct search *search, const struct cooling *cooling);

/* Sets the temperature for the work spent so far. False means that the run is over. */
bool annealing_step(struct annealing *annealing, int64_t work);

/* About -ln(-ln u) for a uniform u, and the same on every CPU. */
enum { LARGEST_NOISE = 7 };
float draw_gumbel(uint64_t *random);

#endif
