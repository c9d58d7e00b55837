/* Heap arrays whose sizes cannot overflow. Release them with free(). */
#ifndef DMCLP_BASE_ARRAY_H
#define DMCLP_BASE_ARRAY_H

#include <stdbool.h>
#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

/* Zeroed items. NULL means out of memory, even for a count of 0. */
void *array_new(size_t count, size_t item_size);

/* Grows the array at *items_address to hold at least `count` items. On failure it is untouched. */
bool array_grow(void *items_address, size_t *capacity, size_t count, size_t item_size);

#define ARRAY_RESERVE(items, capacity, count)                                                      \
    ((size_t)(count) <= (capacity) || array_grow(&(items), &(capacity), count, sizeof *(items)))

/* For qsort and bsearch, of items that are or begin with an int32_t. */
int by_int32(const void *left, const void *right);

#endif
