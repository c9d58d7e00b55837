#include "model/reach.h"

#include "base/array.h"

#include <stdlib.h>

bool pair_distances_start(struct pair_distances *distances, const struct matrix *matrix)
{
    int64_t *start = array_new((size_t)matrix->points + 1, sizeof *start);
    *distances = (struct pair_distances){.start = start};
    if (!start)
        return false;
    for (int32_t point = 0; point < matrix->points; point++)
        start[point + 1] = start[point] + matrix_point(matrix, point).count;
    distances->values = array_new(start[matrix->points], sizeof *distances->values);
    return distances->values != NULL;
}

void pair_distances_free(struct pair_distances *distances)
{
    if (!distances->is_shared) {
        free(distances->start);
        free(distances->values);
    }
    *distances = (struct pair_distances){0};
}

void reach_forget(struct reach *reach, int32_t matrix_count)
{
    for (int32_t m = 0; reach->distances && m < matrix_count; m++)
        pair_distances_free(&reach->distances[m]);
    free(reach->distances);
    *reach = (struct reach){0};
}
