#include "solve/plans/tournament.h"

static void play(struct tournament *tournament, size_t node)
{
    const int32_t a = tournament->winners[2 * node], b = tournament->winners[2 * node + 1];
    const int64_t *keys = tournament->keys;
    tournament->winners[node] = keys[a] > keys[b] || (keys[a] == keys[b] && a < b) ? a : b;
    tournament->matches++;
}

static void update(struct tournament *tournament, int32_t item)
{
    tournament->keys[item] = tournament->values[item];
    for (size_t node = ((size_t)tournament->count + item) / 2; node > 0; node /= 2)
        play(tournament, node);
}

bool tournament_start(struct tournament *tournament, const int64_t *values, int32_t count,
                      struct arena *arena)
{
    *tournament = (struct tournament){.values = values,
                                      .keys = TAKE(arena, int64_t, count),
                                      .winners = TAKE(arena, int32_t, 2 * (size_t)count),
                                      .count = count};
    if (arena->failed)
        return false;
    for (int32_t item = 0; item < count; item++) {
        tournament->keys[item] = values[item];
        tournament->winners[(size_t)count + item] = item;
    }
    for (size_t node = count - 1; node > 0; node--)
        play(tournament, node);
    return true;
}

int32_t tournament_winner(struct tournament *tournament)
{
    const int32_t *winner = &tournament->winners[1];
    while (tournament->keys[*winner] != tournament->values[*winner])
        update(tournament, *winner);
    return *winner;
}

void tournament_raise(struct tournament *tournament, int32_t item)
{
    if (tournament->values[item] > tournament->keys[item])
        update(tournament, item);
}
