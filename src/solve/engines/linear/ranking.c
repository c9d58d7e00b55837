#include "solve/engines/linear/ranking.h"

#include <stdbool.h>

static bool precedes(int32_t a, int32_t b, const double *key)
{
    return key[a] > key[b] || (key[a] == key[b] && a < b);
}

/* Hoare's selection. */
void rank_largest(int32_t *items, int32_t count, int32_t wanted, const double *key)
{
    int32_t low = 0, high = count - 1;
    while (wanted < count && low < high) {
        const int32_t pivot = items[low + (high - low) / 2];
        int32_t left = low, right = high;
        while (left <= right) {
            while (precedes(items[left], pivot, key))
                left++;
            while (precedes(pivot, items[right], key))
                right--;
            if (left <= right) {
                const int32_t swapped = items[left];
                items[left++] = items[right];
                items[right--] = swapped;
            }
        }
        if (wanted <= right)
            high = right;
        else if (wanted >= left)
            low = left;
        else
            return;
    }
}
