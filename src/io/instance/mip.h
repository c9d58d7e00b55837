/* An instance as the textbook mixed-integer model, for other solvers. With d_s the length of
 * interval s, and every variable binary:
 *
 *     maximise    sum_s d_s sum_j w_sj z_s_j       (the integral)
 *     open_s:     sum_i y_s_i = k_s
 *     cover_s_j:  z_s_j - sum_i a_sij y_s_i <= 0
 *
 * Names hold positions from 1, never ids. With `fixed`, all intervals use the variables y_1_i.
 * The rules of a schedule add what mip_moves.h says. */
#ifndef DMCLP_IO_INSTANCE_MIP_H
#define DMCLP_IO_INSTANCE_MIP_H

#include "base/options.h"
#include "model/instance.h"

#include <stdio.h>

/* The stream keeps any failure to write. */
void mip_write_lp(FILE *out, const struct instance *instance, const struct options *options);
dmclp_status mip_write_mps(FILE *out, const struct instance *instance,
                           const struct options *options, struct error *error);

#endif
