/* Ids that were changed on their way through a spreadsheet or a script. */
#ifndef DMCLP_IO_TABLE_SHEET_NEAR_MISS_H
#define DMCLP_IO_TABLE_SHEET_NEAR_MISS_H

#include "io/table/sheet/sheet.h"

/* Fills empty labels with how each id looks (see text_as_seen), unless all look as they are. False
 * means out of memory. */
bool looks_gather(struct labels *looks, const struct labels *ids);

/* Of the ids that look like this one, that with nothing unseen, or else the first; or -1. */
int32_t looks_find(const struct labels *looks, const struct labels *ids, const char *id);

/* Whether two texts differ at most in spelling, such as 7 and 007, or Quay and QUAY. */
bool are_spelled_alike(const char *one, const char *other);

/* Whether one of the `count` ids differs from this unknown one only in spelling, such as 7 from
 * 007. If so, the remark names both and the remedy. */
bool find_near_miss(const struct labels *ids, int32_t count, const char *unknown,
                    struct error *remark);

/* Likewise for two ids of one list. */
bool find_two_spellings(const struct labels *ids, struct error *remark);

/* The error for an id that none of the `count` places has. The message names no file. */
dmclp_status refuse_unknown_id(const struct labels *ids, int32_t count, const char *noun,
                               const char *id, struct error *error);

/* The first id that is named like a row or column of totals, or -1. */
int32_t find_summary(const struct labels *ids);

/* Doubts such an id. `lines` has that of each. */
dmclp_status doubt_summary(const struct sheet *sheet, const struct labels *ids,
                           const int32_t *lines, const char *noun);

#endif
