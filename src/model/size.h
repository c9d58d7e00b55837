/* How large an instance may be, and the memory that it takes. */
#ifndef DMCLP_MODEL_SIZE_H
#define DMCLP_MODEL_SIZE_H

#include "model/instance.h"

enum { MOST_SITES = 100000000, MOST_POINTS = 1000000000, MOST_INTERVALS = 100000 };

struct instance_size {
    double sites, points, intervals;
    double rows, entries; /* of one interval's matrix, for solve_bytes */
    double bytes;         /* of the whole instance */
    bool has_start;       /* which makes it a schedule under any options */
};

/* Refuses counts below 1 or past the limits. */
dmclp_status size_check_counts(double sites, double points, double intervals, struct error *error);

/* The bytes of an instance that has this many matrices, without ids and coordinates. */
double size_bytes(const struct instance_size *size, double matrices);

/* With the counts of the largest matrix. */
struct instance_size size_of_instance(const struct instance *instance);

/* Refuses more bytes than there are at hand. Small amounts pass at no cost. */
dmclp_status size_check_memory(double bytes, struct error *error);

/* matrix_add_point for a matrix of unknown size, which may not outgrow the memory at hand. */
dmclp_status size_add_point(struct matrix *matrix, struct row row, struct error *error);

#endif
