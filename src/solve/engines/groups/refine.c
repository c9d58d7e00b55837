#include "solve/engines/groups/refine.h"

#include "base/array.h"
#include "solve/engines/groups/tuning.h"

bool refiner_start(struct refiner *refiner, const struct pick_table *table,
                   const struct search *search, struct arena *arena)
{
    *refiner = (struct refiner){
        .table = table,
        .kernel = PICK_KERNEL(slack_kernel, search->kernel),
        .lanes = {table->lanes, table->quads, table->weights, TAKE(arena, int8_t, table->lanes),
                  TAKE(arena, uint8_t, table->quads),
                  TAKE_ZEROS(arena, uint64_t, table->quads / QUAD_STEP)},
    };
    return !arena->failed;
}

void refiner_aim(struct refiner *refiner, const struct problem *problem, int64_t value)
{
    const int64_t missing = value - problem->secured;
    refiner->goal =
        missing <= 0 ? 0 : (int32_t)MIN((missing - 1) / refiner->table->unit + 1, INT32_MAX);
}

int64_t refiner_value(const struct refiner *refiner, const struct problem *problem, int32_t units)
{
    const int64_t unit = refiner->table->unit;
    return units > (problem->total - problem->secured) / unit ? problem->total
                                                              : problem->secured + unit * units;
}

bool load_node(struct refiner *refiner, struct picked_node *node)
{
    const struct pick *picks = refiner->table->picks;
    const int16_t *none = picks[0].degrees;
    for (size_t at = 0; at < refiner->lanes.count; at++)
        node->slack[at] = -WHOLE_DEGREE;
    for (int32_t place = 0; place < node->list.count; place += 2) {
        const int32_t next = place + 1 < node->list.count ? node->list.picks[place + 1] : 0;
        node->covered = refiner->kernel->replace(&refiner->lanes, node->slack, none,
                                                 picks[node->list.picks[place]].degrees,
                                                 picks[next].degrees, node->slack);
        refiner->work += splitting_work((int64_t)refiner->lanes.count);
    }
    return node->covered >= refiner->goal;
}

bool take_split(struct refiner *refiner, const struct picked_node *parent, int32_t place,
                int32_t split, struct picked_node *child)
{
    const struct pick *picks = refiner->table->picks, *pick = &picks[parent->list.picks[place]];
    child->covered = refiner->kernel->replace(&refiner->lanes, parent->slack, pick->degrees,
                                              picks[pick->halves[0] + split].degrees,
                                              picks[pick->halves[1] - split].degrees, child->slack);
    child->list = parent->list;
    split_pick(refiner->table, &child->list, place, split);
    refiner->work += splitting_work((int64_t)refiner->lanes.count);
    return child->covered >= refiner->goal;
}

/* Every plan falls under one case of each pick, and loses at least the lanes that those cases lose
 * with all other picks at their best. Each lane is counted for one pick, so the losses add up.
 * Returns how far the bound is above the goal. */
static int32_t look_ahead(struct refiner *refiner, const struct picked_node *node,
                          struct case_losses *losses)
{
    const int32_t count = node->list.count;
    struct case_table tables[MOST_PICKS];
    for (int32_t place = 0; place < count; place++)
        tables[place] = refiner->table->picks[node->list.picks[place]].cases;
    refiner->work += looking_work((int64_t)refiner->lanes.count, count);
    refiner->nodes++;
    return refiner->kernel->look_ahead(&refiner->lanes, tables, count,
                                       node->covered - refiner->goal, losses);
}

/* A bit for the place of each pick whose viable cases all fall under one split. */
static uint32_t find_forced(const struct pick_table *table, const struct pick_list *list,
                            const struct case_losses *losses)
{
    uint32_t forced = 0;
    for (int32_t place = 0; place < list->count; place++) {
        const uint8_t *split_of = table->picks[list->picks[place]].split_of;
        const uint32_t viable = losses[place].viable;
        const bool one = split_of[__builtin_ctz(viable)] == split_of[31 - __builtin_clz(viable)];
        forced |= (uint32_t)(one & (viable != (1U << CASES) - 1)) << place;
    }
    return forced;
}

static void bound_splits(const struct pick *pick, const struct case_losses *losses, int32_t bound,
                         struct viable_splits *splits)
{
    splits->count = pick->splits;
    for (int32_t split = 0; split < pick->splits; split++)
        splits->bounds[split] = pick->cases.quads ? -1 : bound;
    for (int32_t c = 0; c < CASES; c++) {
        int32_t *best = &splits->bounds[pick->split_of[c]];
        *best = MAX(*best, bound + losses->least - losses->of[c]);
    }
}

bool refine_node(struct refiner *refiner, struct picked_node *node, struct viable_splits *splits)
{
    const struct pick_table *table = refiner->table;
    struct case_losses losses[MOST_PICKS];
    for (;;) {
        const int32_t margin = look_ahead(refiner, node, losses);
        if (margin < 0)
            return false;
        uint32_t forced = find_forced(table, &node->list, losses);
        if (!forced) {
            splits->place = loosest_pick(table, &node->list);
            if (splits->place >= 0)
                bound_splits(&table->picks[node->list.picks[splits->place]], &losses[splits->place],
                             refiner->goal + margin, splits);
            return true;
        }
        for (; forced; forced &= forced - 1) {
            const int32_t place = __builtin_ctz(forced);
            const struct pick *pick = &table->picks[node->list.picks[place]];
            if (!take_split(refiner, node, place,
                            pick->split_of[__builtin_ctz(losses[place].viable)], node))
                return false;
        }
    }
}
