#include "batch/solve_watch.h"

#include "base/clock.h"
#include "batch/process/signals.h"

#include <stdlib.h>

static void note_step(struct solve_watch *watch, const struct unit *unit,
                      const struct interval_result *so_far, bool is_last)
{
    if (watch->work->traced)
        trace_note(&watch->trace, unit, so_far,
                   is_last || watch->job->options.method == METHOD_LAGRANGE);
}

static bool hear_solver(void *user, const struct unit *unit, const struct interval_result *so_far)
{
    struct solve_watch *watch = user;
    note_step(watch, unit, so_far, false);
    solve_log_update(&watch->log, unit, so_far, watch->keeper.checkpoints.work_left);
    watch->keeper.head.seconds = so_far->seconds;
    if (watch->work->output) {
        pthread_mutex_lock(watch->job_lock);
        job_note_progress(watch->job, unit, so_far, clock_seconds());
        pthread_mutex_unlock(watch->job_lock);
    }
    return false;
}

struct solve_request solve_watch_start(struct solve_watch *watch, struct job *job,
                                       struct turn *turn)
{
    watch->job = job;
    watch->log = solve_log_start(watch->work->run->all_rows, job->row.instance, turn->start);
    tree_keeper_start(&watch->keeper, job, watch->work, turn);
    return (struct solve_request){.instance = job->instance,
                                  .options = &job->options,
                                  .stop = &stop_requested,
                                  .progress = hear_solver,
                                  .user = watch,
                                  .traced = watch->work->traced,
                                  .checkpoints = &watch->keeper.checkpoints};
}

void solve_watch_finish(struct solve_watch *watch, const struct unit *unit, bool lacked_memory)
{
    const struct interval_result *results = &watch->job->solution->results[unit->first];
    const int64_t instance = watch->job->row.instance;
    note_step(watch, unit, results, true);
    if (watch->keeper.checkpoints.refused)
        solve_warn(instance, unit,
                   "its saved search is damaged, or of another problem or another version of "
                   "dmclp, so it has started again from its plan",
                   NULL);
    if (lacked_memory && results->outcome != DMCLP_OPTIMAL)
        solve_warn(instance, unit,
                   "its search ran out of memory, so its plan is not proven; ask for more memory, "
                   "or use fewer threads",
                   NULL);
}

void solve_watch_keep_trace(struct solve_watch *watch, const struct unit *unit)
{
    struct job *job = watch->job;
    trace_extend(&job->solution->results[unit->first].trace, &watch->trace, &job->memory);
}

void solve_watch_free(struct solve_watch *watch)
{
    free(watch->trace.steps);
}
