/* A node that is not settled is tried again with wider tables, and branches when they can grow no
 * wider. */
#include "solve/engines/elimination/elimination.h"

#include "base/array.h"
#include "base/hash.h"
#include "solve/engines/elimination/pricing.h"
#include "solve/engines/elimination/tuning.h"

#include <math.h>
#include <string.h>

struct elimination_payload {
    int64_t price;
    int32_t width;
    int32_t widest;
    uint8_t sites[]; /* each site's state, and then each site's doubt */
};

static size_t payload_size(const struct problem *problem)
{
    return sizeof(struct elimination_payload) + 2 * (size_t)problem->sites;
}

/* At the margin, a site gains about half of what an average one does. A table of a third of all
 * sites would be plain enumeration, which branching does better. */
static void start_root(const struct dive *dive, struct elimination_payload *payload)
{
    const struct problem *problem = dive->search->problem;
    const int64_t gain = (dive->best.value - problem->secured) << pricing_shift(problem);
    payload->price = gain / MAX(problem->k, 1) / 2;
    payload->widest = MIN(WIDEST, 1 + problem->sites / 3);
    payload->width = MIN(FIRST_WIDTH, payload->widest - 1);
}

/* Few sites are in the sets that the passes suggest, so over those alone the tables are narrow. */
static void recombine(struct dive *dive, struct attempt_terms terms)
{
    const int32_t sites = dive->search->problem->sites;
    uint8_t *state = TAKE(dive->arena, uint8_t, sites);
    terms.doubt = TAKE_ZEROS(dive->arena, uint8_t, sites);
    if (dive->arena->failed)
        return;
    for (int32_t i = 0; i < sites; i++)
        state[i] = terms.suggested[i] ? UNDECIDED : CLOSED;
    for (int32_t t = 0; t < dive->best.count; t++)
        state[dive->best.sites[t]] = UNDECIDED;
    terms.state = state;
    terms.suggested = NULL;
    attempt_run(dive, &terms);
}

static void add_child(struct dive *dive, int64_t bound, const struct elimination_payload *payload)
{
    const size_t size = payload_size(dive->search->problem);
    void *copy = dive_branch(dive, bound, size);
    if (copy)
        memcpy(copy, payload, size);
}

static void go_on(struct dive *dive, const struct attempt_terms *terms,
                  struct elimination_payload *payload)
{
    payload->price = terms->price;
    if (terms->width < payload->width)
        payload->widest = payload->width = terms->width;
    if (search_must_halt(dive->search)) {
        add_child(dive, terms->bound, payload);
    } else if (terms->relaxed && payload->width < payload->widest) {
        payload->width = MIN(payload->width + WIDTH_STEP, payload->widest);
        add_child(dive, terms->bound, payload);
    } else {
        payload->sites[terms->doubtful] = CLOSED;
        add_child(dive, terms->bound, payload);
        payload->sites[terms->doubtful] = OPEN;
        add_child(dive, terms->bound, payload);
    }
}

/* Returns the node's payload as the attempt leaves it, or NULL if memory has run out. */
static struct elimination_payload *attempt_node(struct dive *dive, const struct node *node,
                                                double allowance, struct attempt_terms *terms)
{
    const struct problem *problem = dive->search->problem;
    struct elimination_payload *payload = arena_take_zeros(dive->arena, 1, payload_size(problem));
    uint8_t *suggested = TAKE_ZEROS(dive->arena, uint8_t, problem->sites);
    if (dive->arena->failed)
        return NULL;
    if (node->size == 0)
        start_root(dive, payload);
    memcpy(payload, node->payload, node->size);
    *terms = (struct attempt_terms){.state = payload->sites,
                                    .doubt = payload->sites + problem->sites,
                                    .suggested = suggested,
                                    .price = payload->price,
                                    .bound = node->bound,
                                    .width = payload->width,
                                    .seed = hash_mix(node->depth),
                                    .allowance = allowance};
    attempt_run(dive, terms);
    dive->nodes++;
    return dive->arena->failed ? NULL : payload;
}

static void explore(const void *shared, struct dive *dive, const struct node *node)
{
    (void)shared;
    struct attempt_terms terms;
    struct elimination_payload *payload = attempt_node(dive, node, INFINITY, &terms);
    if (!payload)
        return;
    if (terms.relaxed && terms.bound >= dive_target(dive) && dive->search->heuristics &&
        uses(dive->search->options, TECHNIQUE_RECOMBINATION))
        recombine(dive, terms);
    if (terms.bound >= dive_target(dive))
        go_on(dive, &terms, payload);
}

double elimination_probe(struct search *search)
{
    const struct arena_mark mark = search->arena->top;
    const double allowance = PROBE_ALLOWANCE * elimination_entry_work(search->problem);
    struct dive dive = {.search = search, .arena = search->arena, .best = search->best};
    struct attempt_terms terms = {0};
    const bool ran = attempt_node(&dive, &(struct node){.bound = search->bound}, allowance, &terms);
    search->best = dive.best;
    if (ran)
        search_tighten(search, terms.bound);
    search->work += dive.work;
    search->nodes += dive.nodes;
    arena_rewind(search->arena, mark);
    return terms.foreseen;
}

static bool node_is_sound(const struct search *search, const void *shared, const struct node *node)
{
    (void)shared;
    const struct elimination_payload *payload = (const struct elimination_payload *)node->payload;
    return node->size == payload_size(search->problem) && payload->price >= 0 &&
           payload->width >= 0 && payload->width <= payload->widest && payload->widest <= WIDEST &&
           state_is_sound(search->problem, payload->sites);
}

const struct engine ELIMINATION_ENGINE = {
    .name = "elimination", .explore = explore, .node_is_sound = node_is_sound};

struct tree *elimination_tree(struct search *search)
{
    return tree_new(search, &ELIMINATION_ENGINE, NULL, DIVE_WORK, search->problem->total);
}

/* Granting such a point costs the bound little, since a good plan is likely to cover it. */
static bool is_amply_served(const struct problem *problem, int32_t point)
{
    double supply = 0;
    FOR_LINKS (link, &problem->of_point, point)
        supply += link->degree;
    return supply * problem->k >= AMPLE_COVER * problem->need[point] * problem->sites;
}

double elimination_entry_work(const struct problem *problem)
{
    const int32_t widest = FIRST_WIDTH + POINT_ALLOWANCE;
    int64_t cells = 0, granted = 0;
    for (int32_t j = 0; j < problem->points; j++) {
        const int32_t sites = list_length(&problem->of_point, j);
        if (sites <= widest || is_amply_served(problem, j))
            cells += 1 << MIN(sites, widest);
        else
            granted += problem->weight[j];
    }
    if ((double)granted > MOST_GRANTED * (double)(problem->total - problem->secured))
        return INFINITY;
    return ENTRY_LINK_WORK * problem_links(problem) + ENTRY_CELL_WORK * (double)cells;
}
