#include "solve/plans/local_search.h"

#include "base/array.h"
#include "base/clock.h"
#include "base/hash.h"
#include "base/number.h"
#include "solve/plans/tuning.h"

#include <math.h>

enum { NOISE_STEPS = 1 << 10 };

struct annealing annealing_start(const struct search *search, const struct cooling *cooling)
{
    return (struct annealing){search, cooling, cooling->first_temperature, clock_seconds(), 1, 0};
}

/* A run that the deadline would cut off while hot cools by the clock instead. */
bool annealing_step(struct annealing *annealing, int64_t work)
{
    const struct cooling *cooling = annealing->cooling;
    if (work >= annealing->next_look) {
        if (search_must_halt(annealing->search))
            return false;
        const double seconds = annealing->search->deadline - annealing->started;
        annealing->time_left = 1.25 - 1.3 * (clock_seconds() - annealing->started) / seconds;
        annealing->next_look = work + LOOK_WORK;
    }
    const double left = MIN(1 - (double)work / (double)cooling->work, annealing->time_left);
    annealing->temperature =
        cooling->last_temperature + left * (cooling->first_temperature - cooling->last_temperature);
    return left > 0;
}

static float rough_log(float x)
{
    return octaves(x) * (float)M_LN2;
}

float draw_gumbel(uint64_t *random)
{
    const float uniform = (float)(draw_below(random, NOISE_STEPS - 1) + 1) / NOISE_STEPS;
    return -rough_log(-rough_log(uniform));
}
