/* The lender and the helpers, on a network that delays messages at random. */
#include "base/hash.h"
#include "batch/sharing/helper.h"
#include "batch/sharing/lender.h"
#include "io/source/source.h"
#include "solve/judge.h"
#include "solve/race/race.h"
#include "solve/solver.h"
#include "test.h"

#include <stdlib.h>
#include <string.h>

enum { RANKS = 4, OWNER = 2, MOST_UNDER_WAY = 64 };

/* The messages from one rank to another, oldest first. */
struct mock_wire {
    struct dive_message *messages[MOST_UNDER_WAY];
    size_t sizes[MOST_UNDER_WAY];
    int32_t count;
};

struct mock_rank {
    struct dive_link link;
    struct lender lender;
    struct helper helper;
    struct mock_wire to[RANKS];
    int64_t dives, refusals;
};

struct mock_cluster {
    struct mock_rank ranks[RANKS];
    struct arena arena;
    uint64_t random;
    double now;
};

static void post(void *user, int32_t rank, const void *data, size_t size)
{
    struct mock_rank *from = user;
    struct mock_wire *wire = &from->to[rank];
    CU_ASSERT_FATAL(size % 8 == 0 && wire->count < MOST_UNDER_WAY && rank != from->link.own);
    from->refusals += ((const struct dive_message *)data)->refused > 0;
    wire->sizes[wire->count] = size;
    wire->messages[wire->count++] = memcpy(malloc(size), data, size);
}

static void deliver(struct mock_cluster *cluster, int32_t from, struct mock_rank *to)
{
    struct mock_wire *wire = &cluster->ranks[from].to[to->link.own];
    if (wire->count == 0)
        return;
    struct dive_message *message = wire->messages[0];
    if (message_is_for_helper(message))
        helper_hear(&to->helper, message, wire->sizes[0], cluster->now);
    else
        lender_hear(&to->lender, from, message, wire->sizes[0], helper_referral(&to->helper));
    free(message);
    wire->count--;
    for (int32_t n = 0; n < wire->count; n++) {
        wire->messages[n] = wire->messages[n + 1];
        wire->sizes[n] = wire->sizes[n + 1];
    }
}

/* Now and then a helper gets work of its own, or runs out of memory. */
static void take_turn(struct mock_cluster *cluster)
{
    struct mock_rank *rank = &cluster->ranks[draw_below(&cluster->random, RANKS)];
    cluster->now += 0.01;
    deliver(cluster, draw_below(&cluster->random, RANKS), rank);
    lender_act(&rank->lender, cluster->now);
    helper_act(&rank->helper, rank->link.own != OWNER && draw_below(&cluster->random, 12) > 0,
               cluster->now);
    struct borrowed_dive *dive = helper_take(&rank->helper);
    if (!dive)
        return;
    dive_run(dive->slot, &cluster->arena);
    helper_finish(&rank->helper, dive, ++rank->dives % 29 > 0, cluster->now);
}

static void open_round(void *user, struct round *round)
{
    struct mock_cluster *cluster = user;
    lender_open(&cluster->ranks[OWNER].lender, round);
    for (int32_t turn = 0; turn < 200; turn++)
        take_turn(cluster);
}

/* One round in five is closed in haste, as when a search halts. */
static void close_round(void *user, struct round *round, const struct search *search)
{
    (void)search;
    struct mock_cluster *cluster = user;
    struct lender *lender = &cluster->ranks[OWNER].lender;
    const bool hasty = draw_below(&cluster->random, 5) == 0;
    for (int32_t turn = 0; !hasty && lender_awaited(lender, round) > 0; turn++) {
        CU_ASSERT_FATAL(turn < 100000);
        take_turn(cluster);
    }
    lender_close(lender, round, cluster->now);
}

static struct mock_cluster *cluster_new(uint64_t seed)
{
    struct mock_cluster *cluster = calloc(1, sizeof *cluster);
    cluster->random = seed;
    for (int32_t r = 0; r < RANKS; r++) {
        struct mock_rank *rank = &cluster->ranks[r];
        rank->link = (struct dive_link){post, rank, engine_named, r, RANKS};
        rank->lender.link = &rank->link;
        rank->helper = helper_start(&rank->link, 1 + r % 2, KERNEL_AUTO, NULL);
    }
    return cluster;
}

static void cluster_free(struct mock_cluster *cluster)
{
    for (struct mock_rank *rank = cluster->ranks; rank < cluster->ranks + RANKS; rank++) {
        for (struct mock_wire *wire = rank->to; wire < rank->to + RANKS; wire++)
            while (wire->count > 0)
                free(wire->messages[--wire->count]);
        lender_free(&rank->lender);
        helper_free(&rank->helper);
    }
    arena_free(&cluster->arena);
    free(cluster);
}

TEST(sharing, delays_and_refusals_change_nothing)
{
    struct source *source;
    const struct instance *instance;
    struct error error;
    CU_ASSERT_FATAL(
        source_of_sweep_text(
            "test",
            "family = uniform\nsites = 200\npoints = 300\nk = 9\ndensity = 0.15\nintervals = 2\n",
            NULL, &source, &error) == DMCLP_OK);
    CU_ASSERT_FATAL(source_load(source, 0, &instance, &error) == DMCLP_OK);
    const struct options options = {
        .engine = ENGINE_SCORES, .without = 1U << TECHNIQUE_LOCAL_SEARCH, .work_limit = 150000000};
    struct solution *alone = judge_solve(instance, &options, 1), *shared = solution_new(instance);
    struct mock_cluster *cluster = cluster_new(1);
    const struct round_runner runner = {cluster, open_round, close_round, 0};
    const struct solve_request request = {instance, &options, .runner = &runner};
    CU_ASSERT_EQUAL(solve_instance(&request, shared, &error), DMCLP_OK);
    for (int32_t s = 0; s < 2; s++) {
        const struct interval_result *a = &alone->results[s], *b = &shared->results[s];
        CU_ASSERT(a->work == b->work && a->nodes == b->nodes && a->bound == b->bound);
        CU_ASSERT(memcmp(a->open, b->open, a->k * sizeof *a->open) == 0);
    }
    int64_t refusals = 0;
    for (int32_t r = 0; r < RANKS; r++) {
        CU_ASSERT_EQUAL(cluster->ranks[r].dives > 0, r != OWNER);
        refusals += cluster->ranks[r].refusals;
    }
    CU_ASSERT(refusals > 0);
    cluster_free(cluster);
    free(alone);
    free(shared);
    source_release(source, instance);
    source_free(source);
}
