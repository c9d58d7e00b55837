/* Closes the cells that no nearly optimal layout of their interval uses. It suits a cost so small
 * that a better schedule must be nearly optimal in every interval, where the relaxation's own gaps
 * would hide the moves. */
#ifndef DMCLP_SOLVE_ENGINES_PRICES_SCREENING_H
#define DMCLP_SOLVE_ENGINES_PRICES_SCREENING_H

#include "solve/engines/prices/rounds.h"

/* A flag for each cell, taken from the search's arena: false if no better schedule has it. NULL if
 * moves are too dear for that, or memory runs out. */
const bool *screen_cells(struct search *search);

#endif
