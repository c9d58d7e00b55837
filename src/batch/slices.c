#include "batch/slices.h"

#include "base/array.h"
#include "model/rules.h"

#include <math.h>

enum { SLICES_PER_RANK = 8 };

/* A lone instance is in every rank's memory already, so small slices cost nothing and even out the
 * load. But each slice has the whole time limit, so under one they must all start at once. */
int32_t slices_for(const struct source *source, const struct run_info *run, int32_t ranks)
{
    const struct instance *single = source_single(source);
    if (ranks == 1 || run_rows(run) == 0)
        return 1;
    if (!single)
        return (int32_t)MAX(ranks / run_rows(run), 1);
    if (run->options.fixed || is_schedule(single, &run->options))
        return 1;
    return MIN(single->intervals, run->options.time_limit > 0 ? ranks : SLICES_PER_RANK * ranks);
}

static bool is_further(const struct interval_result *new, const struct interval_result *old)
{
    return !interval_is_finished(old) &&
           (!old->outcome || interval_is_finished(new) || new->seconds > old->seconds);
}

static void take_further(struct result_row *row, const struct result_row *old, double elapsed)
{
    struct interval_result *results = (struct interval_result *)row->results;
    double summed = 0;
    for (int32_t s = 0; s < row->intervals; s++) {
        if (!is_further(&results[s], &old->results[s]))
            results[s] = old->results[s];
        summed += results[s].seconds;
    }
    row->totals.seconds =
        fmax(fmax(row->totals.seconds, old->totals.seconds), fmin(summed, elapsed));
}

bool slices_join(struct bytes *whole, const struct record *slice, int32_t parameters,
                 double elapsed)
{
    if (whole->size == 0)
        return bytes_append(whole, slice, slice->size);
    struct arena arena = {0};
    struct result_row old, row;
    struct bytes joined = {0};
    bool fits = record_decode(record_after(whole, NULL), &arena, &old) &&
                record_decode(slice, &arena, &row);
    if (fits)
        take_further(&row, &old, elapsed);
    fits = fits && record_encode(&joined, &row, parameters);
    arena_free(&arena);
    bytes_free(whole);
    *whole = joined;
    return fits;
}
