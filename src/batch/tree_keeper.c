#include "batch/tree_keeper.h"

#include "base/array.h"
#include "base/clock.h"
#include "batch/process/progress.h"
#include "batch/process/signals.h"

#include <errno.h>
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

static void warn_of(const struct tree_keeper *keeper, const char *text, const char *cause)
{
    solve_warn(keeper->head.instance, keeper->unit, text, cause);
}

static FILE *open_file(void *user)
{
    const struct tree_keeper *keeper = user;
    bool damaged = false;
    FILE *file =
        keeper->may_have_file ? tree_file_open(keeper->output, &keeper->head, &damaged) : NULL;
    if (damaged)
        warn_of(keeper, "its saved search is damaged, so it starts again from its plan", NULL);
    return file;
}

static bool is_due(void *user, bool halted)
{
    const struct tree_keeper *keeper = user;
    if (!halted)
        return !stop_requested && clock_seconds() >= keeper->next_due;
    return stop_requested && (keeper->checkpoints.restored_work > 0 ||
                              clock_seconds() - keeper->started >= LEAST_SECONDS_KEPT);
}

static void save(void *user, checkpoint_writer *write, void *state)
{
    struct tree_keeper *keeper = user;
    const double start = clock_seconds();
    keeper->head.work = keeper->checkpoints.work;
    keeper->head.nodes = keeper->checkpoints.nodes;
    keeper->head.open_nodes = keeper->checkpoints.open_nodes;
    keeper->head.work_left = keeper->checkpoints.work_left;
    keeper->may_have_file = true;
    const bool saved = tree_file_write(keeper->output, keeper->head, write, state);
    if (!saved && !keeper->has_failed)
        warn_of(keeper,
                "cannot save its search beside the output; every rank needs that folder, and room "
                "in it",
                strerror(errno));
    keeper->has_failed |= !saved;
    const double end = clock_seconds();
    const double run_per_save =
        MIN(MAX(RUN_PER_SAVE_AND_SECOND * keeper->period, LEAST_RUN_PER_SAVE), MOST_RUN_PER_SAVE);
    keeper->next_due = end + MAX(keeper->period, run_per_save * (end - start));
}

/* The keeper's clock starts a moment before the solver's. */
static bool may_have_file(const struct job *job, const struct work *work, int32_t interval)
{
    return work->output && (job->resumed || 2 * job->solution->results[interval].seconds >=
                                                MIN(work->checkpoint_seconds, LEAST_SECONDS_KEPT));
}

void tree_keeper_start(struct tree_keeper *keeper, const struct job *job, const struct work *work,
                       struct turn *turn)
{
    const int32_t interval = job_unit(job, *turn)->first;
    *keeper = (struct tree_keeper){
        .output = work->output,
        .unit = job_unit(job, *turn),
        .period = work->checkpoint_seconds,
        .head = {.row = job->row.index, .instance = job->row.instance, .interval = interval},
        .may_have_file =
            job->resumed || (turn->earlier_seconds > 0 && may_have_file(job, work, interval)),
        .started = turn->start,
        .next_due = turn->start + work->checkpoint_seconds};
    if (work->output)
        keeper->checkpoints = (struct checkpoints){.open = open_file,
                                                   .is_due = is_due,
                                                   .save = save,
                                                   .user = keeper,
                                                   .least_work = LEAST_SAVED_WORK};
    keeper->checkpoints.held = &turn->held;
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
