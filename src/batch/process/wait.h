/* Waits with a limit, on the clock of clock_seconds(), which no change of the date moves. */
#ifndef DMCLP_BATCH_PROCESS_WAIT_H
#define DMCLP_BATCH_PROCESS_WAIT_H

#include "base/clock.h"

#include <pthread.h>

static inline void wait_prepare(pthread_cond_t *condition)
{
    pthread_condattr_t monotonic;
    pthread_condattr_init(&monotonic);
    pthread_condattr_setclock(&monotonic, CLOCK_MONOTONIC);
    pthread_cond_init(condition, &monotonic);
}

static inline void wait_at_most(pthread_cond_t *condition, pthread_mutex_t *lock, double seconds)
{
    const double until = clock_seconds() + seconds;
    const time_t whole = (time_t)until;
    pthread_cond_timedwait(condition, lock,
                           &(struct timespec){whole, (long)(1e9 * (until - (double)whole))});
}

#endif
