#include "base/cpu_clock.h"

#include <time.h>

/* Like the system's clock of a thread, it only grows, and no other thread sees it. */
static _Thread_local double charged;

double cpu_clock_seconds(void)
{
    struct timespec used;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
    return (double)used.tv_sec + 1e-9 * (double)used.tv_nsec + charged;
}

void cpu_clock_charge(double seconds)
{
    charged += seconds;
}
