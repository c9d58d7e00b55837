#include "report/stats/statistics.h"

#include "base/array.h"
#include "base/hash.h"

#include <math.h>
#include <string.h>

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

struct estimate estimate_within(struct estimate estimate, double least, double most)
{
    return (struct estimate){estimate.value, estimate.low < least ? least : estimate.low,
                             estimate.high > most ? most : estimate.high};
}

struct estimate estimate_amount(const struct sample *sample)
{
    return estimate_within(estimate_mean(sample), sample->least < 0 ? -INFINITY : 0, INFINITY);
}

/* What a replicate adds to the total and to the count, beyond the averages of its cells. The last
 * cell's averages are not known yet, and `in_cell` says how often they are to be taken off. */
struct replicate_sum {
    double total, kept;
    int32_t in_cell;
    bool is_drawn;
};

static int64_t sum_count(const struct grid_sample *sample)
{
    return sample->sums ? MIN(sample->last.replicates, MOST_REPLICATE_SUMS) : 0;
}

static struct replicate_sum centred(struct replicate_sum sum, struct cell_sum cell)
{
    return (struct replicate_sum){sum.total - sum.in_cell * (cell.total / cell.seen),
                                  sum.kept - sum.in_cell * (cell.kept / cell.seen), 0,
                                  sum.is_drawn};
}

static void close_cell(struct grid_sample *sample)
{
    for (int64_t at = 0; at < sum_count(sample); at++) {
        sample->draws += sample->sums[at].in_cell > 0;
        sample->sums[at] = centred(sample->sums[at], sample->cell);
    }
    sample->cells++;
    sample->cell = (struct cell_sum){0};
}

void grid_sample_add(struct grid_sample *sample, struct grid_place place, double value,
                     struct arena *arena)
{
    const bool counts = !isnan(value);
    if (counts)
        sample_add(&sample->values, value);
    if (place.replicates == 0)
        return;
    if (!sample->sums)
        sample->sums =
            TAKE_ZEROS(arena, struct replicate_sum, MIN(place.replicates, MOST_REPLICATE_SUMS));
    else if (place.cell != sample->last.cell || place.replicate == sample->last.replicate) {
        sample->is_pooled = true;
        if (place.cell != sample->last.cell)
            close_cell(sample);
    }
    if (!sample->sums)
        return;
    sample->last = place;
    const int64_t at = (int64_t)((uint64_t)place.replicate % MOST_REPLICATE_SUMS);
    struct replicate_sum *sum = &sample->sums[MIN(at, place.replicates - 1)];
    __builtin_prefetch(
        &sample->sums[MIN(at + 8, sum_count(sample) - 1)]); /* a page has many samples */
    const double added = counts ? value : 0;
    *sum = (struct replicate_sum){sum->total + added, sum->kept + counts, sum->in_cell + 1, true};
    sample->cell = (struct cell_sum){sample->cell.total + added, sample->cell.kept + counts,
                                     sample->cell.seen + 1};
}

struct precision {
    double reach; /* half the interval's width; NaN if the replicates are too few to tell */
    int64_t replicates;
};

/* The mean is a total over a count, and both are random. To first order, its error is the sum over
 * the replicates of (total - mean * kept) / count, and those terms are independent. Centring the
 * cells has used up a degree of freedom in each. */
static struct precision pooled_precision(const struct grid_sample *sample)
{
    int64_t replicates = 0, draws = sample->draws;
    double squares = 0;
    for (int64_t at = 0; at < sum_count(sample); at++) {
        const struct replicate_sum sum = centred(sample->sums[at], sample->cell);
        const double term = sum.total - sample->values.mean * sum.kept;
        squares += term * term;
        replicates += sum.is_drawn;
        draws += sample->sums[at].in_cell > 0;
    }
    const int64_t spare = draws - (sample->cells + 1), freedom = MIN(replicates - 1, spare);
    if (freedom < 1 || sample->values.count < 2)
        return (struct precision){NAN, replicates};
    const double deviation =
        sqrt(squares * (double)draws / (double)spare) / (double)sample->values.count;
    return (struct precision){student_quantile(freedom) * deviation, replicates};
}

struct estimate grid_mean(const struct grid_sample *sample)
{
    const struct estimate plain = estimate_mean(&sample->values);
    if (!sample->is_pooled)
        return plain;
    const double reach = pooled_precision(sample).reach;
    return (struct estimate){plain.value, plain.value - reach, plain.value + reach};
}

/* Kish's effective size n solves variance = p (1 - p) / n. The variance is taken from the interval,
 * which allows for few replicates, as Korn and Graubard do. Only the cases of the rarer outcome
 * show how far the cells go together. So 1 / n is averaged over those and one more case, in which
 * paired cells are all alike. */
static double independent_trials(const struct grid_sample *sample, double p)
{
    const double count = (double)sample->values.count;
    if (!sample->is_pooled)
        return count;
    const struct precision precision = pooled_precision(sample);
    const double deviation = precision.reach / normal_quantile, rarer = fmin(p, 1 - p);
    const double fewest =
        sample->last.is_paired ? fmin((double)precision.replicates, count) : count;
    return (rarer * count + 1) / (count * deviation * deviation / (1 - rarer) + 1 / fewest);
}

struct estimate grid_percent(const struct grid_sample *sample)
{
    const double count = (double)sample->values.count;
    if (count == 0)
        return (struct estimate){NAN, NAN, NAN};
    const double p = round(sample->values.mean * count) / count, z = normal_quantile;
    const double n = independent_trials(sample, p);
    if (isnan(n))
        return (struct estimate){100 * p, NAN, NAN};
    const double pull = z * z / n, centre = (p + pull / 2) / (1 + pull);
    const double reach = z * sqrt((p * (1 - p) + pull / 4) / n) / (1 + pull);
    return (struct estimate){100 * p, p == 0 ? 0 : 100 * (centre - reach),
                             p == 1 ? 100 : 100 * (centre + reach)};
}

/* Hoare's selection: puts the value of this rank in its place, and none that is less after it. */
static void select_rank(double *values, int64_t count, int64_t rank)
{
    for (int64_t low = 0, high = count - 1; low < high;) {
        const double pivot = values[rank];
        int64_t up = low, down = high;
        while (up <= down) {
            while (values[up] < pivot)
                up++;
            while (pivot < values[down])
                down--;
            if (up > down)
                break;
            const double held = values[up];
            values[up++] = values[down];
            values[down--] = held;
        }
        low = down < rank ? up : low;
        high = rank < up ? down : high;
    }
}

double quantile(double *values, int64_t count, double share)
{
    if (count == 0)
        return NAN;
    const double place = share * (double)(count - 1);
    const int64_t below = (int64_t)place, above = MIN(below + 1, count - 1);
    select_rank(values, count, below);
    double next = values[above];
    for (int64_t at = above; at < count; at++)
        next = MIN(next, values[at]);
    return values[below] + (place - (double)below) * (next - values[below]);
}

/* Vitter's reservoir: the n-th value takes a random one of n places, of which the first are kept.
 */
void keep_value(struct kept_values *kept, double value, struct arena *arena)
{
    kept->lacks_some |= isnan(value);
    if (kept->lacks_some)
        return;
    if (kept->count == kept->room && kept->room < MOST_KEPT_VALUES) {
        const int64_t room = MIN(MAX(5 * kept->room, 16), MOST_KEPT_VALUES);
        double *values = TAKE(arena, double, room);
        if (!values)
            return;
        if (kept->count > 0)
            memcpy(values, kept->values, kept->count * sizeof *values);
        kept->values = values;
        kept->room = room;
    }
    const double draw = (double)(int64_t)(hash_mix(++kept->count) >> 11) * 0x1p-53;
    const int64_t place =
        kept->count <= kept->room ? kept->count - 1 : (int64_t)(draw * (double)kept->count);
    if (place < kept->room)
        kept->values[place] = value;
}

double kept_quantile(const struct kept_values *kept, double share)
{
    return kept->lacks_some ? NAN : quantile(kept->values, MIN(kept->count, kept->room), share);
}

double shifted_log(double seconds)
{
    return log1p(seconds / TIME_SHIFT);
}

double shifted_geometric_mean(const struct sample *logs)
{
    return logs->count > 0 ? TIME_SHIFT * expm1(logs->mean) : NAN;
}
