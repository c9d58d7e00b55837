/* The arrays of an instance, listed once in datasets.c. The list yields an instance's copy, its
 * freeing, its storage, its fingerprint, the test for twins, and what an ensemble's members share.
 * Only the degrees and their distances, which are sparse, are handled by name. */
#ifndef DMCLP_MODEL_DATASETS_H
#define DMCLP_MODEL_DATASETS_H

#include "model/instance.h"

/* The field is a pointer to one of the first three, a struct labels, or a struct attributes. */
enum dataset_type { OF_BYTES, OF_WHOLES, OF_NUMBERS, OF_LABELS, OF_ATTRIBUTES };

/* What there is one item for. The edges are the intervals' starts and the last one's end. */
enum dataset_axes { BY_SITE = 1, BY_POINT = 2, BY_INTERVAL = 4, BY_EDGE = 8 };

/* A dataset without traits is optional, and states the problem. */
enum dataset_traits {
    IS_CORE = 1,        /* every instance has it, and it is stored in columns */
    IS_DETAIL = 2,      /* no plan or value depends on it, and derived instances share it */
    IS_NOT_DERIVED = 4, /* derived instances go without it */
    /* Stored fingerprints must not change. These two say how they have the older datasets. */
    HASHED_UNNAMED = 8,
    HASHED_IF_ABSENT = 16,
};

struct dataset {
    const char *name; /* in a file */
    size_t offset;    /* in struct instance */
    enum dataset_type type;
    unsigned axes, traits;
    int32_t width;      /* values in an item */
    double least, most; /* of the values in an optional array */
};

/* It ends with one that has no name. */
extern const struct dataset DATASETS[];
#define FOR_DATASETS(dataset)                                                                      \
    for (const struct dataset *dataset = DATASETS; dataset->name; dataset++)

/* The address of the dataset's field. */
static inline void *dataset_field(const struct dataset *dataset, const struct instance *instance)
{
    return (char *)instance + dataset->offset;
}

/* The array, or NULL. For labels and attributes it only tells whether there are any. */
void *dataset_values(const struct dataset *dataset, const struct instance *instance);

size_t dataset_items(const struct dataset *dataset, const struct instance *instance);
size_t dataset_bytes(const struct dataset *dataset, const struct instance *instance);

/* Gives the instance an array of zeros, which it returns. NULL means out of memory. */
void *dataset_allocate(const struct dataset *dataset, struct instance *instance);

/* To an instance of the same size, which lacks the dataset unless that is an array. False means out
 * of memory. */
bool dataset_copy(const struct dataset *dataset, const struct instance *from, struct instance *to);

/* Likewise a detail, which stays in the memory of the first. */
void dataset_share(const struct dataset *dataset, const struct instance *from, struct instance *to);

/* Leaves the instance without it, and frees it unless it is shared. */
void dataset_drop(const struct dataset *dataset, struct instance *instance);

/* Both must have the dataset. */
bool dataset_items_equal(const struct dataset *dataset, const struct instance *a, size_t item_of_a,
                         const struct instance *b, size_t item_of_b);

/* A hash of all in an instance that plans, values and bounds depend on, and not of its names or its
 * map. Results store it, so it must never change for an instance that a release could hold. */
uint64_t instance_fingerprint(const struct instance *instance);

/* Whether two intervals state the same problem, whatever their lengths; and a hash of that. */
bool intervals_are_twins(const struct instance *instance, int32_t s, int32_t t);
uint64_t interval_hash(const struct instance *instance, int32_t s);

#endif
