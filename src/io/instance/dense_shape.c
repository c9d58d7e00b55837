/* Tries each way to deal the axes of /eligibility to members, intervals, sites and points, forward
 * and reversed, and keeps those that the other three datasets agree with. */
#include "io/instance/dense_shape.h"

#include <stdio.h>
#include <string.h>

/* From worst to best. A full fit leaves out no axis of /eligibility or /weights. */
enum fit { FIT_NONE, FIT_PARTIAL, FIT_FULL, FIT_DOCUMENTED };

enum { INSTANCE_AXES = 1 << AXIS_INTERVAL | 1 << AXIS_SITE | 1 << AXIS_POINT };

static const struct {
    const char *name;
    unsigned axes; /* beside that of the members */
} arrays[DENSE_ARRAY_COUNT] = {
    [DENSE_TIMES] = {"/times", 1 << AXIS_INTERVAL},
    [DENSE_K] = {"/k", 1 << AXIS_INTERVAL},
    [DENSE_WEIGHTS] = {"/weights", 1 << AXIS_INTERVAL | 1 << AXIS_POINT},
    [DENSE_ELIGIBILITY] = {"/eligibility", INSTANCE_AXES},
};

const char *dense_name(enum dense_array array)
{
    return arrays[array].name;
}

bool dense_may_have(enum dense_array array, enum dense_axis axis)
{
    return axis == AXIS_MEMBER || arrays[array].axes >> axis & 1;
}

/* Whether a dataset's axes that are longer than 1 are just those wanted, in order. */
static bool place_axes(const struct shape *shape, const int64_t *wanted, bool reversed, int *places)
{
    int next = 0;
    for (int step = 0; step < AXIS_COUNT; step++) {
        const int axis = reversed ? AXIS_COUNT - 1 - step : step;
        places[axis] = -1;
        if (wanted[axis] == 1)
            continue;
        while (next < shape->rank && shape->extents[next] == 1)
            next++;
        if (next == shape->rank || shape->extents[next] != wanted[axis])
            return false;
        places[axis] = next++;
    }
    while (next < shape->rank && shape->extents[next] == 1)
        next++;
    return next == shape->rank;
}

static bool place_array(const struct shape *shapes, enum dense_array array, struct dense_form *form)
{
    int64_t wanted[AXIS_COUNT];
    for (enum dense_axis axis = 0; axis < AXIS_COUNT; axis++)
        wanted[axis] = dense_may_have(array, axis) ? form->counts[axis] : 1;
    wanted[AXIS_INTERVAL] += array == DENSE_TIMES;
    if (place_axes(&shapes[array], wanted, form->reversed, form->places[array]))
        return true;
    wanted[AXIS_MEMBER] = 1; /* all members may share the times and k */
    return array < DENSE_WEIGHTS &&
           place_axes(&shapes[array], wanted, form->reversed, form->places[array]);
}

/* `present` has a bit for each of our axes that /eligibility has. */
static enum fit try_form(const struct shape *shapes, unsigned present, bool reversed,
                         struct dense_form *form)
{
    const struct shape *degrees = &shapes[DENSE_ELIGIBILITY], *weights = &shapes[DENSE_WEIGHTS];
    *form = (struct dense_form){.is_ensemble = present >> AXIS_MEMBER & 1, .reversed = reversed};
    /* Without its interval axis an ensemble would look like one instance with a faulty k. */
    if (__builtin_popcount(present) != degrees->rank ||
        (form->is_ensemble && !(present >> AXIS_INTERVAL & 1)))
        return FIT_NONE;
    for (int axis = 0, next = 0; axis < AXIS_COUNT; axis++) {
        form->counts[axis] = 1;
        if (present >> axis & 1) {
            form->counts[axis] = degrees->extents[reversed ? degrees->rank - 1 - next : next];
            next++;
        }
    }
    for (enum dense_array array = 0; array < DENSE_ARRAY_COUNT; array++)
        if (!place_array(shapes, array, form))
            return FIT_NONE;
    if ((present & INSTANCE_AXES) != INSTANCE_AXES || weights->rank != degrees->rank - 1 ||
        weights->extents[reversed ? 0 : weights->rank - 1] != form->counts[AXIS_POINT])
        return form->is_ensemble && form->counts[AXIS_MEMBER] == 1 ? FIT_NONE : FIT_PARTIAL;
    const struct shape *times = &shapes[DENSE_TIMES];
    const bool padded = times->rank > 1 && (form->places[DENSE_TIMES][AXIS_MEMBER] < 0) &&
                        !(form->is_ensemble && form->counts[AXIS_MEMBER] == 1);
    return reversed || padded ? FIT_FULL : FIT_DOCUMENTED;
}

static bool read_alike(const struct dense_form *a, const struct dense_form *b)
{
    return memcmp(a->counts, b->counts, sizeof a->counts) == 0 &&
           memcmp(a->places, b->places, sizeof a->places) == 0;
}

struct shape_text {
    char text[100];
};

static struct shape_text shape_text(const struct shape *shape)
{
    struct shape_text out = {"a scalar"};
    for (int axis = 0, used = 0; axis < shape->rank; axis++)
        used += snprintf(out.text + used, sizeof out.text - used, "%s%lld", axis ? " x " : "",
                         (long long)shape->extents[axis]);
    return out;
}

static dmclp_status refuse(const struct shape *shapes, const char *cause, struct error *error)
{
    return error_set(
        error, DMCLP_E_INPUT,
        "%s: /times is %s, /k is %s, /weights is %s and /eligibility is %s. With S intervals, l "
        "sites and n points their shapes must be S+1, S, S x n and S x l x n as h5dump shows "
        "them, and an ensemble has its members on one more axis in front, which /eligibility may "
        "lack",
        cause, shape_text(&shapes[DENSE_TIMES]).text, shape_text(&shapes[DENSE_K]).text,
        shape_text(&shapes[DENSE_WEIGHTS]).text, shape_text(&shapes[DENSE_ELIGIBILITY]).text);
}

/* Returns the best fit, and whether another reading fits as well. */
static enum fit best_form(const struct shape *shapes, struct dense_form *form, bool *doubtful)
{
    enum fit best = FIT_NONE;
    for (unsigned way = 0; way < 2 << AXIS_COUNT; way++) {
        struct dense_form tried;
        const enum fit fit = try_form(shapes, way % (1 << AXIS_COUNT), way >> AXIS_COUNT, &tried);
        if (fit > best) {
            best = fit;
            *form = tried;
            *doubtful = false;
        } else if (fit == best && fit != FIT_NONE && !read_alike(form, &tried))
            *doubtful = true;
    }
    return best;
}

/* An ensemble whose members share /eligibility. Its /weights has all three axes, and so gives the
 * counts; /eligibility has the sites and the points, with or without the intervals. */
static bool try_shared(const struct shape *shapes, bool reversed, struct dense_form *form)
{
    const struct shape *degrees = &shapes[DENSE_ELIGIBILITY], *weights = &shapes[DENSE_WEIGHTS];
    if (weights->rank != 3 || degrees->rank < 2 || degrees->rank > 3)
        return false;
    struct dense_form tried = {.counts = {weights->extents[reversed ? 2 : 0], weights->extents[1],
                                          degrees->extents[reversed ? 1 : degrees->rank - 2],
                                          weights->extents[reversed ? 0 : 2]},
                               .is_ensemble = true,
                               .reversed = reversed,
                               .shares_degrees = true};
    const int64_t wanted[] = {1, degrees->rank == 3 ? tried.counts[AXIS_INTERVAL] : 1,
                              tried.counts[AXIS_SITE], tried.counts[AXIS_POINT]};
    bool fits = tried.counts[AXIS_MEMBER] > 1 ||
                (degrees->rank == 2 && wanted[AXIS_INTERVAL] < tried.counts[AXIS_INTERVAL]);
    for (enum dense_array array = 0; fits && array < DENSE_ELIGIBILITY; array++)
        fits = place_array(shapes, array, &tried);
    if (!fits || !place_axes(degrees, wanted, reversed, tried.places[DENSE_ELIGIBILITY]))
        return false;
    *form = tried;
    return true;
}

static bool fits_when_transposed(const struct shape *shapes)
{
    struct shape changed[DENSE_ARRAY_COUNT];
    memcpy(changed, shapes, sizeof changed);
    const int rank = shapes[DENSE_ELIGIBILITY].rank;
    if (rank < 2)
        return false;
    changed[DENSE_ELIGIBILITY].extents[rank - 1] = shapes[DENSE_ELIGIBILITY].extents[rank - 2];
    changed[DENSE_ELIGIBILITY].extents[rank - 2] = shapes[DENSE_ELIGIBILITY].extents[rank - 1];
    struct dense_form form;
    bool doubtful;
    return (best_form(changed, &form, &doubtful) >= FIT_FULL && !form.reversed) ||
           try_shared(changed, false, &form);
}

dmclp_status dense_form_find(const struct shape shapes[DENSE_ARRAY_COUNT], struct dense_form *form,
                             struct error *error)
{
    bool doubtful = false;
    const enum fit fit = best_form(shapes, form, &doubtful);
    struct dense_form mirror;
    if (fit < FIT_FULL && (try_shared(shapes, false, form) || try_shared(shapes, true, form))) {
        form->symmetric =
            !form->reversed && try_shared(shapes, true, &mirror) && !read_alike(form, &mirror);
        return DMCLP_OK;
    }
    if (fit == FIT_NONE)
        return refuse(shapes,
                      fits_when_transposed(shapes)
                          ? "/eligibility has points before sites, so swap its last two axes"
                          : "the shapes do not fit together",
                      error);
    if (doubtful)
        return refuse(shapes,
                      "the shapes leave it open whether the axes are reversed, as MATLAB and Julia "
                      "write them; write all axes, with /times as a plain vector",
                      error);
    form->symmetric =
        !form->reversed &&
        try_form(shapes, INSTANCE_AXES | form->is_ensemble, true, &mirror) >= FIT_FULL &&
        !read_alike(form, &mirror);
    return DMCLP_OK;
}
