/* Closes the cells that no nearly optimal layout of their interval uses. It suits a cost so small
 * that a better schedule must be nearly optimal in every interval, where the relaxation's own gaps
 * would hide the moves. */
#ifndef DMCLP_SOLVE_ENGINES_PRICES_SCREENING_H
#define DMCLP_SOLVE_ENGINES_PRICES_SCREENING_H

#include "solve/engines/prices/rounds.h"

/* The intervals must have been solved last at prices of 0. Returns a flag per cell of
 * working_plan.h that is false if no better schedule has it open; or NULL if the gap is too wide
 * for that, or memory runs out. */
const bool *screen_cells(struct price_rounds *pricing);

#endif
