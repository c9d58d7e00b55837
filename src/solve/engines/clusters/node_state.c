/* A payload is a header, a record for each cluster, and the state of each site. A record is two
 * counts, the sites and points as the search's problem numbers them, and the prices. */
#include "solve/engines/clusters/node.h"

#include "solve/engines/clusters/tuning.h"

#include <math.h>
#include <string.h>

struct cluster_payload {
    struct dual_parameters parameters;
    int32_t clusters;
    size_t words; /* in the records */
};

union payload_word {
    int32_t number;
    float price;
};

/* For each of `total` items of the whole: its number in the part, or -1. */
static int32_t *invert(struct arena *arena, const int32_t *origin, int32_t count, int32_t total)
{
    int32_t *number = TAKE(arena, int32_t, total);
    if (!number)
        return NULL;
    memset(number, -1, total * sizeof *number);
    for (int32_t n = 0; n < count; n++)
        number[origin[n]] = n;
    return number;
}

struct payload_reader {
    const union payload_word *next;
    const uint8_t *state;
    const int32_t *site_number, *point_number;
};

/* The price of a site gains those of its pairs with the sites that have opened. */
static void read_prices(const struct payload_reader *reader, const union payload_word *sites,
                        int32_t size, const union payload_word *prices, float *price)
{
    for (int32_t a = 0; a < size; a++) {
        if (reader->site_number[sites[a].number] < 0)
            continue;
        float own = prices[term_of(a, a)].price;
        for (int32_t b = 0; b < size; b++) {
            const float pair = prices[term_of(MAX(a, b), MIN(a, b))].price;
            if (reader->state[sites[b].number] == OPEN)
                own += pair;
            else if (b < a && reader->site_number[sites[b].number] >= 0)
                *price++ = pair;
        }
        *price++ = own;
    }
}

static void read_cluster(struct payload_reader *reader, struct arena *arena,
                         struct cluster *cluster)
{
    const int32_t size = reader->next[0].number, point_count = reader->next[1].number;
    const union payload_word *sites = reader->next + 2, *points = sites + size;
    const union payload_word *prices = points + point_count;
    reader->next = prices + term_of(size, 0);
    *cluster = (struct cluster){.sites = TAKE(arena, int32_t, size),
                                .points = TAKE(arena, int32_t, point_count),
                                .price = TAKE(arena, float, term_of(size, 0))};
    if (arena->failed)
        return;
    for (int32_t a = 0; a < size; a++)
        if (reader->site_number[sites[a].number] >= 0)
            cluster->sites[cluster->size++] = reader->site_number[sites[a].number];
    for (int32_t n = 0; n < point_count; n++)
        if (reader->point_number[points[n].number] >= 0)
            cluster->points[cluster->point_count++] = reader->point_number[points[n].number];
    read_prices(reader, sites, size, prices, cluster->price);
}

static bool read_clusters(struct cluster_node *node, const struct cluster_payload *header)
{
    struct decomposition *parts = &node->parts;
    const struct problem *whole = parts->search->problem, *rest = &node->problem;
    struct payload_reader reader = {
        (const union payload_word *)(header + 1), node->whole_state,
        invert(parts->arena, rest->origin, rest->sites, whole->sites),
        invert(parts->arena, node->point_origin, rest->points, whole->points)};
    if (!reader.site_number || !reader.point_number)
        return false;
    parts->parameters = header->parameters;
    parts->clusters = TAKE(parts->arena, struct cluster, header->clusters);
    for (; parts->count < header->clusters && !parts->arena->failed; parts->count++)
        read_cluster(&reader, parts->arena, &parts->clusters[parts->count]);
    return !parts->arena->failed;
}

bool node_state_load(struct cluster_node *node, struct dive *dive, const struct node *tree_node)
{
    const struct problem *whole = dive->search->problem;
    const struct cluster_payload *header =
        tree_node->size > 0 ? (const struct cluster_payload *)tree_node->payload : NULL;
    *node = (struct cluster_node){
        .dive = dive,
        .tree_node = tree_node,
        .whole_state =
            header ? (const uint8_t *)((const union payload_word *)(header + 1) + header->words)
                   : TAKE_ZEROS(dive->arena, uint8_t, whole->sites),
        .point_origin = TAKE(dive->arena, int32_t, whole->points),
        .parts = {.search = dive->search,
                  .problem = &node->problem,
                  .kernel = PICK_KERNEL(block_kernel, dive->search->kernel),
                  .arena = dive->arena,
                  .work =
                      RESTRICTING_WORK * (int64_t)problem_links(whole) + (int64_t)tree_node->size},
        .bound = tree_node->bound};
    return !dive->arena->failed &&
           problem_restrict(dive->arena, whole, node->whole_state, &node->problem,
                            node->point_origin) &&
           (!header || read_clusters(node, header));
}

struct payload_checker {
    const struct problem *problem;
    const union payload_word *next, *end; /* the state of the sites begins at the end */
    int32_t *holder;                      /* per site: 1 + the last cluster that has it */
    bool *placed;                         /* per point */
};

/* A point is in one cluster, which has all its undecided sites. */
static bool place_point(struct payload_checker *checker, int32_t point, int32_t cluster)
{
    if (point < 0 || point >= checker->problem->points || checker->placed[point])
        return false;
    FOR_LINKS (link, &checker->problem->of_point, point)
        if (((const uint8_t *)checker->end)[link->other] == UNDECIDED &&
            checker->holder[link->other] != 1 + cluster)
            return false;
    return checker->placed[point] = true;
}

static bool check_cluster(struct payload_checker *checker, int32_t cluster)
{
    if (checker->end - checker->next < 2)
        return false;
    const int32_t size = checker->next++->number, point_count = checker->next++->number;
    if (size < 0 || size > MAX_CLUSTER_SITES || point_count < 0 ||
        checker->end - checker->next < (int64_t)point_count + size + term_of(size, 0))
        return false;
    for (int32_t a = 0; a < size; a++) {
        const int32_t site = checker->next++->number;
        if (site < 0 || site >= checker->problem->sites || checker->holder[site] == 1 + cluster)
            return false;
        checker->holder[site] = 1 + cluster;
    }
    bool sound = true;
    for (int32_t n = 0; n < point_count; n++)
        sound &= place_point(checker, checker->next++->number, cluster);
    for (int32_t t = 0; t < term_of(size, 0); t++)
        sound &= fabsf(checker->next++->price) <= MOST_STORED_PRICE;
    return sound;
}

bool node_state_is_sound(const struct search *search, const void *shared, const struct node *node)
{
    (void)shared;
    const struct problem *problem = search->problem;
    const struct cluster_payload *header = (const struct cluster_payload *)node->payload;
    if (node->size < sizeof *header || header->words > node->size ||
        node->size != sizeof *header + header->words * sizeof(union payload_word) + problem->sites)
        return false;
    const struct dual_parameters *parameters = &header->parameters;
    const union payload_word *words = (const union payload_word *)(header + 1);
    const struct arena_mark mark = search->arena->top;
    struct payload_checker checker = {problem, words, words + header->words,
                                      TAKE_ZEROS(search->arena, int32_t, problem->sites),
                                      TAKE_ZEROS(search->arena, bool, problem->points)};
    bool sound = !search->arena->failed && state_is_sound(problem, (const uint8_t *)checker.end) &&
                 fabs(parameters->site_price) <= MOST_STORED_PRICE &&
                 parameters->temperature >= 0 && parameters->temperature <= MOST_STORED_PRICE &&
                 parameters->gain_floor >= 0 && parameters->gain_floor <= problem->total &&
                 parameters->misses >= 0 && parameters->misses <= INT16_MAX &&
                 header->clusters >= 0;
    for (int32_t c = 0; sound && c < header->clusters; c++)
        sound = check_cluster(&checker, c);
    arena_rewind(search->arena, mark);
    return sound;
}

static union payload_word *write_cluster(const struct cluster_node *node,
                                         const struct cluster *cluster, union payload_word *next)
{
    next++->number = cluster->size;
    next++->number = cluster->point_count;
    for (int32_t a = 0; a < cluster->size; a++)
        next++->number = node->problem.origin[cluster->sites[a]];
    for (int32_t n = 0; n < cluster->point_count; n++)
        next++->number = node->point_origin[cluster->points[n]];
    for (int32_t t = 0; t < cluster_terms(cluster); t++)
        next++->price = cluster->price[t];
    return next;
}

void node_state_add_child(const struct cluster_node *node)
{
    const struct decomposition *parts = &node->parts;
    const size_t sites = (size_t)parts->search->problem->sites;
    size_t words = 0;
    for (int32_t c = 0; c < parts->count; c++) {
        const struct cluster *cluster = &parts->clusters[c];
        words += 2 + (size_t)cluster->size + cluster->point_count + cluster_terms(cluster);
    }
    struct cluster_payload *header = dive_branch(
        node->dive, node->bound, sizeof *header + words * sizeof(union payload_word) + sites);
    if (!header)
        return;
    *header = (struct cluster_payload){parts->parameters, parts->count, words};
    union payload_word *next = (union payload_word *)(header + 1);
    for (int32_t c = 0; c < parts->count; c++)
        next = write_cluster(node, &parts->clusters[c], next);

    /* The sites that the node's problem has lost touch no point that matters. */
    uint8_t *whole_state = (uint8_t *)next;
    for (size_t i = 0; i < sites; i++)
        whole_state[i] = node->whole_state[i] == OPEN ? OPEN : CLOSED;
    for (int32_t i = 0; i < node->problem.sites; i++)
        whole_state[node->problem.origin[i]] = node->state[i];
}
