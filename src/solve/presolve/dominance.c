#include "solve/presolve/presolve.h"

#include "base/array.h"

/* Possible dominators are tried 64 at a time: each point has a bit for each site of the block, and
 * a site's dominators are among the bits that all its points share. */
enum { BLOCK = 64 };

struct point_bits {
    uint64_t touched, covered;
};

struct dominance {
    const struct problem *problem;
    struct point_bits *bits;
    int64_t *mass;       /* per site: the sum of its degrees */
    int32_t *dominators; /* per site: how many are known */
    int32_t *first_site; /* per point: a site whose first point it is, plus one; or 0 */
    int32_t *next_site;  /* per site: likewise the next with the same first point */
    int64_t work;
};

static void toggle_block(struct dominance *dominance, int32_t first, int32_t end)
{
    const struct problem *problem = dominance->problem;
    for (int32_t a = first; a < end; a++)
        FOR_LINKS (link, &problem->of_site, a) {
            const uint64_t full = link->degree == problem->need[link->other];
            dominance->bits[link->other].touched ^= (uint64_t)1 << (a - first);
            dominance->bits[link->other].covered ^= full << (a - first);
        }
    dominance->work += problem->of_site.start[end] - problem->of_site.start[first];
}

/* Site a must touch every point of b. */
static bool has_no_smaller_degree(struct dominance *dominance, int32_t a, int32_t b)
{
    const struct link *const first = list_begin(&dominance->problem->of_site, a), *theirs = first;
    FOR_LINKS (ours, &dominance->problem->of_site, b) {
        while (theirs->other != ours->other)
            theirs++;
        if (theirs->degree < ours->degree)
            return false;
    }
    dominance->work += theirs - first;
    return true;
}

static bool can_go(struct dominance *dominance, int32_t b, int32_t first)
{
    const struct problem *problem = dominance->problem;
    uint64_t others = b >= first && b < first + BLOCK ? ~((uint64_t)1 << (b - first)) : UINT64_MAX;
    struct point_bits shared = {others, others};
    FOR_LINKS (link, &problem->of_site, b) {
        dominance->work++;
        shared.covered &= dominance->bits[link->other].covered;
        if (!(shared.touched &= dominance->bits[link->other].touched))
            return false;
    }
    for (others = shared.touched; others; others &= others - 1) {
        const int bit = __builtin_ctzll(others);
        const int32_t a = first + bit;
        if (dominance->mass[a] < dominance->mass[b] + (a > b))
            continue;
        if (shared.covered >> bit & 1 ||
            (has_no_smaller_degree(dominance, a, b) && ++dominance->dominators[b] >= problem->k))
            return true;
    }
    return false;
}

/* Only the sites whose first point the block touches can be dominated from it, so the time on a
 * sparse problem is linear. */
static void close_below_block(struct dominance *dominance, int32_t first, int32_t end,
                              uint8_t *state)
{
    for (int32_t a = first; a < end; a++)
        FOR_LINKS (link, &dominance->problem->of_site, a) {
            if (__builtin_ctzll(dominance->bits[link->other].touched) != a - first)
                continue;
            for (int32_t b = dominance->first_site[link->other] - 1; b >= 0;
                 b = dominance->next_site[b] - 1)
                if (state[b] == UNDECIDED && can_go(dominance, b, first))
                    state[b] = CLOSED;
        }
}

/* A dominator may itself be closed: dominance is a strict order, so its own dominators stand in. */
void close_dominated_sites(struct search *search, uint8_t *state)
{
    const struct problem *problem = search->problem;
    const struct arena_mark mark = search->arena->top;
    struct dominance dominance = {.problem = problem};
    dominance.bits = TAKE_ZEROS(search->arena, struct point_bits, problem->points);
    dominance.mass = TAKE_ZEROS(search->arena, int64_t, problem->sites);
    dominance.dominators = TAKE_ZEROS(search->arena, int32_t, problem->sites);
    dominance.first_site = TAKE_ZEROS(search->arena, int32_t, problem->points);
    dominance.next_site = TAKE(search->arena, int32_t, problem->sites);
    if (search->arena->failed)
        return;
    for (int32_t i = 0; i < problem->sites; i++) {
        FOR_LINKS (link, &problem->of_site, i)
            dominance.mass[i] += link->degree;
        int32_t *first_site = &dominance.first_site[list_begin(&problem->of_site, i)->other];
        dominance.next_site[i] = *first_site;
        *first_site = i + 1;
    }
    for (int32_t first = 0; first < problem->sites && !search_must_halt(search); first += BLOCK) {
        const int32_t end = MIN(first + BLOCK, problem->sites);
        toggle_block(&dominance, first, end);
        close_below_block(&dominance, first, end, state);
        toggle_block(&dominance, first, end);
    }
    search->work += dominance.work;
    arena_rewind(search->arena, mark);
}
