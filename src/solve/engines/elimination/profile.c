#include "solve/engines/elimination/profile.h"

#include "base/array.h"
#include "solve/engines/elimination/tuning.h"

#include <stdlib.h>

static const int64_t NO_LOSS = 0;
static const struct profile EMPTY_SET = {.length = 1, .loss = &NO_LOSS, .site = -1};

bool profiles_charge(struct profiles *room, int64_t work)
{
    room->work += room->spent ? 0 : work;
    room->spent |= room->arena->failed || room->work > room->most_work;
    room->spent |= lookout_halts(&room->lookout, room->search, room->work);
    return !room->spent;
}

static const struct profile *keep(struct profiles *room, struct profile profile)
{
    struct profile *kept = TAKE(room->arena, struct profile, 1);
    if (!profiles_charge(room, PROFILE_WORK) || profile.length <= 0)
        return NULL;
    *kept = profile;
    return kept;
}

static int64_t *take_losses(struct profiles *room, int32_t length, int64_t sums)
{
    if (!profiles_charge(room, PROFILE_SIZE_WORK * length + sums))
        return NULL;
    int64_t *loss = TAKE(room->arena, int64_t, length);
    for (int32_t n = 0; loss && n < length; n++)
        loss[n] = NO_SET;
    return loss;
}

int64_t profile_loss(const struct profile *profile, int32_t size)
{
    const int32_t n = size - profile->first;
    return n < 0 || n >= profile->length ? NO_SET : MIN(profile->loss[n] + profile->offset, NO_SET);
}

const struct profile *profile_single(struct profiles *room, int32_t site, int64_t loss)
{
    if (site < 0 && loss == 0)
        return &EMPTY_SET;
    return keep(room, (struct profile){site >= 0, 1, &NO_LOSS, loss, PROFILE_SINGLE, site, {0}});
}

static bool convolve(struct profiles *room, struct profile *both, const struct profile *few,
                     const struct profile *many)
{
    int64_t *loss = take_losses(room, both->length, (int64_t)few->length * many->length);
    if (!(both->loss = loss))
        return false;
    for (int32_t m = 0; m < few->length; m++) {
        const int64_t own = profile_loss(few, few->first + m);
        for (int32_t n = 0; n < MIN(many->length, both->length - m); n++)
            loss[m + n] = MIN(loss[m + n], own + many->loss[n]);
    }
    return true;
}

const struct profile *profile_both(struct profiles *room, const struct profile *a,
                                   const struct profile *b, int64_t slack)
{
    if (!a || !b || a->first + b->first > room->k)
        return NULL;
    if (a == &EMPTY_SET || b == &EMPTY_SET)
        return a == &EMPTY_SET ? b : a;
    const struct profile *few = a->length < b->length ? a : b, *many = few == a ? b : a;
    struct profile both = {.first = a->first + b->first,
                           .loss = many->loss,
                           .offset = many->offset,
                           .kind = PROFILE_BOTH,
                           .parts = {few, many}};
    both.length = MIN(a->length + b->length - 1, room->k + 1 - both.first);
    if (few->length == 1)
        both.offset = MIN(both.offset + profile_loss(few, few->first), NO_SET);
    else if (!convolve(room, &both, few, many))
        return NULL;
    while (both.length > 0 && profile_loss(&both, both.first + both.length - 1) > slack)
        both.length--;
    for (; both.length > 0 && profile_loss(&both, both.first) > slack; both.length--) {
        both.first++;
        both.loss++;
    }
    return keep(room, both);
}

const struct profile *profile_either(struct profiles *room, const struct profile *a,
                                     const struct profile *b)
{
    if (!a || !b)
        return a ? a : b;
    const int32_t first = MIN(a->first, b->first);
    const int32_t length = MAX(a->first + a->length, b->first + b->length) - first;
    int64_t *loss = take_losses(room, length, 0);
    if (!loss)
        return NULL;
    for (int32_t n = 0; n < length; n++)
        loss[n] = MIN(profile_loss(a, first + n), profile_loss(b, first + n));
    return keep(room, (struct profile){first, length, loss, 0, PROFILE_EITHER, -1, {a, b}});
}

struct sized_profile {
    const struct profile *profile;
    int32_t size;
};

/* The size that the first part of a union has in its best set of this size. */
static int32_t size_of_first_part(const struct profile *both, int32_t size)
{
    const struct profile *few = both->parts[0], *many = both->parts[1];
    int32_t own = few->first;
    while (profile_loss(few, own) + profile_loss(many, size - own) != profile_loss(both, size))
        own++;
    return own;
}

/* A chain of sites makes a chain of profiles as long, so this keeps its own stack. */
void profile_trace(struct profiles *room, const struct profile *profile, int32_t size, bool *open)
{
    struct sized_profile *stack = NULL;
    size_t count = 0, capacity = 0;
    for (struct sized_profile at = {profile, size};;) {
        const struct profile *const *parts = at.profile->parts;
        if (at.profile->kind == PROFILE_EITHER) {
            at.profile = parts[profile_loss(parts[0], at.size) > profile_loss(parts[1], at.size)];
        } else if (at.profile->kind == PROFILE_BOTH) {
            if (!ARRAY_RESERVE(stack, capacity, count + 1)) {
                room->spent = true;
                break;
            }
            const int32_t own = size_of_first_part(at.profile, at.size);
            stack[count++] = (struct sized_profile){parts[1], at.size - own};
            at = (struct sized_profile){parts[0], own};
        } else {
            if (at.profile->site >= 0)
                open[at.profile->site] = true;
            if (count == 0)
                break;
            at = stack[--count];
        }
    }
    free(stack);
}
