/* A schedule's problem, for another rank. */
#ifndef DMCLP_SOLVE_PROBLEM_SCHEDULE_ARCHIVE_H
#define DMCLP_SOLVE_PROBLEM_SCHEDULE_ARCHIVE_H

#include "base/archive.h"
#include "solve/problem/schedule.h"

/* Loading starts from zeros. */
void schedule_archive(struct archive *archive, struct schedule_problem *schedule);

#endif
