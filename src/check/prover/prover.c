/* Depth-first search for a plan that reaches the goal, the least value above the ceiling.
 *
 * One bound prunes it. Let point j have weight w_j and still lack r_j, and take any multipliers
 * 0 <= m_j <= w_j. Site i, of degree a_ij, gets the share m_j min(a_ij, r_j) / r_j, rounded up, and
 * its score is the sum of its shares. Sites that cover j supply all of r_j, so their shares add up
 * to m_j or more. Hence any set of further sites gains at most
 *
 *     sum_j (w_j - m_j)  +  the sum of their scores.
 */
#include "check/prover/prover.h"

#include "base/array.h"
#include "base/clock.h"
#include "check/prover/hints.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

/* Each score is below 2^62, but a sum of them need not be. */
__extension__ typedef __int128 wide;

/* Deeper branches would overrun a thread's stack, or hold more memory than this. */
enum { MOST_DEPTH = 2000, MOST_PATH_BYTES = 1 << 30 };
/* A branch with two choices among so few candidates ends too soon to read the clock. */
enum { TINY_COUNT = 64 };
/* Only branches near the root with many choices left are worth a task. */
enum { TASK_DEPTH = 3, TASK_CHOICES = 4 };

struct hunt {
    const struct covering *problem;
    int64_t goal;
    double deadline;
    atomic_bool gave_up, found;
    bool *open;
};

static bool is_over(struct hunt *hunt)
{
    return hunt->found || hunt->gave_up;
}

static size_t branch_bytes(const struct covering *problem, int32_t count)
{
    return sizeof(struct branch) + count * sizeof(struct rated_site) +
           ((size_t)problem->k + problem->points) * sizeof(int32_t);
}

static struct branch *branch_new(struct hunt *hunt, int32_t count)
{
    struct branch *branch = malloc(branch_bytes(hunt->problem, count));
    if (!branch) {
        hunt->gave_up = true;
        return NULL;
    }
    *branch = (struct branch){.count = count, .candidates = (struct rated_site *)(branch + 1)};
    branch->chosen = (int32_t *)(branch->candidates + count);
    branch->need = branch->chosen + hunt->problem->k;
    return branch;
}

/* The weight that opening the site would add. */
static int64_t gain(const struct covering *problem, const int32_t *need, int32_t site)
{
    int64_t sum = 0;
    for (int64_t e = problem->start[site]; e < problem->start[site + 1]; e++) {
        const struct supply supply = problem->supplies[e];
        const bool completes = (need[supply.point] > 0) & (supply.degree >= need[supply.point]);
        sum += completes * problem->weight[supply.point];
    }
    return sum;
}

static void open_site(const struct covering *problem, struct branch *branch, int32_t site)
{
    branch->covered += gain(problem, branch->need, site);
    for (int64_t e = problem->start[site]; e < problem->start[site + 1]; e++) {
        const struct supply supply = problem->supplies[e];
        branch->need[supply.point] = MAX(0, branch->need[supply.point] - supply.degree);
    }
    branch->chosen[problem->k - branch->choices--] = site;
}

/* Takes `taken` candidates from position `first` on out of the branch, and returns the child that
 * opens them. */
static struct branch *split_off(struct hunt *hunt, struct branch *branch, int32_t first,
                                int32_t taken)
{
    const struct covering *problem = hunt->problem;
    struct branch *child = branch_new(hunt, branch->count - taken);
    if (!child)
        return NULL;
    child->choices = branch->choices;
    child->covered = branch->covered;
    memcpy(child->chosen, branch->chosen, (problem->k - branch->choices) * sizeof *child->chosen);
    memcpy(child->need, branch->need, problem->points * sizeof *child->need);
    struct rated_site *gap = branch->candidates + first;
    for (int32_t t = 0; t < taken; t++)
        open_site(problem, child, gap[t].site);
    branch->count -= taken;
    memmove(gap, gap + taken, (branch->count - first) * sizeof *gap);
    memcpy(child->candidates, branch->candidates, branch->count * sizeof *gap);
    child->hints = branch->hints ? hints_for_child(problem, branch->hints, child->choices) : NULL;
    return child;
}

static int by_falling_score(const void *one, const void *other)
{
    const struct rated_site *a = one, *b = other;
    return a->score != b->score ? (a->score < b->score ? 1 : -1) : a->site - b->site;
}

/* What the candidates offer a point, and what it pays them. */
struct point_terms {
    int64_t total, largest; /* of their degrees */
    int64_t multiplier, per_degree;
};

static void add_up_degrees(const struct covering *problem, const struct branch *branch,
                           struct point_terms *terms)
{
    for (int32_t t = 0; t < branch->count; t++) {
        const int32_t site = branch->candidates[t].site;
        for (int64_t e = problem->start[site]; e < problem->start[site + 1]; e++) {
            const struct supply supply = problem->supplies[e];
            terms[supply.point].total += supply.degree;
            terms[supply.point].largest = MAX(terms[supply.point].largest, supply.degree);
        }
    }
}

/* Settles the points that no plan of the branch can cover, and returns the weight of the rest. */
static int64_t price_points(const struct covering *problem, struct branch *branch,
                            struct point_terms *terms)
{
    int64_t within_reach = 0;
    branch->unpriced = 0;
    for (int32_t j = 0; j < problem->points; j++) {
        struct point_terms *point = &terms[j];
        if (MIN(point->total, point->largest * branch->choices) < branch->need[j])
            branch->need[j] = 0;
        if (branch->need[j] == 0)
            continue;
        const int64_t weight = problem->weight[j];
        const int64_t advised = branch->hints ? hints_multiplier(branch->hints, j) : weight;
        point->multiplier = MAX(0, MIN(advised, weight));
        point->per_degree = (point->multiplier + branch->need[j] - 1) / branch->need[j];
        branch->unpriced += weight - point->multiplier;
        within_reach += weight;
    }
    return within_reach;
}

/* A share is cut down to the multiplier, since one site with that much pays for the point alone. */
static int64_t score(const struct covering *problem, const int32_t *need,
                     const struct point_terms *terms, int32_t site)
{
    int64_t sum = 0;
    for (int64_t e = problem->start[site]; e < problem->start[site + 1]; e++) {
        const struct supply supply = problem->supplies[e];
        const struct point_terms *point = &terms[supply.point];
        sum += MIN(point->multiplier, point->per_degree * MIN(supply.degree, need[supply.point]));
    }
    return sum;
}

/* Scores and sorts the candidates. False means that there is no need to go on with the branch. */
static bool rate(struct hunt *hunt, struct branch *branch)
{
    const struct covering *problem = hunt->problem;
    struct point_terms *terms = array_new(problem->points, sizeof *terms);
    if (!terms) {
        hunt->gave_up = true;
        return false;
    }
    add_up_degrees(problem, branch, terms);
    const int64_t within_reach = price_points(problem, branch, terms);
    for (int32_t t = 0; t < branch->count; t++)
        branch->candidates[t].score =
            score(problem, branch->need, terms, branch->candidates[t].site);
    free(terms);
    qsort(branch->candidates, branch->count, sizeof *branch->candidates, by_falling_score);
    return branch->covered + within_reach >= hunt->goal;
}

/* Applies the bound, which stays true as candidates leave. Returns -1 if it rules the branch out,
 * and otherwise how many of the first candidates a plan must open to reach the goal. */
static int32_t apply_bound(const struct hunt *hunt, struct branch *branch)
{
    const struct rated_site *candidates = branch->candidates;
    const int32_t best = MIN(branch->choices, branch->count);
    wide slack = (wide)branch->covered + branch->unpriced - hunt->goal;
    for (int32_t t = 0; t < best; t++)
        slack += candidates[t].score;
    if (slack < 0 || best == 0)
        return -1;
    /* A plan with a site from outside the best gives up at least the last of those. */
    while (branch->count > best &&
           candidates[best - 1].score - candidates[branch->count - 1].score > slack)
        branch->count--;
    /* A plan without one of the best has at most the next one in its place. */
    const int64_t next = branch->count > best ? candidates[best].score : 0;
    int32_t forced = 0;
    while (forced < best && candidates[forced].score - next > slack)
        forced++;
    return forced;
}

/* The last site is tried, not bounded. */
static void try_last_site(struct hunt *hunt, struct branch *branch)
{
    for (int32_t t = 0; t < branch->count && branch->choices == 1; t++) {
        const int32_t site = branch->candidates[t].site;
        if (branch->covered + gain(hunt->problem, branch->need, site) >= hunt->goal)
            open_site(hunt->problem, branch, site);
    }
}

static bool must_give_up(struct hunt *hunt, const struct branch *branch, int32_t depth)
{
    const bool is_tiny = branch->choices <= 2 && branch->count <= TINY_COUNT;
    if (depth > MOST_DEPTH ||
        depth * branch_bytes(hunt->problem, branch->count) > MOST_PATH_BYTES ||
        (!is_tiny && clock_seconds() > hunt->deadline))
        hunt->gave_up = true;
    return is_over(hunt);
}

static void explore(struct hunt *hunt, struct branch *branch, int32_t depth);

/* Each turn splits the plans into those that open a site, which a child takes, and the others. */
static void split_up(struct hunt *hunt, struct branch *branch, int32_t depth)
{
    for (int32_t forced = 0; forced == 0;) {
        forced = apply_bound(hunt, branch);
        if (forced < 0 || must_give_up(hunt, branch, depth))
            return;
        int32_t first = 0;
        if (forced == 0 && branch->hints) {
            hints_improve(branch->hints, hunt->problem, branch, hunt->goal, hunt->deadline);
            if (!rate(hunt, branch) || (forced = apply_bound(hunt, branch)) < 0)
                return;
            const int32_t advised = forced ? 0 : hints_branching(branch->hints, branch);
            first = MAX(0, MIN(advised, branch->count - 1));
        }
        struct branch *child = split_off(hunt, branch, first, MAX(forced, 1));
        if (!child)
            return;
        if (depth < TASK_DEPTH && child->choices >= TASK_CHOICES) {
#pragma omp task
            explore(hunt, child, depth + 1);
        } else {
            explore(hunt, child, depth + 1);
        }
    }
}

/* Searches the branch, and frees it. */
static void explore(struct hunt *hunt, struct branch *branch, int32_t depth)
{
    try_last_site(hunt, branch);
    if (branch->covered >= hunt->goal) {
        if (!atomic_exchange(&hunt->found, true))
            for (int32_t t = 0; t < hunt->problem->k - branch->choices; t++)
                hunt->open[branch->chosen[t]] = true;
    } else if (branch->choices > 1 && !is_over(hunt) && rate(hunt, branch)) {
        split_up(hunt, branch, depth);
    }
    free(branch->hints);
    free(branch);
}

/* Every plan's value is a multiple of the weights' greatest common divisor. */
static int64_t least_value_above(const struct covering *problem, int64_t ceiling)
{
    int64_t divisor = 0;
    for (int32_t j = 0; j < problem->points; j++)
        for (int64_t other = problem->weight[j]; other != 0;) {
            const int64_t rest = divisor % other;
            divisor = other;
            other = rest;
        }
    return ceiling < 0 || divisor == 0 ? ceiling + 1 : (ceiling / divisor + 1) * divisor;
}

enum proof prove_ceiling(const struct covering *problem, int64_t ceiling, double deadline,
                         bool *open)
{
    struct hunt hunt = {problem, least_value_above(problem, ceiling), deadline, .open = open};
    struct branch *root = branch_new(&hunt, problem->sites);
    if (!root)
        return PROOF_UNFINISHED;
    root->choices = problem->k;
    root->hints = hints_for_root(problem);
    for (int32_t i = 0; i < problem->sites; i++)
        root->candidates[i] = (struct rated_site){.site = i};
    for (int32_t j = 0; j < problem->points; j++) {
        root->need[j] = problem->need[j];
        root->covered += problem->need[j] == 0 ? problem->weight[j] : 0;
    }
#pragma omp taskgroup
    explore(&hunt, root, 0);
    return hunt.found ? PROOF_REFUTED : hunt.gave_up ? PROOF_UNFINISHED : PROOF_CONFIRMED;
}
