/* Drives the real tree, lender and helpers under SimGrid's SMPI, on an engine that only counts
 * work.
 *
 * A node stands for a subtree of known work. Its dives leave as many nodes, as large and as often
 * short, as the dives that record_dives has printed. SMPI allows no threads, so each rank keeps the
 * times at which its threads would finish, and plays its main thread alone. */
#include "base/array.h"
#include "base/hash.h"
#include "batch/sharing/helper.h"
#include "batch/sharing/lender.h"

#include <math.h>
#include <mpi.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* What the main thread spends on a message, and on each dive and byte in it; and what the search's
 * thread spends on taking and merging a dive. */
static const double MESSAGE_SECONDS = 16e-6, DIVE_SECONDS = 2e-6, BYTE_SECONDS = 0.5e-9;
static const double MERGE_SECONDS = 3e-6;
static const double SHORTEST_NAP = 1e-4, LENDER_NAP = 5e-4;

enum { MOST_SIMULATED_THREADS = 256, MOST_RECORDS = 1 << 16, TAG_DIVES = 0, TAG_END };

struct dive_record {
    double node_work, share;
    int32_t left, bytes;
};

/* All ranks share it, and read it only. */
static struct dive_record records[MOST_RECORDS];
static int32_t record_count;

struct subtree_model {
    int64_t work;
    uint64_t random;
};

static const struct dive_record *draw_record(uint64_t *random, bool unfinished)
{
    const struct dive_record *record;
    do
        record = &records[draw_below(random, record_count)];
    while (unfinished && record->left == 0);
    return record;
}

/* A bound tells the size of a subtree only to within a factor of 16. */
static void add_subtree(struct dive *dive, int64_t work, int32_t bytes, uint64_t *random)
{
    const struct subtree_model child = {work, hash_mix(*random)};
    const int64_t bound = 1 + (int64_t)(100 * log2(1 + (double)work)) + draw_below(random, 400);
    void *payload = dive_branch(dive, bound, MAX((size_t)bytes, sizeof child));
    if (payload)
        memcpy(payload, &child, sizeof child);
}

static void explore(const void *shared, struct dive *dive, const struct node *node)
{
    struct subtree_model model = {*(const int64_t *)shared, 1};
    if (node->size > 0)
        memcpy(&model, node->payload, sizeof model);
    const struct dive_record *record = draw_record(&model.random, true);
    const int64_t spent = MIN(model.work, dive->work_quota + (int64_t)(record->node_work / 2));
    dive->work += spent;
    dive->nodes++;
    int64_t rest = model.work - spent;
    for (int32_t left = record->left; left > 0 && rest > 0; left--) {
        const struct dive_record *next = draw_record(&model.random, false);
        const double share = draw_below(&model.random, 1000) / 1000.0;
        const int64_t part = (int64_t)(next->left == 0 ? next->share * (double)dive->work_quota
                                                       : share * (double)rest);
        const int64_t work = left == 1 ? rest : MIN(part, rest);
        add_subtree(dive, work, record->bytes, &model.random);
        rest -= work;
    }
}

static void archive_work(struct archive *archive, const struct search *search, void *shared)
{
    (void)search;
    archive_bytes(archive, shared, sizeof(int64_t));
}

static const struct engine MODEL_ENGINE = {
    .name = "model", .explore = explore, .shared_size = sizeof(int64_t), .archive = archive_work};

static const struct engine *find_model(const char *name)
{
    (void)name;
    return &MODEL_ENGINE;
}

struct simulated_rank {
    struct dive_link link;
    struct lender lender;
    struct helper helper;
    struct arena arena;
    struct dive_message *inbox;
    size_t inbox_capacity;
    int32_t threads;
    double free_at[MOST_SIMULATED_THREADS];
    struct borrowed_dive *running[MOST_SIMULATED_THREADS];
    double now;          /* since reading the clock is dear in SMPI */
    double last_message; /* when one came or went */
    int64_t timed_work;  /* of the search's, that the clock has been charged for */
    bool is_over;
};

static void spend(struct simulated_rank *rank, double seconds)
{
    const time_t whole = (time_t)seconds;
    const struct timespec span = {whole, 1 + (long)(1e9 * (seconds - (double)whole))};
    if (seconds <= 0)
        return;
    nanosleep(&span, NULL);
    rank->now += seconds + 1e-9;
}

static void charge_for(struct simulated_rank *rank, const struct dive_message *message, size_t size)
{
    spend(rank,
          MESSAGE_SECONDS + DIVE_SECONDS * (double)message->count + BYTE_SECONDS * (double)size);
    rank->last_message = rank->now;
}

static void send_message(void *user, int32_t to, const void *data, size_t size)
{
    charge_for(user, data, size);
    MPI_Send(data, (int)size, MPI_BYTE, to, TAG_DIVES, MPI_COMM_WORLD);
}

static bool receive(struct simulated_rank *rank)
{
    MPI_Status about;
    int arrived, size;
    MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &arrived, &about);
    if (!arrived)
        return false;
    MPI_Get_count(&about, MPI_BYTE, &size);
    if (!ARRAY_RESERVE(rank->inbox, rank->inbox_capacity, size / sizeof *rank->inbox + 1))
        abort();
    MPI_Recv(rank->inbox, size, MPI_BYTE, about.MPI_SOURCE, about.MPI_TAG, MPI_COMM_WORLD, &about);
    rank->now = MPI_Wtime();
    rank->is_over = about.MPI_TAG == TAG_END;
    if (rank->is_over)
        return false;
    charge_for(rank, rank->inbox, size);
    if (message_is_for_helper(rank->inbox))
        helper_hear(&rank->helper, rank->inbox, size, rank->now);
    else
        lender_hear(&rank->lender, about.MPI_SOURCE, rank->inbox, size,
                    helper_referral(&rank->helper));
    return true;
}

/* The dive is worked out at once, and its thread is busy for as long as it would have taken. */
static void occupy(struct simulated_rank *rank, int32_t thread, struct dive_slot *slot,
                   double start)
{
    dive_run(slot, &rank->arena);
    rank->free_at[thread] = start + 1e-9 * (double)slot->dive.work;
}

static int32_t first_to_finish(const struct simulated_rank *rank)
{
    int32_t first = -1;
    for (int32_t t = 0; t < rank->threads; t++)
        if (rank->running[t] && (first < 0 || rank->free_at[t] < rank->free_at[first]))
            first = t;
    return first;
}

static void take_dive(struct simulated_rank *rank, int32_t thread, double start)
{
    if ((rank->running[thread] = helper_take(&rank->helper)))
        occupy(rank, thread, rank->running[thread]->slot, start);
}

/* Plays the threads up to a time, or until one wakes the main thread. Returns the time reached. */
static double play_threads(struct simulated_rank *rank, double until)
{
    for (int32_t t; (t = first_to_finish(rank)) >= 0 && rank->free_at[t] <= until;) {
        const double end = rank->free_at[t];
        helper_finish(&rank->helper, rank->running[t], true, end);
        take_dive(rank, t, end);
        if (end > rank->now && helper_must_report(&rank->helper))
            return end;
    }
    return until;
}

/* Its naps grow with the silence, which saves events, and makes it a little slower than a real one.
 */
static void help(struct simulated_rank *rank)
{
    while (!rank->is_over) {
        while (receive(rank))
            continue;
        for (int32_t t = 0; t < rank->threads; t++)
            if (!rank->running[t])
                take_dive(rank, t, rank->now);
        lender_act(&rank->lender, rank->now);
        helper_act(&rank->helper, true, rank->now);
        const double now = rank->now;
        const double silence = now - rank->last_message;
        const double nap = SHORTEST_NAP + silence / (rank->helper.running > 0 ? 1 : 4);
        spend(rank, play_threads(rank, now + nap) - now);
    }
}

/* Returns when the last of the rank's own threads will be free. */
static double claim_dives(struct simulated_rank *rank, struct round *round, double now)
{
    double last = 0;
    for (int32_t t = 0, dive; t < rank->threads; t++) {
        while (rank->free_at[t] <= now && round_claim(round, 1, &dive) > 0)
            occupy(rank, t, round->slots[dive], rank->free_at[t]);
        last = MAX(last, rank->free_at[t]);
    }
    return last;
}

static void run_round(void *user, struct round *round)
{
    struct simulated_rank *rank = user;
    const int64_t unshared = round->slots[0]->dive.search->work - rank->timed_work;
    spend(rank, 1e-9 * (double)unshared + MERGE_SECONDS * round->count);
    rank->timed_work += unshared;
    round->threads = rank->threads;
    for (int32_t t = 0; t < rank->threads; t++)
        rank->free_at[t] = rank->now;
    lender_open(&rank->lender, round);
    for (;;) {
        claim_dives(rank, round, rank->now);
        while (receive(rank))
            continue;
        lender_act(&rank->lender, rank->now);
        const double last = claim_dives(rank, round, rank->now);
        if (last <= rank->now && lender_awaited(&rank->lender, round) == 0)
            return;
        spend(rank, MAX(LENDER_NAP, (rank->now - rank->last_message) / 4));
    }
}

static void end_round(void *user, struct round *round, const struct search *search)
{
    (void)search;
    struct simulated_rank *rank = user;
    lender_close(&rank->lender, round, rank->now);
    for (int32_t n = 0; n < round->count; n++)
        rank->timed_work += round->slots[n]->dive.work;
}

static void search_tree(struct simulated_rank *rank, int64_t work)
{
    const struct round_runner runner = {rank, run_round, end_round, LEAST_SHARED_WORK};
    const struct options options = {0};
    struct problem problem;
    struct search search;
    if (!problem_reserve(&rank->arena, &problem, 1, 1, 1, 1) ||
        !problem_finish(&rank->arena, &problem))
        abort();
    problem.total = INT32_MAX;
    search_start(&search, &problem, &options, &rank->arena);
    search.runner = &runner;
    struct tree *tree = tree_new(&search, &MODEL_ENGINE, &work, 1000000, problem.total);
    tree_grow(tree, INT64_MAX);
    if (!search_is_proven(&search) || search.work != work)
        abort();
    printf("%.3f\n", rank->now);
    for (int32_t other = 1; other < rank->link.ranks; other++)
        MPI_Send(NULL, 0, MPI_BYTE, other, TAG_END, MPI_COMM_WORLD);
    tree_free(tree);
}

static void read_records(const char *path)
{
    FILE *file = fopen(path, "re");
    char line[128], *at;
    while (file && record_count < MOST_RECORDS && (at = fgets(line, sizeof line, file))) {
        struct dive_record *record = &records[record_count++];
        record->node_work = strtod(at, &at);
        record->share = strtod(at, &at);
        record->left = (int32_t)strtol(at, &at, 10);
        record->bytes = (int32_t)strtol(at, &at, 10);
    }
    if (!file || fclose(file) != 0 || record_count == 0)
        abort();
}

/* Takes the file of records, the threads of a rank, and the core seconds. Prints the wall time. */
int main(int argc, char **argv)
{
    MPI_Init(&argc, &argv);
    struct simulated_rank rank = {
        .link = {.send = send_message, .user = &rank, .find = find_model},
        .lender.link = &rank.link,
        .threads = (int32_t)MIN(strtol(argv[2], NULL, 10), MOST_SIMULATED_THREADS)};
    MPI_Comm_rank(MPI_COMM_WORLD, &rank.link.own);
    MPI_Comm_size(MPI_COMM_WORLD, &rank.link.ranks);
    rank.helper = helper_start(&rank.link, rank.threads, KERNEL_PORTABLE, NULL);
    if (rank.link.own == 0) {
        read_records(argv[1]);
        search_tree(&rank, (int64_t)(1e9 * strtod(argv[3], NULL)));
    } else {
        help(&rank);
    }
    MPI_Barrier(MPI_COMM_WORLD); /* an offer may still be on its way to any rank */
    MPI_Finalize();
    return 0;
}
