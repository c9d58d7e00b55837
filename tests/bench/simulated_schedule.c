/* Drives the real scheduling code under SimGrid's SMPI, with tasks that only sleep.
 *
 * SMPI allows no threads. So rank 0 only manages, and counts as an idle rank; and a worker talks to
 * it only between tasks. Both make the result a little worse than a real run's would be. */
#include "base/hash.h"
#include "batch/scheduler.h"

#include <math.h>
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

/* What a message costs the manager, and its nap when there is none. */
static const double MESSAGE_SECONDS = 16e-6, NAP_SECONDS = 2e-3;
enum { TAG_ORDER, TAG_DISMISS };

static void spend(double seconds)
{
    const struct timespec span = {.tv_nsec = (long)(1e9 * seconds)};
    nanosleep(&span, NULL);
}

/* From 1 to 300 ms, evenly on a logarithmic scale. */
static double task_seconds(int64_t task)
{
    return 1e-3 * pow(300, (double)hash_mix(task + 1) * 0x1p-64);
}

static void manage(int32_t workers, int64_t tasks)
{
    struct manager manager;
    if (!manager_init(&manager, workers, 1) || !manager_add(&manager, (struct span){0, tasks}))
        MPI_Abort(MPI_COMM_WORLD, 1);
    while (manager.unfinished > 0) {
        struct order order;
        for (int32_t worker; manager_order(&manager, &worker, &order);)
            MPI_Send(&order, sizeof order, MPI_BYTE, worker + 1, TAG_ORDER, MPI_COMM_WORLD);
        struct task_request request;
        MPI_Status from;
        int arrived;
        MPI_Iprobe(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &arrived, &from);
        spend(arrived ? MESSAGE_SECONDS : NAP_SECONDS);
        if (!arrived)
            continue;
        MPI_Recv(&request, sizeof request, MPI_BYTE, from.MPI_SOURCE, 0, MPI_COMM_WORLD, &from);
        if (!manager_hear(&manager, from.MPI_SOURCE - 1, &request))
            MPI_Abort(MPI_COMM_WORLD, 1);
    }
    for (int32_t worker = 0; worker < workers; worker++)
        MPI_Send(NULL, 0, MPI_BYTE, worker + 1, TAG_DISMISS, MPI_COMM_WORLD);
    manager_free(&manager);
}

static void request_if_need_be(struct worker *worker, int32_t idle)
{
    if (!worker_must_request(worker, idle, MPI_Wtime()))
        return;
    const struct task_request request = worker_request(worker, idle, MPI_Wtime());
    MPI_Send(&request, sizeof request, MPI_BYTE, 0, 0, MPI_COMM_WORLD);
}

/* Returns the time spent on tasks. */
static double work(int32_t workers)
{
    struct worker worker = worker_start(workers, 1);
    double busy = 0;
    for (;;) {
        for (int64_t task; worker_take(&worker, &task);) {
            request_if_need_be(&worker, 0);
            spend(task_seconds(task));
            busy += task_seconds(task);
            worker_finish(&worker, task_seconds(task));
        }
        request_if_need_be(&worker, 1);
        struct order order;
        MPI_Status about;
        MPI_Recv(&order, sizeof order, MPI_BYTE, 0, MPI_ANY_TAG, MPI_COMM_WORLD, &about);
        if (about.MPI_TAG == TAG_DISMISS)
            return busy;
        worker_hear(&worker, &order, MPI_Wtime());
    }
}

int main(int argc, char **argv)
{
    MPI_Init(&argc, &argv);
    int rank, ranks;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    const int64_t tasks = strtoll(argv[1], NULL, 10);
    double busy = 0, all_busy = 0;
    if (rank == 0)
        manage(ranks - 1, tasks);
    else
        busy = work(ranks - 1);
    const double wall = MPI_Wtime();
    MPI_Reduce(&busy, &all_busy, 1, MPI_DOUBLE, MPI_SUM, 0, MPI_COMM_WORLD);
    if (rank == 0)
        printf("%.4f %.3f\n", all_busy / (wall * ranks), wall);
    MPI_Finalize();
    return 0;
}
