#include "model/size.h"

#include "base/array.h"
#include "base/memory_limit.h"

#define MOST_BYTES_UNCHECKED 0x1p24

static dmclp_status check_count(double count, int32_t most, const char *what, struct error *error)
{
    if (count < 1)
        return error_set(error, DMCLP_E_INPUT, "there are no %s; give at least one", what);
    if (count > most)
        return error_set(error, DMCLP_E_INPUT, "there are %.0f %s, but the limit is %d", count,
                         what, most);
    return DMCLP_OK;
}

dmclp_status size_check_counts(double sites, double points, double intervals, struct error *error)
{
    TRY(check_count(sites, MOST_SITES, "sites", error));
    TRY(check_count(points, MOST_POINTS, "points", error));
    return check_count(intervals, MOST_INTERVALS, "intervals", error);
}

double size_bytes(const struct instance_size *size, double matrices)
{
    const double matrix = size->points * sizeof(int32_t) + size->rows * sizeof(int64_t) +
                          size->entries * sizeof(struct entry);
    return size->intervals * size->points * sizeof(double) + matrices * matrix;
}

struct instance_size size_of_instance(const struct instance *instance)
{
    struct instance_size size = {.sites = instance->sites,
                                 .points = instance->points,
                                 .intervals = instance->intervals,
                                 .has_start = instance->start};
    for (int32_t m = 0; m < instance->matrix_count; m++) {
        size.rows = MAX(size.rows, instance->matrices[m].rows);
        size.entries = MAX(size.entries, (double)matrix_entry_count(&instance->matrices[m]));
    }
    size.bytes = size_bytes(&size, instance->matrix_count);
    return size;
}

dmclp_status size_check_memory(double bytes, struct error *error)
{
    if (bytes <= MOST_BYTES_UNCHECKED)
        return DMCLP_OK;
    const double at_hand = memory_at_hand();
    if (bytes <= at_hand)
        return DMCLP_OK;
    return error_set(error, DMCLP_E_MEMORY,
                     "the instance is too large: it needs another %s of memory, and %s is at "
                     "hand; make it smaller, or give the job more memory",
                     size_text(bytes).text, size_text(at_hand).text);
}

dmclp_status size_add_point(struct matrix *matrix, struct row row, struct error *error)
{
    const size_t capacity = matrix->entry_capacity;
    if (!matrix_add_point(matrix, row))
        return error_memory(error);
    /* New capacity takes no memory until it is written to. */
    const size_t added = matrix->entry_capacity - capacity;
    return added > 0 ? size_check_memory((double)added * sizeof(struct entry), error) : DMCLP_OK;
}
