/* The checkpoint of one unit's search: a file in the unfinished run's folder, which the rank that
 * solves the unit writes. It holds a head, the solver's own stream, and a checksum of both. */
#ifndef DMCLP_BATCH_STORE_TREE_FILE_H
#define DMCLP_BATCH_STORE_TREE_FILE_H

#include "io/result/run_log.h"
#include "solve/search/checkpoints.h"

/* Patterns of the shell, for the files and for those that are being written. */
#define TREE_FILES "tree-*"
#define TREE_DRAFTS "draft-tree-*"

struct tree_head {
    char magic[8];
    int64_t row, instance; /* the row's index, and the number that users know its instance by */
    int64_t interval;      /* the unit's first, from 0 */
    int64_t work, nodes, open_nodes;
    double work_left; /* as in struct checkpoints */
    double seconds;
};

/* Replaces the file of the head's row and interval in one step. False leaves the cause in errno. */
bool tree_file_write(const char *output, struct tree_head head, checkpoint_writer *write,
                     void *state);

/* The solver's stream, after the whole file has been checked. NULL if there is no file or if it is
 * damaged. */
FILE *tree_file_open(const char *output, const struct tree_head *head, bool *damaged);

void tree_file_remove(const char *output, const struct tree_head *head);

/* Reads the head alone, without the checksum, to tell how far a proof is. False if it is no such
 * file, or its counts cannot be. */
bool tree_file_head(const char *path, struct tree_head *head);

#endif
