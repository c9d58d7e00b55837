#include "report/stats/statistics.h"

#include "base/array.h"

#include <math.h>

static const double normal_quantile = 1.959963984540054; /* at 97.5% */

/* Welford's update, which does not cancel as a sum of squares would. */
void sample_add(struct sample *sample, double value)
{
    const double step = value - sample->mean;
    sample->least = sample->count > 0 ? MIN(sample->least, value) : value;
    sample->most = sample->count > 0 ? MAX(sample->most, value) : value;
    sample->mean += step / (double)++sample->count;
    sample->squares += step * (value - sample->mean);
}

double sample_most(const struct sample *sample)
{
    return sample->count > 0 ? sample->most : NAN;
}

double sample_deviation(const struct sample *sample)
{
    return sample->count > 1 ? sqrt(sample->squares / (double)(sample->count - 1)) : NAN;
}

/* Student's 97.5% quantile: tabulated while the Cornish-Fisher series in 1 / freedom is poor, and
 * within 1e-5 beyond. */
static double student_quantile(int64_t freedom)
{
    static const double first[] = {12.706205, 4.302653, 3.182446, 2.776445, 2.570582,
                                   2.446912,  2.364624, 2.306004, 2.262157, 2.228139};
    if (freedom <= (int64_t)COUNT_OF(first))
        return first[freedom - 1];
    const double z = normal_quantile, zz = z * z, n = (double)freedom;
    const double g1 = (zz + 1) / 4, g2 = ((5 * zz + 16) * zz + 3) / 96;
    const double g3 = (((3 * zz + 19) * zz + 17) * zz - 15) / 384;
    const double g4 = ((((79 * zz + 776) * zz + 1482) * zz - 1920) * zz - 945) / 92160;
    return z * (1 + (g1 + (g2 + (g3 + g4 / n) / n) / n) / n);
}

struct estimate estimate_mean(const struct sample *sample)
{
    if (sample->count < 2)
        return (struct estimate){sample->count > 0 ? sample->mean : NAN, NAN, NAN};
    const double reach = student_quantile(sample->count - 1) * sample_deviation(sample) /
                         sqrt((double)sample->count);
    return (struct estimate){sample->mean, sample->mean - reach, sample->mean + reach};
}

struct estimate estimate_percent(int64_t successes, int64_t trials)
{
    if (trials == 0)
        return (struct estimate){NAN, NAN, NAN};
    const double n = (double)trials, p = (double)successes / n, z = normal_quantile;
    const double pull = z * z / n, centre = (p + pull / 2) / (1 + pull);
    const double reach = z * sqrt((p * (1 - p) + pull / 4) / n) / (1 + pull);
    return (struct estimate){100 * p, successes == 0 ? 0 : 100 * (centre - reach),
                             successes == trials ? 100 : 100 * (centre + reach)};
}

double shifted_log(double seconds)
{
    return log1p(seconds / TIME_SHIFT);
}

double shifted_geometric_mean(const struct sample *logs)
{
    return logs->count > 0 ? TIME_SHIFT * expm1(logs->mean) : NAN;
}
