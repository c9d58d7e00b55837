/* Sets are in colexicographic order: those of r sites whose highest is c start at entry C(c, r),
 * and without c they are the first C(c, r - 1) sets of r - 1 sites, in order. */
#include "solve/engines/enumeration/enumeration.h"

#include "base/array.h"
#include "base/invariant.h"
#include "solve/search/layout_search.h"
#include "solve/search/team.h"

#include <math.h>
#include <string.h>

/* The entry of a set that no schedule reaches. */
static const int64_t UNREACHED = INT64_MIN;

struct enumeration {
    const struct schedule_problem *schedule;
    const struct search *search;
    const struct enumeration_kernel *kernel;
    size_t *binomials;
    int64_t **best;    /* per interval and layout: its value; later, the best schedule up to it */
    int64_t **subsets; /* per size and set, during a transition */
    bool *marked;      /* per site; false between uses */
    int32_t *layout;   /* scratch */
    int32_t valued;    /* intervals, before those that are being valued */
};

/* An interval's degrees as a dense matrix. Weights are cut into digits so small that a row of them
 * adds up within 32 bits, which vectors do three times as fast as 64. Mostly one is enough. */
struct dense_interval {
    size_t width;
    int32_t *degrees;
    int32_t *lack; /* a row for each number of sites left to choose */
    int32_t digit_bits, places;
    uint32_t *digits; /* a row for each place */
    int64_t secured;
};

/* The sizes of the sets that a transition passes through. */
static int32_t smallest_subset(const struct schedule_problem *schedule, int32_t s)
{
    return schedule->transition[s].units - schedule->transition[s].most_moves;
}

static int32_t largest_subset(const struct schedule_problem *schedule, int32_t s)
{
    return MAX(schedule->interval[s - 1].k, schedule->interval[s].k);
}

double enumeration_work(const struct schedule_problem *schedule)
{
    if (schedule->largest_k > MOST_ENUMERATED_SITES)
        return INFINITY;
    double work = 0, bytes = 0, widest = 0;
    for (int32_t size = 0; size <= schedule->largest_k; size++)
        bytes += count_sets(schedule->sites, size) * sizeof(int64_t);
    for (int32_t s = 0; s < schedule->intervals; s++) {
        const struct problem *interval = &schedule->interval[s];
        const double layouts = count_sets(schedule->sites, interval->k);
        bytes += layouts * sizeof(int64_t);
        widest = MAX(widest, (double)interval->sites * interval->points);
        work += (layouts + count_sets(schedule->sites, MAX(interval->k - 1, 0))) *
                (LAYOUT_WORK + (double)interval->points / POINTS_PER_WORK);
        for (int32_t size = smallest_subset(schedule, s);
             s > 0 && size <= largest_subset(schedule, s); size++)
            work += count_sets(schedule->sites, size) * size;
    }
    return bytes <= TABLE_BYTES && widest <= MOST_ENUMERATED_CELLS ? work : INFINITY;
}

static size_t binomial(const struct enumeration *enumeration, int32_t sites, int32_t size)
{
    return enumeration->binomials[(size_t)size * (enumeration->schedule->sites + 1) + sites];
}

static size_t table_length(const struct enumeration *enumeration, int32_t size)
{
    return binomial(enumeration, enumeration->schedule->sites, size);
}

/* Values all ways to add `size` of the first `sites` sites to those that have left lack[size]. */
static void value_sets(const struct enumeration *enumeration, const struct dense_interval *dense,
                       int32_t sites, int32_t size, int64_t *values)
{
    const size_t width = dense->width;
    int32_t *lack = dense->lack + size * width;
    if (size == 1) {
        for (int32_t i = 0; i < sites; i++)
            values[i] = dense->secured;
        for (int32_t place = 0; place < dense->places; place++)
            enumeration->kernel->complete(dense->degrees, sites, width, lack,
                                          dense->digits + place * width, place * dense->digit_bits,
                                          values);
        return;
    }
    if (binomial(enumeration, sites, size) >= LAYOUTS_PER_LOOK &&
        search_must_halt(enumeration->search))
        return;
    for (int32_t highest = size - 1; highest < sites; highest++) {
        const int32_t *degrees = dense->degrees + highest * width;
        int32_t *rest = lack - width;
#pragma omp simd
        for (size_t j = 0; j < width; j++)
            rest[j] = MAX(lack[j] - degrees[j], 0);
        value_sets(enumeration, dense, highest, size - 1,
                   values + binomial(enumeration, highest, size));
    }
}

static void value_layouts(void *user, int32_t task, struct arena *arena)
{
    const struct enumeration *enumeration = user;
    const int32_t s = enumeration->valued + task;
    const struct problem *interval = &enumeration->schedule->interval[s];
    const size_t width = ((size_t)interval->points + LANES - 1) / LANES * LANES;
    const int32_t digit_bits = __builtin_clz((uint32_t)width + 1);
    int32_t places = 0;
    for (int32_t j = 0; j < interval->points; j++)
        while (places * digit_bits < 63 && interval->weight[j] >> places * digit_bits > 0)
            places++;
    const struct dense_interval dense = {
        .width = width,
        .degrees = TAKE_ZEROS(arena, int32_t, width * interval->sites),
        .lack = TAKE_ZEROS(arena, int32_t, width * (interval->k + 1)),
        .digit_bits = digit_bits,
        .places = places,
        .digits = TAKE_ZEROS(arena, uint32_t, places * width),
        .secured = interval->secured,
    };
    enumeration->best[s][0] = interval->secured;
    if (arena->failed || interval->k == 0)
        return;
    for (int32_t j = 0; j < interval->points; j++) {
        dense.lack[interval->k * width + j] = interval->need[j];
        for (int32_t place = 0; place < places; place++)
            dense.digits[place * width + j] =
                (uint32_t)(interval->weight[j] >> place * digit_bits) & ((1U << digit_bits) - 1);
        FOR_LINKS (link, &interval->of_point, j)
            dense.degrees[link->other * width + j] = link->degree;
    }
    value_sets(enumeration, &dense, interval->sites, interval->k, enumeration->best[s]);
}

/* Over all sets of `size` among the first `sites`, and their subsets with one site less: raises
 * each subset to its best set, or each set to its best subset. */
static void pass_between(const struct enumeration *enumeration, int32_t sites, int32_t size,
                         int64_t *sets, int64_t *subsets, bool downward)
{
    if (size == 1) {
        for (int32_t i = 0; i < sites; i++)
            *(downward ? subsets : sets + i) = MAX(*subsets, sets[i]);
        return;
    }
    for (int32_t highest = size - 1; highest < sites; highest++) {
        int64_t *block = sets + binomial(enumeration, highest, size);
        const size_t length = binomial(enumeration, highest, size - 1);
        enumeration->kernel->raise(downward ? subsets : block, downward ? block : subsets, length);
        pass_between(enumeration, highest, size - 1, block, subsets + length, downward);
    }
}

static int64_t add_if_reached(int64_t entry, int64_t amount)
{
    return entry == UNREACHED ? UNREACHED : entry + amount;
}

/* On the way up, each site added to a set smaller than both layouts is a move. */
static void cross_transition(const struct enumeration *enumeration, int32_t s)
{
    const struct schedule_problem *schedule = enumeration->schedule;
    const struct transition *transition = &schedule->transition[s];
    const int32_t earlier_k = schedule->interval[s - 1].k, k = schedule->interval[s].k;
    const int32_t smallest = smallest_subset(schedule, s), sites = schedule->sites;
    int64_t *const *subsets = enumeration->subsets;
    for (int32_t size = smallest; size <= largest_subset(schedule, s); size++)
        for (size_t n = 0, length = table_length(enumeration, size); n < length; n++)
            subsets[size][n] = size == earlier_k ? enumeration->best[s - 1][n] : UNREACHED;
    for (int32_t size = earlier_k; size > smallest; size--)
        pass_between(enumeration, sites, size, subsets[size], subsets[size - 1], true);
    for (int32_t size = smallest; size < k; size++) {
        for (size_t n = 0, length = table_length(enumeration, size);
             size < transition->units && n < length; n++)
            subsets[size][n] = add_if_reached(subsets[size][n], -transition->cost);
        pass_between(enumeration, sites, size + 1, subsets[size + 1], subsets[size], false);
    }
    for (size_t n = 0, length = table_length(enumeration, k); n < length; n++)
        enumeration->best[s][n] = add_if_reached(subsets[k][n], enumeration->best[s][n]);
}

/* Makes `layout` set number n, which is the first or follows the one that it holds. */
static void step_to(int32_t *layout, int32_t k, size_t n)
{
    int32_t t = 0;
    for (; t < k && (n == 0 || (t + 1 < k && layout[t] + 1 == layout[t + 1])); t++)
        layout[t] = t;
    if (t < k)
        layout[t]++;
}

/* Charges each layout of an interval for a transition between it and one given layout. */
static void join_to(const struct enumeration *enumeration, int32_t s,
                    const struct transition *transition, const int32_t *other, int32_t other_k)
{
    const int32_t k = enumeration->schedule->interval[s].k;
    int64_t *best = enumeration->best[s];
    for (int32_t t = 0; t < other_k; t++)
        enumeration->marked[other[t]] = true;
    for (size_t n = 0, length = table_length(enumeration, k); n < length; n++) {
        step_to(enumeration->layout, k, n);
        int32_t moves = transition->units;
        for (int32_t t = 0; t < k; t++)
            moves -= enumeration->marked[enumeration->layout[t]];
        best[n] = moves > transition->most_moves
                      ? UNREACHED
                      : add_if_reached(best[n], -transition->cost * moves);
    }
    memset(enumeration->marked, 0, enumeration->schedule->sites * sizeof(bool));
}

/* Writes the layout with the highest entry, and returns that. */
static int64_t pick_layout(const struct enumeration *enumeration, int32_t s, int32_t *layout)
{
    const int32_t k = enumeration->schedule->interval[s].k;
    const int64_t *best = enumeration->best[s];
    size_t chosen = 0;
    for (size_t n = 0, length = table_length(enumeration, k); n < length; n++)
        chosen = best[n] > best[chosen] ? n : chosen;
    const int64_t highest = best[chosen];
    for (int32_t size = k, site = enumeration->schedule->sites - 1; size > 0; site--)
        if (binomial(enumeration, site, size) <= chosen) {
            chosen -= binomial(enumeration, site, size);
            layout[--size] = site;
        }
    return highest;
}

/* Writes the best schedule, and returns its value. */
static int64_t trace_back(const struct enumeration *enumeration, int32_t *plan)
{
    const struct schedule_problem *schedule = enumeration->schedule;
    const int32_t last = schedule->intervals - 1, *offset = schedule->offset;
    const int64_t optimum = pick_layout(enumeration, last, plan + offset[last]);
    for (int32_t s = last; s > 0; s--) {
        join_to(enumeration, s - 1, &schedule->transition[s], plan + offset[s],
                schedule->interval[s].k);
        pick_layout(enumeration, s - 1, plan + offset[s - 1]);
    }
    return optimum;
}

static bool take_tables(struct enumeration *enumeration, struct arena *arena)
{
    const struct schedule_problem *schedule = enumeration->schedule;
    const size_t stride = (size_t)schedule->sites + 1, sizes = (size_t)schedule->largest_k + 1;
    size_t *binomials = enumeration->binomials = TAKE_ZEROS(arena, size_t, sizes * stride);
    enumeration->best = TAKE(arena, int64_t *, schedule->intervals);
    enumeration->subsets = TAKE(arena, int64_t *, sizes);
    enumeration->marked = TAKE_ZEROS(arena, bool, schedule->sites);
    enumeration->layout = TAKE(arena, int32_t, sizes);
    if (arena->failed)
        return false;
    for (size_t n = 0; n < sizes * stride; n++)
        if (n < stride || n % stride > 0)
            binomials[n] = n < stride ? 1 : binomials[n - 1] + binomials[n - 1 - stride];
    for (int32_t size = 0; size <= schedule->largest_k; size++)
        enumeration->subsets[size] = TAKE(arena, int64_t, table_length(enumeration, size));
    for (int32_t s = 0; s < schedule->intervals; s++)
        enumeration->best[s] =
            TAKE(arena, int64_t, table_length(enumeration, schedule->interval[s].k));
    return !arena->failed;
}

/* An interval for each thread at a time, so that the clock and the observer are heard between. */
static void value_intervals(struct enumeration *enumeration, struct search *search)
{
    const int32_t intervals = enumeration->schedule->intervals;
    struct team team = {0};
    while (enumeration->valued < intervals && !search_is_over(search)) {
        const int32_t threads = search_threads(search);
        const int32_t count = MIN(threads, intervals - enumeration->valued);
        team_run(&team, search, count, value_layouts, enumeration);
        enumeration->valued += count;
    }
    team_free(&team);
}

/* Returns a bound. A search that is over stays so, and its tables may be unfinished. */
static int64_t run_programme(struct enumeration *enumeration, struct search *search, int32_t *plan)
{
    const struct schedule_problem *schedule = enumeration->schedule;
    value_intervals(enumeration, search);
    for (int32_t s = 0; s < schedule->intervals; s++) {
        if (search_is_over(search))
            return schedule->outline.total;
        if (s > 0)
            cross_transition(enumeration, s);
        else if (schedule->has_start)
            join_to(enumeration, 0, schedule->transition, schedule->start, schedule->start_count);
    }
    const int64_t optimum = trace_back(enumeration, plan);
    search->work += (int64_t)enumeration_work(schedule);
    schedule_offer(schedule, plan, search->arena, &search->best);
    CHECK(search->arena->failed || search->best.value == optimum);
    return optimum;
}

static int64_t step(struct search *search, void *shared)
{
    (void)shared;
    const struct schedule_problem *schedule = search->problem->schedule;
    if (enumeration_work(schedule) > (double)(search->work_limit - search->work))
        return SPENT;
    const struct arena_mark mark = search->arena->top;
    struct enumeration enumeration = {
        .schedule = schedule,
        .search = search,
        .kernel = PICK_KERNEL(enumeration_kernel, search->kernel),
    };
    int32_t *plan = TAKE(search->arena, int32_t, schedule->outline.k);
    const int64_t bound = take_tables(&enumeration, search->arena)
                              ? run_programme(&enumeration, search, plan)
                              : SPENT;
    arena_rewind(search->arena, mark);
    return bound;
}

const struct engine ENUMERATION_ENGINE = {.name = "enumeration", .step = step};

struct tree *enumeration_tree(struct search *search)
{
    return tree_new(search, &ENUMERATION_ENGINE, NULL, 0, search->problem->total);
}
