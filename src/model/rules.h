/* The rules of a problem: which plans are allowed, and what their changes cost.
 *
 * The instance states some and the options state others. Here they are one value, which borrows the
 * instance's arrays, so it is cheap to make and needs no freeing. */
#ifndef DMCLP_MODEL_RULES_H
#define DMCLP_MODEL_RULES_H

#include "base/options.h"
#include "model/solution.h"

/* X(kind, the flag that asks for it) */
#define RULE_KINDS(X)                                                                              \
    X(K, "-k")                                                                                     \
    X(SITES, "--require or --forbid")                                                              \
    X(FIXED, "--fixed")                                                                            \
    X(MAX_MOVES, "--max-moves")                                                                    \
    X(MOVE_COST, "--move-cost")                                                                    \
    X(MAX_SWITCHES, "--max-switches")                                                              \
    X(CYCLIC, "--cyclic")                                                                          \
    X(START, "--start")

#define AS_RULE_PLACE(kind, flag) RULE_PLACE_##kind,
enum { RULE_KINDS(AS_RULE_PLACE) };

/* Each kind is a bit, so that an engine can say which set of them it accepts. */
#define AS_RULE_BIT(kind, flag) RULE_##kind = 1 << RULE_PLACE_##kind,
enum rule_kind {
    RULE_KINDS(AS_RULE_BIT) RULES_ON_CHANGES = RULE_MAX_MOVES | RULE_MOVE_COST | RULE_MAX_SWITCHES,
    RULES_ON_MOVES = RULE_MAX_MOVES | RULE_MOVE_COST,
    RULES_OF_SCHEDULES = RULES_ON_CHANGES | RULE_CYCLIC | RULE_START,
};

struct rules {
    unsigned kinds; /* those in use */
    int32_t sites, intervals;
    const struct labels *site_ids; /* for messages */

    /* On each layout. */
    const int32_t *k;          /* per interval; it counts the required sites */
    const uint8_t *site_rules; /* an enum site_rule per site, or NULL */
    int32_t required, allowed; /* counts of sites; the required ones are allowed */

    /* Between layouts; moves.h defines moves and switches. */
    const uint8_t *start; /* per site: 1 if it is open before the first interval; or NULL */
    int32_t start_size;
    int32_t max_moves, max_switches; /* INT32_MAX if there is no limit */
    double move_cost;
};

/* Either may be NULL, for the rules that the other states alone. */
struct rules rules_of(const struct instance *instance, const struct options *options);

/* Whether the problem has any of RULES_OF_SCHEDULES. The instance may be NULL. */
bool is_schedule(const struct instance *instance, const struct options *options);

/* The flag of the first kind in a set, which must not be empty. */
const char *rule_flag(unsigned kinds);

static inline enum site_rule rules_on_site(const struct rules *rules, int32_t site)
{
    return rules->site_rules ? (enum site_rule)rules->site_rules[site] : SITE_FREE;
}

/* The first interval whose k differs from that of interval 0, or 0 if k never changes. */
int32_t first_other_k(const int32_t *k, int32_t intervals);

/* The fewest changes with which the first interval can follow the start. */
struct changes rules_forced_changes(const struct rules *rules);

/* For the first layout of a whole plan to keep. */
struct lead_in rules_lead_in(const struct rules *rules, const struct interval_result *plan);

/* Says why, if the rules do not go together or no plan can keep them. */
dmclp_status rules_check(const struct rules *rules, struct error *error);

/* Says which rule is broken, and where, by the layouts of the intervals from `first` to before
 * `end`. Only their sizes and their sites count, and those must ascend. */
dmclp_status rules_check_plan(const struct rules *rules, int32_t first, int32_t end,
                              const struct interval_result *layouts, struct error *error);

#endif
