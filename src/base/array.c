#include "base/array.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

void *array_new(size_t count, size_t item_size)
{
    return calloc(MAX(count, 1), item_size);
}

bool array_grow(void *items_address, size_t *capacity, size_t count, size_t item_size)
{
    const size_t wanted = MAX(count, *capacity + *capacity / 2 + 16);
    if (wanted > PTRDIFF_MAX / item_size)
        return false;
    void *items;
    memcpy(&items, items_address, sizeof items);
    items = realloc(items, wanted * item_size);
    if (!items)
        return false;
    memcpy(items_address, &items, sizeof items);
    *capacity = wanted;
    return true;
}

int by_int32(const void *left, const void *right)
{
    const int32_t a = *(const int32_t *)left, b = *(const int32_t *)right;
    return (a > b) - (a < b);
}
