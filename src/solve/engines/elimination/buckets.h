/* The order in which sites are eliminated, and the tables that this makes.
 *
 * A factor is a table with a cell for each subset of a few sites, its scope. Each point is one. A
 * bucket sums the factors that hold one site, and takes the better of that site's two choices: its
 * result is a factor over their other sites. Where that would be too wide, the site is split: its
 * factors go to several buckets, and each has its own copy of the site. */
#ifndef DMCLP_SOLVE_ENGINES_ELIMINATION_BUCKETS_H
#define DMCLP_SOLVE_ENGINES_ELIMINATION_BUCKETS_H

#include "solve/search/search.h"

#ifdef __BMI2__
#include <immintrin.h>
#endif

/* A cell's index has a bit for each site of the scope. The site that goes first has the highest. */
struct factor {
    int32_t *scope; /* from the lowest bit */
    int64_t *table;
    int32_t width;
    uint32_t
        mask; /* the bits of its bucket's result that it has too; its own highest is the rest */
};

struct bucket {
    struct factor *result;
    int32_t site;
    int32_t first_input; /* the next bucket's ends the list */
    int32_t parent;      /* the bucket that takes its result, or -1 if that has one cell */
};

struct buckets {
    const struct problem *problem;
    struct factor *factors; /* of the points, and then of the buckets */
    struct bucket *items;   /* in order, with the copies of a site together; and one more */
    int32_t *inputs;        /* numbers of factors */
    int32_t count, splits;  /* the latter counts the copies besides each site's first */
    int64_t granted;        /* the weight of points too wide for a table, which count as covered */
    int64_t cells, reads;   /* in all tables, and by one pass */
    int64_t work;
};

struct ordering_rules {
    int32_t width;        /* of the widest result; a single point may exceed it */
    const uint8_t *doubt; /* per site: the larger, the more reluctantly it is split */
    uint64_t seed;        /* breaks ties */
};

/* Orders the sites, and counts the cells. False means out of memory or out of time. */
bool buckets_order(struct buckets *buckets, const struct problem *problem,
                   const struct ordering_rules *rules, const struct search *search,
                   struct arena *arena);

/* Makes room for the tables, and fills those of the points with their weights times 2^shift. False
 * means out of memory. */
bool buckets_lay_tables(struct buckets *buckets, int32_t shift, struct arena *arena);

/* The bits of `index` that `mask` has, moved together. */
static inline uint32_t extract_bits(uint32_t index, uint32_t mask)
{
#ifdef __BMI2__
    return _pext_u32(index, mask);
#else
    uint32_t bits = 0;
    for (uint32_t bit = 1; index & mask; mask &= mask - 1, bit *= 2)
        bits |= index & mask & -mask ? bit : 0;
    return bits;
#endif
}

/* The cell of an input, given the cell of its bucket's result and whether the site is open. */
static inline uint32_t input_cell(const struct factor *input, uint32_t cell, bool open)
{
    return extract_bits(cell, input->mask) | (uint32_t)open << (input->width - 1);
}

static inline bool is_first_copy(const struct buckets *buckets, int32_t b)
{
    return b == 0 || buckets->items[b - 1].site != buckets->items[b].site;
}

/* The bucket after the last copy of bucket b's site. */
static inline int32_t end_of_copies(const struct buckets *buckets, int32_t b)
{
    while (++b < buckets->count && !is_first_copy(buckets, b))
        ;
    return b;
}

#define FOR_INPUTS(input, buckets, b)                                                              \
    for (const int32_t *input = (buckets)->inputs + (buckets)->items[b].first_input,               \
                       *input##_end = (buckets)->inputs + (buckets)->items[(b) + 1].first_input;   \
         input < input##_end; input++)

#endif
