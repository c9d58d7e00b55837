#include "solve/engines/scores/scores.h"

#include "solve/engines/scores/descent.h"
#include "solve/engines/scores/tuning.h"

static void explore(const void *shared, struct dive *dive, const struct node *node)
{
    (void)shared;
    descend_from(dive, node, false);
}

static bool node_is_sound(const struct search *search, const void *shared, const struct node *node)
{
    (void)shared;
    const struct subtree *subtree = (const struct subtree *)node->payload;
    if (node->size < sizeof *subtree)
        return false;
    const int64_t open = subtree->open_count, count = open + subtree->candidate_count;
    return open >= 0 && open < search->problem->k && count > open &&
           count <= search->problem->sites &&
           node->size == sizeof *subtree + count * sizeof *subtree->sites &&
           sites_are_sound(search->problem, subtree->sites, (int32_t)count, search->arena);
}

const struct engine SCORES_ENGINE = {
    .name = "scores", .explore = explore, .node_is_sound = node_is_sound};

struct tree *scores_tree(struct search *search)
{
    const int64_t dive_work =
        DIVE_WORK + DIVE_WORK_PER_LINK * (int64_t)problem_links(search->problem);
    return tree_new(search, &SCORES_ENGINE, NULL, dive_work, search->problem->total);
}

struct keeper {
    keep_fn *keep;
    void *user;
};

static void list_below(const void *shared, struct dive *dive, const struct node *node)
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
                                      .explore = list_below,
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
