#include "solve/scores/scores.h"

#include "solve/scores/descent.h"
#include "solve/scores/tuning.h"

static void explore(const void *shared, struct dive *dive, const struct node *node)
{
    (void)shared;
    struct descent descent;
    const int32_t choices =
        descent_start(&descent, dive, node->size ? (const struct subtree *)node->payload : NULL);
    if (choices < 0)
        return;
    descend(&descent, choices, descent.levels[choices + 1].list.rows, descent.grid.rows, 0);
    dive->work += descent.work / FINE_UNITS;
}

const struct engine SCORES_ENGINE = {.name = "scores", .explore = explore};

struct tree *scores_tree(struct search *search)
{
    const int64_t dive_work =
        DIVE_WORK + DIVE_WORK_PER_LINK * (int64_t)problem_links(search->problem);
    return tree_new(search, &SCORES_ENGINE, NULL, dive_work, search->problem->total);
}
