#include "base/clock.h"

/* The system's clock of a thread takes a system call, which costs a tenth of a tiny solve. But a
 * thread that loses its core stays away for longer than this, so briefer steps count as wall time.
 */
static const double BRIEF_SECONDS = 1e-4;
/* A longer step is measured from the last reading, less the brief ones since. So that is renewed.
 */
static const double RENEWAL_SECONDS = 1e-3;

static _Thread_local struct {
    double seconds;       /* it only grows, and no other thread sees it */
    double last_call;     /* on the wall clock */
    double read, read_at; /* the system's clock when it was last read, and the wall clock then */
} own;

double cpu_clock_at(double now)
{
    double step = now - own.last_call;
    if (step >= BRIEF_SECONDS || now - own.read_at >= RENEWAL_SECONDS) {
        struct timespec used;
        clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
        const double read = (double)used.tv_sec + 1e-9 * (double)used.tv_nsec;
        if (step >= BRIEF_SECONDS)
            step = read - own.read - (own.last_call - own.read_at);
        own.read = read;
        own.read_at = now;
    }
    own.last_call = now;
    return own.seconds += step > 0 ? step : 0;
}

double cpu_clock_seconds(void)
{
    return cpu_clock_at(clock_seconds());
}

void cpu_clock_charge(double seconds)
{
    own.seconds += seconds;
}
