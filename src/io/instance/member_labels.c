/* The details, such as ids and places, that an ensemble's members share while it is written. */
#include "io/instance/instance_file.h"

#include "base/array.h"
#include "base/quoted.h"
#include "model/datasets.h"
#include "model/size.h"

#include <stdlib.h>

#define REMEDY "; give all members the same, or write the ensemble without ids ('keep_ids')"

/* Where each site and point of a member goes, and room to put them there. */
struct arrangement {
    int32_t *site, *point, *point_at;
    struct entry *entries;
    bool has_same_points;
};

/* The sites' radii say nothing without the rest of the reach, which members do not share. */
static dmclp_status copy_details(const struct instance *first, struct instance **shared,
                                 struct error *error)
{
    struct instance *copy = instance_new(first->sites, first->points, first->intervals);
    bool copied = copy != NULL;
    FOR_DATASETS (dataset)
        if (dataset->traits & IS_DETAIL &&
            dataset_field(dataset, first) != &first->reach.site_radii)
            copied = copied && dataset_copy(dataset, first, copy);
    if (!copied) {
        instance_free(copy);
        return error_memory(error);
    }
    copy->geometry.metric = first->geometry.metric;
    copy->geometry.earth_radius = first->geometry.earth_radius;
    *shared = copy;
    return DMCLP_OK;
}

static bool have_same_ids(const struct labels *a, const struct labels *b)
{
    return a->count == b->count && labels_first_absent(a, b) < 0;
}

static dmclp_status check_labels(const struct instance *shared, const struct instance *member,
                                 struct error *error)
{
    const struct labels *first = &shared->site_ids, *own = &member->site_ids;
    const int32_t unknown = labels_first_absent(own, first);
    if (unknown >= 0)
        return error_set(error, DMCLP_E_INPUT, "the first member has no site with the id %s" REMEDY,
                         quoted(LABEL(own, unknown)).text);
    if (own->count != first->count)
        return error_set(error, DMCLP_E_INPUT,
                         "this member has %d ids of sites, but the first has %d" REMEDY, own->count,
                         first->count);
    const struct labels *names = &member->interval_names;
    const bool has_same_names = have_same_ids(names, &shared->interval_names);
    for (int32_t s = 0; has_same_names && s < names->count; s++)
        if (labels_find(&shared->interval_names, LABEL(names, s)) != s)
            return error_set(error, DMCLP_E_INPUT,
                             "the first member has its intervals in another order, with %s in the "
                             "place of %s" REMEDY,
                             quoted(LABEL(&shared->interval_names, s)).text,
                             quoted(LABEL(names, s)).text);
    return DMCLP_OK;
}

/* Returns whether anything moves. With no ids to go by, nothing does. */
static bool place_by_ids(const struct labels *own, const struct labels *first, int32_t count,
                         int32_t *place)
{
    bool moves = false;
    for (int32_t at = 0; at < count; at++) {
        place[at] = first && first->count > 0 ? labels_find(first, LABEL(own, at)) : at;
        moves |= place[at] != at;
    }
    return moves;
}

static dmclp_status arrange(const struct instance *member, const struct arrangement *to,
                            struct instance **ordered, struct error *error)
{
    struct instance *copy = *ordered =
        instance_new(member->sites, member->points, member->intervals);
    if (!copy)
        return error_memory(error);
    FOR_DATASETS (dataset)
        if (dataset->traits & IS_CORE)
            dataset_copy(dataset, member, copy);
    for (int32_t j = 0; j < member->points; j++) {
        to->point_at[to->point[j]] = j;
        for (int32_t s = 0; s < member->intervals; s++)
            instance_weights(copy, s)[to->point[j]] = instance_weights(member, s)[j];
    }
    for (int32_t m = 0; m < member->matrix_count; m++) {
        struct matrix *matrix = &copy->matrices[copy->matrix_count++];
        for (int32_t j = 0; j < member->points; j++) {
            const struct row row = matrix_point(&member->matrices[m], to->point_at[j]);
            for (int32_t at = 0; at < row.count; at++)
                to->entries[at] =
                    (struct entry){to->site[row.entries[at].site], row.entries[at].degree};
            qsort(to->entries, row.count, sizeof *to->entries, by_int32);
            TRY(size_add_point(matrix, (struct row){to->entries, row.count}, error));
        }
        matrix_finish(matrix);
    }
    return DMCLP_OK;
}

static bool holds_for(const struct dataset *dataset, const struct instance *shared,
                      const struct instance *member, const struct arrangement *to)
{
    const size_t items = dataset_items(dataset, member);
    const int32_t *place = dataset->axes == BY_SITE    ? to->site
                           : dataset->axes == BY_POINT ? to->point
                                                       : NULL;
    bool holds = dataset_values(dataset, member) && items == dataset_items(dataset, shared) &&
                 (place != to->point || to->has_same_points);
    for (size_t at = 0; holds && at < items; at++)
        holds = dataset_items_equal(dataset, member, at, shared, place ? (size_t)place[at] : at);
    return holds;
}

static void keep_what_holds(struct instance *shared, const struct instance *member,
                            const struct arrangement *to)
{
    FOR_DATASETS (dataset)
        if (dataset->traits & IS_DETAIL && dataset_values(dataset, shared) &&
            !holds_for(dataset, shared, member, to))
            dataset_drop(dataset, shared);
    struct geometry *kept = &shared->geometry;
    const struct geometry *own = &member->geometry;
    if (own->metric != kept->metric || own->earth_radius != kept->earth_radius ||
        (!kept->sites && !kept->points)) {
        free(kept->sites);
        free(kept->points);
        *kept = (struct geometry){0};
    }
}

dmclp_status member_labels_join(struct instance **shared, const struct instance *member,
                                struct instance **ordered, struct error *error)
{
    if (!*shared)
        return copy_details(member, shared, error);
    struct instance *first = *shared;
    TRY(check_labels(first, member, error));
    const struct arrangement to = {
        array_new(member->sites, sizeof(int32_t)), array_new(member->points, sizeof(int32_t)),
        array_new(member->points, sizeof(int32_t)), array_new(member->sites, sizeof(struct entry)),
        member->points == first->points && have_same_ids(&member->point_ids, &first->point_ids)};
    dmclp_status status =
        to.site && to.point && to.point_at && to.entries ? DMCLP_OK : error_memory(error);
    if (status == DMCLP_OK) {
        bool moves = place_by_ids(&member->site_ids, &first->site_ids, member->sites, to.site);
        moves |= place_by_ids(&member->point_ids, to.has_same_points ? &first->point_ids : NULL,
                              member->points, to.point);
        status = moves ? arrange(member, &to, ordered, error) : DMCLP_OK;
    }
    if (status == DMCLP_OK)
        keep_what_holds(first, member, &to);
    free(to.site);
    free(to.point);
    free(to.point_at);
    free(to.entries);
    return status;
}
