/* Branch and bound on any number of threads, with the same result on each.
 *
 * The tree runs in rounds. A round takes a number of open nodes that does not depend on the
 * threads or ranks, and dives from each, depth first, for a fixed amount of work. A dive sees only
 * the plan and the engine's shared state from the start of its round, and its own findings. Between
 * rounds the dives' plans, notes and leftover nodes are merged in a fixed order.
 *
 * Rounds take the nodes with the highest bounds, or the deepest once the open nodes fill their
 * memory allowance. An engine supplies the bound and the branching. */
#ifndef DMCLP_SOLVE_SEARCH_TREE_H
#define DMCLP_SOLVE_SEARCH_TREE_H

#include "base/archive.h"
#include "solve/search/search.h"

struct node {
    int64_t bound;
    int32_t depth;
    size_t size;                          /* of the payload; 0 at the root */
    _Alignas(16) unsigned char payload[]; /* the engine's own: fixed sites, a warm start */
};

struct dive {
    const struct search *search;
    struct arena *arena; /* this thread's scratch, rewound after each node */
    struct plan best;    /* offer plans to it */
    int64_t work, nodes; /* the engine adds to both */
    int64_t work_quota;  /* the dive takes no further node past this */
    struct dive_output *output;
};

/* The least value worth looking for. */
static inline int64_t dive_target(const struct dive *dive)
{
    return search_target(dive->search, dive->best.value);
}

/* Adds a child of the node being explored, and returns its payload to fill in; NULL means out of
 * memory, and the engine need only return. The last child added is explored first. Its bound is
 * capped at its parent's. */
void *dive_branch(struct dive *dive, int64_t bound, size_t payload_size);

/* Room for a note of engine.note_size bytes, which engine.learn gets after the round; NULL means
 * out of memory. */
void *dive_note(struct dive *dive);

/* What an engine's work at the root has come to. */
struct root_outcome {
    bool is_final;
    int64_t bound, dive_work; /* as for tree_new */
};

#define SPENT INT64_MIN

/* A bound with its branching. A tree's `shared` state is read-only during a round. Payloads and
 * notes hold no pointers, and `explore` reads no more of the search than round.c sends, since nodes
 * are also stored in checkpoints and explored on other ranks. For the ranks, list it in
 * race/entrants.c.
 */
struct engine {
    const char *name;
    bool spawns_tasks; /* a dive spawns OpenMP tasks, for the threads that have no dive */

    /* Optional: works on the shared state before the first round. That may be saved whenever it
     * calls search_is_over. If the search ends first, it is called again when the tree next grows.
     */
    struct root_outcome (*solve_root)(struct search *search, void *shared);

    /* Every plan under the node that reaches dive_target must be offered or lie under a child. So
     * an engine that stops early (see search_must_halt) adds the node again as its own child. */
    void (*explore)(const void *shared, struct dive *dive, const struct node *node);

    /* In place of those two, for an engine that does not branch: does the next piece of its work,
     * and returns its bound, or SPENT if it can do no more. The state may be saved whenever it
     * calls search_is_over, and after a halt it goes on where it was. The other two are optional.
     */
    int64_t (*step)(struct search *search, void *shared);
    int64_t (*step_work)(const void *shared); /* about the most that the next step takes */
    void (*release)(void *shared);

    /* Optional: folds one note into the shared state. */
    void (*learn)(void *shared, const void *note);
    size_t note_size;

    /* If there is a shared state: its size, and all its parts but the values that `learn` changes.
     * Loading starts from zeros, and may work out tables in place of reading them. */
    size_t shared_size;
    void (*archive)(struct archive *archive, const struct search *search, void *shared);

    /* If it learns: those values, in place. */
    void (*archive_learned)(struct archive *archive, const struct search *search, void *shared);

    /* A checkpoint may be forged. If the engine's trees are stored: whether exploring a node that
     * is not the root, or learning a note, would stay within all arrays. */
    bool (*node_is_sound)(const struct search *search, const void *shared, const struct node *node);
    bool (*note_is_sound)(const struct search *search, const void *note);
};

/* The engine of this name, or NULL. */
typedef const struct engine *engine_finder(const char *name);

struct tree;

/* A tree of one root node. `dive_work` is the least quota of a dive: enough for several nodes.
 * NULL means out of memory. */
struct tree *tree_new(struct search *search, const struct engine *engine, void *shared,
                      int64_t dive_work, int64_t bound);
void tree_free(struct tree *tree);

/* Runs rounds until the search is over or about `work` more is spent. It keeps the search's plan,
 * bound and counts up to date, and can be called again, also after others have improved them.
 * Once the search's arena has failed, the tree may lack nodes, and can only be freed. */
void tree_grow(struct tree *tree, int64_t work);

/* The part of that which comes before the first round. Says whether it is complete. */
bool tree_solve_root(struct tree *tree);

/* Lends the threads and ranks of a round to `count` tasks that prove nothing, of about `work_each`.
 * The engine explores a node for each, whose payload is its number as an int32_t. It may offer
 * plans and leave notes, and adds no child. */
void tree_run_tasks(struct search *search, const struct engine *engine, void *shared, int32_t count,
                    int64_t work_each);

/* What this tree alone has proven: no plan is worth more. */
int64_t tree_bound(const struct tree *tree);

struct tree_view {
    const struct engine *engine;
    const void *shared;
    int64_t work; /* of its dives */
    int64_t open_nodes;
    size_t bytes; /* that they take */
    bool is_spent;
};
struct tree_view tree_view(const struct tree *tree);

/* While none of its dives runs. A tree is loaded into a search of the same problem, whose plan must
 * be no worse than when it was saved. NULL means that the archive has failed. */
void tree_save(struct archive *archive, struct tree *tree);
struct tree *tree_load(struct archive *archive, struct search *search, const struct engine *engine);

#endif
