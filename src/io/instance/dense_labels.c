/* Joins the four datasets by the coordinates of their axes, and finds the ids.
 *
 * Datasets that share an axis's coordinates are in step already. One that has its own is read in
 * the order of the leading dataset: /eligibility for sites and points, and otherwise /weights. */
#include "io/instance/dense_file.h"

#include "base/array.h"
#include "base/number.h"
#include "base/quoted.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* One of our axes, as the leading dataset has it. */
struct lead {
    hid_t root;
    enum dense_axis axis;
    int64_t count;
    const char *dataset, *coordinates;
    int64_t *order; /* of intervals that are not stored in the order of time; or NULL */
};

const struct axis_name *dense_axis(const struct dense_file *file, enum dense_array array,
                                   enum dense_axis axis)
{
    static const struct axis_name none;
    const int place = file->form.places[array][axis];
    return place >= 0 ? &file->names.of[array][place] : &none;
}

/* Each axis of times has a unit and an epoch of its own, so times are compared in seconds. */
static dmclp_status read_coordinates(hid_t root, const char *path, int64_t count,
                                     struct labels *labels, struct error *error)
{
    TRY(size_check_counts(1, (double)count, 1, error));
    const struct time_unit unit = netcdf_time_unit(root, path);
    if (unit.seconds == 0)
        return h5_read_labels(root, path, (int32_t)count, labels, error);
    struct labels stored = {0};
    dmclp_status status = h5_read_labels(root, path, (int32_t)count, &stored, error);
    for (int32_t at = 0; status == DMCLP_OK && at < stored.count; at++) {
        double time;
        const char *text = stored.text + stored.start[at];
        const bool is_time = parse_number(text, &time);
        const struct number_text seconds =
            number_text(is_time ? rint(1e3 * (unit.epoch + time * unit.seconds)) / 1e3 : 0);
        if (is_time && labels_find(labels, seconds.text) >= 0)
            status = error_set(error, DMCLP_E_INPUT, "'%s' has one time twice", path);
        else if (!labels_add(labels, is_time ? seconds.text : text))
            status = error_memory(error);
    }
    labels_free(&stored);
    return status;
}

/* Coordinates may well repeat, as latitudes do. They then label nothing, and `labels` stays empty.
 */
static dmclp_status try_coordinates(hid_t root, const char *path, int64_t count,
                                    struct labels *labels, struct error *error)
{
    if (!*path)
        return DMCLP_OK;
    const dmclp_status status = read_coordinates(root, path, count, labels, error);
    if (status != DMCLP_OK)
        labels_free(labels);
    return status == DMCLP_E_MEMORY ? status : DMCLP_OK;
}

static dmclp_status name_by_labels(struct dense_file *file, hid_t root, int place,
                                   struct error *error)
{
    struct axis_name *own = &file->names.of[DENSE_WEIGHTS][place], *twin = NULL;
    const int64_t count = file->datasets[DENSE_WEIGHTS].shape.extents[place];
    const struct shape *degrees = &file->datasets[DENSE_ELIGIBILITY].shape;
    struct labels labels = {0};
    int twins = 0;
    dmclp_status status = try_coordinates(root, own->coordinates, count, &labels, error);
    for (int other = 0; status == DMCLP_OK && labels.count > 0 && other < degrees->rank; other++) {
        struct axis_name *name = &file->names.of[DENSE_ELIGIBILITY][other];
        struct labels others = {0};
        if (degrees->extents[other] == count)
            status = try_coordinates(root, name->coordinates, count, &others, error);
        if (labels_first_absent(&labels, &others) < 0) {
            twin = name;
            twins++;
        }
        labels_free(&others);
    }
    labels_free(&labels);
    if (twins != 1 || strcmp(own->text, twin->text) == 0)
        return status;
    if (*twin->text && dense_axis_called(own->text) < 0)
        memcpy(own->text, twin->text, sizeof own->text);
    else if (dense_axis_called(twin->text) < 0)
        memcpy(twin->text, own->text, sizeof twin->text);
    return status;
}

dmclp_status dense_name_by_labels(struct dense_file *file, hid_t root, struct error *error)
{
    for (int place = 0; place < file->datasets[DENSE_WEIGHTS].shape.rank; place++) {
        bool is_shared = false;
        for (int other = 0; other < AXIS_COUNT; other++)
            is_shared |= strcmp(file->names.of[DENSE_WEIGHTS][place].coordinates,
                                file->names.of[DENSE_ELIGIBILITY][other].coordinates) == 0;
        if (!is_shared)
            TRY(name_by_labels(file, root, place, error));
    }
    return DMCLP_OK;
}

static dmclp_status match_labels(const struct lead *lead, const char *dataset, const char *path,
                                 int64_t *order, struct error *error)
{
    struct labels wanted = {0}, own = {0};
    dmclp_status status =
        read_coordinates(lead->root, lead->coordinates, lead->count, &wanted, error);
    if (status == DMCLP_OK)
        status = read_coordinates(lead->root, path, lead->count, &own, error);
    const int32_t absent = status == DMCLP_OK ? labels_first_absent(&wanted, &own) : -1;
    if (absent >= 0)
        status = error_set(error, DMCLP_E_INPUT,
                           "%s lies along %s, whose coordinates lack the label %s that %s has "
                           "along %s; give both the same labels",
                           dataset, quoted(path).text, quoted(LABEL(&wanted, absent)).text,
                           lead->dataset, quoted(lead->coordinates).text);
    for (int32_t step = 0; status == DMCLP_OK && step < wanted.count; step++)
        order[step] =
            labels_find(&own, LABEL(&wanted, lead->order ? (int32_t)lead->order[step] : step));
    labels_free(&wanted);
    labels_free(&own);
    return status;
}

static dmclp_status refuse_position(const char *labelled, const char *path, const char *bare,
                                    struct error *error)
{
    return error_set(error, DMCLP_E_INPUT,
                     "%s is labelled by the coordinates %s, but %s has no labels to join it by; "
                     "put both on that axis",
                     labelled, quoted(path).text, bare);
}

/* Leaves *order NULL if the dataset is in step. Free it even after a failure. */
static dmclp_status join(const struct lead *lead, const char *dataset, const char *path,
                         int64_t **order, struct error *error)
{
    const bool is_shared = strcmp(path, lead->coordinates) == 0;
    /* An axis needs no labels to follow the order of time, or that of /point_ids. */
    const bool is_evident =
        lead->axis == AXIS_INTERVAL || strcmp(lead->coordinates, "/point_ids") == 0;
    if (!lead->order && (is_shared || (is_evident && !*path)))
        return DMCLP_OK;
    if (!*lead->coordinates)
        return refuse_position(dataset, path, lead->dataset, error);
    if (!*path)
        return refuse_position(lead->dataset, lead->coordinates, dataset, error);
    if (!(*order = array_new(lead->count, sizeof **order)))
        return error_memory(error);
    TRY(match_labels(lead, dataset, path, *order, error));
    for (int64_t step = 0; step < lead->count; step++)
        if ((*order)[step] != step)
            return DMCLP_OK;
    free(*order);
    *order = NULL;
    return DMCLP_OK;
}

static int by_time(const void *left, const void *right, void *times)
{
    const double a = ((double *)times)[*(const int64_t *)left];
    const double b = ((double *)times)[*(const int64_t *)right];
    return (a > b) - (a < b);
}

/* Hours such as 22, 23, 0, 1 are in order, unless they are the very starts that /times lists. */
static bool passes_midnight(const struct lead *lead, const double *times, int64_t falls)
{
    const double first = times[0], last = times[lead->count - 1];
    if (falls != 1 || last > first || netcdf_time_unit(lead->root, lead->coordinates).is_date)
        return false;
    struct error ignored;
    struct labels edges = {0};
    bool are_starts = h5_read_labels(lead->root, dense_name(DENSE_TIMES), (int32_t)lead->count + 1,
                                     &edges, &ignored) == DMCLP_OK;
    for (int64_t s = 0; are_starts && s < lead->count; s++) {
        const int32_t edge = labels_find(&edges, number_text(times[s]).text);
        are_starts = edge >= 0 && edge < lead->count;
    }
    labels_free(&edges);
    return !are_starts;
}

/* Coordinates that are numbers or dates give the order of time. Any others name the intervals. */
static dmclp_status order_intervals(struct lead *lead, struct labels *names, struct error *error)
{
    TRY(try_coordinates(lead->root, lead->coordinates, lead->count, names, error));
    double *times = array_new(lead->count, sizeof *times);
    if (!times)
        return error_memory(error);
    bool are_numbers = names->count > 0;
    int64_t falls = 0;
    for (int32_t s = 0; are_numbers && s < names->count; s++) {
        are_numbers = parse_number(LABEL(names, s), &times[s]);
        falls += s > 0 && times[s] < times[s - 1];
    }
    const bool needs_order = are_numbers && falls > 0 && !passes_midnight(lead, times, falls);
    if (needs_order && (lead->order = array_new(lead->count, sizeof *lead->order))) {
        for (int64_t s = 0; s < lead->count; s++)
            lead->order[s] = s;
        qsort_r(lead->order, lead->count, sizeof *lead->order, by_time, times);
    }
    if (are_numbers)
        labels_free(names);
    free(times);
    return needs_order && !lead->order ? error_memory(error) : DMCLP_OK;
}

/* The coordinates of the one axis of a dataset of ids. */
static struct axis_name axis_of_ids(hid_t root, const char *name)
{
    struct axis_name axis = {0};
    struct error ignored;
    hid_t dataset;
    if (h5_open_object(root, name, &dataset, &ignored) == DMCLP_OK)
        netcdf_axis_names(dataset, 1, &axis);
    h5_close(dataset);
    return axis;
}

static dmclp_status read_ids(struct dense_file *file, const struct lead *lead, const char *name,
                             struct labels *ids, struct error *error)
{
    if (!h5_has(lead->root, name)) {
        TRY(try_coordinates(lead->root, lead->coordinates, lead->count, ids, error));
        file->has_coordinate_ids |= ids->count > 0;
        return DMCLP_OK;
    }
    const struct axis_name axis = axis_of_ids(lead->root, name);
    struct labels stored = {0};
    int64_t *order = NULL;
    dmclp_status status = h5_read_labels(lead->root, name, (int32_t)lead->count, &stored, error);
    if (status == DMCLP_OK && *axis.coordinates && *lead->coordinates)
        status = join(lead, name, axis.coordinates, &order, error);
    if (!order) {
        *ids = stored;
        return status;
    }
    for (int32_t at = 0; status == DMCLP_OK && at < stored.count; at++)
        if (!labels_add(ids, LABEL(&stored, (int32_t)order[at])))
            status = error_memory(error);
    labels_free(&stored);
    free(order);
    return status;
}

/* /times has the edges of the intervals, which rise. */
static bool lies_along(const struct dense_file *file, enum dense_array array, enum dense_axis axis)
{
    return file->form.places[array][axis] >= 0 && (array != DENSE_TIMES || axis != AXIS_INTERVAL);
}

static struct lead lead_of(const struct dense_file *file, hid_t root, enum dense_axis axis)
{
    static const enum dense_array ranks[] = {DENSE_WEIGHTS, DENSE_ELIGIBILITY, DENSE_K};
    enum dense_array array = DENSE_ELIGIBILITY;
    for (int rank = COUNT_OF(ranks) - 1; axis < AXIS_SITE && rank >= 0; rank--)
        if (*dense_axis(file, ranks[rank], axis)->coordinates)
            array = ranks[rank];
    return (struct lead){root,
                         axis,
                         file->form.counts[axis],
                         dense_name(array),
                         dense_axis(file, array, axis)->coordinates,
                         NULL};
}

static dmclp_status join_axis(struct dense_file *file, struct lead *lead, struct error *error)
{
    const enum dense_axis axis = lead->axis;
    if (axis == AXIS_INTERVAL)
        TRY(order_intervals(lead, &file->interval_names, error));
    if (axis == AXIS_SITE)
        return read_ids(file, lead, "/site_ids", &file->site_ids, error);
    if (axis == AXIS_POINT)
        TRY(read_ids(file, lead, "/point_ids", &file->point_ids, error));
    for (enum dense_array array = 0; array < DENSE_ARRAY_COUNT; array++) {
        const char *path = dense_axis(file, array, axis)->coordinates;
        struct lead by_ids = *lead;
        if (axis == AXIS_POINT && !*lead->coordinates && *path && file->point_ids.count > 0)
            by_ids.coordinates = "/point_ids";
        if (lies_along(file, array, axis))
            TRY(join(&by_ids, dense_name(array), path, &file->datasets[array].order[axis], error));
    }
    return DMCLP_OK;
}

dmclp_status dense_join_labels(struct dense_file *file, hid_t root, struct error *error)
{
    for (enum dense_axis axis = 0; axis < AXIS_COUNT; axis++) {
        struct lead lead = lead_of(file, root, axis);
        const dmclp_status status = join_axis(file, &lead, error);
        free(lead.order);
        TRY(status);
    }
    return DMCLP_OK;
}
