#include "model/rules.h"

#include "base/array.h"
#include "base/quoted.h"
#include "model/moves.h"

#define REFUSE(...) error_set(error, DMCLP_E_INPUT, __VA_ARGS__)

struct rules rules_of(const struct instance *instance, const struct options *options)
{
    static const struct instance no_instance;
    static const struct options no_options;
    instance = instance ? instance : &no_instance;
    options = options ? options : &no_options;
    struct rules rules = {
        .kinds = RULE_K | (options->fixed ? RULE_FIXED : 0) |
                 (options->max_moves.is_set ? RULE_MAX_MOVES : 0) |
                 (options->move_cost > 0 ? RULE_MOVE_COST : 0) |
                 (options->max_switches.is_set ? RULE_MAX_SWITCHES : 0) |
                 (options->cyclic ? RULE_CYCLIC : 0) | (instance->start ? RULE_START : 0),
        .sites = instance->sites,
        .intervals = instance->intervals,
        .site_ids = &instance->site_ids,
        .k = instance->k,
        .site_rules = instance->site_rules,
        .allowed = instance->sites,
        .start = instance->start,
        .max_moves = limit_or_any(options->max_moves),
        .max_switches = limit_or_any(options->max_switches),
        .move_cost = options->move_cost,
    };
    for (int32_t i = 0; rules.site_rules && i < rules.sites; i++) {
        rules.required += rules.site_rules[i] == SITE_REQUIRED;
        rules.allowed -= rules.site_rules[i] == SITE_FORBIDDEN;
    }
    if (rules.required > 0 || rules.allowed < rules.sites)
        rules.kinds |= RULE_SITES;
    for (int32_t i = 0; rules.start && i < rules.sites; i++)
        rules.start_size += rules.start[i];
    return rules;
}

bool is_schedule(const struct instance *instance, const struct options *options)
{
    return rules_of(instance, options).kinds & RULES_OF_SCHEDULES;
}

#define AS_RULE_FLAG(kind, flag) flag,
const char *rule_flag(unsigned kinds)
{
    static const char *const flags[] = {RULE_KINDS(AS_RULE_FLAG)};
    return flags[__builtin_ctz(kinds)];
}

int32_t first_other_k(const int32_t *k, int32_t intervals)
{
    for (int32_t s = 1; s < intervals; s++)
        if (k[s] != k[0])
            return s;
    return 0;
}

struct changes rules_forced_changes(const struct rules *rules)
{
    if (!rules->start)
        return (struct changes){0};
    int32_t required_kept = 0, free_sites = 0;
    for (int32_t i = 0; i < rules->sites; i++) {
        required_kept += rules_on_site(rules, i) == SITE_REQUIRED && rules->start[i];
        free_sites += rules_on_site(rules, i) == SITE_FREE && rules->start[i];
    }
    return changes_of(rules->start_size, rules->k[0],
                      required_kept + MIN(free_sites, rules->k[0] - rules->required));
}

struct lead_in rules_lead_in(const struct rules *rules, const struct interval_result *plan)
{
    struct lead_in lead_in = {.move_cost = rules->move_cost};
    if (rules->start) {
        int32_t common = 0;
        for (int32_t t = 0; t < plan->k; t++)
            common += rules->start[plan->open[t]];
        lead_in.changes = changes_of(rules->start_size, plan->k, common);
    } else if (rules->kinds & RULE_CYCLIC) {
        lead_in.changes = changes_between(&plan[rules->intervals - 1], plan);
    }
    return lead_in;
}

static dmclp_status check_apart(const struct rules *rules, enum rule_kind kind, unsigned others,
                                const char *remedy, struct error *error)
{
    if (!(rules->kinds & kind) || !(rules->kinds & others))
        return DMCLP_OK;
    return REFUSE("%s does not go with %s; %s", rule_flag(kind), rule_flag(rules->kinds & others),
                  remedy);
}

static dmclp_status check_combination(const struct rules *rules, struct error *error)
{
    TRY(check_apart(rules, RULE_FIXED, RULES_OF_SCHEDULES,
                    "for one layout under other rules, set --max-moves to 0", error));
    TRY(check_apart(rules, RULE_MAX_SWITCHES, RULE_MAX_MOVES | RULE_MOVE_COST, "choose one",
                    error));
    if (rules->kinds & RULE_CYCLIC && rules->kinds & RULE_START)
        return REFUSE("--cyclic and --start both say what comes before interval 1; choose one");
    return DMCLP_OK;
}

static dmclp_status check_k(const struct rules *rules, struct error *error)
{
    for (int32_t s = 0; s < rules->intervals; s++) {
        const int32_t k = rules->k[s];
        if (k < 0)
            return REFUSE("interval %d: k is %d, but must be 0 or more", s + 1, k);
        if (k > rules->allowed)
            return REFUSE("interval %d: k is %d, but only %d site%s may open; lower k", s + 1, k,
                          rules->allowed, plural(rules->allowed));
        if (k < rules->required)
            return REFUSE(
                "interval %d: k is %d, but %d %s required; k counts required sites, so raise it",
                s + 1, k, rules->required, rules->required == 1 ? "site is" : "sites are");
    }
    const int32_t other = rules->kinds & RULE_FIXED ? first_other_k(rules->k, rules->intervals) : 0;
    if (other > 0)
        return REFUSE("--fixed needs one k, but it is %d in interval 1 and %d in interval %d; give "
                      "-k one number",
                      rules->k[0], rules->k[other], other + 1);
    return DMCLP_OK;
}

/* Nested layouts need no move, so only the start can force one; and only it or a change of k can
 * force a switch. */
static dmclp_status check_forced_changes(const struct rules *rules, struct error *error)
{
    const struct changes forced = rules_forced_changes(rules);
    if (forced.moves > rules->max_moves)
        return REFUSE("interval 1: the required and forbidden sites force %d move%s from the "
                      "start, but max-moves is %d; raise it, or change the start",
                      forced.moves, plural(forced.moves), rules->max_moves);
    int32_t switches = 0, first_excess = -1;
    for (int32_t s = 0; s < rules->intervals; s++) {
        const int32_t before = s > 0                        ? s - 1
                               : rules->kinds & RULE_CYCLIC ? rules->intervals - 1
                                                            : 0;
        switches += rules->k[s] != rules->k[before] || (s == 0 && forced.switches);
        if (switches > rules->max_switches && first_excess < 0)
            first_excess = s;
    }
    if (first_excess < 0)
        return DMCLP_OK;
    return REFUSE("interval %d: %s, which forces a switch beyond the max-switches of %d; raise "
                  "that to %d or more",
                  first_excess + 1,
                  first_excess == 0 && rules->start
                      ? "the start does not suit its k or its required and forbidden sites"
                      : "k changes",
                  rules->max_switches, switches);
}

dmclp_status rules_check(const struct rules *rules, struct error *error)
{
    TRY(check_combination(rules, error));
    TRY(check_k(rules, error));
    return check_forced_changes(rules, error);
}

static dmclp_status check_layout(const struct rules *rules, int32_t s,
                                 const struct interval_result *layout, struct error *error)
{
    if (layout->k != rules->k[s])
        return REFUSE("interval %d: the plan opens %d site%s, but k is %d", s + 1, layout->k,
                      plural(layout->k), rules->k[s]);
    int32_t next = 0;
    for (int32_t site = 0; site < rules->sites; site++) {
        const bool is_open = next < layout->k && layout->open[next] == site;
        next += is_open;
        if (rules_on_site(rules, site) == (is_open ? SITE_FORBIDDEN : SITE_REQUIRED))
            return REFUSE("interval %d: site %s is %s", s + 1,
                          quoted(LABEL(rules->site_ids, site)).text,
                          is_open ? "forbidden, but open" : "required, but closed");
    }
    return next == layout->k ? DMCLP_OK
                             : REFUSE("interval %d: a site is unknown, or open twice", s + 1);
}

static dmclp_status check_changes(const struct rules *rules, int32_t first, int32_t end,
                                  const struct interval_result *layouts, struct error *error)
{
    const struct changes lead_in = end - first == rules->intervals
                                       ? rules_lead_in(rules, layouts).changes
                                       : (struct changes){0};
    for (int32_t s = first, switches = 0; s < end; s++) {
        const struct interval_result *layout = &layouts[s - first];
        const struct changes changes = s > first ? changes_between(layout - 1, layout) : lead_in;
        if (rules->kinds & RULE_FIXED && s > first && changes.switches > 0)
            return REFUSE("interval %d: the layout changes, but is to be fixed", s + 1);
        if (changes.moves > rules->max_moves)
            return REFUSE("interval %d begins with %d move%s, but max-moves is %d", s + 1,
                          changes.moves, plural(changes.moves), rules->max_moves);
        if ((switches += changes.switches) > rules->max_switches)
            return REFUSE("interval %d begins with switch number %d, but max-switches is %d", s + 1,
                          switches, rules->max_switches);
    }
    return DMCLP_OK;
}

dmclp_status rules_check_plan(const struct rules *rules, int32_t first, int32_t end,
                              const struct interval_result *layouts, struct error *error)
{
    for (int32_t s = first; s < end; s++)
        TRY(check_layout(rules, s, &layouts[s - first], error));
    return check_changes(rules, first, end, layouts, error);
}
