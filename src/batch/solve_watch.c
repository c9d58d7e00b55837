#include "batch/solve_watch.h"

#include "base/array.h"
#include "base/clock.h"
#include "batch/process/progress.h"
#include "batch/process/signals.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The search runs this many times as long as saving it took, before it is saved again. A user who
 * asks for a period under 5 seconds prefers losing less to running faster, and gets fewer. */
static const double MOST_RUN_PER_SAVE = 50, LEAST_RUN_PER_SAVE = 4, RUN_PER_SAVE_AND_SECOND = 10;

/* A short solve starts again, and so gives the very result of an unbroken run, however long a busy
 * machine has held it up. */
enum { LEAST_SAVED_WORK = 20000000 };

/* A result is on the disk after a period and a half, if rank 0 keeps up. */
static const double PERIODS_KEPT = 3;

static struct unit_name {
    char text[24];
} name_of(const struct unit *unit)
{
    struct unit_name name = {"all intervals"};
    if (unit->kind == UNIT_SCHEDULE)
        return (struct unit_name){"the schedule"};
    if (unit_intervals(unit) == 1)
        snprintf(name.text, sizeof name.text, "interval %d", unit->first + 1);
    return name;
}

static void show_line(struct solve_watch *watch, const struct interval_result *so_far)
{
    const struct unit *unit = watch->unit;
    const double now = clock_seconds(), elapsed = now - watch->started;
    if (now < watch->next_line)
        return;
    watch->next_line = now + fmin(fmax(elapsed / 3, 1), MOST_LINE_PERIOD);
    char instance[40] = "";
    if (watch->work->run->all_rows > 1)
        snprintf(instance, sizeof instance, "instance %lld, ", (long long)watch->job->row.instance);
    struct totals totals = {.objective = so_far->value, .bound = so_far->bound};
    if (unit_intervals(unit) > 1)
        totals = solution_totals(so_far, unit->instance->times + unit->first, unit_intervals(unit));
    const double work_left = watch->checkpoints.work_left;
    char outlook[80] = "";
    if (work_left > 0 && isfinite(work_left))
        snprintf(outlook, sizeof outlook, "; perhaps %s more on one core",
                 duration_text(ceil(1e-9 * work_left)).text);
    const double gap = totals.bound > 0 ? 1 - totals.objective / totals.bound : 0;
    fprintf(stderr, "%s%s%s: plan %.10g, bound %.10g, gap %.3g%%, %lld nodes, %s%s\n",
            progress_eraser(), instance, name_of(unit).text, totals.objective, totals.bound,
            100 * gap, (long long)so_far->nodes, duration_text(elapsed).text, outlook);
}

/* `cause` may be NULL. */
static void warn_of(const struct solve_watch *watch, const char *text, const char *cause)
{
    fprintf(stderr, "%swarning: instance %lld, %s: %s%s%s\n", progress_eraser(),
            (long long)watch->job->row.instance, name_of(watch->unit).text, text, cause ? ": " : "",
            cause ? cause : "");
}

static void note_step(struct solve_watch *watch, const struct interval_result *so_far, bool is_last)
{
    if (watch->work->traced)
        trace_note(&watch->trace, watch->unit, so_far,
                   is_last || watch->job->options.method == METHOD_LAGRANGE);
}

static bool hear_solver(void *user, const struct unit *unit, const struct interval_result *so_far)
{
    struct solve_watch *watch = user;
    note_step(watch, so_far, false);
    show_line(watch, so_far);
    watch->seconds = so_far->seconds;
    if (watch->work->output) {
        pthread_mutex_lock(watch->job_lock);
        job_note_progress(watch->job, unit, so_far, clock_seconds());
        pthread_mutex_unlock(watch->job_lock);
    }
    return false;
}

static struct tree_head head_of(const struct solve_watch *watch)
{
    return (struct tree_head){.row = watch->job->row.index,
                              .instance = watch->job->row.instance,
                              .interval = watch->unit->first,
                              .work = watch->checkpoints.work,
                              .nodes = watch->checkpoints.nodes,
                              .open_nodes = watch->checkpoints.open_nodes,
                              .work_left = watch->checkpoints.work_left,
                              .seconds = watch->seconds};
}

static FILE *open_file(void *user)
{
    const struct solve_watch *watch = user;
    const struct tree_head head = head_of(watch);
    bool damaged = false;
    FILE *file = watch->may_have_file ? tree_file_open(watch->work->output, &head, &damaged) : NULL;
    if (damaged)
        warn_of(watch, "its saved search is damaged, so it starts again from its plan", NULL);
    return file;
}

static bool is_due(void *user, bool halted)
{
    const struct solve_watch *watch = user;
    if (!halted)
        return !stop_requested && clock_seconds() >= watch->next_save;
    return stop_requested && (watch->checkpoints.restored_work > 0 ||
                              clock_seconds() - watch->started >= LEAST_SECONDS_KEPT);
}

static void save(void *user, checkpoint_writer *write, void *state)
{
    struct solve_watch *watch = user;
    const double start = clock_seconds();
    watch->may_have_file = true;
    const bool saved = tree_file_write(watch->work->output, head_of(watch), write, state);
    if (!saved && !watch->has_failed)
        warn_of(watch,
                "cannot save its search beside the output; every rank needs that folder, and room "
                "in it",
                strerror(errno));
    watch->has_failed |= !saved;
    const double end = clock_seconds(), period = watch->work->checkpoint_seconds;
    const double run_per_save =
        MIN(MAX(RUN_PER_SAVE_AND_SECOND * period, LEAST_RUN_PER_SAVE), MOST_RUN_PER_SAVE);
    watch->next_save = end + MAX(period, run_per_save * (end - start));
}

/* The watch's clock starts a moment before the solver's. */
static bool may_have_file(const struct job *job, const struct work *work, int32_t interval)
{
    return work->output && (job->resumed || 2 * job->solution->results[interval].seconds >=
                                                MIN(work->checkpoint_seconds, LEAST_SECONDS_KEPT));
}

struct solve_request solve_watch_start(struct solve_watch *watch, struct job *job,
                                       struct turn *turn)
{
    const struct work *work = watch->work;
    const struct unit *unit = job_unit(job, *turn);
    *watch = (struct solve_watch){
        work, watch->job_lock, watch->trace, job, unit, .started = turn->start,
        /* In a run of many instances, only a solve that takes minutes is worth a line of its own.
         */
        .next_line = turn->start + (work->run->all_rows > 16 ? 120 : 1),
        .next_save = turn->start + work->checkpoint_seconds,
        .may_have_file =
            job->resumed || (turn->earlier_seconds > 0 && may_have_file(job, work, unit->first))};
    if (work->output)
        watch->checkpoints = (struct checkpoints){.open = open_file,
                                                  .is_due = is_due,
                                                  .save = save,
                                                  .user = watch,
                                                  .least_work = LEAST_SAVED_WORK};
    watch->checkpoints.held = &turn->held;
    return (struct solve_request){.instance = job->instance,
                                  .options = &job->options,
                                  .stop = &stop_requested,
                                  .progress = hear_solver,
                                  .user = watch,
                                  .traced = work->traced,
                                  .checkpoints = &watch->checkpoints};
}

void solve_watch_finish(struct solve_watch *watch, bool lacked_memory)
{
    const struct interval_result *results = &watch->job->solution->results[watch->unit->first];
    note_step(watch, results, true);
    if (watch->checkpoints.refused)
        warn_of(watch,
                "its saved search is damaged, or of another problem or another version of "
                "dmclp, so it has started again from its plan",
                NULL);
    if (lacked_memory && results->outcome != DMCLP_OPTIMAL)
        warn_of(watch,
                "its search ran out of memory, so its plan is not proven; ask for more memory, "
                "or use fewer threads",
                NULL);
}

void solve_watch_keep_trace(struct solve_watch *watch)
{
    struct job *job = watch->job;
    trace_extend(&job->solution->results[watch->unit->first].trace, &watch->trace, &job->memory);
}

void spent_trees_add(struct spent_trees *spent, const struct job *job, const struct work *work,
                     int32_t interval, double now)
{
    if ((job->row.failure || interval_is_finished(&job->known->results[interval])) &&
        may_have_file(job, work, interval) &&
        ARRAY_RESERVE(spent->heads, spent->capacity, spent->count + 1))
        spent->heads[spent->count++] =
            (struct tree_head){.row = job->row.index,
                               .interval = interval,
                               .seconds = now + PERIODS_KEPT * work->checkpoint_seconds};
}

void spent_trees_remove(struct spent_trees *spent, const char *output, double now)
{
    size_t kept = 0;
    for (size_t n = 0; n < spent->count; n++)
        if (spent->heads[n].seconds <= now)
            tree_file_remove(output, &spent->heads[n]);
        else
            spent->heads[kept++] = spent->heads[n];
    spent->count = kept;
    if (kept == 0) {
        free(spent->heads);
        *spent = (struct spent_trees){0};
    }
}
