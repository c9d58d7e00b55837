#include "solve/linear/linear.h"

#include "base/array.h"
#include "solve/linear/explore.h"
#include "solve/linear/point_order.h"
#include "solve/linear/root.h"
#include "solve/linear/tuning.h"

static void learn(void *shared, const void *note)
{
    pseudocosts_learn(&((struct linear_shared *)shared)->pseudocosts, note);
}

const struct engine LINEAR_ENGINE = {.name = "linear",
                                     .explore = linear_explore,
                                     .learn = learn,
                                     .note_size = sizeof(struct pseudocost_sample)};

static struct tree *plant(struct search *search, bool cuts)
{
    struct linear_shared *shared = TAKE_ZEROS(search->arena, struct linear_shared, 1);
    struct pseudocost *of_site =
        TAKE_ZEROS(search->arena, struct pseudocost, search->problem->sites);
    struct problem ordered;
    if (search_is_over(search) || !order_points(search, &ordered) ||
        !subproblem_of_whole(search->arena, &ordered, &shared->core))
        return NULL;
    const int64_t bound = solve_root(search, &shared->core, cuts);
    if (search_is_over(search))
        return NULL;
    shared->pseudocosts.of_site = of_site;
    shared->cuts = cuts;
    const int64_t links = problem_links(&shared->core.problem);
    const int64_t dive_work = MIN(LEAST_DIVE_WORK + DIVE_WORK_PER_LINK * links, MOST_DIVE_WORK);
    return tree_new(search, &LINEAR_ENGINE, shared, dive_work, bound);
}

struct tree *linear_tree(struct search *search)
{
    return plant(search, false);
}

struct tree *cuts_tree(struct search *search)
{
    return plant(search, true);
}
