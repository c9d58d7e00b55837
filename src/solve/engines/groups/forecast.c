/* The tree is walked depth by depth, and a sample of each depth's nodes stands for all of them.
 * A node is the likelier to be kept the further its bound is above the goal, since the few such
 * nodes have most of the tree below them. */
#include "solve/engines/groups/refine.h"

#include "base/array.h"
#include "base/hash.h"
#include "solve/engines/groups/tuning.h"

struct sampled_node {
    struct pick_list list;
    double stands_for;
    double size; /* a guess, in no unit, at the subtrees of all those */
};

struct node_sample {
    int32_t count;
    struct sampled_node *nodes;
};

/* Adds a node's children to `next`, and returns the work that the search would spend on it. */
static int64_t expand(struct refiner *refiner, const struct sampled_node *sampled, int16_t *slack,
                      struct node_sample *next)
{
    struct picked_node node = {.list = sampled->list};
    struct viable_splits splits;
    node.slack = slack;
    const bool loaded = load_node(refiner, &node);

    /* The search reaches a node by one split. */
    const int64_t start = refiner->work - splitting_work((int64_t)refiner->lanes.count);
    const bool branches = loaded && refine_node(refiner, &node, &splits) && splits.place >= 0;
    for (int32_t split = 0; branches && split < splits.count; split++) {
        if (splits.bounds[split] < refiner->goal)
            continue;
        const double excess = splits.bounds[split] + 1 - (1 - LEAST_EXCESS) * refiner->goal;
        struct sampled_node *child = &next->nodes[next->count++];
        *child = (struct sampled_node){node.list, sampled->stands_for,
                                       sampled->stands_for * excess * excess};
        split_pick(refiner->table, &child->list, splits.place, split);
    }
    return refiner->work - start;
}

/* Systematic sampling, with chances in proportion to the sizes. */
static void thin_out(const struct node_sample *all, struct node_sample *kept, uint64_t *random)
{
    double total = 0, due = draw_below(random, 1 << 20) / (double)(1 << 20);
    for (int32_t n = 0; n < all->count; n++)
        total += all->nodes[n].size;
    kept->count = 0;
    for (int32_t n = 0; n < all->count; n++) {
        const double chance =
            all->count <= SAMPLED_NODES ? 1 : MIN(1, SAMPLED_NODES * all->nodes[n].size / total);
        due += chance;
        if (due >= 1) {
            due--;
            kept->nodes[kept->count] = all->nodes[n];
            kept->nodes[kept->count++].stands_for /= chance;
        }
    }
}

double forecast_pass(struct refiner *refiner, const struct search *search, struct arena *arena)
{
    const struct pick_table *table = refiner->table;
    const struct arena_mark mark = arena->top;
    const size_t room = SAMPLED_NODES + 1, most_splits = table->picks[table->root].sites + 1;
    struct node_sample sample = {1, TAKE(arena, struct sampled_node, room)};
    struct node_sample next = {0, TAKE(arena, struct sampled_node, room * most_splits)};
    int16_t *slack = TAKE(arena, int16_t, table->lanes);
    if (arena->failed)
        return 0;
    sample.nodes[0] = (struct sampled_node){{1, {table->root}}, .stands_for = 1};
    double work = 0;
    for (uint64_t random = 0; sample.count > 0 && !search_must_halt(search);
         thin_out(&next, &sample, &random)) {
        next.count = 0;
        for (const struct sampled_node *at = sample.nodes; at < sample.nodes + sample.count; at++)
            work += at->stands_for * (double)expand(refiner, at, slack, &next);
    }
    arena_rewind(arena, mark);
    return work;
}
