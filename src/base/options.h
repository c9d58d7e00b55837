/* The solver's options, written once. The list yields the struct, the checks, --help, the sweep
 * keys and the text stored with a result. Zero is the default of each. */
#ifndef DMCLP_BASE_OPTIONS_H
#define DMCLP_BASE_OPTIONS_H

#include "base/error.h"

#include <stdbool.h>
#include <stdint.h>

enum method { METHOD_EXACT, METHOD_SEPARATION, METHOD_LAGRANGE };
enum multipliers { MULTIPLIERS_WEIGHTS, MULTIPLIERS_UNIFORM, MULTIPLIERS_TABLE };
enum engine_choice {
    ENGINE_AUTO,
    ENGINE_SCORES,
    ENGINE_LINEAR,
    ENGINE_CUTS,
    ENGINE_CLUSTERS,
    ENGINE_ELIMINATION,
    ENGINE_GROUPS
};
enum kernel_choice { KERNEL_AUTO, KERNEL_PORTABLE, KERNEL_AVX2, KERNEL_AVX512 };

/* Techniques that --without turns off, to measure what each buys. */
#define TECHNIQUES(X)                                                                              \
    X(MERGING, "merging")                                                                          \
    X(DOMINANCE, "dominance")                                                                      \
    X(POINT_ORDER, "point-order")                                                                  \
    X(COMPONENTS, "components")                                                                    \
    X(RECOMBINATION, "recombination")                                                              \
    X(TILES, "tiles")                                                                              \
    X(PRESSURE, "pressure")                                                                        \
    X(REACH, "reach")                                                                              \
    X(POINT_CUTS, "point-cuts")                                                                    \
    X(ODD_CUTS, "odd-cuts")                                                                        \
    X(SITE_SETS, "site-sets")                                                                      \
    X(SUBTREES, "subtrees")                                                                        \
    X(CLUSTERS, "clusters")                                                                        \
    X(PAIR_PRICES, "pair-prices")                                                                  \
    X(TOLL, "toll")                                                                                \
    X(CLUSTER_FIXING, "cluster-fixing")                                                            \
    X(LOCAL_SEARCH, "local-search")                                                                \
    X(ELIMINATION, "elimination")                                                                  \
    X(TABU, "tabu")                                                                                \
    X(GROUPS, "groups")                                                                            \
    X(LAYOUT_LISTS, "layout-lists")                                                                \
    X(SCREENING, "screening")                                                                      \
    X(OVERLAPS, "overlaps")                                                                        \
    X(ENUMERATION, "enumeration")

#define AS_TECHNIQUE(symbol, name) TECHNIQUE_##symbol,
enum technique { TECHNIQUES(AS_TECHNIQUE) TECHNIQUE_COUNT };

/* A count that may be left open, with the word "any". */
struct limit {
    bool is_set;
    int32_t most;
};

static inline int32_t limit_or_any(struct limit limit)
{
    return limit.is_set ? limit.most : INT32_MAX;
}

/* The options that join the intervals, and so change the model. */
#define OPTIONS_OF_RULES(X)                                                                        \
    X(SWITCH, fixed, "fixed", NULL, "one layout for all intervals")                                \
    X(LIMIT, max_moves, "max-moves", "M", "at most M sites move from one interval to the next")    \
    X(NUMBER, move_cost, "move-cost", "C", "each move costs C, in units of weight times time")     \
    X(LIMIT, max_switches, "max-switches", "N", "the layout changes at most N times")              \
    X(SWITCH, cyclic, "cyclic", NULL, "the first interval follows the last, as in a daily plan")

/* X(kind, field, name, value: a placeholder or the words to choose from, help) */
#define OPTIONS(X)                                                                                 \
    X(WORD, method, "method", "exact|separation|lagrange",                                         \
      "a proven optimum (default), the paper's method, or its multiplier search")                  \
    X(WORD, multipliers, "multipliers", "weights|uniform|table",                                   \
      "for separation: the weights (default), all equal, or a table's file name")                  \
    X(NUMBER, time_limit, "time-limit", "SECONDS", "wall time per instance; 0 means no limit")     \
    X(WHOLE, work_limit, "work-limit", "N",                                                        \
      "work per interval, which gives the same result on every run; 0 means no limit")             \
    X(FRACTION, gap, "gap", "G", "stop an interval at (bound - value) / bound <= G")               \
    OPTIONS_OF_RULES(X)                                                                            \
    X(WORD, engine, "engine", "auto|scores|linear|cuts|clusters|elimination|groups",               \
      "the bound that the exact method branches on; for experiments")                              \
    X(WORD, kernel, "kernel", "auto|portable|avx2|avx512",                                         \
      "the vector instructions to use; all give the same results")                                 \
    X(SET, without, "without", "TECHNIQUE+...", "turn techniques off, to measure them")

#define OPTION_TYPE_WORD int32_t
#define OPTION_TYPE_NUMBER double
#define OPTION_TYPE_WHOLE int64_t
#define OPTION_TYPE_FRACTION double
#define OPTION_TYPE_SWITCH bool
#define OPTION_TYPE_LIMIT struct limit
#define OPTION_TYPE_SET uint32_t
#define AS_OPTION_FIELD(kind, field, name, value, help) OPTION_TYPE_##kind field;
struct options {
    OPTIONS(AS_OPTION_FIELD)
};

#define AS_OPTION_INDEX(kind, field, name, value, help) OPTION_##field,
enum { OPTIONS(AS_OPTION_INDEX) OPTION_COUNT };

/* The option with this name, in which '_' may stand for '-'; or -1. */
int option_find(const char *name);
const char *option_name(int option);
bool option_takes_fractions(int option);

/* Whether an option decides which plans are allowed or what they are worth, and not just how, or
 * how long, they are searched for. A new option does until it is listed in options.c. */
bool option_states_problem(int option);

dmclp_status options_set(struct options *options, const char *name, const char *value,
                         struct error *error);

enum { MOST_THREADS = 4096 };

/* The threads are given like an option, but are no part of a result. `name` is for the message. */
dmclp_status thread_count_parse(const char *name, const char *text, int32_t *threads,
                                struct error *error);

/* The value as text that options_set reads back. */
struct option_text {
    char text[512];
};
struct option_text option_text(const struct options *options, int option);

static inline bool uses(const struct options *options, enum technique technique)
{
    return !(options->without >> technique & 1);
}

#endif
