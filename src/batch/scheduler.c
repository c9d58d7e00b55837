#include "batch/scheduler.h"

#include "base/array.h"

#include <math.h>
#include <stdlib.h>

/* A span lasts long enough that all ranks together ask at most 10,000 times a second. */
static const double LEAST_SPAN_SECONDS = 0.05, SECONDS_PER_REQUEST = 1e-4;
/* A worker asks this long before it runs out, to hide the wait for the answer. */
static const double LEAD_SECONDS = 0.008;
/* Tasks that wait this many times as long as their span should last are given back. */
static const double PATIENCE = 3;
enum { MOST_TASKS_PER_THREAD = 2048, TASKS_IN_MEAN = 16 };

struct waiting_rank {
    int32_t rank;
    int64_t wanted, idle;
};

static struct waiting_rank *request_at(const struct manager *manager, int32_t position)
{
    return &manager->requests[(manager->first_request + position) % manager->ranks];
}

bool manager_init(struct manager *manager, int32_t ranks, int32_t threads)
{
    *manager = (struct manager){.ranks = ranks, .request_count = ranks};
    manager->requests = array_new(ranks, sizeof *manager->requests);
    for (int32_t rank = 0; manager->requests && rank < ranks; rank++)
        manager->requests[rank] = (struct waiting_rank){rank, threads, threads};
    return manager->requests != NULL;
}

void manager_free(struct manager *manager)
{
    free(manager->spans);
    free(manager->requests);
}

static bool push_span(struct manager *manager, struct span tasks)
{
    if (tasks.count == 0)
        return true;
    if (!ARRAY_RESERVE(manager->spans, manager->span_capacity, manager->span_count + 1))
        return false;
    manager->spans[manager->span_count++] = tasks;
    manager->unassigned += tasks.count;
    return true;
}

bool manager_add(struct manager *manager, struct span tasks)
{
    manager->unfinished += tasks.count;
    return push_span(manager, tasks);
}

bool manager_hear(struct manager *manager, int32_t rank, const struct task_request *request)
{
    manager->unfinished -= request->finished;
    if (request->wanted > 0)
        *request_at(manager, manager->request_count++) =
            (struct waiting_rank){rank, request->wanted, request->idle};
    return push_span(manager, request->returned[1]) && push_span(manager, request->returned[0]);
}

/* Half of an even share of what is left, so that the last spans are short and the ranks end
 * together. Idle threads get a task each all the same, as far as that is fair to the others who
 * are waiting. */
static int64_t span_length(const struct manager *manager, const struct waiting_rank *request)
{
    const int64_t left = manager->unassigned, waiting = manager->request_count;
    const int64_t at_once = MIN(request->idle, (left + waiting - 1) / waiting);
    return MAX(MAX(at_once, 1), MIN(request->wanted, left / (2 * (int64_t)manager->ranks)));
}

bool manager_order(struct manager *manager, int32_t *rank, struct order *order)
{
    if (manager->unassigned == 0 && manager->told < manager->request_count) {
        *rank = request_at(manager, manager->told++)->rank;
        *order = (struct order){.drained = true};
        return true;
    }
    if (manager->unassigned == 0 || manager->request_count == 0)
        return false;
    const struct waiting_rank *request = request_at(manager, 0);
    struct span *next = &manager->spans[manager->span_count - 1];
    const int64_t count = MIN(span_length(manager, request), next->count);
    manager->unassigned -= count;
    *rank = request->rank;
    *order = (struct order){{next->first, count}, manager->unassigned == 0};
    *next = (struct span){next->first + count, next->count - count};
    manager->span_count -= next->count == 0;
    manager->first_request = (manager->first_request + 1) % manager->ranks;
    manager->request_count--;
    manager->told -= manager->told > 0;
    return true;
}

struct worker worker_start(int32_t ranks, int32_t threads)
{
    return (struct worker){.threads = threads,
                           .span_seconds = fmax(LEAST_SPAN_SECONDS, ranks * SECONDS_PER_REQUEST),
                           .asked = true};
}

void worker_hear(struct worker *worker, const struct order *order, double now)
{
    worker->drained = order->drained;
    if (order->tasks.count == 0)
        return;
    worker->held[worker->held[0].count > 0] = order->tasks;
    worker->received_at = now;
    worker->asked = false;
}

bool worker_take(struct worker *worker, int64_t *task)
{
    if (worker->held[0].count == 0)
        return false;
    *task = worker->held[0].first++;
    if (--worker->held[0].count == 0) {
        worker->held[0] = worker->held[1];
        worker->held[1] = (struct span){0};
    }
    worker->running++;
    return true;
}

void worker_finish(struct worker *worker, double seconds)
{
    worker->running--;
    worker->finished++;
    worker->timed = MIN(worker->timed + 1, TASKS_IN_MEAN);
    worker->task_seconds += (seconds - worker->task_seconds) / worker->timed;
}

static double tasks_lasting(const struct worker *worker, double seconds)
{
    if (worker->timed == 0)
        return 0;
    return worker->threads * MIN(seconds / (worker->task_seconds + 1e-9), MOST_TASKS_PER_THREAD);
}

/* Rounds up, unless the tasks are so long that a wait between them does not matter. */
int64_t worker_reserve(const struct worker *worker)
{
    return (int64_t)(tasks_lasting(worker, LEAD_SECONDS) + 0.9);
}

static bool is_running_out(const struct worker *worker, int32_t idle)
{
    if (worker->asked || worker->held[1].count > 0)
        return false;
    return worker->held[0].count < MAX(worker_reserve(worker), idle > 0);
}

static bool is_hoarding(const struct worker *worker, double now)
{
    return worker->held[0].count > 0 && now - worker->received_at > PATIENCE * worker->span_seconds;
}

bool worker_must_request(const struct worker *worker, int32_t idle, double now)
{
    const bool all_done = worker->finished > 0 && worker->running == 0 && !worker->held[0].count;
    return all_done || is_running_out(worker, idle) || (idle == 0 && is_hoarding(worker, now));
}

struct task_request worker_request(struct worker *worker, int32_t idle, double now)
{
    struct task_request request = {.finished = worker->finished, .idle = idle};
    worker->finished = 0;
    if (idle == 0 && is_hoarding(worker, now)) {
        for (int index = 0; index < HELD_SPANS; index++) {
            request.returned[index] = worker->held[index];
            worker->held[index] = (struct span){0};
        }
        worker->timed = 0; /* the mean is out of date */
    }
    if (is_running_out(worker, idle)) {
        request.wanted = MAX((int64_t)tasks_lasting(worker, worker->span_seconds), MAX(idle, 1));
        worker->asked = true;
    }
    return request;
}
