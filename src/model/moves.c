#include "model/moves.h"

#include "base/array.h"

struct changes changes_of(int32_t before, int32_t after, int32_t common)
{
    return (struct changes){MIN(before, after) - common, common < MAX(before, after)};
}

struct changes changes_between(const struct interval_result *before,
                               const struct interval_result *after)
{
    int32_t common = 0;
    for (int32_t t = 0, at = 0; t < after->k; t++) {
        while (at < before->k && before->open[at] < after->open[t])
            at++;
        common += at < before->k && before->open[at] == after->open[t];
    }
    return changes_of(before->k, after->k, common);
}

struct changes changes_into(const struct interval_result *results, int32_t interval)
{
    const struct interval_result *now = &results[interval];
    if (!now->outcome || (interval > 0 && !now[-1].outcome))
        return (struct changes){0};
    return interval > 0 ? changes_between(now - 1, now) : now->lead_in.changes;
}
