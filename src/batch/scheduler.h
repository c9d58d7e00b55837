/* Who solves what: a manager hands out spans of tasks, and a worker on each rank asks for them.
 *
 * Both are plain state machines. They use no thread, clock or message of their own, so that tests
 * and a simulator drive the same code as a real run.
 *
 * A worker asks for as many tasks as take it a fixed time, and asks again just before it runs out.
 * The manager shrinks the spans toward the end. If the tasks turn out far slower than those before
 * them, the worker gives back what it has not started. */
#ifndef DMCLP_BATCH_SCHEDULER_H
#define DMCLP_BATCH_SCHEDULER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct span {
    int64_t first, count;
};

enum { HELD_SPANS = 2 };

/* From a worker to the manager. */
struct task_request {
    int64_t finished; /* tasks, since the last request */
    int64_t wanted;   /* 0, or a wish that stands until an order with tasks answers it */
    int64_t idle;     /* threads with nothing to do */
    struct span returned[HELD_SPANS];
};

/* From the manager to a worker. */
struct order {
    struct span tasks; /* may be empty */
    int64_t drained;   /* non-zero if the manager has no more for now */
};

struct manager {
    int64_t unfinished, unassigned;
    struct span *spans; /* those not handed out, the next one last */
    size_t span_count, span_capacity;
    int32_t ranks;
    struct waiting_rank *requests; /* a ring, oldest first */
    int32_t first_request, request_count;
    int32_t told; /* how many of the oldest requests have heard that there is nothing for them */
};

/* Every rank starts with a request for a task per thread. False means out of memory. */
bool manager_init(struct manager *manager, int32_t ranks, int32_t threads);
void manager_free(struct manager *manager);

/* Before the first order: adds work that is handed out before all that was added so far. */
bool manager_add(struct manager *manager, struct span tasks);

bool manager_hear(struct manager *manager, int32_t rank, const struct task_request *request);

/* Gives the next order to send, if there is one. */
bool manager_order(struct manager *manager, int32_t *rank, struct order *order);

struct worker {
    int32_t threads;
    double span_seconds;          /* how long a span should last */
    struct span held[HELD_SPANS]; /* not started; the first is empty only if both are */
    double received_at;
    bool asked, drained;
    int64_t running, finished;
    int32_t timed;       /* tasks in the mean */
    double task_seconds; /* a moving mean, on one thread */
};

struct worker worker_start(int32_t ranks, int32_t threads);
void worker_hear(struct worker *worker, const struct order *order, double now);
bool worker_take(struct worker *worker, int64_t *task);
void worker_finish(struct worker *worker, double seconds);

/* The tasks to keep ready for the next few milliseconds. */
int64_t worker_reserve(const struct worker *worker);

/* Whether the manager should hear from this worker now. It may make a request at any other time. */
bool worker_must_request(const struct worker *worker, int32_t idle, double now);
struct task_request worker_request(struct worker *worker, int32_t idle, double now);

#endif
