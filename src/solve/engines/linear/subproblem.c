#include "solve/engines/linear/subproblem.h"

#include "base/array.h"
#include "solve/problem/known_plan.h"

#include <string.h>

/* What became of a variable that has no number in the restricted problem. */
enum { FIXED_AT_ZERO = -1, FIXED_AT_ONE = -2 };

bool subproblem_of_whole(struct arena *arena, const struct problem *problem,
                         struct subproblem *whole)
{
    *whole = (struct subproblem){.problem = *problem,
                                 .site_name = TAKE(arena, int32_t, problem->sites),
                                 .level = TAKE_ZEROS(arena, float, variables_of(problem)),
                                 .price = TAKE_ZEROS(arena, double, problem->points)};
    if (arena->failed)
        return false;
    for (int32_t i = 0; i < problem->sites; i++)
        whole->site_name[i] = i;
    return true;
}

struct restriction {
    const struct problem *whole, *rest;
    const uint8_t *state;
    int32_t *renamed; /* per variable of the whole; dropped points count as FIXED_AT_ONE */
    int32_t *alone;   /* per site of the rest: 1 + the last point that it was seen to cover alone */
};

static void rename_variables(struct restriction *map, const int32_t *point_origin)
{
    const struct problem *whole = map->whole, *rest = map->rest;
    for (int32_t v = 0; v < variables_of(whole); v++)
        map->renamed[v] = v >= whole->sites || map->state[v] == OPEN ? FIXED_AT_ONE : FIXED_AT_ZERO;
    for (int32_t i = 0; i < rest->sites; i++)
        map->renamed[rest->origin[i]] = i;
    for (int32_t j = 0; j < rest->points; j++) {
        map->renamed[lost_variable(whole, point_origin[j])] = lost_variable(rest, j);
        map->renamed[twice_variable(whole, point_origin[j])] = twice_variable(rest, j);
    }
}

/* The cut's right-hand side, less its terms that are fixed at 1. */
static double remaining_least(const struct restriction *map, const struct cuts *cuts,
                              const struct cut *cut)
{
    double least = cut->least;
    FOR_TERMS (term, cuts, cut)
        if (map->renamed[term->variable] == FIXED_AT_ONE)
            least -= term->factor;
    return least;
}

/* The variables are binary, so no factor need exceed the right-hand side. A point's cut is scaled
 * back to 1, which strengthens its implied terms likewise. A site that touches no point any more
 * counts as closed: no plan needs it. Dropping a row, or fixing a term at 1, only relaxes. */
static void restrict_cut(const struct restriction *map, const struct cuts *cuts,
                         const struct cut *cut, struct cuts *kept)
{
    const struct problem *rest = map->rest;
    int32_t point = cut->point;
    if (point >= 0) {
        point = map->renamed[map->whole->sites + point] - rest->sites;
        if (point < 0)
            return;
        FOR_LINKS (link, &rest->of_point, point)
            if (link->degree == rest->need[point])
                map->alone[link->other] = point + 1;
    }
    const double least = remaining_least(map, cuts, cut);
    if (least < 1e-3)
        return;

    struct term *terms = cuts_reserve(kept, cut->count);
    int32_t count = 0;
    FOR_TERMS (term, cuts, cut) {
        const int32_t variable = map->renamed[term->variable];
        if (variable < 0 ||
            (point >= 0 && variable < rest->sites && map->alone[variable] == point + 1))
            continue;
        const float factor = point >= 0 ? ratio_rounded_up(term->factor, least) : term->factor;
        terms[count++] = (struct term){variable, MIN(factor, point >= 0 ? 1 : (float)least)};
    }
    if (point >= 0 && rest->fractional > 0)
        cuts_commit(kept, point, count, 1, cut->price * least);
    else if (point < 0)
        cuts_commit(kept, point, count, (float)least, cut->price);
}

/* The points that remain give a cut at least as strong, unless they are even in number. */
static void restrict_odd_cut(const struct restriction *map, const struct cuts *cuts,
                             const struct cut *cut, struct cuts *kept)
{
    struct term *terms = cuts_reserve(kept, cut->count);
    int32_t count = 0;
    FOR_TERMS (term, cuts, cut)
        if (map->renamed[term->variable] >= 0)
            terms[count++] = (struct term){map->renamed[term->variable], 1};
    if (count >= 3 && count % 2)
        cuts_commit(kept, CUT_ODD, count, (float)(count + 1) / 2, cut->price);
}

static void restrict_cuts(struct arena *arena, const struct subproblem *whole, const uint8_t *state,
                          struct subproblem *rest)
{
    const struct arena_mark mark = arena->top;
    struct restriction map = {&whole->problem, &rest->problem, state,
                              TAKE(arena, int32_t, variables_of(&whole->problem)),
                              TAKE_ZEROS(arena, int32_t, rest->problem.sites)};
    if (arena->failed)
        return;
    rename_variables(&map, rest->point_origin);
    for (int32_t c = 0; c < whole->cuts.count; c++)
        if (whole->cuts.cut[c].point == CUT_ODD)
            restrict_odd_cut(&map, &whole->cuts, &whole->cuts.cut[c], &rest->cuts);
        else
            restrict_cut(&map, &whole->cuts, &whole->cuts.cut[c], &rest->cuts);
    arena_rewind(arena, mark);
}

static void inherit(const struct subproblem *whole, const uint8_t *state, struct subproblem *rest)
{
    const struct problem *from = &whole->problem, *to = &rest->problem;
    for (int32_t o = 0; o < whole->opened_count; o++)
        rest->opened[rest->opened_count++] = whole->opened[o];
    for (int32_t i = 0; i < from->sites; i++)
        if (state[i] == OPEN)
            rest->opened[rest->opened_count++] = whole->site_name[i];
    for (int32_t i = 0; i < to->sites; i++) {
        rest->site_name[i] = whole->site_name[to->origin[i]];
        rest->level[i] = whole->level[to->origin[i]];
    }
    for (int32_t j = 0; j < to->points; j++) {
        rest->level[to->sites + j] = whole->level[from->sites + rest->point_origin[j]];
        rest->level[twice_variable(to, j)] =
            whole->level[twice_variable(from, rest->point_origin[j])];
        rest->price[j] = whole->price[rest->point_origin[j]];
    }
}

/* A row from branching confines a node as fixed sites do, so the known plan may be outside it. */
static void confine_known_plan(struct subproblem *sub)
{
    const struct cuts *cuts = &sub->cuts;
    for (int32_t c = 0; sub->problem.known && c < cuts->count; c++) {
        bool met = cuts->cut[c].point != CUT_BRANCH;
        FOR_TERMS (term, cuts, &cuts->cut[c])
            met = met || sub->problem.known->open[term->variable];
        if (!met)
            sub->problem.known = NULL;
    }
}

bool subproblem_restrict(struct arena *arena, const struct subproblem *whole, const uint8_t *state,
                         struct subproblem *rest)
{
    *rest = (struct subproblem){.point_origin = TAKE(arena, int32_t, whole->problem.points),
                                .budget_price = whole->budget_price};
    if (arena->failed ||
        !problem_restrict(arena, &whole->problem, state, &rest->problem, rest->point_origin))
        return false;
    rest->site_name = TAKE(arena, int32_t, rest->problem.sites);
    rest->opened = TAKE(arena, int32_t, whole->opened_count + whole->problem.k);
    rest->level = TAKE(arena, float, variables_of(&rest->problem));
    rest->price = TAKE(arena, double, rest->problem.points);
    rest->cuts = cuts_new(arena, whole->cuts.count, whole->cuts.term_count);
    if (arena->failed)
        return false;
    inherit(whole, state, rest);
    if (whole->cuts.count > 0)
        restrict_cuts(arena, whole, state, rest);
    if (CHECKING)
        confine_known_plan(rest);
    return !arena->failed;
}

/* A payload is this header and then the arrays of `struct packed`, all in the core's numbers. */
struct subproblem_header {
    double budget_price;
    int32_t cuts, terms;
};

struct packed {
    double *price;
    struct cut *cut;
    struct term *term;
    float *level;
    uint8_t *state;
};

static struct packed arrays_after(const struct subproblem_header *header,
                                  const struct problem *core)
{
    struct packed packed;
    packed.price = (double *)(header + 1);
    packed.cut = (struct cut *)(packed.price + core->points);
    packed.term = (struct term *)(packed.cut + header->cuts);
    packed.level = (float *)(packed.term + header->terms);
    packed.state = (uint8_t *)(packed.level + variables_of(core));
    return packed;
}

size_t subproblem_packed_size(const struct subproblem *core, const struct subproblem *sub)
{
    return sizeof(struct subproblem_header) + core->problem.points * sizeof(double) +
           sub->cuts.count * sizeof(struct cut) + sub->cuts.term_count * sizeof(struct term) +
           variables_of(&core->problem) * sizeof(float) + core->problem.sites;
}

static int32_t core_variable(const struct subproblem *core, const struct subproblem *sub, int32_t v)
{
    const int32_t point = v - sub->problem.sites;
    if (point < 0)
        return sub->problem.origin[v];
    return point < sub->problem.points
               ? lost_variable(&core->problem, sub->point_origin[point])
               : twice_variable(&core->problem, sub->point_origin[point - sub->problem.points]);
}

void subproblem_pack(const struct subproblem *core, const uint8_t *core_state,
                     const struct subproblem *sub, const uint8_t *state, void *payload)
{
    memset(payload, 0, subproblem_packed_size(core, sub));
    struct subproblem_header *header = payload;
    *header = (struct subproblem_header){sub->budget_price, sub->cuts.count, sub->cuts.term_count};
    const struct packed packed = arrays_after(header, &core->problem);
    for (int32_t i = 0; i < core->problem.sites; i++)
        packed.state[i] = core_state[i] == OPEN ? OPEN : CLOSED;
    for (int32_t i = 0; i < sub->problem.sites; i++)
        packed.state[sub->problem.origin[i]] = state[i];
    for (int32_t j = 0; j < sub->problem.points; j++)
        packed.price[sub->point_origin[j]] = sub->price[j];
    for (int32_t v = 0; v < variables_of(&sub->problem); v++)
        packed.level[core_variable(core, sub, v)] = sub->level[v];
    for (int32_t c = 0; c < sub->cuts.count; c++) {
        packed.cut[c] = sub->cuts.cut[c];
        if (packed.cut[c].point >= 0)
            packed.cut[c].point = sub->point_origin[packed.cut[c].point];
    }
    for (int32_t t = 0; t < sub->cuts.term_count; t++) {
        const struct term term = sub->cuts.term[t];
        packed.term[t] = (struct term){core_variable(core, sub, term.variable), term.factor};
    }
}

/* The core, with the payload's cuts and solution. */
static struct subproblem view_of(const struct subproblem *core,
                                 const struct subproblem_header *header)
{
    const struct packed packed = arrays_after(header, &core->problem);
    struct subproblem whole = *core;
    whole.cuts = (struct cuts){
        .count = header->cuts, .term_count = header->terms, .cut = packed.cut, .term = packed.term};
    whole.level = packed.level;
    whole.price = packed.price;
    whole.budget_price = header->budget_price;
    return whole;
}

bool subproblem_unpack(struct arena *arena, const struct subproblem *core, const void *payload,
                       const uint8_t **core_state, struct subproblem *sub)
{
    const struct subproblem whole = view_of(core, payload);
    *core_state = arrays_after(payload, &core->problem).state;
    return subproblem_restrict(arena, &whole, *core_state, sub);
}

static bool is_amount(double amount)
{
    return amount >= 0 && amount <= MOST_STORED_PRICE;
}

static bool cut_is_sound(const struct problem *problem, const struct cuts *cuts,
                         const struct cut *cut)
{
    const int32_t first = cut->point == CUT_ODD ? problem->sites : 0;
    const int32_t end = cut->point == CUT_BRANCH ? problem->sites
                        : cut->point == CUT_ODD  ? twice_variable(problem, 0)
                                                 : variables_of(problem);
    const float most = (float)variables_of(problem);
    FOR_TERMS (term, cuts, cut)
        if (term->variable < first || term->variable >= end || !is_amount(term->factor) ||
            term->factor > most)
            return false;
    return cut->point >= CUT_BRANCH && cut->point < (problem->fractional ? problem->points : 0) &&
           cut->least > 0 && cut->least <= most && is_amount(cut->price);
}

static bool solution_is_sound(const struct subproblem *sub)
{
    const struct problem *problem = &sub->problem;
    bool sound = is_amount(sub->budget_price);
    int32_t terms = 0;
    for (int32_t c = 0; sound && c < sub->cuts.count; c++) {
        const struct cut *cut = &sub->cuts.cut[c];
        sound = cut->first == terms && cut->count >= 0 &&
                cut->count <= sub->cuts.term_count - terms &&
                cut_is_sound(problem, &sub->cuts, cut);
        terms += sound ? cut->count : 0;
    }
    for (int32_t v = 0; v < variables_of(problem); v++)
        sound &= sub->level[v] >= 0 && sub->level[v] <= 1;
    for (int32_t j = 0; j < problem->points; j++)
        sound &= is_amount(sub->price[j]);
    return sound && terms == sub->cuts.term_count;
}

bool subproblem_is_sound(const struct subproblem *sub, const struct problem *whole,
                         struct arena *arena)
{
    const struct problem *problem = &sub->problem;
    if (!problem_is_sound(problem) || problem->total > whole->total ||
        sub->opened_count > whole->k - problem->k)
        return false;
    const struct arena_mark mark = arena->top;
    int32_t *names = TAKE(arena, int32_t, (size_t)problem->sites + sub->opened_count);
    if (!names)
        return false;
    memcpy(names, sub->site_name, problem->sites * sizeof *names);
    memcpy(names + problem->sites, sub->opened, sub->opened_count * sizeof *names);
    const bool named = sites_are_sound(whole, names, problem->sites + sub->opened_count, arena);
    arena_rewind(arena, mark);
    return named && solution_is_sound(sub);
}

bool subproblem_packed_is_sound(const struct subproblem *core, const void *payload, size_t size)
{
    const struct subproblem_header *header = payload;
    if (size < sizeof *header || header->cuts < 0 || header->terms < 0 ||
        size != subproblem_packed_size(core,
                                       &(struct subproblem){.cuts = {.count = header->cuts,
                                                                     .term_count = header->terms}}))
        return false;
    const struct subproblem whole = view_of(core, header);
    return solution_is_sound(&whole) &&
           state_is_sound(&core->problem, arrays_after(header, &core->problem).state);
}
