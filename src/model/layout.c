#include "model/layout.h"

#include <stdlib.h>

int64_t layout_cover(struct row row, const bool *open)
{
    int64_t cover = 0;
    for (int32_t e = 0; e < row.count; e++)
        cover += open[row.entries[e].site] * (int64_t)row.entries[e].degree;
    return cover;
}

double layout_value(const struct instance *instance, int32_t interval, const bool *open)
{
    const struct matrix *matrix = instance_matrix(instance, interval);
    const double *weights = instance_weights(instance, interval);
    /* Where many points share a row, each row is judged once. The sum is the same either way. */
    bool *covered = matrix->rows < instance->points / 2 ? malloc(matrix->rows) : NULL;
    for (int32_t r = 0; covered && r < matrix->rows; r++)
        covered[r] = is_covered(layout_cover(matrix_row(matrix, r), open));
    double value = 0;
    for (int32_t j = 0; j < instance->points; j++)
        value += weights[j] * (covered ? covered[matrix->row_of[j]]
                                       : is_covered(layout_cover(matrix_point(matrix, j), open)));
    free(covered);
    return value;
}

int32_t layout_free_choices(const struct instance *instance, int32_t k)
{
    for (int32_t i = 0; i < instance->sites; i++)
        k -= instance_site_rule(instance, i) == SITE_REQUIRED;
    return k;
}

/* Adds the free sites' degrees from the largest down, one distinct value in each pass. */
bool layout_can_cover(const struct instance *instance, struct row row, int32_t choices)
{
    const struct entry *const end = row.entries + row.count;
    for (const struct entry *entry = row.entries; choices > 0 && entry < end; entry++)
        if (is_covered(entry->degree) && instance_site_rule(instance, entry->site) == SITE_FREE)
            return true;
    int64_t cover = 0;
    if (instance->site_rules)
        for (const struct entry *entry = row.entries; entry < end; entry++)
            cover += instance->site_rules[entry->site] == SITE_REQUIRED ? entry->degree : 0;
    for (int32_t ceiling = INT32_MAX; choices > 0 && !is_covered(cover);) {
        int32_t largest = 0, ties = 0;
        for (const struct entry *entry = row.entries; entry < end; entry++)
            if (entry->degree < ceiling && entry->degree >= largest &&
                instance_site_rule(instance, entry->site) == SITE_FREE) {
                ties = entry->degree == largest ? ties + 1 : 1;
                largest = entry->degree;
            }
        if (!is_covered(cover + (int64_t)largest * choices))
            return false;
        cover += (int64_t)largest * (ties < choices ? ties : choices);
        choices -= ties;
        ceiling = largest;
    }
    return is_covered(cover);
}
