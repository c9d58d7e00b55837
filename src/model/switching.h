/* The sites that open and close when one interval gives way to the next. */
#ifndef DMCLP_MODEL_SWITCHING_H
#define DMCLP_MODEL_SWITCHING_H

#include "model/solution.h"

/* Start with all zeros, and use it again and again. */
struct switching {
    struct site_list opened, closed;
    size_t opened_capacity, closed_capacity;
};

/* At the start of one of the intervals. The first follows the instance's start, or in a cycle the
 * last, as its lead-in says; the instance may be NULL if it has no start. Nothing switches next to
 * an interval that has no plan. False means out of memory. */
bool switching_find(struct switching *switching, const struct instance *instance,
                    const struct interval_result *results, int32_t intervals, int32_t interval);
void switching_free(struct switching *switching);

#endif
