#include "solve/engines/linear/linear.h"

#include "base/array.h"
#include "solve/engines/linear/node.h"
#include "solve/engines/linear/point_order.h"
#include "solve/engines/linear/tuning.h"
#include "solve/problem/problem.h"

static void learn(void *shared, const void *note)
{
    pseudocosts_learn(&((struct linear_shared *)shared)->pseudocosts, note);
}

static void archive_core(struct archive *archive, struct subproblem *core)
{
    const struct problem *problem = &core->problem;
    struct cuts *cuts = &core->cuts;
    problem_archive(archive, &core->problem);
    ARCHIVE_WITHIN(archive, core->opened_count, 0, INT32_MAX);
    ARCHIVE(archive, core->budget_price);
    ARCHIVE(archive, cuts->count);
    ARCHIVE(archive, cuts->term_count);
    ARCHIVE_ARRAY(archive, core->site_name, problem->sites);
    ARCHIVE_ARRAY(archive, core->opened, core->opened_count);
    if (!archive->failed)
        ARCHIVE_ARRAY(archive, core->level, variables_of(problem));
    ARCHIVE_ARRAY(archive, core->price, problem->points);
    ARCHIVE_ARRAY(archive, cuts->cut, cuts->count);
    ARCHIVE_ARRAY(archive, cuts->term, cuts->term_count);
}

static void archive_root(struct archive *archive, struct root_progress *root, int64_t total)
{
    archive_flag(archive, &root->may_cut);
    archive_flag(archive, &root->cutting);
    ARCHIVE_WITHIN(archive, root->cut_stalls, 0, INT32_MAX / 2);
    ARCHIVE_WITHIN(archive, root->balance, LEAST_BALANCE_PER_STEP, MOST_STORED_PRICE);
    ARCHIVE_WITHIN(archive, root->steps, FIRST_ROOT_STEPS, MOST_ROOT_STEPS);
    ARCHIVE_COUNT(archive, root->work);
    ARCHIVE_COUNT(archive, root->rounding_work);
    ARCHIVE_WITHIN(archive, root->bound, 0, total);
    ARCHIVE_WITHIN(archive, root->earlier_bound, 0, total);
}

/* Nodes are numbered by the core, which the root has cut down by the plan of its time. */
static void archive_shared(struct archive *archive, const struct search *search, void *state)
{
    struct linear_shared *shared = state;
    archive_core(archive, &shared->core);
    if (archive->loading && !archive->failed)
        archive_require(archive,
                        subproblem_is_sound(&shared->core, search->problem, archive->arena));
    archive_root(archive, &shared->root, search->problem->total);
    ARCHIVE_ARRAY(archive, shared->pseudocosts.of_site, search->problem->sites);
}

static void archive_learned(struct archive *archive, const struct search *search, void *state)
{
    struct pseudocosts *pseudocosts = &((struct linear_shared *)state)->pseudocosts;
    ARCHIVE(archive, pseudocosts->overall);
    archive_bytes(archive, pseudocosts->of_site,
                  search->problem->sites * sizeof(struct pseudocost));
    archive_require(archive,
                    pseudocosts->overall.count >= 0 && pseudocosts->overall.count < INT32_MAX);
    for (int32_t i = 0; i < search->problem->sites; i++)
        archive_require(archive, pseudocosts->of_site[i].count >= 0 &&
                                     pseudocosts->of_site[i].count < INT32_MAX);
}

static bool node_is_sound(const struct search *search, const void *shared, const struct node *node)
{
    (void)search;
    return subproblem_packed_is_sound(&((const struct linear_shared *)shared)->core, node->payload,
                                      node->size);
}

static bool note_is_sound(const struct search *search, const void *note)
{
    const int32_t site = ((const struct pseudocost_sample *)note)->site;
    return site >= 0 && site < search->problem->sites;
}

static struct root_outcome solve_root(struct search *search, void *state)
{
    struct linear_shared *shared = state;
    const bool is_final = root_advance(search, &shared->core, &shared->root);
    const int64_t links = problem_links(&shared->core.problem);
    return (struct root_outcome){is_final, shared->root.bound,
                                 MIN(LEAST_DIVE_WORK + DIVE_WORK_PER_LINK * links, MOST_DIVE_WORK)};
}

const struct engine LINEAR_ENGINE = {.name = "linear",
                                     .solve_root = solve_root,
                                     .explore = linear_explore,
                                     .learn = learn,
                                     .note_size = sizeof(struct pseudocost_sample),
                                     .shared_size = sizeof(struct linear_shared),
                                     .archive = archive_shared,
                                     .archive_learned = archive_learned,
                                     .node_is_sound = node_is_sound,
                                     .note_is_sound = note_is_sound};

static struct tree *plant(struct search *search, bool cuts)
{
    struct linear_shared *shared = TAKE_ZEROS(search->arena, struct linear_shared, 1);
    struct pseudocost *of_site =
        TAKE_ZEROS(search->arena, struct pseudocost, search->problem->sites);
    struct problem ordered;
    if (search_is_over(search) || !order_points(search, &ordered) ||
        !subproblem_of_whole(search->arena, &ordered, &shared->core))
        return NULL;
    shared->root = root_begin(&shared->core, cuts);
    shared->pseudocosts.of_site = of_site;
    return tree_new(search, &LINEAR_ENGINE, shared, 0, shared->root.bound);
}

struct tree *linear_tree(struct search *search)
{
    return plant(search, false);
}

struct tree *cuts_tree(struct search *search)
{
    return plant(search, true);
}
