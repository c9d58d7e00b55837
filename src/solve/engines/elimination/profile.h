/* A profile stands for a family of sets of sites, by the least loss among those of each size. It
 * remembers what it was made from, so that a set can be traced. NULL is the family with no set. */
#ifndef DMCLP_SOLVE_ENGINES_ELIMINATION_PROFILE_H
#define DMCLP_SOLVE_ENGINES_ELIMINATION_PROFILE_H

#include "solve/search/search.h"

/* More than any loss, and two of them still add up. */
static const int64_t NO_SET = INT64_MAX / 2;

struct profile {
    int32_t first, length; /* the sizes */
    const int64_t *loss;   /* for each; add `offset` unless it is NO_SET */
    int64_t offset;
    enum { PROFILE_SINGLE, PROFILE_BOTH, PROFILE_EITHER } kind;
    int32_t site;
    const struct profile *parts[2];
};

/* The room in which profiles are made. Once work, time or memory is spent, all come out NULL. */
struct profiles {
    const struct search *search;
    struct arena *arena;
    int32_t k; /* larger sets are dropped */
    int64_t work, most_work;
    struct lookout lookout;
    bool spent;
};

/* Counts work, and says whether the room is not yet spent. */
bool profiles_charge(struct profiles *room, int64_t work);

/* The set of one site, or with -1 the empty set. */
const struct profile *profile_single(struct profiles *room, int32_t site, int64_t loss);

/* The unions of a set of each, where their losses add up to at most `slack`. */
const struct profile *profile_both(struct profiles *room, const struct profile *a,
                                   const struct profile *b, int64_t slack);

const struct profile *profile_either(struct profiles *room, const struct profile *a,
                                     const struct profile *b);

int64_t profile_loss(const struct profile *profile, int32_t size);

/* Marks the sites of the best set of this size, which must exist. */
void profile_trace(struct profiles *room, const struct profile *profile, int32_t size, bool *open);

#endif
