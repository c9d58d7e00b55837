/* Numbers that may change over time. */
#ifndef DMCLP_MODEL_SERIES_H
#define DMCLP_MODEL_SERIES_H

#include <stdbool.h>
#include <stdint.h>

/* No value for the default, one for all intervals, or one for each. */
struct series {
    int32_t count;
    const double *values;
};

/* The series must have a value. */
static inline double series_at(struct series series, int32_t interval)
{
    return series.values[series.count > 1 ? interval : 0];
}

static inline bool series_varies(struct series series)
{
    for (int32_t s = 1; s < series.count; s++)
        if (series.values[s] != series.values[0])
            return true;
    return false;
}

#endif
