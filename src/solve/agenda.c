#include "solve/agenda.h"

#include "base/array.h"

#include <math.h>
#include <stdlib.h>

/* The searches that wait may take this much together. */
static const size_t MOST_HELD_BYTES = 256 << 20;

/* A turn whose search was too large to hold builds its trees anew, so it gets further only if it is
 * longer than the last. */
static const double TURN_GROWTH = 2;

bool agenda_start(struct agenda *agenda, int32_t capacity, struct arena *arena)
{
    *agenda = (struct agenda){
        .deadline = INFINITY, .queue = TAKE(arena, struct turn, capacity), .capacity = capacity};
    return agenda->queue != NULL;
}

static void enqueue(struct agenda *agenda, struct turn turn)
{
    agenda->queue[(agenda->first + agenda->waiting++) % agenda->capacity] = turn;
    agenda->held_bytes += turn.held.size;
}

void agenda_free(struct agenda *agenda)
{
    while (agenda->waiting > agenda->unstarted)
        free(agenda->queue[(agenda->first + --agenda->waiting) % agenda->capacity].held.data);
}

void agenda_add(struct agenda *agenda, int32_t unit)
{
    enqueue(agenda, (struct turn){.unit = unit});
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
        return turn->held.data ? of_all : MAX(of_all, TURN_GROWTH * turn->earlier_seconds);
    const double of_unstarted = even_share(seconds, agenda->unstarted, side_by_side);
    return MIN(of_unstarted, MAX(of_all, agenda->longest_share));
}

struct turn agenda_take(struct agenda *agenda, int32_t side_by_side, double now)
{
    struct turn turn = agenda->queue[agenda->first];
    const double left = agenda->deadline - now, share = share_of(agenda, &turn, side_by_side, left);
    turn.start = now;
    turn.deadline = share < left ? now + share : agenda->deadline;
    agenda->held_bytes -= turn.held.size;
    const size_t room = MOST_HELD_BYTES - MIN(agenda->held_bytes, MOST_HELD_BYTES);
    turn.held.most_bytes = share < left ? room / side_by_side : 0;
    agenda->first = (agenda->first + 1) % agenda->capacity;
    agenda->waiting--;
    agenda->unstarted -= agenda->unstarted > 0;
    return turn;
}

bool agenda_end(struct agenda *agenda, struct turn turn, bool open, double now)
{
    if (now >= agenda->deadline)
        agenda_free(agenda);
    if (now >= agenda->deadline || !open || now < turn.deadline) {
        free(turn.held.data);
        return false;
    }
    turn.earlier_seconds = now - turn.start;
    agenda->longest_share = MAX(agenda->longest_share, turn.earlier_seconds);
    enqueue(agenda, turn);
    return true;
}
