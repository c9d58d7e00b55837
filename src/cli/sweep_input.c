#include "cli/input.h"

#include "base/array.h"
#include "base/number.h"
#include "io/result/result_file.h"

const struct flag_group base_flags = {
    "Scenarios (of a sweep file that has no family)",
    (const struct flag[]){{"input", "FILE",
                           "the instance to vary, unless tables give it; or a result that has it",
                           0},
                          {0}}};

/* The first flag that describes an input, or NULL. */
static const char *first_input_flag(const struct arguments *arguments)
{
    for (const struct flag *flag = table_flags.flags; flag->name; flag++)
        if (argument(arguments, flag->name))
            return flag->name;
    return argument(arguments, "input") ? "input" : NULL;
}

/* Tables that do not say how many intervals there are take that from the colons. */
static int32_t implied_intervals(const struct sweep *sweep)
{
    int32_t intervals = 1;
    for (const struct sweep_key *key = sweep->keys; key < sweep->keys + sweep->key_count; key++)
        for (int32_t at = 0; at < key->parameter.value_count; at++)
            intervals = MAX(intervals, key->values[at].series.count - (key->kind == KEY_TIMES));
    return intervals;
}

struct radius_texts {
    struct number_text inner, outer;
};

/* The tables are read once, with radii that reach every pair that a scenario needs. A radius that
 * is no key stays as it was given, for the scenarios to take. */
static void widen_radii(const struct sweep *sweep, struct table_options *tables,
                        struct radius_texts *texts)
{
    const struct sweep_key *inner = sweep_key(sweep, (enum key_kind)TRAIT_RADIUS);
    const struct sweep_key *outer = sweep_key(sweep, (enum key_kind)TRAIT_OUTER_RADIUS);
    if (inner) {
        const struct key_range range = sweep_key_range(inner);
        texts->inner = number_text(tables->outer_radius && !outer ? range.least : range.most);
        tables->radius = texts->inner.text;
    }
    double radius;
    if (outer && tables->radius && parse_number(tables->radius, &radius)) {
        texts->outer = number_text(MAX(radius, sweep_key_range(outer).most));
        tables->outer_radius = texts->outer.text;
    }
}

static dmclp_status read_base(const struct arguments *arguments, bool any_k,
                              const struct sweep *sweep, const struct listener *listener,
                              struct instance **base, struct error *error)
{
    struct table_options tables = table_options_of(arguments);
    const char *path = argument(arguments, "input"), *table_flag = table_first_option(&tables);
    struct source_edits typed = edit_options_of(arguments, listener);
    typed.instances = typed.common = NULL;
    typed.any_k = any_k || sweep_key(sweep, (enum key_kind)TRAIT_K);
    if (!path && !table_flag)
        return error_set(error, DMCLP_E_INPUT,
                         "%s has no family, so it varies an input; give that with --input FILE or "
                         "as tables, or add a line such as 'family = uniform'",
                         arguments->operands[0]);
    struct radius_texts texts;
    if (!path && !tables.degrees && !tables.signals)
        widen_radii(sweep, &tables, &texts);
    if (!path)
        return tables_read(arguments, tables, &typed, implied_intervals(sweep), listener, base,
                           error);
    if (table_flag)
        return error_set(error, DMCLP_E_INPUT,
                         "--%s describes tables, but --input is the file %s; give one or the other",
                         table_flag, path);
    return source_read_base(path, EMBEDDED_INSTANCE, &typed, listener, base, error);
}

dmclp_status sweep_input_open(const struct arguments *arguments, bool any_k,
                              const struct listener *listener, struct source **source,
                              struct error *error)
{
    const char *path = arguments->operands[0], *flag = first_input_flag(arguments);
    const struct source_edits edits = {.instances = argument(arguments, "instance"),
                                       .common = argument(arguments, "common")};
    TRY(source_open_sweep(path, &edits, source, error));
    const struct sweep *sweep = &(*source)->sweep;
    TRY(sweep_doubt(path, sweep, error));
    if (!sweep->varies_input && flag)
        return error_set(error, DMCLP_E_INPUT,
                         "%s%s describes an input, but %s draws from a family; remove one of them",
                         flag[1] ? "--" : "-", flag, path);
    if (sweep->varies_input) {
        struct instance *base;
        TRY(read_base(arguments, any_k, sweep, listener, &base, error));
        TRY(source_set_base(*source, base, error));
    }
    return source_review_sweep(*source, listener, error);
}
