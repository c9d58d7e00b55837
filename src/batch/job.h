/* A task in the hands of a rank: one row, loaded, with the units that it has yet to solve. */
#ifndef DMCLP_BATCH_JOB_H
#define DMCLP_BATCH_JOB_H

#include "batch/store/given_plans.h"
#include "batch/store/reuse.h"
#include "io/result/record.h"
#include "io/result/run_info.h"
#include "solve/agenda.h"
#include "solve/solver.h"

/* A solve that is interrupted sooner starts again from nothing, and so ends with the very plan of
 * an unbroken run. */
#define LEAST_SECONDS_KEPT 0.2

/* What every rank knows of the run. Task t is slice t % slices of row t / slices. */
struct work {
    struct source *source;
    const struct run_info *run;
    int32_t slices; /* above 1 if there are too few rows for the ranks, which then share units */
    struct old_rows saved;              /* those that an earlier start left unfinished */
    const struct reuse *reuse;          /* may be NULL */
    const struct plan_list *warm_start; /* plans for every row that they fit, or NULL */
    const char *output;                 /* or NULL */
    int32_t common_threads;             /* for the solves of common_sample.h */
    bool traced;
    double checkpoint_seconds;
    double memory; /* bytes that this rank may use for its jobs */
};

/* The memory that a task takes. */
struct need {
    double instance, unit;
    double thread; /* for each further thread on a unit */
};
struct need task_need(const struct work *work, int64_t task);

struct job {
    struct job *next;
    struct need need;
    const struct instance *instance; /* NULL if it could not be loaded */
    struct options options;
    struct solution *solution; /* threads write to it while they solve */
    struct solution *known;    /* a copy that may be recorded at any time */
    struct result_row row;     /* its results are those known */
    struct partition partition;
    struct agenda agenda; /* of the units that this task has yet to solve */
    int32_t turns, running;
    double started, ended, earlier_seconds;
    double busy_seconds; /* over all threads */
    bool resumed;        /* an earlier start has left some of it */
    bool changed;        /* since it was last recorded */
    struct error failure;
    struct arena memory;
};

/* Loads a task into a job that is new (all zeros) or closed. If that fails, so does its row. */
void job_open(struct job *job, const struct work *work, int64_t task, struct need need);
void job_close(struct job *job, const struct work *work);

static inline int32_t job_units_waiting(const struct job *job)
{
    return job->row.failure ? 0 : job->agenda.waiting;
}

/* Starts the next unit's turn. `side_by_side` of the job's units are expected to run at a time. */
struct turn job_start_turn(struct job *job, int32_t side_by_side, double now);

/* Takes note of a running unit's plan and bound, for the next record. */
void job_note_progress(struct job *job, const struct unit *unit,
                       const struct interval_result *so_far, double now);

/* `failure` is NULL if the unit has been solved. Says whether it waits for another turn. */
bool job_end_turn(struct job *job, struct turn turn, const struct error *failure, double now);

static inline const struct unit *job_unit(const struct job *job, struct turn turn)
{
    return &job->partition.units[turn.unit];
}

/* After a stop, when no unit is running: gives the intervals that have no plan a hasty one, so that
 * the row can be shown. It takes at most a moment, and a resumed run does not use these plans. */
void job_wrap_up(struct job *job, struct arena *scratch);

/* Appends the row as far as it is known. False means out of memory. */
bool job_record(struct job *job, const struct work *work, struct bytes *records);

#endif
