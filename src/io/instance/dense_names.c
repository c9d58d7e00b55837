/* A name such as "site" says what its axis is. Any other is known by the datasets that share it: an
 * axis of /k counts intervals, a further one of /weights points, and the last of /eligibility
 * sites. */
#include "io/instance/dense_names.h"

#include "io/table/sheet/names.h"

#include <string.h>

enum { NO_AXIS = -1 };

struct axis_search {
    const struct dense_names *names;
    const struct shape *shapes;
    int axes[DENSE_ARRAY_COUNT][AXIS_COUNT]; /* ours, by each dataset's own; or NO_AXIS */
    int64_t intervals;
};

bool dense_names_are_given(const struct dense_names *names, int rank)
{
    const struct axis_name *own = names->of[DENSE_ELIGIBILITY];
    for (int place = 0; place < rank; place++) {
        /* xarray makes up dim_0, and netCDF phony_dim_0. */
        if (!*own[place].text || name_starts_with(own[place].text, "dim phony"))
            return false;
        for (int earlier = 0; earlier < place; earlier++)
            if (strcmp(own[earlier].text, own[place].text) == 0)
                return false;
    }
    return rank >= 2;
}

static int axis_called(const char *name)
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

static bool may_have(enum dense_array array, int axis)
{
    return axis == AXIS_SITE ? array == DENSE_ELIGIBILITY : axis != AXIS_POINT || array > DENSE_K;
}

/* From the back, each axis that is still unknown becomes the last of ours that the dataset lacks.
 */
static void deduce(struct axis_search *search, enum dense_array array)
{
    const struct shape *shape = &search->shapes[array];
    for (int place = shape->rank - 1; place >= 0; place--)
        for (int axis = AXIS_POINT; search->axes[array][place] == NO_AXIS && axis >= 0; axis--)
            if (may_have(array, axis) && place_of(search, array, axis) == NO_AXIS &&
                (axis != AXIS_INTERVAL || shape->extents[place] == search->intervals)) {
                search->axes[array][place] = axis;
                assign(search, search->names->of[array][place].text, axis);
            }
}

/* Of two axes of /times, that of the members is the one which /weights has too. */
static int member_place_in_times(const struct axis_search *search)
{
    for (int place = 0; place < search->shapes[DENSE_WEIGHTS].rank; place++)
        if (strcmp(search->names->of[DENSE_WEIGHTS][place].text,
                   search->names->of[DENSE_TIMES][1].text) == 0)
            return 1;
    return 0;
}

static bool lay_out(const struct axis_search *search, enum dense_array array,
                    struct dense_layout *layout)
{
    for (int axis = 0; axis < AXIS_COUNT; axis++)
        layout->places[array][axis] = -1;
    for (int place = 0; place < search->shapes[array].rank; place++) {
        const int axis = search->axes[array][place];
        const int64_t extent = search->shapes[array].extents[place];
        const int64_t count = extent - (array == DENSE_TIMES && axis == AXIS_INTERVAL);
        if (axis == NO_AXIS || !may_have(array, axis) || place_of(search, array, axis) != place ||
            count < 1 || (layout->counts[axis] > 0 && layout->counts[axis] != count))
            return false;
        layout->counts[axis] = count;
        layout->places[array][axis] = extent > 1 ? place : -1;
    }
    return true;
}

bool dense_layout_by_names(const struct dense_names *names, const struct shape *shapes,
                           struct dense_layout *layout)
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
            search.axes[array][place] = axis_called(names->of[array][place].text);
    for (enum dense_array array = DENSE_K; array < DENSE_ARRAY_COUNT; array++)
        deduce(&search, array);
    *layout = (struct dense_layout){.is_named = true};
    for (enum dense_array array = 0; array < DENSE_ARRAY_COUNT; array++)
        if (!lay_out(&search, array, layout))
            return false;
    layout->is_ensemble = layout->counts[AXIS_MEMBER] > 0;
    layout->counts[AXIS_MEMBER] += !layout->is_ensemble;
    layout->shares_degrees =
        layout->is_ensemble && place_of(&search, DENSE_ELIGIBILITY, AXIS_MEMBER) == NO_AXIS;
    return place_of(&search, DENSE_ELIGIBILITY, AXIS_SITE) != NO_AXIS &&
           place_of(&search, DENSE_ELIGIBILITY, AXIS_POINT) != NO_AXIS &&
           place_of(&search, DENSE_WEIGHTS, AXIS_POINT) != NO_AXIS;
}
