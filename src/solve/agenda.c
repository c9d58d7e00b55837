#include "solve/agenda.h"

#include "base/array.h"

#include <math.h>

/* A later turn builds its trees anew, so it gets further only if it is longer than the last. */
static const double TURN_GROWTH = 2;

bool agenda_start(struct agenda *agenda, int32_t capacity, struct arena *arena)
{
    *agenda = (struct agenda){
        .deadline = INFINITY, .queue = TAKE(arena, struct turn, capacity), .capacity = capacity};
    return agenda->queue != NULL;
}

static void enqueue(struct agenda *agenda, int32_t unit, double earlier_seconds)
{
    agenda->queue[(agenda->first + agenda->waiting++) % agenda->capacity] =
        (struct turn){.unit = unit, .earlier_seconds = earlier_seconds};
}

void agenda_add(struct agenda *agenda, int32_t unit)
{
    enqueue(agenda, unit, 0);
    agenda->unstarted++;
}

static double even_share(double seconds, int32_t units, int32_t side_by_side)
{
    const int32_t turns = (units + side_by_side - 1) / side_by_side;
    return seconds / turns;
}

/* What easy units leave belongs also to the open ones before them. So a first turn takes more than
 * those had only as far as there is as much for all. */
static double share_of(const struct agenda *agenda, const struct turn *turn, int32_t side_by_side,
                       double seconds)
{
    const double of_all = even_share(seconds, agenda->waiting, side_by_side);
    if (agenda->unstarted == 0)
        return MAX(of_all, TURN_GROWTH * turn->earlier_seconds);
    const double of_unstarted = even_share(seconds, agenda->unstarted, side_by_side);
    return MIN(of_unstarted, MAX(of_all, agenda->longest_share));
}

struct turn agenda_take(struct agenda *agenda, int32_t side_by_side, double now)
{
    struct turn turn = agenda->queue[agenda->first];
    const double left = agenda->deadline - now, share = share_of(agenda, &turn, side_by_side, left);
    turn.start = now;
    turn.deadline = share < left ? now + share : agenda->deadline;
    agenda->first = (agenda->first + 1) % agenda->capacity;
    agenda->waiting--;
    agenda->unstarted -= agenda->unstarted > 0;
    return turn;
}

bool agenda_end(struct agenda *agenda, struct turn turn, bool open, double now)
{
    if (now >= agenda->deadline) {
        agenda->waiting = agenda->unstarted;
        return false;
    }
    if (!open || now < turn.deadline)
        return false;
    agenda->longest_share = MAX(agenda->longest_share, now - turn.start);
    enqueue(agenda, turn.unit, now - turn.start);
    return true;
}
