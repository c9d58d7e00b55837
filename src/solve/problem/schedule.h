/* All intervals of a schedule, in the form that the search works on. They number their sites alike,
 * and a layout has exactly k of them. A plan is the intervals' layouts one after another, each
 * ascending, and its value is net of the cost of its moves. */
#ifndef DMCLP_SOLVE_PROBLEM_SCHEDULE_H
#define DMCLP_SOLVE_PROBLEM_SCHEDULE_H

#include "solve/problem/problem.h"

enum { UNLIMITED = INT32_MAX };

/* The way into an interval from the layout before it. That is the start, for the first interval of
 * a schedule that is not cyclic; without a start it is empty, and nothing moves. */
struct transition {
    int32_t units;      /* the smaller layout's size: moves are this less the sites in common */
    int32_t rise;       /* how many more sites open than close */
    int32_t most_moves; /* at most `units` */
    int64_t cost;       /* of a move */
};

/* What a schedule's problem is made from. Sites have the caller's numbers. */
struct schedule_terms {
    int32_t intervals, sites;
    const struct problem *problems; /* weights count the interval's length, on one scale */
    const int32_t *k;
    const bool *usable; /* per site; at least the largest k are */
    const bool *start;  /* per site, or NULL */
    const bool *wanted; /* per site, or NULL: kept even if dominated, for a plan that has it */
    bool cyclic;
    int32_t most_moves, most_first_moves; /* the latter from the start */
    int64_t move_cost;
    int32_t most_switches; /* with a limit here, moves have no limit and no cost */
    bool start_may_stay;   /* keeping its usable sites is no switch */
};

struct schedule_problem {
    int32_t intervals, sites, largest_k;
    struct problem *interval;      /* each has all the sites, also those that serve no point */
    struct transition *transition; /* per interval */
    int32_t *offset;               /* of each layout in a plan, and of the plan's end */
    int32_t *origin;               /* per site: the caller's number */
    int32_t **pattern, patterns;   /* per interval and point; equal patterns have equal degrees */

    bool cyclic, has_start, start_may_stay, crisp;
    int32_t *start, start_count;
    int32_t most_switches;
    int64_t move_cost, counted_moves; /* see cost_of_moves */

    /* For the search of the whole. It has the size and the range of values of a plan, no points. */
    struct problem outline;
    int64_t links; /* of all intervals */
};

/* The total weight must be below 2^56, and the cost of a move no more than about that.
 * False means out of memory, here and below. It has the sites that are marked in `kept`. */
bool schedule_problem_new(struct arena *arena, const struct schedule_terms *terms, const bool *kept,
                          struct schedule_problem *schedule);

/* The problem of one layout for `length` intervals of equal k from `first` on, round the end if
 * need be. Its `origin` refers to the schedule's sites. */
bool schedule_run_problem(struct arena *arena, const struct schedule_problem *schedule,
                          int32_t first, int32_t length, struct problem *run);

/* Likewise for all intervals, whatever their k, with no limit on the sites. */
bool schedule_merged_problem(struct arena *arena, const struct schedule_problem *schedule,
                             struct problem *merged);

/* An interval with its weights times `factor`, in which a site also earns its bonus, if that is
 * above 0: the weight of a point that only it covers. */
bool schedule_bonus_problem(struct arena *arena, const struct problem *interval, int64_t factor,
                            const int64_t *bonus, struct problem *priced);

void sort_layout(int32_t *layout, int32_t k);

/* The net value of a plan, or INT64_MIN if it breaks a rule or memory runs out. */
int64_t schedule_value(const struct schedule_problem *schedule, const int32_t *plan,
                       struct arena *arena);

/* The interval before this one, or -1 for the start; the one after it, or -1. */
static inline int32_t interval_before(const struct schedule_problem *schedule, int32_t s)
{
    return s == 0 && schedule->cyclic ? schedule->intervals - 1 : s - 1;
}

static inline int32_t interval_after(const struct schedule_problem *schedule, int32_t s)
{
    return s + 1 < schedule->intervals ? s + 1 : schedule->cyclic ? 0 : -1;
}

static inline bool limits_moves(const struct transition *transition)
{
    return transition->most_moves < transition->units;
}

/* Moves stop counting once they cost 2^58, which is more than any plan covers. So no sum overflows,
 * and no bound or best plan changes. */
static inline int64_t cost_of_moves(const struct schedule_problem *schedule, int64_t moves)
{
    return schedule->move_cost *
           (moves < schedule->counted_moves ? moves : schedule->counted_moves);
}

/* Whether any move has a limit or a cost. */
bool limits_or_prices_moves(const struct schedule_problem *schedule);

/* Whether the rules allow nothing but one layout throughout. */
bool nothing_moves(const struct schedule_problem *schedule);

static inline bool has_one_k(const struct schedule_problem *schedule)
{
    return schedule->outline.k == (int64_t)schedule->largest_k * schedule->intervals;
}

/* Whether k sites ascend and exist, in what was read from a file. */
bool layout_is_sound(const struct schedule_problem *schedule, const int32_t *layout, int32_t k);

#endif
