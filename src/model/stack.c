#include "model/stack.h"

#include "base/array.h"
#include "base/number.h"
#include "model/datasets.h"
#include "model/size.h"

#include <stdlib.h>
#include <string.h>

#define REMEDY "; one plan for all needs equal sites, k and times"

struct row_weights {
    double *sums;
    size_t count, capacity;
    int32_t rows; /* the index of the rows that they belong to */
};

static dmclp_status check_alike(const struct instance *first, const struct instance *member,
                                struct error *error)
{
    if (member->sites != first->sites || member->intervals != first->intervals)
        return error_set(error, DMCLP_E_INPUT,
                         "its sites and intervals number %d and %d, but those of the first %d and "
                         "%d" REMEDY,
                         member->sites, member->intervals, first->sites, first->intervals);
    for (int32_t s = 0; s < first->intervals; s++)
        if (member->k[s] != first->k[s])
            return error_set(error, DMCLP_E_INPUT,
                             "interval %d: its k is %d, but that of the first is %d" REMEDY, s + 1,
                             member->k[s], first->k[s]);
    for (int32_t s = 0; s <= first->intervals; s++)
        if (member->times[s] != first->times[s])
            return error_set(error, DMCLP_E_INPUT,
                             "its times have %s where those of the first have %s" REMEDY,
                             number_text(member->times[s]).text, number_text(first->times[s]).text);
    FOR_DATASETS (dataset) {
        const void *own = dataset_values(dataset, member), *wanted = dataset_values(dataset, first);
        if (dataset->traits & (IS_CORE | IS_DETAIL) || dataset->axes & BY_POINT || own == wanted)
            continue;
        if (!own || !wanted || memcmp(own, wanted, dataset_bytes(dataset, first)) != 0)
            return error_set(error, DMCLP_E_INPUT,
                             "it differs from the first in '%s'; one plan for all needs them equal",
                             dataset->name);
    }
    return DMCLP_OK;
}

bool members_have_same_degrees(const struct instance *a, const struct instance *b)
{
    bool same = a->matrix_count == b->matrix_count &&
                memcmp(a->matrix_of, b->matrix_of, a->intervals * sizeof *a->matrix_of) == 0;
    for (int32_t m = 0; same && m < a->matrix_count; m++)
        same = matrix_equal(&a->matrices[m], &b->matrices[m]);
    return same;
}

static dmclp_status lengthen(struct row_weights *weights, size_t count, double copies,
                             struct error *error)
{
    if (count > weights->capacity)
        TRY(size_check_memory(copies * (double)count * sizeof *weights->sums, error));
    if (!ARRAY_RESERVE(weights->sums, weights->capacity, count))
        return error_memory(error);
    while (weights->count < count)
        weights->sums[weights->count++] = 0;
    return DMCLP_OK;
}

/* Gives each row of a member's matrix its place among the distinct rows. */
static dmclp_status place_rows(struct matrix *rows, const struct matrix *matrix, int32_t *place,
                               struct error *error)
{
    TRY(size_check_counts(1, (double)rows->rows + matrix->rows, 1, error));
    const size_t capacity = rows->entry_capacity;
    for (int32_t r = 0; r < matrix->rows; r++)
        if ((place[r] = matrix_add_row(rows, matrix_row(matrix, r))) < 0)
            return error_memory(error);
    return size_check_memory((double)(rows->entry_capacity - capacity) * sizeof(struct entry),
                             error);
}

static dmclp_status add_intervals(struct instance_stack *stack, const struct instance *member,
                                  int32_t *place, struct error *error)
{
    for (int32_t s = 0; s < member->intervals; s++) {
        const struct matrix *matrix = instance_matrix(member, s);
        struct row_weights *weights = &stack->weights[s];
        struct matrix *rows = &stack->rows[weights->rows];
        if (s == 0 || weights->rows != weights[-1].rows || matrix != instance_matrix(member, s - 1))
            TRY(place_rows(rows, matrix, place, error));
        TRY(lengthen(weights, rows->rows, member->intervals - s, error));
        for (int32_t j = 0; j < member->points; j++)
            weights->sums[place[matrix->row_of[j]]] += instance_weights(member, s)[j];
    }
    return DMCLP_OK;
}

static dmclp_status add_by_rows(struct instance_stack *stack, const struct instance *member,
                                struct error *error)
{
    const struct instance *first = stack->first;
    if (!stack->rows) {
        stack->rows = array_new(first->intervals, sizeof *stack->rows);
        stack->weights = array_new(first->intervals, sizeof *stack->weights);
        for (int32_t s = 0; stack->weights && s < first->intervals; s++)
            stack->weights[s].rows = first->matrix_of[s];
    }
    int32_t *place = array_new((size_t)size_of_instance(member).rows, sizeof *place);
    const dmclp_status status = place && stack->rows && stack->weights
                                    ? add_intervals(stack, member, place, error)
                                    : error_memory(error);
    free(place);
    return status;
}

static dmclp_status add_later(struct instance_stack *stack, const struct instance *member,
                              struct error *error)
{
    struct instance *first = stack->first;
    TRY(check_alike(first, member, error));
    if (!members_have_same_degrees(first, member))
        return add_by_rows(stack, member, error);
    for (size_t at = 0; at < (size_t)first->intervals * first->points; at++)
        first->weights[at] += member->weights[at];
    return DMCLP_OK;
}

dmclp_status stack_add(struct instance_stack *stack, struct instance *member, struct error *error)
{
    if (stack->members++ == 0) {
        stack->first = member;
        return DMCLP_OK;
    }
    const dmclp_status status = add_later(stack, member, error);
    instance_free(member);
    return status;
}

double stack_added_degrees(const struct instance_stack *stack)
{
    double degrees = 0;
    for (int32_t s = 0; stack->rows && s < stack->first->intervals; s++)
        degrees += (double)matrix_entry_count(&stack->rows[stack->weights[s].rows]);
    return degrees;
}

/* Makes each row a point. All matrices need equally many, so points out of reach fill them up. */
static bool rows_to_points(struct matrix *rows, int32_t points)
{
    const int32_t own = rows->rows;
    const int32_t empty = own < points ? matrix_add_row(rows, (struct row){NULL, 0}) : 0;
    if (empty < 0 || !ARRAY_RESERVE(rows->row_of, rows->point_capacity, points))
        return false;
    for (rows->points = 0; rows->points < points; rows->points++)
        rows->row_of[rows->points] = rows->points < own ? rows->points : empty;
    matrix_finish(rows);
    return true;
}

/* Puts the distinct rows in the place of the first member's points. */
static dmclp_status replace_points(struct instance_stack *stack, struct error *error)
{
    struct instance *instance = stack->first;
    int32_t points = 0;
    for (int32_t m = 0; m < instance->matrix_count; m++)
        points = MAX(points, stack->rows[m].rows);
    TRY(size_check_memory((double)instance->intervals * points * sizeof(double), error));
    instance_forget_points(instance);
    free(instance->weights);
    instance->points = points;
    instance->weights = array_new((size_t)instance->intervals * points, sizeof(double));
    if (!instance->weights)
        return error_memory(error);
    for (int32_t s = 0; s < instance->intervals; s++)
        memcpy(instance_weights(instance, s), stack->weights[s].sums,
               stack->weights[s].count * sizeof(double));
    for (int32_t m = 0; m < instance->matrix_count; m++) {
        if (!rows_to_points(&stack->rows[m], points))
            return error_memory(error);
        matrix_free(&instance->matrices[m]);
        instance->matrices[m] = stack->rows[m];
        stack->rows[m] = (struct matrix){0};
    }
    return DMCLP_OK;
}

dmclp_status stack_finish(struct instance_stack *stack, struct instance **stacked,
                          struct error *error)
{
    struct instance *instance = stack->first;
    if (stack->rows) {
        TRY(add_by_rows(stack, instance, error));
        TRY(replace_points(stack, error));
    }
    for (size_t at = 0; at < (size_t)instance->intervals * instance->points; at++)
        instance->weights[at] /= (double)stack->members;
    TRY(instance_check(instance, error));
    stack->first = NULL;
    for (int32_t s = 0; stack->weights && s < instance->intervals; s++)
        free(stack->weights[s].sums);
    *stacked = instance;
    return DMCLP_OK;
}

void stack_free(struct instance_stack *stack)
{
    for (int32_t s = 0; stack->first && s < stack->first->intervals; s++) {
        if (stack->rows)
            matrix_free(&stack->rows[s]);
        if (stack->weights)
            free(stack->weights[s].sums);
    }
    free(stack->rows);
    free(stack->weights);
    instance_free(stack->first);
    *stack = (struct instance_stack){0};
}
