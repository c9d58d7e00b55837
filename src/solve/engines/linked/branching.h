/* Branch and bound on the linear relaxation of a whole schedule. A node fixes cells: sites in
 * intervals. On crisp maps the relaxation is nearly whole, and few nodes are needed. It holds for
 * fuzzy degrees too, but is weak there. */
#ifndef DMCLP_SOLVE_ENGINES_LINKED_BRANCHING_H
#define DMCLP_SOLVE_ENGINES_LINKED_BRANCHING_H

#include "solve/engines/linked/relaxation.h"
#include "solve/problem/schedule.h"
#include "solve/search/tree.h"

struct tree *linked_tree(struct search *search);

extern const struct engine LINKED_ENGINE;

/* Chooses the cell to branch on by trying some both ways, for a few steps each. Many fractional
 * cells are only ties between equal schedules, and deciding those lowers no bound. */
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
