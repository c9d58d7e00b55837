/* The part of mip.h's model that joins the intervals of a schedule. For each interval s that
 * follows a layout, which has r_s sites fewer than k_s, or else r_s = 0:
 *
 *     opens_s_i:  y_s_i - y_(s-1)_i - u_s_i <= 0
 *     moves_s:    sum_i u_s_i - m_s <= r_s         (m_s is limited, and costs)
 *     switch_s:   m_s - k_s x_s <= 0               (only where the sizes are equal)
 *     switches:   sum_s x_s <= the limit, less the places where the sizes differ
 *
 * x is binary, and u and m are 0 or more. A start's sites are constants. Each function writes its
 * section's part, which is nothing unless a rule needs it. */
#ifndef DMCLP_IO_INSTANCE_MIP_MOVES_H
#define DMCLP_IO_INSTANCE_MIP_MOVES_H

#include "base/options.h"
#include "model/instance.h"

#include <stdio.h>

struct mip_moves {
    FILE *out;
    const struct instance *instance;
    const struct options *options;
};

void lp_move_costs(const struct mip_moves *model);
void lp_move_rows(const struct mip_moves *model);
void lp_move_bounds(const struct mip_moves *model);
void lp_move_binaries(const struct mip_moves *model);

void mps_move_rows(const struct mip_moves *model);
void mps_move_site(const struct mip_moves *model, int32_t interval, int32_t site);
void mps_move_binaries(const struct mip_moves *model);
void mps_move_columns(const struct mip_moves *model);
void mps_move_limits(const struct mip_moves *model);
void mps_move_bounds(const struct mip_moves *model);

#endif
