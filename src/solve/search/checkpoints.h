/* Where a search keeps its trees, so that a later search of the same problem goes on from them. The
 * library writes and reads a stream, and the caller decides where it lies and when it is due. */
#ifndef DMCLP_SOLVE_SEARCH_CHECKPOINTS_H
#define DMCLP_SOLVE_SEARCH_CHECKPOINTS_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

/* A search that a limit has ended, in memory. Release `data` with free(). */
struct held_search {
    char *data;
    size_t size;
    int64_t work;      /* that it has counted */
    size_t most_bytes; /* a larger search is not held */
};

static inline void held_search_release(struct held_search *held)
{
    free(held->data);
    *held = (struct held_search){.most_bytes = held->most_bytes};
}

/* False means that the stream is not whole. */
typedef bool checkpoint_writer(void *state, FILE *file);

struct checkpoints {
    struct held_search *held; /* may be NULL. It is preferred to `open`, and is replaced */

    /* All three or none. They are called on the thread of the search. */
    FILE *(*open)(void *user); /* the last stream that was saved, exactly as written; or NULL */
    bool (*is_due)(void *user, bool halted);
    void (*save)(void *user, checkpoint_writer *write, void *state);
    void *user;
    int64_t least_work; /* a shorter search is not asked whether it is due, unless it must halt */

    /* The search sets the rest. */
    bool is_watched; /* its observer saves it when that is due */
    bool refused;    /* the stream was unsound, or of another problem, options or version */
    int64_t restored_work, restored_nodes;
    int64_t work, nodes, open_nodes; /* so far, with those restored */
    double work_left; /* a rough forecast; INFINITY if no end is in sight, and 0 without a tree */
};

#endif
