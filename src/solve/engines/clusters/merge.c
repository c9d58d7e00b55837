/* Greedy merging. The widest piece that is left starts a cluster, which then takes the piece with
 * the least share of new sites, again and again. At the root each point is a piece; below it the
 * parent's clusters are, as fixed sites have left room in them. */
#include "solve/engines/clusters/decomposition.h"

#include "base/invariant.h"
#include "solve/engines/clusters/tuning.h"

struct merger {
    struct decomposition *parts; /* its clusters are the pieces */
    struct memberships memberships;
    double *supply; /* per site */
    bool *taken;    /* per piece */

    /* The cluster that is growing. */
    int32_t size, sites[MAX_CLUSTER_SITES];
    int32_t *place;            /* per site: 1 + its place in the cluster, or 0 */
    int32_t *shared;           /* per piece: how many of its sites the cluster has */
    int32_t *near, near_count; /* the pieces that share a site */
    int32_t *members, member_count;
};

/* Makes a piece of each point that has no cluster and fits one. */
static bool add_loose_points(struct decomposition *parts)
{
    const struct problem *problem = parts->problem;
    bool *placed = TAKE_ZEROS(parts->arena, bool, problem->points);
    struct cluster *pieces = TAKE(parts->arena, struct cluster, parts->count + problem->points);
    int32_t *room = TAKE(parts->arena, int32_t, (size_t)problem_links(problem) + problem->points);
    if (parts->arena->failed)
        return false;
    for (int32_t c = 0; c < parts->count; c++) {
        pieces[c] = parts->clusters[c];
        for (int32_t j = 0; j < pieces[c].point_count; j++)
            placed[pieces[c].points[j]] = true;
    }
    parts->clusters = pieces;
    for (int32_t j = 0; j < problem->points; j++) {
        const int32_t size = list_length(&problem->of_point, j);
        if (placed[j] || size > MAX_CLUSTER_SITES)
            continue;
        pieces[parts->count++] =
            (struct cluster){.size = size, .point_count = 1, .points = room, .sites = room + 1};
        *room++ = j;
        FOR_LINKS (link, &problem->of_point, j)
            *room++ = link->other;
    }
    return true;
}

static void take_piece(struct merger *merger, int32_t p)
{
    const struct cluster *piece = &merger->parts->clusters[p];
    merger->taken[p] = true;
    merger->members[merger->member_count++] = p;
    for (int32_t a = 0; a < piece->size; a++) {
        const int32_t site = piece->sites[a];
        if (merger->place[site])
            continue;
        merger->sites[merger->size++] = site;
        merger->place[site] = merger->size;
        FOR_MEMBERSHIPS (membership, &merger->memberships, site)
            if (!merger->taken[membership->cluster] && merger->shared[membership->cluster]++ == 0)
                merger->near[merger->near_count++] = membership->cluster;
        merger->parts->work += MEMBERSHIP_WORK * membership_count(&merger->memberships, site);
    }
}

/* Takes the pieces that bring no new site, and returns the best of the others that fit, or -1. */
static int32_t next_piece(struct merger *merger, int32_t size_limit)
{
    int32_t best = -1, best_added = 1, best_size = 1;
    for (int32_t n = 0; n < merger->near_count; n++) {
        const int32_t p = merger->near[n];
        if (merger->taken[p])
            continue;
        const int32_t size = merger->parts->clusters[p].size, added = size - merger->shared[p];
        if (added == 0) {
            take_piece(merger, p);
        } else if (merger->size + added <= size_limit && added * best_size < best_added * size) {
            best = p;
            best_added = added;
            best_size = size;
        }
    }
    merger->parts->work += NEAR_PIECE_WORK * merger->near_count;
    return best;
}

/* Puts first the sites that supply mostly other clusters. Those are seldom redundant here,
 * and change a score little, so the subsets of a block live and die together. */
static void order_sites(struct merger *merger, struct cluster *cluster, double *supply)
{
    const struct problem *problem = merger->parts->problem;
    double inside[MAX_CLUSTER_SITES] = {0}, outside[MAX_CLUSTER_SITES];
    for (int32_t n = 0; n < cluster->point_count; n++) {
        const int32_t j = cluster->points[n];
        const double rate = (double)problem->weight[j] / problem->need[j];
        FOR_LINKS (link, &problem->of_point, j) {
            CHECK(merger->place[link->other] > 0); /* a cluster has all its points' sites */
            inside[merger->place[link->other] - 1] += rate * link->degree;
        }
    }
    for (int32_t a = 0; a < cluster->size; a++) {
        const double key = merger->supply[merger->sites[a]] - INSIDE_EMPHASIS * inside[a];
        int32_t b = a;
        for (; b > 0 && outside[b - 1] < key; b--) {
            outside[b] = outside[b - 1];
            supply[b] = supply[b - 1];
            cluster->sites[b] = cluster->sites[b - 1];
        }
        outside[b] = key;
        supply[b] = inside[a];
        cluster->sites[b] = merger->sites[a];
    }
    for (int32_t a = 0; a < cluster->size; a++)
        merger->place[cluster->sites[a]] = a + 1;
}

static void add_prices(const struct merger *merger, const struct cluster *piece, float *price)
{
    for (int32_t a = 0; piece->price && a < piece->size; a++)
        for (int32_t b = 0; b <= a; b++) {
            const int32_t x = merger->place[piece->sites[a]] - 1;
            const int32_t y = merger->place[piece->sites[b]] - 1;
            price[term_of(MAX(x, y), MIN(x, y))] += piece->price[term_of(a, b)];
        }
}

static bool finish_cluster(struct merger *merger, struct cluster *cluster)
{
    struct decomposition *parts = merger->parts;
    *cluster = (struct cluster){.size = merger->size};
    int32_t points = 0;
    for (int32_t m = 0; m < merger->member_count; m++)
        points += parts->clusters[merger->members[m]].point_count;
    cluster->sites = TAKE(parts->arena, int32_t, cluster->size);
    cluster->points = TAKE(parts->arena, int32_t, points);
    cluster->price = TAKE_ZEROS(parts->arena, float, cluster_room(cluster));
    if (parts->arena->failed)
        return false;
    for (int32_t m = 0; m < merger->member_count; m++) {
        const struct cluster *piece = &parts->clusters[merger->members[m]];
        for (int32_t n = 0; n < piece->point_count; n++)
            cluster->points[cluster->point_count++] = piece->points[n];
    }
    double supply[MAX_CLUSTER_SITES];
    order_sites(merger, cluster, supply);
    for (int32_t m = 0; m < merger->member_count; m++)
        add_prices(merger, &parts->clusters[merger->members[m]], cluster->price);

    /* With no prices yet, a site's price is shared out as its supply is. */
    for (int32_t a = 0; parts->parameters.temperature == 0 && a < cluster->size; a++)
        cluster->price[term_of(a, a)] =
            (float)(parts->parameters.site_price * supply[a] / merger->supply[cluster->sites[a]]);
    return true;
}

static void clear_cluster(struct merger *merger)
{
    while (merger->size > 0)
        merger->place[merger->sites[--merger->size]] = 0;
    while (merger->near_count > 0)
        merger->shared[merger->near[--merger->near_count]] = 0;
    merger->member_count = 0;
}

bool merge_clusters(struct decomposition *parts, int32_t size_limit)
{
    const struct problem *problem = parts->problem;
    struct arena *arena = parts->arena;
    struct merger merger = {.parts = parts};
    if (!add_loose_points(parts) || !clusters_of_sites(parts, &merger.memberships))
        return false;
    merger.supply = TAKE(arena, double, problem->sites);
    merger.place = TAKE_ZEROS(arena, int32_t, problem->sites);
    merger.taken = TAKE_ZEROS(arena, bool, parts->count);
    merger.shared = TAKE_ZEROS(arena, int32_t, parts->count);
    merger.near = TAKE(arena, int32_t, parts->count);
    merger.members = TAKE(arena, int32_t, parts->count);
    struct cluster *merged = TAKE(arena, struct cluster, parts->count);
    if (arena->failed)
        return false;
    for (int32_t i = 0; i < problem->sites; i++)
        merger.supply[i] = site_supply(problem, i);

    int32_t count = 0;
    for (int32_t size = MAX_CLUSTER_SITES; size > 0; size--)
        for (int32_t first = 0; first < parts->count; first++) {
            if (merger.taken[first] || parts->clusters[first].size != size)
                continue;
            for (int32_t p = first; p >= 0; p = next_piece(&merger, size_limit))
                take_piece(&merger, p);
            if (!finish_cluster(&merger, &merged[count++]) || search_must_halt(parts->search))
                return false;
            clear_cluster(&merger);
        }
    parts->clusters = merged;
    parts->count = count;
    parts->work += MERGING_WORK * (int64_t)problem_links(problem);
    return true;
}
