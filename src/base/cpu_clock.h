/* The CPU time of a piece of work: that of its own thread, and of the threads that help it. */
#ifndef DMCLP_BASE_CPU_CLOCK_H
#define DMCLP_BASE_CPU_CLOCK_H

/* The calling thread's CPU time and all that has been charged to it, from an arbitrary start. */
double cpu_clock_seconds(void);
double cpu_clock_at(double now); /* for a caller who has just read clock_seconds */

/* Whoever starts a team charges the other members' time to itself, once the team has ended. A
 * member's clock includes its own teams, so nested ones add up. */
void cpu_clock_charge(double seconds);

#endif
