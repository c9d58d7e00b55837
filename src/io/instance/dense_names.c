/* A name such as "site" says what its axis is. Any other is known by the datasets that share it: an
 * axis of /k counts intervals, a further one of /weights points, and the last of /eligibility
 * sites. */
#include "io/instance/dense_shape.h"

#include "base/quoted.h"
#include "io/table/sheet/names.h"

#include <string.h>

enum { NO_AXIS = -1 };

struct axis_search {
    const struct dense_names *names;
    const struct shape *shapes;
    int axes[DENSE_ARRAY_COUNT][AXIS_COUNT]; /* ours, by each dataset's own; or NO_AXIS */
    int64_t intervals;
};

int dense_axis_called(const char *name)
{
    static const char *const spellings[AXIS_COUNT] = {
        [AXIS_MEMBER] = "member members scenario scenarios replicate instance ensemble realization",
        [AXIS_INTERVAL] = "interval intervals period periods time hour hours",
        [AXIS_SITE] = "site sites facility facilities candidate candidates",
        [AXIS_POINT] = "point points demand demands customer customers client clients"};
    for (int axis = 0; axis < AXIS_COUNT; axis++)
        if (name_starts_with(name, spellings[axis]))
            return axis;
    return NO_AXIS;
}

static int place_of(const struct axis_search *search, enum dense_array array, int axis)
{
    for (int place = 0; place < search->shapes[array].rank; place++)
        if (search->axes[array][place] == axis)
            return place;
    return NO_AXIS;
}

static void assign(struct axis_search *search, const char *name, int axis)
{
    for (enum dense_array array = DENSE_K; *name && array < DENSE_ARRAY_COUNT; array++)
        for (int place = 0; place < search->shapes[array].rank; place++)
            if (strcmp(search->names->of[array][place].text, name) == 0)
                search->axes[array][place] = axis;
}

/* From the back, each axis that is still unknown becomes the last of ours that the dataset lacks.
 */
static void deduce(struct axis_search *search, enum dense_array array)
{
    const struct shape *shape = &search->shapes[array];
    for (int place = shape->rank - 1; place >= 0; place--)
        for (int axis = AXIS_POINT; search->axes[array][place] == NO_AXIS && axis >= 0; axis--)
            if (dense_may_have(array, axis) && place_of(search, array, axis) == NO_AXIS &&
                (axis != AXIS_INTERVAL || shape->extents[place] == search->intervals)) {
                search->axes[array][place] = axis;
                assign(search, search->names->of[array][place].text, axis);
            }
}

/* Of two axes of /times, that of the members is the one which /weights has too. */
static int member_place_in_times(const struct axis_search *search)
{
    for (int place = 0; place < search->shapes[DENSE_WEIGHTS].rank; place++)
        if (*search->names->of[DENSE_TIMES][1].text &&
            strcmp(search->names->of[DENSE_WEIGHTS][place].text,
                   search->names->of[DENSE_TIMES][1].text) == 0)
            return 1;
    return 0;
}

static bool place_by_names(const struct axis_search *search, enum dense_array array,
                           struct dense_form *form)
{
    for (int axis = 0; axis < AXIS_COUNT; axis++)
        form->places[array][axis] = -1;
    for (int place = 0; place < search->shapes[array].rank; place++) {
        const int axis = search->axes[array][place];
        const int64_t extent = search->shapes[array].extents[place];
        const int64_t count = extent - (array == DENSE_TIMES && axis == AXIS_INTERVAL);
        if (axis == NO_AXIS || !dense_may_have(array, axis) ||
            place_of(search, array, axis) != place || count < 1 ||
            (form->counts[axis] > 0 && form->counts[axis] != count))
            return false;
        form->counts[axis] = count;
        form->places[array][axis] = extent > 1 ? place : -1;
    }
    return true;
}

/* False if the names do not fit together. */
static bool form_by_names(const struct dense_names *names, const struct shape *shapes,
                          struct dense_form *form)
{
    struct axis_search search = {names, shapes, .intervals = 0};
    const struct shape *times = &shapes[DENSE_TIMES];
    if (times->rank < 1 || times->rank > 2)
        return false;
    const int edges = times->rank == 2 ? 1 - member_place_in_times(&search) : 0;
    search.axes[DENSE_TIMES][edges] = AXIS_INTERVAL;
    search.axes[DENSE_TIMES][1 - edges] = AXIS_MEMBER;
    search.intervals = times->extents[edges] - 1;
    for (enum dense_array array = DENSE_K; array < DENSE_ARRAY_COUNT; array++)
        for (int place = 0; place < shapes[array].rank; place++)
            search.axes[array][place] = dense_axis_called(names->of[array][place].text);
    for (enum dense_array array = DENSE_K; array < DENSE_ARRAY_COUNT; array++)
        deduce(&search, array);
    *form = (struct dense_form){.is_named = true};
    for (enum dense_array array = 0; array < DENSE_ARRAY_COUNT; array++)
        if (!place_by_names(&search, array, form))
            return false;
    form->is_ensemble = form->counts[AXIS_MEMBER] > 0;
    form->counts[AXIS_MEMBER] += !form->is_ensemble;
    form->shares_degrees =
        form->is_ensemble && place_of(&search, DENSE_ELIGIBILITY, AXIS_MEMBER) == NO_AXIS;
    return place_of(&search, DENSE_ELIGIBILITY, AXIS_SITE) != NO_AXIS &&
           place_of(&search, DENSE_ELIGIBILITY, AXIS_POINT) != NO_AXIS &&
           place_of(&search, DENSE_WEIGHTS, AXIS_POINT) != NO_AXIS;
}

static int count_names(const struct dense_names *names, enum dense_array array)
{
    int count = 0;
    for (int place = 0; place < AXIS_COUNT; place++)
        count += *names->of[array][place].text != '\0';
    return count;
}

/* What a name says of its axis: by itself, or else by its one place in /eligibility. */
static int stated_axis(const struct dense_names *names, const struct dense_form *form,
                       const char *name)
{
    int stated = dense_axis_called(name), uses = 0;
    if (stated != NO_AXIS || !*name)
        return stated;
    for (int axis = 0; axis < AXIS_COUNT; axis++) {
        const int place = form->places[DENSE_ELIGIBILITY][axis];
        if (place >= 0 && strcmp(names->of[DENSE_ELIGIBILITY][place].text, name) == 0) {
            stated = axis;
            uses++;
        }
    }
    return uses == 1 ? stated : NO_AXIS;
}

static dmclp_status check_names(const struct dense_names *names, const struct dense_form *form,
                                struct error *error)
{
    static const char *const nouns[AXIS_COUNT] = {"member", "interval", "site", "point"};
    for (enum dense_array array = DENSE_K; array < DENSE_ARRAY_COUNT; array++)
        for (int axis = 0; axis < AXIS_COUNT; axis++) {
            const int place = form->places[array][axis];
            const char *name = place >= 0 ? names->of[array][place].text : "";
            const int stated = stated_axis(names, form, name);
            if (stated != NO_AXIS && stated != axis)
                return error_set(error, DMCLP_E_INPUT,
                                 "the names of the axes do not fit together: %s has %s where its "
                                 "shape asks for %ss; call the axes member, interval, site and "
                                 "point",
                                 dense_name(array), quoted(name).text, nouns[axis]);
        }
    return DMCLP_OK;
}

dmclp_status dense_form_choose(const struct dense_names *names, const struct shape *shapes,
                               struct dense_form *form, struct error *error)
{
    const int named = count_names(names, DENSE_ELIGIBILITY);
    /* With only some names, the order may be MATLAB's, which the shapes tell. */
    if (named < shapes[DENSE_ELIGIBILITY].rank &&
        dense_form_find(shapes, form, error) == DMCLP_OK &&
        check_names(names, form, error) == DMCLP_OK)
        return DMCLP_OK;
    if (named + count_names(names, DENSE_WEIGHTS) > 0 && form_by_names(names, shapes, form))
        return DMCLP_OK;
    TRY(dense_form_find(shapes, form, error));
    return check_names(names, form, error);
}
