#include "base/array.h"
#include "base/invariant.h"
#include "solve/presolve/presolve.h"

#include <string.h>

/* Whether a site that stays covers alone all that this one touches. */
static bool has_stand_in(const struct problem *problem, const uint8_t *state, int32_t site)
{
    const struct lists *of_site = &problem->of_site;
    FOR_LINKS (other, &problem->of_point, list_begin(of_site, site)->other) {
        const struct link *ours = list_begin(of_site, site);
        FOR_LINKS (theirs, of_site, other->other)
            ours += ours < list_end(of_site, site) && theirs->other == ours->other &&
                    theirs->degree == problem->need[theirs->other];
        if (state[other->other] == UNDECIDED && ours == list_end(of_site, site))
            return true;
    }
    return false;
}

/* A site can go if it serves no point, or if one other site alone covers all that it touches in any
 * interval. Putting the other in its place opens no more sites at any transition. Layouts may then
 * be short. A short one first keeps sites of the layout before it, and stretches that are still
 * short take any one site throughout; neither adds a move. That needs the start's sites, and k in
 * all. A k without limit turns off the rule of k dominators, which does not hold across time. */
static bool choose_sites(const struct schedule_terms *terms, const struct search *limits,
                         bool *kept)
{
    struct arena arena = {0};
    struct schedule_problem all;
    struct problem merged;
    struct search search;
    uint8_t *state = TAKE_ZEROS(&arena, uint8_t, terms->sites);
    if (search_must_halt(limits))
        memcpy(kept, terms->usable, terms->sites * sizeof *kept);
    else if (state && schedule_problem_new(&arena, terms, terms->usable, &all) &&
             schedule_merged_problem(&arena, &all, &merged) &&
             search_start_within(&search, &merged, limits, &arena, INT64_MAX)) {
        if (uses(limits->options, TECHNIQUE_DOMINANCE))
            close_dominated_sites(&search, state);
        for (int32_t i = 0; i < merged.sites; i++) {
            CHECK(state[i] == UNDECIDED || has_stand_in(&merged, state, i));
            kept[all.origin[merged.origin[i]]] = state[i] == UNDECIDED;
        }
    }
    int32_t missing = 0;
    for (int32_t s = 0; s < terms->intervals; s++)
        missing = MAX(missing, terms->k[s]);
    for (int32_t i = 0; i < terms->sites; i++) {
        kept[i] |= terms->wanted && terms->wanted[i] && terms->usable[i];
        missing -= kept[i] |= terms->start && terms->start[i] && terms->usable[i];
    }
    for (int32_t i = 0; missing > 0; i++)
        if (terms->usable[i] && !kept[i]) {
            kept[i] = true;
            missing--;
        }
    const bool failed = arena.failed;
    arena_free(&arena);
    return !failed;
}

bool schedule_presolve(struct arena *arena, const struct schedule_terms *terms,
                       const struct search *limits, struct schedule_problem *schedule)
{
    bool *kept = TAKE_ZEROS(arena, bool, terms->sites);
    arena->failed |= kept && !choose_sites(terms, limits, kept);
    return !arena->failed && schedule_problem_new(arena, terms, kept, schedule);
}
