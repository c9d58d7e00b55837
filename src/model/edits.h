/* Changes that a user makes to an instance from any input: k, the times, the site rules, and the
 * start. */
#ifndef DMCLP_MODEL_EDITS_H
#define DMCLP_MODEL_EDITS_H

#include "model/instance.h"
#include "model/series.h"

struct id_list {
    int32_t count;
    const char *const *ids;
};

/* All zeros changes nothing. The arrays stay the caller's. */
struct edits {
    struct series k;                /* whole numbers from 0 to INT32_MAX */
    struct series times;            /* one more than the intervals */
    struct id_list require, forbid; /* added to the instance's own rules */
    struct id_list start;           /* the layout before the first interval */
    int32_t intervals; /* how many an input should have that does not say; 0 leaves it open */
    bool any_k; /* the caller chooses k later: `k` is ignored, and every allowed site opens */
};

/* Call instance_check afterwards. */
dmclp_status edits_apply(const struct edits *edits, struct instance *instance, struct error *error);

/* Whether a series has one value for all intervals or one for each; and whether times have one
 * more. Either may be empty. The message calls it by the name. */
dmclp_status check_series(const char *name, struct series series, int32_t intervals,
                          struct error *error);
dmclp_status check_edges(const char *name, struct series times, int32_t intervals,
                         struct error *error);

/* The number of intervals that the edits imply, or 1. */
int32_t edits_intervals(const struct edits *edits);

/* The site with this id, or -1. Nobody types the no-break space that an id may hold, so the only id
 * that looks the same will do. */
int32_t find_typed_site(const struct instance *instance, const char *id);

/* Sets the flag of each site in the list. The message does not say which list it was. */
dmclp_status mark_sites(const struct instance *instance, struct id_list list, bool *marked,
                        struct error *error);

/* Refuses a site that has the other rule. The instance must have its array of rules. */
dmclp_status set_site_rule(struct instance *instance, int32_t site, enum site_rule rule,
                           struct error *error);

#endif
