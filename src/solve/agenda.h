/* The order in which the units of an instance get their turns, and how they share its time limit.
 *
 * Each unit first gets an even share of the time that is left. One that its share cuts short goes
 * to the back, and goes on with its search if others leave time. It reads no clock, and takes no
 * lock. */
#ifndef DMCLP_SOLVE_AGENDA_H
#define DMCLP_SOLVE_AGENDA_H

#include "base/arena.h"
#include "solve/search/checkpoints.h"

struct turn {
    int32_t unit;
    double start, deadline;
    double earlier_seconds;  /* of the unit's last turn; 0 before its first */
    struct held_search held; /* from that turn, and then from this one */
};

struct agenda {
    double deadline;    /* of the instance, or INFINITY; set it before the first turn */
    struct turn *queue; /* a ring */
    int32_t capacity, first, waiting;
    int32_t unstarted; /* the first so many that are waiting have had no turn */
    size_t held_bytes;
    double longest_share; /* that has cut a unit short */
};

/* An empty agenda with room for so many units. False means out of memory. */
bool agenda_start(struct agenda *agenda, int32_t capacity, struct arena *arena);

/* Drops the units that have had a turn, and frees their searches. It suits all zeros too. */
void agenda_free(struct agenda *agenda);

/* Before the first turn. */
void agenda_add(struct agenda *agenda, int32_t unit);

/* The next turn, if `side_by_side` run at a time. A unit must be waiting. */
struct turn agenda_take(struct agenda *agenda, int32_t side_by_side, double now);

/* Ends a turn, and says whether its unit waits for another. `open` means that it has no proof and
 * was not stopped. Once time is up, the units that have had a turn wait no longer. */
bool agenda_end(struct agenda *agenda, struct turn turn, bool open, double now);

#endif
