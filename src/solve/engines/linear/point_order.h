/* Orders the points along a path on which neighbours see nearly the same sites, so that each site's
 * points form a few long runs. */
#ifndef DMCLP_LINEAR_POINT_ORDER_H
#define DMCLP_LINEAR_POINT_ORDER_H

#include "solve/search/kernel.h"
#include "solve/search/search.h"

/* A point's sites, folded into a fixed number of bits. */
struct signature {
    _Alignas(64) uint64_t word[8];
};

struct signature_kernel {
    /* Per candidate: in how many bits its signature differs from `from`. */
    void (*distances)(const struct signature *signatures, int32_t from, const int32_t *candidates,
                      int32_t count, int32_t *distance);
};
DECLARE_KERNELS(signature_kernel);

/* The search's problem with its points reordered. False means out of memory. */
bool order_points(struct search *search, struct problem *ordered);

#endif
