/* Chooses the cell to branch on by trying some both ways, for a few steps each. Many fractional
 * cells are only ties between equal schedules, and deciding those lowers no bound. */
#ifndef DMCLP_SOLVE_ENGINES_LINKED_PROBES_H
#define DMCLP_SOLVE_ENGINES_LINKED_PROBES_H

#include "solve/engines/linked/relaxation.h"
#include "solve/search/tree.h"

struct cell_choice {
    size_t cell;
    int64_t bound[2]; /* proven with the cell closed, and with it open */
};

/* `steps` has solved the relaxation under `state` to this bound, and some cell is undecided. Where
 * a trial refutes one side of another cell, that is fixed in `state`. The trials are OpenMP tasks.
 */
struct cell_choice choose_cell(const struct linked_steps *steps, uint8_t *state, double bound,
                               struct dive *dive);

#endif
