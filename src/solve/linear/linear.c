#include "solve/linear/linear.h"

#include "base/array.h"
#include "solve/linear/explore.h"
#include "solve/linear/point_order.h"
#include "solve/linear/root.h"
#include "solve/linear/tuning.h"
#include "solve/problem/problem_archive.h"

static void learn(void *shared, const void *note)
{
    pseudocosts_learn(&((struct linear_shared *)shared)->pseudocosts, note);
}

static void archive_core(struct archive *archive, struct subproblem *core)
{
    const struct problem *problem = &core->problem;
    struct cuts *cuts = &core->cuts;
    problem_archive(archive, &core->problem);
    ARCHIVE(archive, core->opened_count);
    ARCHIVE(archive, core->budget_price);
    ARCHIVE(archive, cuts->count);
    ARCHIVE(archive, cuts->term_count);
    ARCHIVE_ARRAY(archive, core->site_name, problem->sites);
    ARCHIVE_ARRAY(archive, core->opened, core->opened_count);
    ARCHIVE_ARRAY(archive, core->level, variables_of(problem));
    ARCHIVE_ARRAY(archive, core->price, problem->points);
    ARCHIVE_ARRAY(archive, cuts->cut, cuts->count);
    ARCHIVE_ARRAY(archive, cuts->term, cuts->term_count);
}

/* Nodes are numbered by the core, which the root has cut down by the plan of its time. */
static void archive_shared(struct archive *archive, const struct search *search, void *state)
{
    struct linear_shared *shared = state;
    archive_core(archive, &shared->core);
    ARCHIVE(archive, shared->root);
    ARCHIVE_ARRAY(archive, shared->pseudocosts.of_site, search->problem->sites);
}

static void archive_learned(struct archive *archive, const struct search *search, void *state)
{
    struct pseudocosts *pseudocosts = &((struct linear_shared *)state)->pseudocosts;
    ARCHIVE(archive, pseudocosts->overall);
    archive_bytes(archive, pseudocosts->of_site,
                  search->problem->sites * sizeof(struct pseudocost));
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
                                     .archive_learned = archive_learned};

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
