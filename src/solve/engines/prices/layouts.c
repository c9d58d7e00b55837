#include "solve/engines/prices/layouts.h"

#include "base/array.h"

#include <stdlib.h>
#include <string.h>

bool layouts_add(struct layouts *layouts, const int32_t *sites, int64_t value)
{
    if (!ARRAY_RESERVE(layouts->items, layouts->capacity,
                       (layouts->count + 1) * listed_layout_size(layouts->k)))
        return false;
    struct listed_layout *layout = layouts_at(layouts, layouts->count++);
    memset(layout, 0, listed_layout_size(layouts->k));
    layout->value = value;
    memcpy(layout->sites, sites, layouts->k * sizeof *sites);
    layout->sites[layouts->k] = -1;
    return true;
}

bool layouts_have(const struct layouts *layouts, const int32_t *sites, int64_t value)
{
    for (int32_t n = 0; n < layouts->count; n++) {
        const struct listed_layout *layout = layouts_at(layouts, n);
        if (layout->value == value && memcmp(layout->sites, sites, layouts->k * sizeof *sites) == 0)
            return true;
    }
    return false;
}

static int compare_layouts(const void *first, const void *second)
{
    const struct listed_layout *a = first, *b = second;
    if (a->value != b->value)
        return a->value > b->value ? -1 : 1;
    int32_t t = 0;
    while (a->sites[t] >= 0 && a->sites[t] == b->sites[t])
        t++;
    return a->sites[t] - b->sites[t];
}

int64_t layouts_keep_best(struct layouts *layouts, int32_t most)
{
    if (layouts->count > 1)
        qsort(layouts->items, layouts->count, listed_layout_size(layouts->k), compare_layouts);
    if (layouts->count <= most)
        return INT64_MIN;
    layouts->count = most;
    return layouts_at(layouts, most)->value;
}

void layouts_archive(struct archive *archive, struct layouts *layouts,
                     const struct schedule_problem *schedule, int64_t most)
{
    const size_t size = listed_layout_size(layouts->k);
    ARCHIVE_WITHIN(archive, layouts->count, 0, INT32_MAX / 2);
    archive->failed = !archive_may_hold(archive, layouts->count, size) ||
                      !ARRAY_RESERVE(layouts->items, layouts->capacity, layouts->count * size);
    archive_bytes(archive, layouts->items, layouts->count * size);
    for (int32_t n = 0; archive->loading && n < layouts->count && !archive->failed; n++) {
        const struct listed_layout *layout = layouts_at(layouts, n);
        archive_require(archive, layout->value >= 0 && layout->value <= most &&
                                     layout->sites[layouts->k] == -1 &&
                                     layout_is_sound(schedule, layout->sites, layouts->k));
    }
}

void layouts_free(struct layouts *layouts)
{
    free(layouts->items);
    *layouts = (struct layouts){.k = layouts->k};
}
