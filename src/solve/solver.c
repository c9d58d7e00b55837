/* Solves one unit: states it as a problem, runs the chosen method, and gives the results in the
 * user's terms. Values come from the instance itself, never from the search. */
#include "solve/solver.h"

#include "base/array.h"
#include "base/clock.h"
#include "model/plan.h"
#include "solve/exact/exact.h"
#include "solve/linear/linear.h"
#include "solve/search/kernel.h"
#include "solve/search/tree.h"
#include "solve/unit/separation.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* What `optimal` allows when weights are not whole. */
static const double TOLERANCE = 1e-9;

struct workspace {
    struct arena arena;
};

struct plan_values {
    int64_t in_search;
    double for_user;
};

struct job {
    const struct solve_request *request;
    struct unit unit;
    struct problem problem;
    struct scale scale;
    struct demand *demand;
    bool *open;                      /* per site of the instance */
    struct interval_result *results; /* of the unit's intervals */
    struct interval_result earlier;  /* effort that an earlier solve spent */
    double earlier_bound, started;
    struct plan_values written; /* of the plan in the results; valuing one is a pass over all */
    bool stopped_by_user;
};

struct workspace *workspace_new(void)
{
    return calloc(1, sizeof(struct workspace));
}

void workspace_free(struct workspace *workspace)
{
    if (workspace)
        arena_free(&workspace->arena);
    free(workspace);
}

dmclp_status solve_check(const struct instance *instance, const struct options *options,
                         struct error *error)
{
    if (!kernel_is_available(options->kernel))
        return error_set(error, DMCLP_E_INPUT,
                         "this CPU cannot run the kernel '%s'; leave --kernel out",
                         option_text(options, OPTION_kernel).text);
    if (options->multipliers == MULTIPLIERS_TABLE && !instance->multipliers)
        return error_set(
            error, DMCLP_E_INPUT,
            "the instance has no table of multipliers; give its file name to --multipliers");
    const int32_t s = options->fixed ? instance_first_other_k(instance) : 0;
    if (s > 0)
        return error_set(error, DMCLP_E_INPUT,
                         "--fixed needs one k, but it is %d in interval 1 and %d in interval "
                         "%d; give -k one number",
                         instance->k[0], instance->k[s], s + 1);
    return DMCLP_OK;
}

static bool are_twins(const struct instance *instance, int32_t s, int32_t t)
{
    const size_t points = instance->points, size = points * sizeof(double);
    return instance->matrix_of[s] == instance->matrix_of[t] && instance->k[s] == instance->k[t] &&
           memcmp(instance_weights(instance, s), instance_weights(instance, t), size) == 0 &&
           (!instance->multipliers || memcmp(instance->multipliers + s * points,
                                             instance->multipliers + t * points, size) == 0);
}

int32_t solve_unit_of(const struct instance *instance, const struct options *options,
                      int32_t interval)
{
    for (int32_t s = 0; s < interval; s++)
        if (options->fixed || are_twins(instance, s, interval))
            return s;
    return interval;
}

bool solve_is_unit(const struct instance *instance, const struct options *options, int32_t interval)
{
    return solve_unit_of(instance, options, interval) == interval;
}

/* Opens the required sites and the search's plan, and pads it to k with the first free sites. */
static void open_search_plan(struct job *job, const struct plan *plan)
{
    const struct instance *instance = job->unit.instance;
    for (int32_t i = 0; i < instance->sites; i++)
        job->open[i] = instance_site_rule(instance, i) == SITE_REQUIRED;
    for (int32_t t = 0; t < plan->count; t++)
        job->open[job->problem.origin[plan->sites[t]]] = true;
    for (int32_t i = 0, missing = job->unit.k - job->unit.required - plan->count; missing > 0; i++)
        if (!job->open[i] && instance_site_rule(instance, i) == SITE_FREE) {
            job->open[i] = true;
            missing--;
        }
}

/* The reverse: offers the open sites to the search. */
static void offer_open_sites(const struct job *job, struct search *search)
{
    const struct arena_mark mark = search->arena->top;
    int32_t *sites = TAKE(search->arena, int32_t, job->problem.k), count = 0;
    int32_t *cover = TAKE_ZEROS(search->arena, int32_t, job->problem.points);
    if (search->arena->failed)
        return;
    for (int32_t i = 0; i < job->problem.sites && count < job->problem.k; i++)
        if (job->open[job->problem.origin[i]])
            sites[count++] = i;
    plan_offer(&search->best, sites, count, problem_value(&job->problem, sites, count, cover));
    arena_rewind(search->arena, mark);
}

/* Writes the open sites and their values, and returns the unit's value. */
static double write_plans(struct job *job)
{
    const struct unit *unit = &job->unit;
    double value = 0;
    for (int32_t s = unit->first; s < unit->end; s++) {
        struct interval_result *result = &job->results[s - unit->first];
        for (int32_t i = 0, count = 0; count < unit->k; i++)
            if (job->open[i])
                result->open[count++] = i;
        result->value = plan_value(unit->instance, s, job->open);
        result->total_weight = job->demand[s - unit->first].total;
        result->reachable_weight = job->demand[s - unit->first].reachable;
        result->required_value = job->demand[s - unit->first].required;
        value += unit_factor(unit, s) * result->value;
    }
    return value;
}

static void write_effort(struct job *job, int64_t work, int64_t nodes)
{
    job->results->work = job->earlier.work + work;
    job->results->nodes = job->earlier.nodes + nodes;
    job->results->seconds = job->earlier.seconds + (clock_seconds() - job->started);
}

/* Under `fixed` only the whole has a bound. Its gap is spread over the intervals in proportion to
 * the reachable weight that each leaves uncovered. */
static void write_bounds(struct job *job, double value, double bound, bool proven)
{
    const struct unit *unit = &job->unit;
    double reachable = 0;
    for (int32_t s = unit->first; s < unit->end; s++) {
        reachable += unit_factor(unit, s) * job->demand[s - unit->first].reachable;
    }
    bound = MIN(bound, MIN(reachable, job->earlier_bound));
    const bool optimal =
        bound - value <= TOLERANCE * value && (proven || bound <= value || !unit_is_whole(unit));
    for (int32_t s = 0; s < unit->end - unit->first; s++) {
        struct interval_result *result = &job->results[s];
        result->outcome = optimal ? DMCLP_OPTIMAL : DMCLP_FEASIBLE;
        const double share = (result->reachable_weight - result->value) / (reachable - value);
        result->bound = optimal                        ? result->value
                        : unit->end - unit->first == 1 ? bound
                                                       : result->value + share * (bound - value);
    }
}

static void write_search(struct job *job, const struct search *search)
{
    if (search->best.value != job->written.in_search) {
        open_search_plan(job, &search->best);
        job->written = (struct plan_values){search->best.value, write_plans(job)};
    }
    write_effort(job, search->work, search->nodes);
    const int64_t unseen = search_target(search, search->best.value) - 1;
    write_bounds(job, job->written.for_user, scale_to_user(&job->scale, MAX(search->bound, unseen)),
                 search_is_proven(search));
}

static bool observe(const struct search *search, void *user)
{
    struct job *job = user;
    write_search(job, search);
    job->stopped_by_user =
        job->request->progress(job->request->user, job->unit.first, job->results);
    return job->stopped_by_user;
}

static void start_from_earlier(struct job *job, struct search *search)
{
    memset(job->open, 0, job->unit.instance->sites * sizeof *job->open);
    for (int32_t t = 0; t < job->unit.k; t++)
        job->open[job->results->open[t]] = true;
    offer_open_sites(job, search);
    /* A bound on weights that were rounded up would not hold for the search's own values. */
    if (job->scale.exact && job->earlier_bound < scale_to_user(&job->scale, search->bound))
        search_tighten(search, scale_to_search(&job->scale, job->earlier_bound));
}

/* The paper's multipliers also price the points that no plan covers, which the search has dropped.
 * So their plan is offered first, and the search never does worse than separation. */
static void run_lagrange(struct job *job, struct search *search)
{
    if (separation_plan(&job->unit, search->options->multipliers, search->arena, job->open))
        offer_open_sites(job, search);
    multiplier_search(search);
}

static void run_search(struct job *job, double deadline, struct arena *arena)
{
    const struct solve_request *request = job->request;
    struct search search;
    if (!search_start(&search, &job->problem, request->options, arena))
        return;
    search.whole = job->scale.exact;
    search.gap = request->options->gap;
    search.work_limit = request->options->work_limit > 0 ? request->options->work_limit : INT64_MAX;
    search.deadline = deadline;
    search.threads = request->threads;
    search.stop = request->stop;
    search.observe = request->progress ? observe : NULL;
    search.user = job;
    if (job->earlier.outcome)
        start_from_earlier(job, &search);
    if (request->options->method == METHOD_LAGRANGE)
        run_lagrange(job, &search);
    else
        exact_solve(&search);
    write_search(job, &search);
    const bool stopped = job->stopped_by_user || (request->stop && atomic_load(request->stop));
    for (int32_t s = 0; s < job->unit.end - job->unit.first; s++)
        job->results[s].interrupted = stopped && job->results[s].outcome != DMCLP_OPTIMAL;
}

static void run_separation(struct job *job, struct arena *arena)
{
    const struct unit *unit = &job->unit;
    if (!separation_plan(unit, job->request->options->multipliers, arena, job->open))
        return;
    const double bound = separation_bound(unit, arena);
    for (int32_t s = unit->first; s < unit->end; s++)
        job->results[s - unit->first].paper_dual =
            separation_paper_dual(unit->instance, s, job->open);
    write_bounds(job, write_plans(job), bound, false);
    write_effort(job, 0, 0);
}

static void copy_to_twins(const struct instance *instance, int32_t interval,
                          struct solution *solution)
{
    const struct interval_result *original = &solution->results[interval];
    for (int32_t s = interval + 1; s < instance->intervals; s++)
        if (are_twins(instance, interval, s)) {
            struct interval_result *twin = &solution->results[s];
            int32_t *open = memcpy(twin->open, original->open, original->k * sizeof *open);
            *twin = *original;
            twin->open = open;
            twin->seconds = 0;
            twin->work = twin->nodes = 0;
        }
}

dmclp_status solve_unit(struct workspace *workspace, const struct solve_request *request,
                        int32_t interval, double deadline, struct solution *solution,
                        struct error *error)
{
    struct arena *arena = &workspace->arena;
    arena_reset(arena);
    struct job job = {
        .request = request,
        .unit = unit_of(request->instance, interval, request->options->fixed),
        .results = &solution->results[interval],
        .earlier_bound = INFINITY,
        .written.in_search = -1,
        .started = clock_seconds(),
    };
    if (job.results->outcome) {
        job.earlier = *job.results;
        job.earlier_bound = 0;
        for (int32_t s = interval; s < job.unit.end; s++)
            job.earlier_bound += unit_factor(&job.unit, s) * solution->results[s].bound;
    }
    job.demand = TAKE(arena, struct demand, job.unit.end - interval);
    job.open = TAKE(arena, bool, request->instance->sites);
    TRY(unit_problem(&job.unit, arena, &job.problem, &job.scale, job.demand, error));
    if (request->options->method == METHOD_SEPARATION)
        run_separation(&job, arena);
    else
        run_search(&job, deadline, arena);
    if (arena->failed)
        return error_memory(error);
    if (!request->options->fixed)
        copy_to_twins(request->instance, interval, solution);
    return DMCLP_OK;
}

double solve_fair_deadline(double instance_deadline, int32_t units_left, int32_t lanes)
{
    if (units_left <= lanes || !isfinite(instance_deadline))
        return instance_deadline;
    const double now = clock_seconds();
    const int32_t turns = (units_left + lanes - 1) / lanes;
    return now + (instance_deadline - now) / turns;
}

/* The exact method holds the problem, its presolved form, and a node's problem on each thread. */
double solve_bytes(const struct options *options, double sites, double rows, double entries,
                   int32_t threads)
{
    const double problem = 2 * sizeof(struct link) * entries + 48 * (rows + sites);
    return options->method == METHOD_EXACT ? problem * (2 + threads) : problem;
}
