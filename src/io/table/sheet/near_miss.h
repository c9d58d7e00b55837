/* Ids that were changed on their way through a spreadsheet or a script. */
#ifndef DMCLP_IO_TABLE_SHEET_NEAR_MISS_H
#define DMCLP_IO_TABLE_SHEET_NEAR_MISS_H

#include "base/error.h"
#include "model/labels.h"

/* Finds ids by how they look; see text_as_seen. All zeros is empty. */
struct lookalikes {
    struct labels looks; /* of those ids that hold something unseen */
    int32_t *index;      /* per look: the first id that has it */
    size_t capacity;
};

/* False means out of memory. */
bool lookalikes_gather(struct lookalikes *lookalikes, const struct labels *ids);
void lookalikes_free(struct lookalikes *lookalikes);

/* Of the gathered ids that look like this one, that with nothing unseen, or else the first; or -1.
 */
int32_t lookalikes_find(const struct lookalikes *lookalikes, const struct labels *ids,
                        const char *id);

/* Whether two texts differ at most in spelling, such as 7 and 007, or Quay and QUAY. */
bool are_spelled_alike(const char *one, const char *other);

/* Whether one of the `count` ids differs from this unknown one only in spelling, such as 7 from
 * 007. If so, the remark names both and the remedy. */
bool find_near_miss(const struct labels *ids, int32_t count, const char *unknown,
                    struct error *remark);

/* Likewise for two ids of one list. */
bool find_two_spellings(const struct labels *ids, struct error *remark);

/* The first id that is named like a row or column of totals, or -1. */
int32_t find_summary(const struct labels *ids);

#define SUMMARY_DOUBT                                                                              \
    "%s:%d: %s seems to hold totals, means or extremes, and to be no %s; remove it"

#endif
