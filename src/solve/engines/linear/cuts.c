#include "solve/engines/linear/cuts.h"

#include <string.h>

struct cuts cuts_new(struct arena *arena, int32_t room, int32_t term_room)
{
    return (struct cuts){.room = room,
                         .term_room = term_room,
                         .cut = TAKE(arena, struct cut, room),
                         .term = TAKE(arena, struct term, term_room)};
}

struct cuts cuts_copy(struct arena *arena, const struct cuts *cuts, int32_t room, int32_t term_room)
{
    struct cuts copy = cuts_new(arena, cuts->count + room, cuts->term_count + term_room);
    if (arena->failed || cuts->count == 0)
        return copy;
    copy.count = cuts->count;
    copy.term_count = cuts->term_count;
    memcpy(copy.cut, cuts->cut, cuts->count * sizeof *copy.cut);
    memcpy(copy.term, cuts->term, cuts->term_count * sizeof *copy.term);
    return copy;
}

struct term *cuts_reserve(struct cuts *cuts, int32_t terms)
{
    const bool fits = cuts->count < cuts->room && terms <= cuts->term_room - cuts->term_count;
    return fits ? cuts->term + cuts->term_count : NULL;
}

void cuts_commit(struct cuts *cuts, int32_t point, int32_t terms, float least, double price)
{
    cuts->cut[cuts->count++] = (struct cut){point, cuts->term_count, terms, least, price};
    cuts->term_count += terms;
}

void cuts_drop_idle(struct cuts *cuts, double least)
{
    const int32_t count = cuts->count;
    cuts->count = cuts->term_count = 0;
    for (int32_t c = 0; c < count; c++) {
        const struct cut cut = cuts->cut[c];
        if (cut.price <= (cut.point == CUT_ODD ? least : 0) && cut.point != CUT_BRANCH)
            continue;
        memmove(cuts->term + cuts->term_count, cuts->term + cut.first,
                cut.count * sizeof *cuts->term);
        cuts_commit(cuts, cut.point, cut.count, cut.least, cut.price);
    }
}
