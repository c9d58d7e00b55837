#include "io/result/run_info.h"

#include "base/array.h"
#include "io/text/text.h"
#include "model/family.h"

#include <ctype.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* A lone instance in a larger HDF5 file is not copied into its results. */
static const int64_t MOST_EMBEDDED_BYTES = 64 << 20;

/* Instances are dealt to the shards in turn, each with all of its variants. */
int64_t run_rows(const struct run_info *run)
{
    const int64_t instances = run->all_rows / run->variants;
    return (instances - run->shard + run->shards - 1) / run->shards * run->variants;
}

int64_t run_row_index(const struct run_info *run, int64_t position)
{
    const int64_t instance = position / run->variants * run->shards + run->shard;
    return instance * run->variants + position % run->variants;
}

int64_t run_row_position(const struct run_info *run, int64_t index)
{
    const int64_t position = index / run->variants;
    if (index < 0 || index >= run->all_rows || position % run->shards != run->shard)
        return -1;
    return position / run->shards * run->variants + index % run->variants;
}

dmclp_status run_selection(const struct run_info *run, struct selection *selection,
                           struct error *error)
{
    const int64_t count = run->all_rows / run->variants;
    *selection = (struct selection){0};
    if (run->edits.instances && !run->edits.common)
        TRY(selection_parse(run->edits.instances, selection, error));
    else if (count > 0 && !selection_add(selection, 0, count - 1))
        return error_memory(error);
    if (count > 0 && selection->count == count)
        return DMCLP_OK;
    selection_free(selection);
    return error_set(error, DMCLP_E_INPUT,
                     "a result is damaged: its selection does not fit its rows");
}

const char *run_row_noun(const struct run_info *run)
{
    return run->variants > 1 ? "solve" : "instance";
}

bool run_sweeps_option(const struct run_info *run, int option)
{
    for (int32_t p = 0; p < run->parameter_count; p++)
        if (run->parameters[p].is_option && option_find(run->parameters[p].name) == option)
            return true;
    return false;
}

struct options run_options(const struct run_info *run, const int32_t *choices)
{
    struct options options = run->options;
    struct error ignored; /* the values were checked when the sweep file was read */
    for (int32_t p = 0; p < run->parameter_count; p++) {
        const struct parameter *parameter = &run->parameters[p];
        if (parameter->is_option)
            options_set(&options, parameter->name, parameter->values[choices[p]], &ignored);
    }
    return options;
}

static const char *line_after(const char *line)
{
    line += strcspn(line, "\n");
    return *line ? line + 1 : line;
}

/* The length of the name in a line "name = value", with its " = ". */
static size_t name_length(const char *line)
{
    return MIN(strcspn(line, "=\n") + 2, strcspn(line, "\n"));
}

/* What the identity says of the name on a line of another one. */
static const char *value_in(const char *identity, const char *line)
{
    const size_t skip = name_length(line);
    for (; *identity; identity = line_after(identity))
        if (strncmp(identity, line, skip) == 0)
            return identity + skip;
    return "not given";
}

static bool differs_on(const char *line, const char *first, const char *second,
                       struct identity_difference *out)
{
    const char *a = value_in(first, line), *b = value_in(second, line);
    const int a_length = (int)strcspn(a, "\n"), b_length = (int)strcspn(b, "\n");
    if (a_length == b_length && memcmp(a, b, a_length) == 0)
        return false;
    snprintf(out->name, sizeof out->name, "%.*s", (int)name_length(line) - 3, line);
    snprintf(out->first, sizeof out->first, "%.*s", a_length, a);
    snprintf(out->second, sizeof out->second, "%.*s", b_length, b);
    return true;
}

/* The hash is on the last line, and is named only if nothing else explains the difference. */
bool identities_differ(const char *first, const char *second,
                       struct identity_difference *difference)
{
    for (const char *line = second; *line_after(line); line = line_after(line))
        if (differs_on(line, first, second, difference))
            return true;
    for (const char *line = first; *line; line = line_after(line))
        if (differs_on(line, first, second, difference))
            return true;
    return false;
}

const char *identity_with_selection(const char *identity, const char *instances,
                                    struct arena *arena)
{
    static const char name[] = "\n--instance = ";
    const char *line = strstr(identity, name);
    if (!line)
        return identity;
    const size_t size = strlen(identity) + (instances ? strlen(instances) : 0) + 2;
    char *copy = TAKE(arena, char, size);
    if (copy)
        snprintf(copy, size, "%.*s%s%s\n%s", (int)(line - identity), identity,
                 instances ? name : "", instances ? instances : "", line_after(line + 1));
    return copy;
}

static bool is_embedded(const struct source *source)
{
    if (source->kind != SOURCE_SINGLE)
        return source->kind == SOURCE_SWEEP;
    struct stat about;
    return !source->path || source->single->multipliers || stat(source->path, &about) != 0 ||
           about.st_size <= MOST_EMBEDDED_BYTES;
}

dmclp_status run_describe(const struct source *source, const struct options *options,
                          struct run_info *run, struct error *error)
{
    *run = (struct run_info){.version = DMCLP_VERSION,
                             .options = *options,
                             .kind = source->kind,
                             .input_embedded = is_embedded(source),
                             .input_is_rearranged = source->is_rearranged,
                             .varies_input = source->kind == SOURCE_SWEEP && source->base,
                             .sweep_text = source->sweep.text,
                             .generator_version = GENERATOR_VERSION,
                             .edits = source->typed,
                             .shards = 1,
                             .all_rows = source_rows(source),
                             .variants = source->sweep.variants,
                             .replicates = source_replicates(source),
                             .parameter_count = source->parameter_count};
    source_options(source, 0, &run->options);
    char absolute[PATH_MAX];
    const char *path = source->path;
    run->input_path =
        arena_copy_text(&run->memory, path && realpath(path, absolute) ? absolute : path);
    struct parameter *parameters = TAKE(&run->memory, struct parameter, run->parameter_count + 1);
    if (run->memory.failed || !labels_copy(source_site_ids(source), &run->site_ids) ||
        !labels_copy(source_interval_names(source), &run->interval_names))
        return error_memory(error);
    for (int32_t p = 0; p < run->parameter_count; p++)
        parameters[p] = *source_parameter(source, p);
    run->parameters = parameters;
    return DMCLP_OK;
}

/* The settings of a sweep file, without the comments and the spacing. */
static void list_sweep_keys(FILE *out, char *text)
{
    for (char *line; (line = text_next_line(&text));) {
        line[strcspn(line, "#")] = '\0';
        if (!strchr(line, '='))
            continue;
        fputs("the sweep file's ", out);
        for (; *line; line++)
            if (*line == '=')
                fputs(" = ", out);
            else if (!isspace((unsigned char)*line))
                fputc(tolower((unsigned char)*line), out);
        fputc('\n', out);
    }
}

static void list_setting(FILE *out, const char *name, const char *value)
{
    if (!value)
        return;
    fprintf(out, "%s = ", name);
    for (; *value; value++)
        fputc(*value == '\n' ? ' ' : *value, out);
    fputc('\n', out);
}

/* Runs from before there were schedules do not list these. */
static bool is_unused_rule(const struct options *options, int option)
{
    return option > OPTION_fixed && option <= OPTION_cyclic &&
           strcmp(option_text(options, option).text,
                  option_text(&(struct options){0}, option).text) == 0;
}

static void list_identity(FILE *out, const struct source *source, struct run_info *run)
{
    list_setting(out, "the version of dmclp", run->version);
    char *sweep = run->kind == SOURCE_SWEEP ? arena_copy_text(&run->memory, run->sweep_text) : NULL;
    if (sweep)
        list_sweep_keys(out, sweep);
    /* Every kernel gives the same results, so a run may move to other hardware. */
    for (int option = 0; option < OPTION_COUNT; option++)
        if (option != OPTION_kernel && !source_sets_option(source, option) &&
            !is_unused_rule(&run->options, option))
            fprintf(out, "--%s = %s\n", option_name(option),
                    option_text(&run->options, option).text);
    list_setting(out, "--instance", run->edits.instances);
    list_setting(out, "--common", run->edits.common);
    list_setting(out, "-k", run->edits.k);
    list_setting(out, "--times", run->edits.times);
    list_setting(out, "--require", run->edits.require);
    list_setting(out, "--forbid", run->edits.forbid);
    list_setting(out, "--start", run->edits.start);
    fprintf(out, "the input's content (as a hash) = %016" PRIx64 "\n", run->input_hash);
}

dmclp_status run_identify(const struct source *source, uint64_t input_hash, struct run_info *run,
                          struct error *error)
{
    run->input_hash = input_hash;
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    if (!out)
        return error_memory(error);
    list_identity(out, source, run);
    run->identity = fclose(out) == 0 ? arena_copy_text(&run->memory, text) : NULL;
    free(text);
    return run->identity && !run->memory.failed ? DMCLP_OK : error_memory(error);
}

void run_info_free(struct run_info *run)
{
    labels_free(&run->site_ids);
    labels_free(&run->interval_names);
    arena_free(&run->memory);
}
