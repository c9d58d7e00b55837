#include "model/exactness.h"

#include "base/array.h"
#include "model/layout.h"

#include <math.h>

/* The decimals go apart from the whole part, since from 2^51 on a product may round the wrong way.
 */
static double whole_decimals(double number, double power)
{
    return (double)nearest_whole((number - trunc(number)) * power);
}

/* A division is rounded as the reading of a decimal is, so this test has no tolerance. Past 2^53
 * every double is whole. */
double decimal_power(const double *numbers, size_t count, double power)
{
    for (size_t n = 0; n < count && power > 0;) {
        const double number = numbers[n];
        if (!(fabs(number * power) < 0x1p53) || number == (double)(int64_t)number ||
            (trunc(number) * power + whole_decimals(number, power)) / power == number)
            n++;
        else
            power = power < 1e6 ? 10 * power : 0;
    }
    return power;
}

/* A long number's double may be nearer to one with more decimals, so the fewest are taken. */
static double own_decimals(double number, double power)
{
    const double own = decimal_power(&number, 1, 1);
    return whole_decimals(number, own) * (power / own);
}

double whole_difference(double from, double to, double power)
{
    return (trunc(to) - trunc(from)) * power +
           (own_decimals(to, power) - own_decimals(from, power));
}

/* A time with decimals is rounded to its own size, which may be far above an interval's length. */
static double rounding_of_lengths(const struct unit *unit)
{
    const double *times = unit->instance->times;
    double most = 0;
    for (int32_t s = unit->first; s < unit->end; s++)
        most = fmax(most, (fabs(times[s]) + fabs(times[s + 1])) * 0x1p-53 / unit_factor(unit, s));
    return most;
}

static double whole_length(const struct exactness *exactness, const struct unit *unit, int32_t s)
{
    const double *times = unit->instance->times, per_time = exactness->per_time;
    const double length =
        unit_counts_time(unit) ? whole_difference(times[s], times[s + 1], per_time) : 1;
    return length * (exactness->per_value / (exactness->per_weight * per_time));
}

struct exactness exactness_of(const struct unit *unit, double move_cost)
{
    const struct instance *instance = unit->instance;
    const size_t intervals = unit_intervals(unit), points = instance->points;
    struct exactness exactness = {
        .per_weight = decimal_power(instance_weights(instance, unit->first), intervals * points, 1),
        .per_time = unit_counts_time(unit)
                        ? decimal_power(instance->times + unit->first, intervals + 1, 1)
                        : 1,
    };
    const double per_cost = decimal_power(&move_cost, 1, 1);
    exactness.per_value = MAX(exactness.per_weight * exactness.per_time, per_cost);
    exactness.rounding = (unit_counts_time(unit) ? (double)(intervals + 4) * 0x1p-51 : 0) +
                         (exactness.per_weight == 1 ? 0 : (double)(points + 4) * 0x1p-53);
    double total = exactness.per_weight * exactness.per_time * per_cost > 0 ? 0 : INFINITY;
    for (int32_t s = unit->first; s < unit->end && total < 0x1p53; s++) {
        const double *weights = instance_weights(instance, s);
        double sum = 0;
        for (size_t j = 0; j < points; j++)
            sum += (double)whole_weight(&exactness, MIN(weights[j], 0x1p54 / exactness.per_weight));
        total += MAX(sum, 1) * whole_length(&exactness, unit, s);
    }
    exactness.exact = total < 0x1p53;
    if (exactness.exact && exactness.per_time > 1)
        exactness.rounding += rounding_of_lengths(unit);
    return exactness;
}

int64_t whole_factor(const struct exactness *exactness, const struct unit *unit, int32_t interval)
{
    return (int64_t)whole_length(exactness, unit, interval);
}

int64_t whole_cover(const struct exactness *exactness, const struct instance *instance,
                    int32_t interval, const bool *open)
{
    const struct matrix *matrix = instance_matrix(instance, interval);
    const double *weights = instance_weights(instance, interval);
    int64_t cover = 0;
    for (int32_t j = 0; j < instance->points; j++)
        if (is_covered(layout_cover(matrix_point(matrix, j), open)))
            cover += whole_weight(exactness, weights[j]);
    return cover;
}

double whole_ceiling(const struct exactness *exactness, double figure, double size)
{
    return floor((figure + size * exactness->rounding) * exactness->per_value);
}
