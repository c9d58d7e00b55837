#include "solve/engines/scores/listing.h"

#include "solve/engines/scores/descent.h"
#include "solve/engines/scores/tuning.h"

struct keeper {
    keep_fn *keep;
    void *user;
};

static void explore(const void *shared, struct dive *dive, const struct node *node)
{
    (void)shared;
    descend_from(dive, node, true);
}

static void pass_on(void *shared, const void *note)
{
    const struct keeper *keeper = shared;
    keeper->keep(keeper->user, note);
}

const struct engine LISTING_ENGINE = {.name = "listing",
                                      .explore = explore,
                                      .learn = pass_on,
                                      .note_size = sizeof(struct listed_plan)};

/* Dives are short, so that they soon learn of a higher floor. */
void scores_list(struct search *search, keep_fn *keep, void *user)
{
    struct keeper keeper = {keep, user};
    const int64_t dive_work = DIVE_WORK_PER_LINK * (int64_t)problem_links(search->problem);
    struct tree *tree =
        tree_new(search, &LISTING_ENGINE, &keeper, dive_work, search->problem->total);
    if (tree)
        tree_grow(tree, INT64_MAX);
    tree_free(tree);
}
