/* Cuts from the covering sets of one point. A site at 0.9 earns 90% of a point in the plain
 * relaxation and nothing in a plan; these cuts take that away. */
#include "solve/engines/linear/subproblem.h"

#include "base/array.h"
#include "solve/engines/linear/tuning.h"

/* The partial sites of a point that have the highest levels. Sets of them fit 16 bits. */
enum { MAX_SUPPORT = 16 };
struct support {
    int32_t count;
    int32_t site[MAX_SUPPORT], degree[MAX_SUPPORT];
    float level[MAX_SUPPORT]; /* falling */
};

/* Unless the anchor is covered twice, at most one of its full sites is open. So `allowance` can be
 * taken from all their degrees, and only once from the need. */
struct anchor {
    int32_t point, allowance;
};

/* After the anchors, the sites in `free` count as open. The others' degrees, as shares of what is
 * still lacking, are rounded to `parts` + 1 steps, or not at all if `parts` is 0. */
struct cut_form {
    struct anchor anchor[MAX_ANCHORS];
    int32_t anchors;
    float anchor_activity;
    uint32_t free;
    int32_t lack, parts;
    float activity;
};

struct separator {
    struct subproblem *sub;
    float *slack;          /* per point: how far it could count as covered twice */
    int32_t *anchor_start; /* per site with a level: the points of little slack that it covers */
    int32_t *anchors;
    uint16_t *members; /* per point: which of the support cover it alone; zeros between points */
    int32_t *touched, touched_count;
    int32_t *allowance; /* per site; zeros between points */
    int64_t work;
};

/* Also sets `full`: per point, its u plus the levels of the sites that cover it alone. */
static void find_slacks(struct separator *separator, float *full)
{
    const struct subproblem *sub = separator->sub;
    const struct problem *problem = &sub->problem;
    for (int32_t j = 0; j < problem->points; j++)
        full[j] = sub->level[lost_variable(problem, j)];
    for (int32_t i = 0; i < problem->sites; i++)
        if (sub->level[i] > 0)
            FOR_LINKS (link, &problem->of_site, i) {
                const int32_t j = link->other;
                if (link->degree == problem->need[j])
                    full[j] += sub->level[i];
                else
                    separator->slack[j] +=
                        sub->level[i] * (float)link->degree / (float)problem->need[j];
            }
    for (const struct cut *cut = sub->cuts.cut; cut < sub->cuts.cut + sub->cuts.count; cut++) {
        if (cut->point < 0)
            continue;
        float activity = 0;
        FOR_TERMS (term, &sub->cuts, cut)
            activity += term->factor * sub->level[term->variable];
        separator->slack[cut->point] = MIN(separator->slack[cut->point], activity);
    }
    for (int32_t j = 0; j < problem->points; j++)
        separator->slack[j] = MAX(separator->slack[j] + full[j] - 1, 0);
}

static void list_anchors(struct separator *separator)
{
    const struct problem *problem = &separator->sub->problem;
    int32_t count = 0;
    for (int32_t i = 0; i < problem->sites; i++) {
        separator->anchor_start[i] = count;
        if (separator->sub->level[i] >= LEAST_SUPPORT_LEVEL)
            FOR_LINKS (link, &problem->of_site, i)
                if (link->degree == problem->need[link->other] &&
                    separator->slack[link->other] < MOST_ANCHOR_SLACK)
                    separator->anchors[count++] = link->other;
    }
    separator->anchor_start[problem->sites] = count;
}

static void find_support(const struct subproblem *sub, int32_t point, struct support *support)
{
    *support = (struct support){0};
    FOR_LINKS (link, &sub->problem.of_point, point) {
        const float level = sub->level[link->other];
        if (level < LEAST_SUPPORT_LEVEL || link->degree == sub->problem.need[point] ||
            level <= support->level[MAX_SUPPORT - 1])
            continue;
        int32_t at = support->count < MAX_SUPPORT ? support->count++ : MAX_SUPPORT - 1;
        for (; at > 0 && support->level[at - 1] < level; at--) {
            support->site[at] = support->site[at - 1];
            support->degree[at] = support->degree[at - 1];
            support->level[at] = support->level[at - 1];
        }
        support->site[at] = link->other;
        support->degree[at] = link->degree;
        support->level[at] = level;
    }
}

/* Sets the form's best `parts`, and its activity. */
static void evaluate(const struct support *support, struct cut_form *form)
{
    float activity[MAX_PARTS + 1] = {0};
    const float unit = 1 / (float)form->lack;
    for (int32_t n = 0; n < support->count; n++) {
        if (form->free >> n & 1 || support->degree[n] == 0)
            continue;
        const float share = MIN((float)support->degree[n] * unit, 1);
        activity[0] += share * support->level[n];
        for (int32_t parts = 1; parts <= MAX_PARTS; parts++)
            activity[parts] += (float)((int32_t)(share * (float)parts) + 1) * support->level[n];
    }
    form->activity = activity[0];
    form->parts = 0;
    for (int32_t parts = 1; parts <= MAX_PARTS; parts++)
        if (activity[parts] / (float)(parts + 1) < form->activity) {
            form->activity = activity[parts] / (float)(parts + 1);
            form->parts = parts;
        }
    form->activity += form->anchor_activity;
}

static void search_free_sets(const struct support *support, int32_t from, struct cut_form form,
                             int32_t *tries, struct cut_form *best)
{
    evaluate(support, &form);
    if (form.activity < best->activity)
        *best = form;
    for (int32_t n = from; n < MIN(support->count, MAX_FREE); n++)
        if (support->degree[n] > 0 && support->degree[n] < form.lack && ++*tries < MAX_TRIES) {
            struct cut_form freer = form;
            freer.free |= 1U << n;
            freer.lack -= support->degree[n];
            search_free_sets(support, n + 1, freer, tries, best);
        }
}

static void mark_members(struct separator *separator, const struct support *support)
{
    separator->touched_count = 0;
    for (int32_t n = 0; n < support->count; n++) {
        const int32_t *start = separator->anchor_start + support->site[n];
        for (int32_t a = start[0]; a < start[1]; a++) {
            const int32_t point = separator->anchors[a];
            separator->touched[separator->touched_count] = point;
            separator->touched_count += !separator->members[point];
            separator->members[point] |= (uint16_t)(1 << n);
        }
        separator->work += start[1] - start[0];
    }
}

/* The point whose full sites among `left` most exceed its slack; or -1. */
static int32_t best_anchor(struct separator *separator, const struct support *support,
                           uint32_t left)
{
    int32_t best = -1;
    float most = LEAST_VIOLATION;
    for (int32_t t = 0; t < separator->touched_count; t++) {
        const int32_t point = separator->touched[t];
        uint32_t members = separator->members[point] & left;
        if (!(members & (members - 1)))
            continue;
        float excess = -2 * separator->slack[point];
        for (; members; members &= members - 1)
            excess += support->level[__builtin_ctz(members)];
        if (excess > most) {
            most = excess;
            best = point;
        }
    }
    separator->work += ANCHOR_WORK * separator->touched_count;
    return best;
}

static void allow(struct support *support, uint32_t members, int32_t allowance)
{
    for (; members; members &= members - 1) {
        int32_t *degree = &support->degree[__builtin_ctz(members)];
        *degree = MAX(*degree - allowance, 0);
    }
}

/* Adds the anchor with the best allowance, if any leaves something lacking. */
static bool add_anchor(struct support *support, struct cut_form *form, int32_t point,
                       uint32_t members, float slack)
{
    struct cut_form best = {.activity = 1e9F};
    for (uint32_t rest = members; rest; rest &= rest - 1) {
        const int32_t allowance = support->degree[__builtin_ctz(rest)];
        if (allowance >= form->lack)
            continue;
        struct support reduced = *support;
        struct cut_form anchored = *form;
        allow(&reduced, members, allowance);
        anchored.anchor[anchored.anchors++] = (struct anchor){point, allowance};
        anchored.anchor_activity += slack;
        anchored.lack -= allowance;
        evaluate(&reduced, &anchored);
        if (anchored.activity < best.activity)
            best = anchored;
    }
    if (best.anchors == 0)
        return false;
    *form = best;
    allow(support, members, best.anchor[best.anchors - 1].allowance);
    return true;
}

static void search_anchors(struct separator *separator, struct support support,
                           struct cut_form form, int32_t *all_tries, struct cut_form *best)
{
    mark_members(separator, &support);
    for (uint32_t left = UINT32_MAX; form.anchors < MAX_ANCHORS;) {
        const int32_t point = best_anchor(separator, &support, left);
        if (point < 0)
            break;
        const uint32_t members = separator->members[point] & left;
        if (!add_anchor(&support, &form, point, members, separator->slack[point]))
            break;
        left &= ~members;
        int32_t tries = 1;
        search_free_sets(&support, 0, form, &tries, best);
        *all_tries += tries + __builtin_popcount(members);
    }
    for (int32_t t = 0; t < separator->touched_count; t++)
        separator->members[separator->touched[t]] = 0;
}

static float factor_of(const struct cut_form *form, int32_t degree)
{
    if (degree >= form->lack)
        return 1;
    if (form->parts == 0)
        return ratio_rounded_up(degree, form->lack);
    const int64_t steps = (int64_t)degree * form->parts / form->lack + 1;
    return ratio_rounded_up((double)steps, form->parts + 1);
}

/* Sets the allowance of each site that has one, or clears it. A site takes its first anchor's. */
static void mark_allowances(struct separator *separator, const struct support *support,
                            const struct cut_form *form, bool set)
{
    const struct problem *problem = &separator->sub->problem;
    for (int32_t a = form->anchors - 1; a >= 0; a--)
        FOR_LINKS (link, &problem->of_point, form->anchor[a].point)
            if (link->degree == problem->need[form->anchor[a].point])
                separator->allowance[link->other] = set ? form->anchor[a].allowance : 0;
    for (uint32_t rest = form->free; rest; rest &= rest - 1)
        separator->allowance[support->site[__builtin_ctz(rest)]] = set ? INT32_MAX : 0;
}

static void write_cut(struct separator *separator, int32_t point, const struct support *support,
                      const struct cut_form *form)
{
    struct subproblem *sub = separator->sub;
    const struct problem *problem = &sub->problem;
    struct term *terms =
        cuts_reserve(&sub->cuts, list_length(&problem->of_point, point) + MAX_ANCHORS);
    if (!terms)
        return;
    int32_t count = 0;
    mark_allowances(separator, support, form, true);
    FOR_LINKS (link, &problem->of_point, point) {
        const int32_t degree = link->degree - separator->allowance[link->other];
        if (link->degree < problem->need[point] && degree > 0)
            terms[count++] = (struct term){link->other, factor_of(form, degree)};
    }
    mark_allowances(separator, support, form, false);
    for (int32_t a = 0; a < form->anchors; a++)
        terms[count++] = (struct term){twice_variable(problem, form->anchor[a].point), 1};
    cuts_commit(&sub->cuts, point, count, 1, 0);
    separator->work += TERM_WORK * count;
}

static void separate(struct separator *separator, int32_t point, float room)
{
    struct support support;
    find_support(separator->sub, point, &support);
    if (support.count == 0)
        return;
    const struct cut_form plain = {.lack = separator->sub->problem.need[point]};
    struct cut_form best = {.activity = room};
    int32_t tries = 1;
    search_free_sets(&support, 0, plain, &tries, &best);
    if (support.count > 1 && best.activity > LEAST_VIOLATION)
        search_anchors(separator, support, plain, &tries, &best);
    separator->work += tries * form_work(support.count);
    if (best.free || best.parts || best.anchors)
        write_cut(separator, point, &support, &best);
}

int64_t add_point_cuts(struct arena *arena, struct subproblem *sub)
{
    const struct problem *problem = &sub->problem;
    if (problem->fractional == 0)
        return 0;
    sub->cuts = cuts_copy(arena, &sub->cuts, problem->points,
                          problem_links(problem) + MAX_ANCHORS * problem->points);
    const struct arena_mark mark = arena->top;
    struct separator separator = {.sub = sub,
                                  .slack = TAKE_ZEROS(arena, float, problem->points),
                                  .anchor_start = TAKE(arena, int32_t, problem->sites + 1),
                                  .anchors = TAKE(arena, int32_t, problem_links(problem)),
                                  .members = TAKE_ZEROS(arena, uint16_t, problem->points),
                                  .touched = TAKE(arena, int32_t, problem->points + 1),
                                  .allowance = TAKE_ZEROS(arena, int32_t, problem->sites),
                                  .work = SLACK_WORK * (int64_t)problem_links(problem) +
                                          sub->cuts.term_count};
    float *full = TAKE(arena, float, problem->points);
    if (arena->failed)
        return 0;
    find_slacks(&separator, full);
    list_anchors(&separator);
    for (int32_t j = 0; j < problem->points; j++)
        if (full[j] < 1 - LEAST_VIOLATION)
            separate(&separator, j, 1 - LEAST_VIOLATION - full[j]);
    arena_rewind(arena, mark);
    return separator.work;
}
