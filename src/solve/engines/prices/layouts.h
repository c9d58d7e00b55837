/* A growing list of layouts of one interval, each with a value. */
#ifndef DMCLP_SOLVE_ENGINES_PRICES_LAYOUTS_H
#define DMCLP_SOLVE_ENGINES_PRICES_LAYOUTS_H

#include "base/archive.h"
#include "solve/problem/schedule.h"

struct listed_layout {
    int64_t value;
    int32_t sites[]; /* k, ascending */
};

/* All zeros but for k is an empty list. */
struct layouts {
    int32_t k, count;
    unsigned char *items;
    size_t capacity; /* in bytes */
};

/* False means out of memory. */
bool layouts_add(struct layouts *layouts, const int32_t *sites, int64_t value);
bool layouts_have(const struct layouts *layouts, const int32_t *sites, int64_t value);

/* Sorts by falling value, and keeps the first `most`. Returns the highest value dropped, or
 * INT64_MIN. */
int64_t layouts_keep_best(struct layouts *layouts, int32_t most);

/* It is loaded into an empty list. No value may be above `most`. */
void layouts_archive(struct archive *archive, struct layouts *layouts,
                     const struct schedule_problem *schedule, int64_t most);

void layouts_free(struct layouts *layouts);

/* The sites are followed by a -1, and padded. */
static inline size_t listed_layout_size(int32_t k)
{
    return sizeof(int64_t) * (2 + (size_t)k / 2);
}

static inline struct listed_layout *layouts_at(const struct layouts *layouts, int32_t n)
{
    return (struct listed_layout *)(layouts->items + n * listed_layout_size(layouts->k));
}

static inline int64_t sum_over_layout(const int64_t *per_site, const int32_t *sites, int32_t k)
{
    int64_t sum = 0;
    for (int32_t t = 0; t < k; t++)
        sum += per_site[sites[t]];
    return sum;
}

#endif
