/* A set of instance numbers, as in --instance 3,10-19. It takes memory by the range. */
#ifndef DMCLP_IO_TEXT_SELECTION_H
#define DMCLP_IO_TEXT_SELECTION_H

#include "base/arena.h"
#include "base/error.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct selection_range {
    int64_t first, last;
    int64_t position; /* of `first` in the set */
};

/* All zeros is the empty set. */
struct selection {
    int64_t count;
    struct selection_range *ranges; /* ascending, with gaps between them */
    size_t range_count, range_capacity;
};

/* The numbers may come in any order, and twice. */
dmclp_status selection_parse(const char *text, struct selection *selection, struct error *error);

/* One number, or a range such as 10-19. */
bool selection_read_range(const char *word, struct selection_range *range);

/* The inverse, for a set that is not empty. NULL means out of memory. */
char *selection_text(const struct selection *selection, struct arena *arena);

/* The union of ranges in any order, which it sorts. False means out of memory. */
bool selection_of_ranges(struct selection_range *ranges, size_t count, struct selection *selection);

/* Adds a range that starts no lower than the last one did. False means out of memory. */
bool selection_add(struct selection *selection, int64_t first, int64_t last);

/* The number at a position below `count`, and the position of a number or else -1. */
int64_t selection_number(const struct selection *selection, int64_t position);
int64_t selection_position(const struct selection *selection, int64_t number);

void selection_free(struct selection *selection);

#endif
