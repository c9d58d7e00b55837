#include "batch/pool.h"

#include "base/array.h"
#include "base/clock.h"
#include "batch/process/signals.h"
#include "batch/process/wait.h"
#include "batch/sharing/sharing.h"
#include "batch/solve_watch.h"
#include "solve/search/task_loop.h"

#include <math.h>
#include <omp.h>
#include <pthread.h>
#include <stdlib.h>

enum { MOST_READ_AHEAD = 32 /* jobs a thread */, FULL_OUTBOX = 1 << 18 /* bytes */ };

/* One compute thread. */
struct pool_thread {
    struct pool *pool;
    struct arena scratch;
    struct job *job;   /* the one that it works on */
    bool solving;      /* it is inside the solver */
    atomic_int budget; /* the threads that its solve may use */
    double lent_since; /* the sum of the times at which they were lent */
    struct solve_watch watch;
    struct bytes records;
};

/* The lock guards the pool and its jobs. Loading, solving and encoding are done without it. */
struct pool {
    const struct work *work;
    int32_t threads;
    bool reads_ahead;        /* the main thread loads the jobs */
    struct sharing *sharing; /* NULL on a lone rank */
    pthread_t leader;
    pthread_mutex_t lock;
    pthread_cond_t work_appeared, main_wanted;
    bool wants_main;

    struct worker worker;
    int64_t next_task; /* taken from the worker and waiting for memory, or -1 */
    struct need next_need;
    double reserved; /* bytes */

    struct job *jobs, *spare_jobs; /* oldest first */
    int32_t job_count, fresh_jobs; /* the fresh ones have no thread yet */
    int32_t loading, solving, idle;
    struct bytes outbox;
    struct spent_trees spent_trees;
    struct pool_view view;
    struct pool_thread team[];
};

static void lock(struct pool *pool)
{
    pthread_mutex_lock(&pool->lock);
}

static void unlock(struct pool *pool)
{
    pthread_mutex_unlock(&pool->lock);
}

static void wake_main(struct pool *pool)
{
    if (!pool->wants_main)
        pthread_cond_signal(&pool->main_wanted);
    pool->wants_main = true;
}

static void wake_team(struct pool *pool)
{
    if (pool->idle > 0)
        pthread_cond_broadcast(&pool->work_appeared);
}

/* Threads that have woken for a job, or are about to, are not idle. */
static int32_t idle_threads(const struct pool *pool)
{
    return pool->next_task >= 0 ? 0 : MAX(pool->idle - pool->fresh_jobs, 0);
}

static bool has_tasks(const struct pool *pool)
{
    return pool->next_task >= 0 || pool->worker.held[0].count > 0;
}

static int64_t read_ahead(const struct pool *pool)
{
    return MIN(worker_reserve(&pool->worker), MOST_READ_AHEAD * pool->threads);
}

static bool is_hungry(const struct pool *pool)
{
    return pool->reads_ahead && has_tasks(pool) && 2 * pool->fresh_jobs < read_ahead(pool);
}

static bool has_news(const struct pool *pool, double now)
{
    return worker_must_request(&pool->worker, idle_threads(pool), now) ||
           pool->outbox.size > FULL_OUTBOX;
}

/* A job reserves its instance and one unit, so it can always go on. Further units reserve more. */
static double bytes_of(const struct pool *pool, struct need need)
{
    const double bytes = need.instance + need.unit;
    return bytes > pool->work->memory ? 0 : bytes; /* it fails without being loaded */
}

static bool has_room(const struct pool *pool, double bytes)
{
    return pool->reserved + bytes <= pool->work->memory || pool->job_count + pool->loading == 0;
}

static bool can_start_unit(const struct pool *pool, const struct job *job)
{
    return job_units_waiting(job) > 0 && (job->running == 0 || has_room(pool, job->need.unit));
}

static void retire(struct pool *pool, struct job *job, struct pool_thread *thread)
{
    const double start = clock_seconds();
    struct bytes *scratch = &thread->records;
    unlock(pool);
    if (stop_requested && job->turns > 0)
        job_wrap_up(job, &thread->scratch);
    scratch->size = 0;
    const bool encoded = job_record(job, pool->work, scratch);
    job_close(job, pool->work);
    lock(pool);
    pool->view.out_of_memory |=
        !encoded || !bytes_append(&pool->outbox, scratch->data, scratch->size);
    pool->reserved -= bytes_of(pool, job->need);
    worker_finish(&pool->worker, job->busy_seconds);
    job->next = pool->spare_jobs;
    pool->spare_jobs = job;
    if (has_news(pool, start) || (pool->reads_ahead && pool->next_task >= 0))
        wake_main(pool);
    wake_team(pool);
}

static struct job **link_to(struct pool *pool, const struct job *job)
{
    struct job **link = &pool->jobs;
    while (*link != job)
        link = &(*link)->next;
    return link;
}

/* Loads the next task, if there is one and memory allows it. */
static bool admit(struct pool *pool, struct pool_thread *thread)
{
    if (pool->next_task < 0 && worker_take(&pool->worker, &pool->next_task))
        pool->next_need = task_need(pool->work, pool->next_task);
    const int64_t task = pool->next_task;
    const struct need need = pool->next_need;
    if (task < 0 || !has_room(pool, bytes_of(pool, need)))
        return false;
    struct job *job = pool->spare_jobs ? pool->spare_jobs : calloc(1, sizeof *job);
    if (!job) {
        pool->view.out_of_memory = true;
        return false;
    }
    pool->spare_jobs = job->next;
    pool->next_task = -1;
    pool->reserved += bytes_of(pool, need);
    pool->loading++;
    unlock(pool);
    const double start = clock_seconds();
    job_open(job, pool->work, task, need);
    const double seconds = job->busy_seconds = clock_seconds() - start;
    lock(pool);
    pool->loading--;
    *(pool->reads_ahead ? &pool->view.reading_seconds : &pool->view.solving_seconds) += seconds;
    if (job_units_waiting(job) == 0) {
        retire(pool, job, thread);
        return true;
    }
    *link_to(pool, NULL) = job;
    pool->job_count++;
    pool->fresh_jobs++;
    pool->view.units += job_units_waiting(job);
    wake_team(pool);
    return true;
}

static struct job *find_job(const struct pool *pool, bool fresh)
{
    struct job *job = pool->jobs;
    while (job && !(can_start_unit(pool, job) && (!fresh || job->turns == 0)))
        job = job->next;
    return job;
}

/* Whether the threads that have no unit will get none, short of a change on another rank. */
static bool is_winding_down(const struct pool *pool)
{
    return pool->loading == 0 &&
           (pool->next_task >= 0 || (pool->worker.drained && !has_tasks(pool)));
}

static void lend_to(struct pool *pool, struct pool_thread *thread, int32_t budget)
{
    for (; thread->budget < budget && has_room(pool, thread->job->need.thread); thread->budget++) {
        pool->reserved += thread->job->need.thread;
        thread->lent_since += clock_seconds();
    }
}

static void take_back_threads(struct pool *pool, struct pool_thread *thread, double now)
{
    pool->reserved -= (thread->budget - 1) * thread->job->need.thread;
    pool->view.solving_seconds += fmax((thread->budget - 1) * now - thread->lent_since, 0);
    thread->lent_since = 0;
}

static void lend_threads(struct pool *pool)
{
    if (pool->solving == pool->threads || !is_winding_down(pool) || find_job(pool, false))
        return;
    int32_t spare = pool->threads, solves = pool->solving;
    for (struct pool_thread *thread = pool->team; solves > 0; thread++)
        if (thread->solving) {
            lend_to(pool, thread, spare / solves);
            spare -= spare / solves--;
        }
}

static dmclp_status solve(struct pool_thread *thread, struct turn *turn, struct error *error)
{
    struct job *job = thread->job;
    struct solve_request request = solve_watch_start(&thread->watch, job, turn);
    request.threads = &thread->budget;
    request.runner = thread->pool->sharing ? sharing_runner(thread->pool->sharing) : NULL;
    const dmclp_status status = solve_unit(&request, job_unit(job, *turn), turn->deadline,
                                           &thread->scratch, job->solution, error);
    if (status == DMCLP_OK)
        solve_watch_finish(&thread->watch, thread->scratch.failed);
    /* An arena keeps what it has taken, which a large one would deny to the other threads. */
    if (status != DMCLP_OK || thread->scratch.failed ||
        16 * job->need.unit * thread->pool->threads > thread->pool->work->memory)
        arena_free(&thread->scratch);
    return status;
}

static void run_unit(struct pool *pool, struct pool_thread *thread)
{
    struct job *job = thread->job;
    const int32_t share = is_winding_down(pool) ? pool->threads / pool->job_count : 1;
    const double start = clock_seconds();
    pool->fresh_jobs -= job->turns == 0;
    pool->reserved += job->running > 0 ? job->need.unit : 0;
    struct turn turn = job_start_turn(job, MAX(share, job->running + 1), start);
    thread->budget = 1;
    thread->solving = true;
    pool->solving++;
    lend_threads(pool);
    if (has_news(pool, start) || is_hungry(pool))
        wake_main(pool);
    unlock(pool);
    struct error error;
    const dmclp_status status = solve(thread, &turn, &error);
    const double end = clock_seconds();
    lock(pool);
    thread->solving = false;
    pool->solving--;
    take_back_threads(pool, thread, end);
    solve_watch_keep_trace(&thread->watch);
    const bool waits = job_end_turn(job, turn, status == DMCLP_OK ? NULL : &error, end);
    spent_trees_add(&pool->spent_trees, job, pool->work, job_unit(job, turn)->first, end);
    pool->reserved -= job->running > 0 ? job->need.unit : 0;
    job->busy_seconds += end - start;
    pool->view.solving_seconds += end - start;
    pool->view.finished_units += !waits;
    if (!can_start_unit(pool, job))
        thread->job = NULL;
    if (job->running == 0 && (job_units_waiting(job) == 0 || stop_requested)) {
        /* Those that were waiting for another turn have been finished by the time limit. */
        for (int32_t u = 0; job->partition.count > 1 && u < job->partition.count; u++)
            spent_trees_add(&pool->spent_trees, job, pool->work, job->partition.units[u].first,
                            end);
        *link_to(pool, job) = job->next;
        pool->job_count--;
        retire(pool, job, thread);
    }
}

static void rest(struct pool *pool)
{
    lend_threads(pool);
    pool->idle++;
    wake_main(pool);
    pthread_cond_wait(&pool->work_appeared, &pool->lock);
    pool->idle--;
}

static bool can_help(const struct pool *pool)
{
    return pool->sharing && sharing_has_dives(pool->sharing);
}

/* A thread that runs another rank's dives still counts as idle, and so asks for tasks. */
static void help(struct pool *pool, struct pool_thread *thread)
{
    const double start = clock_seconds();
    pool->idle++;
    unlock(pool);
    sharing_help(pool->sharing, &thread->scratch);
    lock(pool);
    pool->idle--;
    pool->view.solving_seconds += clock_seconds() - start;
}

/* A thread's life. With `until_job`, it ends as soon as there is something to solve. */
static void serve(struct pool *pool, struct pool_thread *thread, bool until_job)
{
    lock(pool);
    while (!stop_requested && !(until_job && (pool->jobs || can_help(pool)))) {
        if (!thread->job && pool->fresh_jobs == 0 && !pool->reads_ahead && admit(pool, thread))
            continue;
        if (!thread->job)
            thread->job = find_job(pool, pool->fresh_jobs > 0);
        if (thread->job)
            run_unit(pool, thread);
        else if (can_help(pool))
            help(pool, thread);
        else
            rest(pool);
    }
    wake_main(pool);
    unlock(pool);
}

/* libgomp creates the threads of a nested team anew each time. So where the whole run is one unit,
 * the solver is called outside any parallel region, and its own team is the only one. */
static void *lead(void *user)
{
    struct pool *pool = user;
    bool alone = pool->threads == 1;
    if (!alone && run_rows(pool->work->run) == 1) {
        serve(pool, pool->team, true);
        lock(pool);
        alone = pool->view.units == 1 && pool->work->slices == 1;
        unlock(pool);
    }
    omp_set_max_active_levels(MOST_NESTED_TEAMS);
    if (alone)
        serve(pool, pool->team, false);
    else {
#pragma omp parallel num_threads(pool->threads) proc_bind(close)
        serve(pool, &pool->team[omp_get_thread_num()], false);
    }
    return NULL;
}

static void wake_for_sharing(void *user)
{
    lock(user);
    wake_main(user);
    unlock(user);
}

struct pool *pool_start(const struct work *work, int32_t ranks, int32_t threads)
{
    struct pool *pool = calloc(1, sizeof *pool + threads * sizeof *pool->team);
    if (!pool)
        return NULL;
    *pool = (struct pool){.work = work,
                          .threads = threads,
                          .reads_ahead = work->run->kind == SOURCE_ENSEMBLE,
                          .lock = PTHREAD_ADAPTIVE_MUTEX_INITIALIZER_NP,
                          .work_appeared = PTHREAD_COND_INITIALIZER,
                          .worker = worker_start(ranks, threads),
                          .next_task = -1};
    wait_prepare(&pool->main_wanted);
    for (int32_t at = 0; at < threads; at++)
        pool->team[at] =
            (struct pool_thread){.pool = pool, .watch = {.work = work, .job_lock = &pool->lock}};
    if (ranks > 1)
        pool->sharing = sharing_new(threads, work->run->options.kernel, wake_for_sharing, pool);
    if ((ranks == 1 || pool->sharing) && pthread_create(&pool->leader, NULL, lead, pool) == 0)
        return pool;
    sharing_free(pool->sharing);
    free(pool);
    return NULL;
}

void pool_stop(struct pool *pool)
{
    stop_requested = 1;
    lock(pool);
    wake_team(pool);
    unlock(pool);
    pthread_join(pool->leader, NULL);
}

void pool_free(struct pool *pool)
{
    for (struct job *job = pool->jobs; job; job = job->next)
        job_close(job, pool->work);
    *link_to(pool, NULL) = pool->spare_jobs;
    while (pool->jobs) {
        struct job *job = pool->jobs;
        pool->jobs = job->next;
        arena_free(&job->memory);
        free(job);
    }
    for (int32_t at = 0; at < pool->threads; at++) {
        arena_free(&pool->team[at].scratch);
        bytes_free(&pool->team[at].records);
        free(pool->team[at].watch.trace.steps);
    }
    bytes_free(&pool->outbox);
    sharing_free(pool->sharing);
    spent_trees_remove(&pool->spent_trees, pool->work->output, INFINITY);
    free(pool);
}

void pool_hear(struct pool *pool, const struct order *order)
{
    lock(pool);
    worker_hear(&pool->worker, order, clock_seconds());
    lend_threads(pool);
    wake_team(pool);
    unlock(pool);
}

/* It reads a bounded number at a time, so that the main thread's other duties do not wait. */
void pool_feed(struct pool *pool)
{
    if (!pool->reads_ahead)
        return;
    struct pool_thread own = {.pool = pool};
    lock(pool);
    for (int32_t left = MOST_READ_AHEAD; !stop_requested; left--) {
        pool->wants_main |= left == 0;
        if (left == 0 || pool->fresh_jobs >= read_ahead(pool) + pool->idle || !admit(pool, &own))
            break;
    }
    unlock(pool);
    bytes_free(&own.records);
}

bool pool_collect(struct pool *pool, bool due, struct task_request *request, struct bytes *records)
{
    const double now = clock_seconds();
    lock(pool);
    const bool speaks = due || has_news(pool, now);
    if (speaks) {
        *request = worker_request(&pool->worker, idle_threads(pool), now);
        bool fits = bytes_append(records, pool->outbox.data, pool->outbox.size);
        pool->outbox.size = 0;
        for (struct job *job = pool->jobs; due && job; job = job->next)
            fits = fits && job_record(job, pool->work, records);
        pool->view.out_of_memory |= !fits;
        spent_trees_remove(&pool->spent_trees, pool->work->output, now);
    }
    unlock(pool);
    return speaks;
}

double pool_share(struct pool *pool)
{
    if (!pool->sharing)
        return INFINITY;
    lock(pool);
    const bool idle =
        pool->worker.drained && !has_tasks(pool) && pool->job_count + pool->loading == 0;
    unlock(pool);
    const double nap = sharing_exchange(pool->sharing, idle);
    lock(pool);
    if (can_help(pool))
        wake_team(pool);
    unlock(pool);
    return nap;
}

void pool_sleep(struct pool *pool, double seconds)
{
    lock(pool);
    if (!pool->wants_main && seconds > 0)
        wait_at_most(&pool->main_wanted, &pool->lock, seconds);
    pool->wants_main = false;
    unlock(pool);
}

struct pool_view pool_view(struct pool *pool)
{
    lock(pool);
    struct pool_view view = pool->view;
    view.asked = pool->worker.asked;
    view.starving = view.asked && pool->idle > 0 && !pool->worker.drained;
    unlock(pool);
    view.solving_seconds /= pool->threads;
    return view;
}
