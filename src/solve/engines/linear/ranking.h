#ifndef DMCLP_LINEAR_RANKING_H
#define DMCLP_LINEAR_RANKING_H

#include <stdint.h>

/* Moves the `wanted` items with the largest keys to the front, in no order. Ties go to the lower
 * item. If there are more items, the best of the others comes next. */
void rank_largest(int32_t *items, int32_t count, int32_t wanted, const double *key);

#endif
