#include "solve/scores/scores.h"

#include "solve/scores/descent.h"
#include "solve/scores/tuning.h"

static void explore(const void *shared, struct dive *dive, const struct node *node)
{
    (void)shared;
    descend_from(dive, node, false);
}

const struct engine SCORES_ENGINE = {.name = "scores", .explore = explore};

struct tree *scores_tree(struct search *search)
{
    const int64_t dive_work =
        DIVE_WORK + DIVE_WORK_PER_LINK * (int64_t)problem_links(search->problem);
    return tree_new(search, &SCORES_ENGINE, NULL, dive_work, search->problem->total);
}
