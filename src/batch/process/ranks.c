#include "batch/process/ranks.h"

#include "base/array.h"
#include "base/clock.h"

#include <limits.h>
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A message that MPI may still be reading. */
struct posted {
    struct posted *next;
    MPI_Request request;
    int64_t words[];
};

static struct ranks here = {.count = 1, .on_node = 1};
static bool started;
static MPI_Comm node;
static struct posted *posted;
static int64_t unreceived; /* messages sent less those received; over all ranks, those under way */

dmclp_status ranks_start(int64_t tasks, struct error *error)
{
    int provided;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
    started = true;
    MPI_Comm_rank(MPI_COMM_WORLD, &here.own);
    MPI_Comm_size(MPI_COMM_WORLD, &here.count);
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    MPI_Comm_size(node, &here.on_node);
    if (here.count < tasks)
        return error_set(error, DMCLP_E_INPUT,
                         "%lld tasks were launched, but MPI has joined only %d; use the mpirun of "
                         "this build's MPI, or srun with --mpi=pmix for Open MPI and --mpi=pmi2 "
                         "for MPICH; or set DMCLP_MPI=off for tasks that are to run alone",
                         (long long)tasks, here.count);
    return DMCLP_OK;
}

void ranks_end(void)
{
    if (started) {
        MPI_Comm_free(&node);
        MPI_Finalize();
    }
    started = false;
    here = (struct ranks){.count = 1, .on_node = 1};
}

struct ranks ranks_here(void)
{
    return here;
}

/* The standard lets this be asked before MPI_Init. Libraries go on to tell how they were built. */
void ranks_library(char *text, size_t size)
{
    char version[MPI_MAX_LIBRARY_VERSION_STRING] = "";
    int length;
    MPI_Get_library_version(version, &length);
    snprintf(text, size, "%.*s", (int)strcspn(version, ",\n"), version);
}

/* Naps grow with the wait, so that a short wait ends promptly and a long one costs nothing. */
static void await(MPI_Request *request)
{
    const double start = clock_seconds();
    for (;;) {
        int done;
        MPI_Test(request, &done, MPI_STATUS_IGNORE);
        if (done)
            return;
        const double nap = MIN((clock_seconds() - start) / 8, 0.005);
        nanosleep(&(struct timespec){.tv_nsec = (long)(1e9 * nap)}, NULL);
    }
}

static void share_from(int32_t root, void *data, size_t size)
{
    for (size_t sent = 0; started && sent < size; sent += INT_MAX) {
        MPI_Request request;
        MPI_Ibcast((char *)data + sent, (int)MIN(size - sent, INT_MAX), MPI_BYTE, root,
                   MPI_COMM_WORLD, &request);
        await(&request);
    }
}

void ranks_share(void *data, size_t size)
{
    share_from(0, data, size);
}

dmclp_status ranks_share_bytes(struct bytes *bytes, struct error *error)
{
    size_t size = bytes->size;
    ranks_share(&size, sizeof size);
    const bool fits = ARRAY_RESERVE(bytes->data, bytes->capacity, size);
    TRY(ranks_agree(fits ? DMCLP_OK : error_memory(error), error));
    bytes->size = size;
    ranks_share(bytes->data, size);
    return DMCLP_OK;
}

static void reduce(void *values, int count, MPI_Datatype type, MPI_Op operation, MPI_Comm among)
{
    if (!started)
        return;
    MPI_Request request;
    MPI_Iallreduce(MPI_IN_PLACE, values, count, type, operation, among, &request);
    await(&request);
}

int32_t ranks_most(int32_t value)
{
    reduce(&value, 1, MPI_INT32_T, MPI_MAX, MPI_COMM_WORLD);
    return value;
}

void ranks_gather(const void *own, int size, void *all)
{
    if (!started) {
        memcpy(all, own, size);
        return;
    }
    MPI_Request request;
    MPI_Igather(own, size, MPI_BYTE, all, size, MPI_BYTE, 0, MPI_COMM_WORLD, &request);
    await(&request);
}

void ranks_add(double *values, size_t count)
{
    for (size_t first = 0; first < count; first += INT_MAX)
        reduce(values + first, (int)MIN(count - first, INT_MAX), MPI_DOUBLE, MPI_SUM,
               MPI_COMM_WORLD);
}

bool ranks_are_alike(uint64_t value)
{
    uint64_t first = value;
    ranks_share(&first, sizeof first);
    return !ranks_most(value != first);
}

int32_t ranks_sum_on_node(int32_t value)
{
    reduce(&value, 1, MPI_INT32_T, MPI_SUM, node);
    return value;
}

void ranks_unite_on_node(void *bits, size_t size)
{
    reduce(bits, (int)size, MPI_BYTE, MPI_BOR, node);
}

dmclp_status ranks_agree(dmclp_status status, struct error *error)
{
    const int32_t first = INT32_MAX - ranks_most(status == DMCLP_OK ? 0 : INT32_MAX - here.own);
    if (first == INT32_MAX)
        return DMCLP_OK;
    share_from(first, &status, sizeof status);
    share_from(first, error, sizeof *error);
    return first > 0 ? error_at(error, status, "rank %d", first) : status;
}

/* The other ranks cannot be told without a message. What rank 0 has saved is kept. */
static _Noreturn void abort_for_memory(void)
{
    fputs("dmclp: out of memory for a message between ranks\n", stderr);
    MPI_Abort(MPI_COMM_WORLD, 1);
    abort();
}

/* Counting in words lets a message hold up to 16 GB. */
void ranks_send(enum channel channel, int32_t to, const void *data, size_t size)
{
    struct posted *message = malloc(sizeof *message + size);
    if (!message)
        abort_for_memory();
    memcpy(message->words, data, size);
    MPI_Isend(message->words, (int)(size / 8), MPI_INT64_T, to, (int)channel, MPI_COMM_WORLD,
              &message->request);
    unreceived++;
    int done;
    MPI_Test(&message->request, &done, MPI_STATUS_IGNORE);
    if (done) {
        free(message);
        return;
    }
    message->next = posted;
    posted = message;
}

bool ranks_are_sending(void)
{
    for (struct posted **link = &posted; *link;) {
        struct posted *message = *link;
        int done;
        MPI_Test(&message->request, &done, MPI_STATUS_IGNORE);
        if (done) {
            *link = message->next;
            free(message);
        } else
            link = &message->next;
    }
    return posted != NULL;
}

bool ranks_receive(enum channel channel, struct bytes *message, int32_t *from)
{
    /* A probe that finds nothing lets Open MPI fetch what has arrived, for the next one to find. */
    int arrived = 0, words;
    MPI_Status about;
    for (int probe = 0; started && probe < 2 && !arrived; probe++)
        MPI_Iprobe(MPI_ANY_SOURCE, (int)channel, MPI_COMM_WORLD, &arrived, &about);
    if (!arrived)
        return false;
    MPI_Get_count(&about, MPI_INT64_T, &words);
    message->size = 8 * (size_t)words;
    if (!ARRAY_RESERVE(message->data, message->capacity, message->size))
        abort_for_memory();
    *from = about.MPI_SOURCE;
    MPI_Request request;
    MPI_Irecv(message->data, words, MPI_INT64_T, *from, about.MPI_TAG, MPI_COMM_WORLD, &request);
    await(&request);
    unreceived--;
    return true;
}

void ranks_drain(void)
{
    struct bytes message = {0};
    for (int64_t under_way = started; under_way > 0;) {
        for (int32_t from; ranks_receive(CHANNEL_ROWS, &message, &from) ||
                           ranks_receive(CHANNEL_DIVES, &message, &from);)
            continue;
        under_way = unreceived + ranks_are_sending();
        reduce(&under_way, 1, MPI_INT64_T, MPI_SUM, MPI_COMM_WORLD);
    }
    bytes_free(&message);
}
