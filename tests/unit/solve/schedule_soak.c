#include "solve/schedule_soak.h"

#include "base/array.h"
#include "base/clock.h"
#include "base/hash.h"
#include "solve/search/checkpoints.h"
#include "solve/solver.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { SOAK_SITES = 40, SOAK_INTERVALS = 48, JUDGING_STEPS = 1000000, WORK = 2000000 };
enum { ENUMERATION, LISTS, PRICES, RELAXATION, RUNS };

const char *approach_name(int32_t approach)
{
    static const char *const names[] = {"enumeration", "lists", "prices", "relaxation", "runs"};
    return names[approach];
}

static void draw_degrees(struct instance *instance, int32_t s, uint64_t *random)
{
    static const int32_t partial[] = {333333000, 333332999, 499999500,  499999499,
                                      700000000, 300000000, DEGREE_FULL};
    const bool crisp = draw_below(random, 2);
    const int32_t seen = 1 + draw_below(random, 4);
    struct matrix matrix = {0};
    for (int32_t j = 0; j < instance->points; j++) {
        struct entry entries[SOAK_SITES];
        int32_t count = 0;
        for (int32_t i = 0; i < instance->sites; i++)
            if (draw_below(random, instance->sites + 2) < seen + !crisp)
                entries[count++] = (struct entry){
                    i, crisp ? DEGREE_FULL : partial[draw_below(random, COUNT_OF(partial))]};
        matrix_add_point(&matrix, (struct row){entries, count});
    }
    instance_set_matrix(instance, s, &matrix);
}

/* Nights are spells of intervals with little or no weight. Returns about that of a busy point. */
static double draw_weights(struct instance *instance, uint64_t *random)
{
    static const double units[] = {1, 1, 1, 0.01, 1e11, 1.0471975511965976};
    const double unit = units[draw_below(random, COUNT_OF(units))];
    const int32_t range = draw_below(random, 2) ? 3 : 40, turn = 2 + draw_below(random, 8);
    for (int32_t s = 0, quiet = 0; s < instance->intervals; s++) {
        quiet ^= draw_below(random, turn) == 0;
        instance->times[s + 1] = instance->times[s] + 1 + (draw_below(random, 4) == 0);
        for (int32_t j = 0; j < instance->points; j++) {
            const double count = quiet ? draw_below(random, 8) == 0 : draw_below(random, range);
            instance_weights(instance, s)[j] =
                unit < 1 ? count / 100 : count * unit + (unit > 2) * draw_below(random, 3);
        }
    }
    return unit * range;
}

static void draw_sizes(struct instance *instance, uint64_t *random)
{
    int32_t least = 0, most = instance->sites;
    if (draw_below(random, 6) == 0) {
        instance->site_rules = array_new(instance->sites, 1);
        for (int32_t i = 0; i < instance->sites; i++) {
            const int32_t rule = draw_below(random, 10);
            instance->site_rules[i] = (uint8_t)(rule <= SITE_FORBIDDEN ? rule : SITE_FREE);
            least += rule == SITE_REQUIRED;
            most -= rule == SITE_FORBIDDEN;
        }
    }
    const int32_t varies = draw_below(random, 4) == 0;
    for (int32_t s = 0; s < instance->intervals; s++) {
        const int32_t k = least + draw_below(random, 4) + (draw_below(random, 8) > 0);
        instance->k[s] =
            s == 0 || (varies && draw_below(random, 3) == 0) ? MIN(k, most) : instance->k[s - 1];
    }
}

static void draw_rules(struct schedule_case *drawn, double weight, uint64_t *random)
{
    static const double costs[] = {0.05, 0.3, 1, 2.5, 40, 3000};
    struct options *options = &drawn->options;
    struct instance *instance = drawn->instance;
    const int32_t kind = draw_below(random, 9), ends = draw_below(random, 4);
    const double cost = ceil(weight * costs[draw_below(random, COUNT_OF(costs))]);
    if (kind < 4)
        options->max_moves = (struct limit){true, draw_below(random, 5) / 2};
    if (kind >= 2 && kind < 7)
        options->move_cost = kind == 6 ? 0.001 : cost;
    if (kind >= 7)
        options->max_switches = (struct limit){true, draw_below(random, 4)};
    options->cyclic = ends < 2;
    if (ends != 2)
        return;
    instance->start = array_new(instance->sites, 1);
    for (int32_t n = MAX(1, instance->k[0] + draw_below(random, 3) - 1); n > 0; n--)
        instance->start[draw_below(random, instance->sites)] = 1;
}

static struct schedule_case draw_case(uint64_t seed, uint64_t *random)
{
    const int32_t sites = 1 + draw_below(random, seed % 16 == 0 ? SOAK_SITES : 8);
    const int32_t intervals = 1 + draw_below(random, seed % 16 % 15 == 0 ? SOAK_INTERVALS : 7);
    struct schedule_case drawn = {
        .instance = instance_new(sites, 1 + draw_below(random, 2 * sites + 2), intervals)};
    const bool degrees_vary = draw_below(random, 3) == 0;
    for (int32_t s = 0; s < intervals; s++)
        if (s == 0 || degrees_vary)
            draw_degrees(drawn.instance, s, random);
    draw_sizes(drawn.instance, random);
    draw_rules(&drawn, draw_weights(drawn.instance, random), random);
    return drawn;
}

static bool choose_approach(struct options *options, int32_t approach)
{
    options->engine = approach == RELAXATION ? ENGINE_LINEAR : ENGINE_AUTO;
    options->without = 1U << TECHNIQUE_LOCAL_SEARCH |
                       (uint32_t)(approach != ENUMERATION) << TECHNIQUE_ENUMERATION |
                       (uint32_t)(approach == PRICES) << TECHNIQUE_LAYOUT_LISTS;
    return options->max_switches.is_set == (approach == RUNS);
}

static bool stop_in_time(void *user, const struct unit *unit, const struct interval_result *so_far)
{
    (void)unit, (void)so_far;
    return --*(int32_t *)user < 0;
}

/* With `legs`, it is stopped so many times, and goes on from its search. */
static struct solution *solve_by(struct schedule_soak *soak, const struct schedule_case *drawn,
                                 int32_t approach, const struct solution *known, int32_t legs)
{
    const atomic_int threads = soak->threads;
    struct held_search held = {.most_bytes = SIZE_MAX};
    struct solve_request request = {drawn->instance, &drawn->options, &threads, .known = known};
    struct solution *solution = solution_new(drawn->instance);
    struct error error;
    const double start = clock_seconds();
    for (int32_t leg = 0, calls = 0; leg <= legs && solution->results->outcome != DMCLP_OPTIMAL;
         calls = ++leg) {
        struct checkpoints checkpoints = {.held = &held};
        request.checkpoints = legs > 0 ? &checkpoints : NULL;
        request.traced = leg < legs;
        request.progress = leg < legs ? stop_in_time : NULL;
        request.user = &calls;
        solve_instance(&request, solution, &error);
    }
    free(held.data);
    soak->seconds[approach] += clock_seconds() - start;
    soak->runs[approach]++;
    soak->proofs[approach] += solution->results->outcome == DMCLP_OPTIMAL;
    return solution;
}

/* Without the judge, the best plan so far is the known one. The relaxation and bare prices may be
 * slow on any size, so only the others must finish. */
static bool agree(struct schedule_soak *soak, struct schedule_case *drawn, bool judged,
                  uint64_t *random)
{
    struct solution *solutions[APPROACHES] = {0}, *optimum = solution_new(drawn->instance);
    const struct solution *known = judged ? optimum : NULL;
    long double best = judged ? best_schedule(drawn, optimum) : -INFINITY;
    const bool tells = draw_below(random, 4) > 0, stops_early = draw_below(random, 8) == 0;
    const int32_t legs = draw_below(random, 4) == 0 ? 4 : 0;
    bool must_finish[APPROACHES] = {0}, agreed = true;
    for (int32_t a = 0; a < APPROACHES; a++) {
        if (!choose_approach(&drawn->options, a))
            continue;
        must_finish[a] = judged && !stops_early && a != PRICES && a != RELAXATION;
        drawn->options.work_limit = must_finish[a] ? 0
                                    : stops_early  ? 1 + draw_below(random, WORK / 20)
                                                   : WORK;
        solutions[a] = solve_by(soak, drawn, a, tells ? known : NULL, legs);
        if (!judged && net_value(drawn, solutions[a]) > best)
            best = net_value(drawn, known = solutions[a]);
    }
    for (int32_t a = 0; a < APPROACHES; a++) {
        if (solutions[a] && !accepts_schedule(drawn, solutions[a], best, must_finish[a])) {
            snprintf(soak->disagreement, sizeof soak->disagreement,
                     "%s gives %.17Lg and the status %d, and some schedule is worth %.17Lg",
                     approach_name(a), net_value(drawn, solutions[a]),
                     solutions[a]->results->outcome, best);
            agreed = false;
        }
        free(solutions[a]);
    }
    free(optimum);
    return agreed;
}

bool schedule_soak_seed(struct schedule_soak *soak, uint64_t seed)
{
    uint64_t random = hash_mix(seed + 19);
    struct schedule_case drawn = draw_case(seed, &random);
    struct error error;
    const bool judged = judging_steps(&drawn) <= JUDGING_STEPS;
    snprintf(soak->disagreement, sizeof soak->disagreement, "a possible schedule is refused");
    const bool agreed = solve_check(drawn.instance, &drawn.options, &error) == DMCLP_OK
                            ? agree(soak, &drawn, judged, &random)
                            : !judged || best_schedule(&drawn, NULL) == -INFINITY;
    instance_free(drawn.instance);
    return agreed;
}
