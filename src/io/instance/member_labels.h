/* The details, such as ids and places, that the members of an ensemble share while it is written.
 */
#ifndef DMCLP_IO_INSTANCE_MEMBER_LABELS_H
#define DMCLP_IO_INSTANCE_MEMBER_LABELS_H

#include "model/instance.h"

/* Gives a copy of a member, with its sites and points in the order of the first member's ids, or
 * leaves `*ordered` if it is in that order. Free the copy even after a failure. The member's sites
 * must be those of the first.
 *
 * `*shared` is NULL before the first member, and the caller's to free. It keeps only what holds for
 * every member so far. A member that is refused changes nothing. */
dmclp_status member_labels_join(struct instance **shared, const struct instance *member,
                                struct instance **ordered, struct error *error);

#endif
