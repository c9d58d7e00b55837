/* A problem for another process, or for a later one. */
#ifndef DMCLP_SOLVE_PROBLEM_PROBLEM_ARCHIVE_H
#define DMCLP_SOLVE_PROBLEM_PROBLEM_ARCHIVE_H

#include "base/archive.h"
#include "solve/problem/problem.h"

void problem_archive(struct archive *archive, struct problem *problem);

/* Likewise with its schedule, if it is the outline of one. */
void problem_archive_whole(struct archive *archive, struct problem *problem);

/* A hash of all that bears on which plans there are and what they are worth. */
uint64_t problem_fingerprint(const struct problem *problem);

#endif
