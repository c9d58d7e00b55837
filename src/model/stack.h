/* The instance on which every plan is worth its mean value over several others, the members.
 *
 * It has the points of all members, each at its weight over the number of members. Points with
 * equal degrees are covered by the same plans, so they become one. If the members differ only in
 * their weights, that is one member with the mean weights, and it keeps its points' ids and places.
 */
#ifndef DMCLP_MODEL_STACK_H
#define DMCLP_MODEL_STACK_H

#include "model/instance.h"

/* All zeros is a stack of no members. */
struct instance_stack {
    int64_t members;
    /* The first member, with the summed weights of all that have its degrees. */
    struct instance *first;
    /* For the others: per matrix of the first, the distinct rows of its intervals; and per
     * interval, those rows' summed weights. */
    struct matrix *rows;
    struct row_weights *weights;
};

/* Takes the member over, even on failure. Its sites, k and times must be the first one's. */
dmclp_status stack_add(struct instance_stack *stack, struct instance *member, struct error *error);

/* The degrees that the later members have added so far, over all intervals. */
double stack_added_degrees(const struct instance_stack *stack);

/* Both must have equally many intervals. */
bool members_have_same_degrees(const struct instance *a, const struct instance *b);

/* Call once, after at least one member. */
dmclp_status stack_finish(struct instance_stack *stack, struct instance **stacked,
                          struct error *error);

void stack_free(struct instance_stack *stack);

#endif
