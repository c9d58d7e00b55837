#ifndef DMCLP_BASE_CLOCK_H
#define DMCLP_BASE_CLOCK_H

#include <time.h>

/* Wall time in seconds from an arbitrary start. It never runs backward. */
static inline double clock_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* The calling thread's CPU time from an arbitrary start, and that of the threads that have helped
 * it. */
double cpu_clock_seconds(void);
double cpu_clock_at(double now); /* for a caller who has just read clock_seconds */

/* Whoever starts a team charges the other members' time to itself, once the team has ended. A
 * member's clock includes its own teams, so nested ones add up. */
void cpu_clock_charge(double seconds);

#endif
