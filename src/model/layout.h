/* What a layout is worth, straight from the definition. This shares no code with the search.
 * `open` has a flag per site. */
#ifndef DMCLP_MODEL_LAYOUT_H
#define DMCLP_MODEL_LAYOUT_H

#include "model/instance.h"

/* The summed degree that the open sites give a row. */
int64_t layout_cover(struct row row, const bool *open);

/* The covered weight, added up in the order of the points. */
double layout_value(const struct instance *instance, int32_t interval, const bool *open);

/* The sites that a layout of k may choose, beyond the required ones. */
int32_t layout_free_choices(const struct instance *instance, int32_t k);

/* Whether some layout with so many free choices covers the row. */
bool layout_can_cover(const struct instance *instance, struct row row, int32_t choices);

#endif
