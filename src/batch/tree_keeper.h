/* Decides when the search of a unit is saved in its file, and when the file may go. */
#ifndef DMCLP_BATCH_TREE_KEEPER_H
#define DMCLP_BATCH_TREE_KEEPER_H

#include "batch/job.h"
#include "batch/store/tree_file.h"

/* It serves one turn of one unit, on the thread that solves it. */
struct tree_keeper {
    struct checkpoints checkpoints; /* for the solver */
    const char *output;             /* NULL if the run keeps nothing */
    const struct unit *unit;
    double period;
    struct tree_head head; /* keep its seconds up to date */
    bool may_have_file;
    bool has_failed; /* to save, and has said so */
    double started, next_due;
};

void tree_keeper_start(struct tree_keeper *keeper, const struct job *job, const struct work *work,
                       struct turn *turn);

/* The files of finished units. Each stays until the unit's result has surely reached the disk. All
 * zeros is empty. */
struct spent_trees {
    struct tree_head *heads; /* with `seconds` as the time from which it may go */
    size_t count, capacity;
};

/* Adds the file of the unit that begins with this interval, if that is finished or its row has
 * failed. Without memory the file stays until the run ends. */
void spent_trees_add(struct spent_trees *spent, const struct job *job, const struct work *work,
                     int32_t interval, double now);

/* Removes the files that are due. The list is freed once it is empty. */
void spent_trees_remove(struct spent_trees *spent, const char *output, double now);

#endif
