/* Compares result files on the instances that they have in common. */
#include "report/stats/comparison.h"

#include "base/array.h"
#include "model/datasets.h"

#include <stdlib.h>
#include <string.h>

struct keyed_row {
    uint64_t key; /* the same for rows of the same instance */
    int32_t method;
    int64_t instance;
    int64_t order; /* the instance's number for the first method, or -1 */
    bool has_plan; /* it has neither failed nor been interrupted */
    struct outcome_figures figures;
};

struct keyed_rows {
    struct keyed_row *rows;
    size_t count, capacity;
    bool by_content;

    struct reading *reading; /* the file being read, and its first method */
    int32_t first_method;
    struct comparison *comparison;
    variant_namer *name;
    bool names_files;
    struct options options[MOST_METHODS];
};

static struct phrase method_name(const struct keyed_rows *keyed, const struct result_row *row)
{
    const struct phrase file = readable_name(keyed->reading->path, LONGEST_SENTENCE / 3);
    const struct phrase variant = keyed->name(keyed->reading->run, row->choices);
    if (!variant.text[0])
        return file;
    return keyed->names_files ? phrase("%s: %s", file.text, variant.text) : variant;
}

static dmclp_status find_fingerprint(struct reading *reading, const struct result_row *row,
                                     uint64_t *fingerprint, struct error *error)
{
    TRY(reading_load(reading, row, error));
    const struct instance *instance = reading->instance;
    if (reading->run->edits.common)
        TRY(source_load(reading->source, row->index, &instance, error));
    *fingerprint = instance_fingerprint(instance);
    if (instance != reading->instance)
        source_release(reading->source, instance);
    return DMCLP_OK;
}

static dmclp_status add_row(void *user, const struct result_row *row, struct error *error)
{
    struct keyed_rows *keyed = user;
    const struct run_info *run = keyed->reading->run;
    const struct row_stats stats = {.totals = row->totals, .cut_off = row_is_cut_off(run, row)};
    struct keyed_row added = {(uint64_t)row->instance,
                              keyed->first_method + (int32_t)((uint64_t)row->index % run->variants),
                              row->instance,
                              0,
                              !row->failure && row_is_finished(row),
                              outcome_figures_of(&stats)};
    struct method_stats *method = &keyed->comparison->methods[added.method];
    if (!method->name.text[0]) {
        method->name = method_name(keyed, row);
        keyed->options[added.method] = run_options(run, row->choices);
    }
    if (keyed->by_content && row->fingerprint) {
        added.key = row->fingerprint;
    } else if (keyed->by_content && !row->failure) {
        TRY(find_fingerprint(keyed->reading, row, &added.key, error));
    }
    if (!ARRAY_RESERVE(keyed->rows, keyed->capacity, keyed->count + 1))
        return error_memory(error);
    keyed->rows[keyed->count++] = added;
    return DMCLP_OK;
}

static int by_instance_and_method(const void *one, const void *other)
{
    const struct keyed_row *a = one, *b = other;
    if (a->order != b->order)
        return a->order < b->order ? -1 : 1;
    if (a->key != b->key)
        return a->key < b->key ? -1 : 1;
    if (a->method != b->method)
        return a->method - b->method;
    return (a->instance > b->instance) - (a->instance < b->instance);
}

/* Brings the rows of each instance together, and the instances into the order of the first grid. */
static void sort_rows(struct keyed_rows *keyed)
{
    qsort(keyed->rows, keyed->count, sizeof *keyed->rows, by_instance_and_method);
    if (!keyed->by_content)
        return;
    const struct keyed_row *first = keyed->rows;
    for (struct keyed_row *row = keyed->rows; row < keyed->rows + keyed->count; row++) {
        first = row->key == first->key ? first : row;
        row->order = first->method == 0 ? first->instance : -1;
    }
    qsort(keyed->rows, keyed->count, sizeof *keyed->rows, by_instance_and_method);
}

/* The rows have one key. A file may hold the same instance twice, and it then counts once. */
static void add_instance(struct comparison *comparison, const struct reading *grid,
                         const struct keyed_row *first, const struct keyed_row *end)
{
    struct outcome_figures figures[MOST_METHODS];
    int32_t found = 0;
    for (const struct keyed_row *row = first; row < end; row++)
        if (row->method == found && row->has_plan)
            figures[found++] = row->figures;
    if (found == comparison->count)
        comparison_add(comparison, reading_place(grid, first->instance), figures);
    else
        comparison->left_out++;
}

static dmclp_status read_all(struct reading *readings, int32_t count, struct keyed_rows *keyed,
                             struct error *error)
{
    for (struct reading *reading = readings; reading < readings + count; reading++) {
        keyed->reading = reading;
        keyed->first_method = keyed->comparison->count;
        if (reading->run->variants > MOST_METHODS - keyed->first_method)
            return error_set(error, DMCLP_E_INPUT,
                             "%s: at most %d files and choices of options can be compared; use "
                             "'dmclp report --csv summary' for more",
                             reading->path, MOST_METHODS);
        keyed->comparison->count += reading->run->variants;
        TRY(reading_visit(reading, add_row, keyed, error));
    }
    return DMCLP_OK;
}

static struct phrase warn_of_rules(const struct options *options, int32_t count)
{
    struct phrase rules = {""};
    for (int option = 0; option < OPTION_COUNT; option++) {
        const struct option_text first = option_text(options, option);
        bool differs = false;
        for (int32_t method = 1; method < count; method++)
            differs |= strcmp(option_text(&options[method], option).text, first.text) != 0;
        if (differs && option_states_problem(option))
            rules = phrase("%s%s--%s", rules.text, rules.text[0] ? ", " : "", option_name(option));
    }
    if (!rules.text[0])
        return rules;
    return phrase("These results differ in %s, so they solve different problems: a higher "
                  "objective or a shorter time does not show a better method.",
                  rules.text);
}

/* The number of a group under --common depends on the instances that were chosen. */
static bool are_numbered_alike(const struct run_info *a, const struct run_info *b)
{
    return a->input_hash == b->input_hash && !a->edits.common && !b->edits.common;
}

dmclp_status compare_results(struct reading *readings, int32_t count, variant_namer *name,
                             struct comparison *comparison, struct error *error)
{
    struct keyed_rows keyed = {.comparison = comparison, .name = name, .names_files = count > 1};
    for (int32_t at = 1; at < count; at++)
        keyed.by_content |= !are_numbered_alike(readings->run, readings[at].run);
    const dmclp_status status = read_all(readings, count, &keyed, error);
    if (status == DMCLP_OK && keyed.count > 0) {
        sort_rows(&keyed);
        for (size_t first = 0, end = 1; end <= keyed.count; end++)
            if (end == keyed.count || keyed.rows[end].key != keyed.rows[first].key) {
                add_instance(comparison, readings, keyed.rows + first, keyed.rows + end);
                first = end;
            }
    }
    free(keyed.rows);
    TRY(comparison->memory.failed ? error_memory(error) : status);
    if (comparison->count < 2)
        return error_set(error, DMCLP_E_INPUT,
                         "%s was solved in one way only; give another result of its instances",
                         readings->path);
    if (comparison->instances + comparison->empty == 0)
        return error_set(error, DMCLP_E_INPUT,
                         "%s and the other results have no solved instance in common; give results "
                         "of the same input, with the same k, times, start and rules for sites",
                         readings->path);
    comparison->caveat = warn_of_rules(keyed.options, comparison->count);
    return DMCLP_OK;
}
