#include "io/result/result_file.h"

#include "base/array.h"
#include "io/instance/instance_file.h"
#include "io/result/record.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define FORMAT "dmclp results"
enum { FORMAT_VERSION = 1, MOST_RANKS = 1 << 24 };

static const char *const kind_names[] = {
    [SOURCE_SINGLE] = "instance", [SOURCE_ENSEMBLE] = "ensemble", [SOURCE_SWEEP] = "sweep"};

/* X(type, attribute, field) */
#define ASKED_NUMBERS(X)                                                                           \
    X(int32_t, "shard", shard)                                                                     \
    X(int32_t, "shards", shards)                                                                   \
    X(int64_t, "members", all_rows)                                                                \
    X(int32_t, "variants", variants)                                                               \
    X(int64_t, "replicates", replicates)                                                           \
    X(int32_t, "generator_version", generator_version)
#define COURSE_NUMBERS(X)                                                                          \
    X(bool, "finished", finished)                                                                  \
    X(int32_t, "ranks", ranks)                                                                     \
    X(int32_t, "threads", threads)                                                                 \
    X(int32_t, "starts", starts)
/* X(attribute of /input, field); one that is NULL is left out. */
#define INPUT_TEXTS(X)                                                                             \
    X("path", input_path)                                                                          \
    X("sweep", sweep_text)                                                                         \
    X("selection", edits.instances)                                                                \
    X("common", edits.common)                                                                      \
    X("k", edits.k)                                                                                \
    X("times", edits.times)                                                                        \
    X("require", edits.require)                                                                    \
    X("forbid", edits.forbid)                                                                      \
    X("start", edits.start)

#define WRITE_NUMBER(type, name, field) written = written && h5_set_whole(file, name, run->field);

/* A line "name=value,value" for each parameter, as in the sweep file. */
static bool write_grid(hid_t input, const struct run_info *run)
{
    struct bytes text = {0};
    bool fits = true;
    for (int32_t p = 0; p < run->parameter_count; p++) {
        const struct parameter *parameter = &run->parameters[p];
        fits = fits && bytes_append(&text, parameter->name, strlen(parameter->name));
        for (int32_t v = 0; v < parameter->value_count; v++)
            fits = fits && bytes_append(&text, v ? "," : "=", 1) &&
                   bytes_append(&text, parameter->values[v], strlen(parameter->values[v]));
        fits = fits && bytes_append(&text, "\n", 1);
    }
    fits = fits && bytes_append(&text, "", 1) && h5_set_text(input, "grid", text.data);
    bytes_free(&text);
    return fits;
}

static bool write_input(hid_t file, const struct run_info *run)
{
    char hash[20];
    snprintf(hash, sizeof hash, "%016" PRIx64, run->input_hash);
    const hid_t input = h5_create_group(file, "input");
    bool written = input >= 0 && h5_set_text(input, "kind", kind_names[run->kind]) &&
                   h5_set_text(input, "hash", hash) && write_grid(input, run);
#define WRITE_TEXT(name, field)                                                                    \
    written = written && (!run->field || h5_set_text(input, name, run->field));
    INPUT_TEXTS(WRITE_TEXT)
    return h5_close(input) && written;
}

static bool write_options(hid_t file, const struct options *options)
{
    const hid_t group = h5_create_group(file, "options");
    bool written = group >= 0;
    for (int option = 0; written && option < OPTION_COUNT; option++)
        written = h5_set_text(group, option_name(option), option_text(options, option).text);
    return h5_close(group) && written;
}

bool run_head_write(hid_t file, const struct run_info *run, const struct instance *embedded)
{
    bool written = h5_set_text(file, "format", FORMAT) &&
                   h5_set_whole(file, "format_version", FORMAT_VERSION) &&
                   h5_set_text(file, "version", run->version) &&
                   h5_set_text(file, "identity", run->identity);
    ASKED_NUMBERS(WRITE_NUMBER)
    return written && write_options(file, &run->options) && write_input(file, run) &&
           (!embedded || instance_write_group(file, EMBEDDED_INSTANCE, embedded)) &&
           (run->site_ids.count == 0 || h5_write_labels(file, "site_ids", &run->site_ids)) &&
           (run->interval_names.count == 0 ||
            h5_write_labels(file, "interval_names", &run->interval_names));
}

static bool write_provenance(hid_t file, const struct run_info *run)
{
    const struct provenance *from = &run->provenance;
    if (!from->date)
        return true;
    const hid_t group = h5_create_group(file, "provenance");
    bool written = group >= 0 && h5_set_number(group, "cpu_seconds", from->cpu_seconds);
#define WRITE_PROVENANCE(name)                                                                     \
    written = written && (!from->name || h5_set_text(group, #name, from->name));
    PROVENANCE_TEXTS(WRITE_PROVENANCE)
    return h5_close(group) && written;
}

bool run_head_write_course(hid_t file, const struct run_info *run)
{
    bool written = h5_set_number(file, "wall_seconds", run->wall_seconds);
    COURSE_NUMBERS(WRITE_NUMBER)
    return written && write_provenance(file, run) &&
           (run->timed_ranks == 0 || h5_write(file, "rank_seconds", H5T_NATIVE_DOUBLE,
                                              run->rank_seconds, run->timed_ranks, 3));
}

static dmclp_status damaged(const char *part, struct error *error)
{
    return error_set(error, DMCLP_E_INPUT, "the file is damaged: '%s' is missing or wrong", part);
}

static dmclp_status check_format(hid_t file, struct run_info *run, struct error *error)
{
    const char *format = h5_take_text(file, "format", &run->memory);
    int64_t version = 0;
    if (!format || strcmp(format, FORMAT) != 0 || !h5_get_whole(file, "format_version", &version))
        return error_set(
            error, DMCLP_E_INPUT,
            "this is not a result file; 'dmclp solve -o' and 'dmclp sweep' write them");
    if (version > FORMAT_VERSION)
        return error_set(error, DMCLP_E_INPUT,
                         "its format %lld is newer than this program's; use a later dmclp",
                         (long long)version);
    return DMCLP_OK;
}

static dmclp_status read_numbers(hid_t file, struct run_info *run, struct error *error)
{
    int64_t number = 0;
#define READ_NUMBER(type, name, field)                                                             \
    if (!h5_get_whole(file, name, &number) || number < 0 || (type)number != number)                \
        return damaged(name, error);                                                               \
    run->field = (type)number;
    ASKED_NUMBERS(READ_NUMBER)
    COURSE_NUMBERS(READ_NUMBER)
    if (run->shard >= run->shards)
        return damaged("shards", error);
    if (run->variants < 1 || run->replicates < 1 || run->all_rows > INT64_MAX / 2)
        return damaged("members", error);
    return h5_get_number(file, "wall_seconds", &run->wall_seconds) ? DMCLP_OK
                                                                   : damaged("wall_seconds", error);
}

static int32_t count_of(char mark, const char *text)
{
    int32_t count = 0;
    for (; *text; text++)
        count += *text == mark;
    return count;
}

static bool read_grid(hid_t input, struct run_info *run)
{
    char *text = h5_take_text(input, "grid", &run->memory);
    if (!text)
        return false;
    const int32_t count = count_of('\n', text);
    struct parameter *parameters = TAKE(&run->memory, struct parameter, count + 1);
    const char **values = TAKE(&run->memory, const char *, count + count_of(',', text) + 1);
    if (run->memory.failed)
        return false;
    for (int32_t p = 0; p < count; p++) {
        char *line = strsep(&text, "\n");
        const char *name = strsep(&line, "=");
        parameters[p] =
            (struct parameter){.name = name, .values = values, .is_option = option_find(name) >= 0};
        if (!line)
            return false;
        for (; line; parameters[p].value_count++)
            *values++ = strsep(&line, ",");
    }
    run->parameters = parameters;
    run->parameter_count = count;
    return true;
}

static bool read_input(hid_t input, struct run_info *run)
{
#define READ_TEXT(name, field) run->field = h5_take_text(input, name, &run->memory);
    INPUT_TEXTS(READ_TEXT)
    const char *kind = h5_take_text(input, "kind", &run->memory),
               *hash = h5_take_text(input, "hash", &run->memory);
    if (!kind || !hash || !read_grid(input, run))
        return false;
    run->input_hash = strtoull(hash, NULL, 16);
    while (strcmp(kind, kind_names[run->kind]) != 0)
        if (++run->kind == COUNT_OF(kind_names))
            return false;
    run->varies_input = run->kind == SOURCE_SWEEP && h5_has(input, "instance");
    run->input_embedded = run->kind == SOURCE_SWEEP || h5_has(input, "instance");
    return run->kind == SOURCE_SWEEP ? run->sweep_text != NULL
                                     : run->input_embedded || run->input_path;
}

/* An option that came after the file was written keeps its default. */
static bool read_options(hid_t group, struct run_info *run)
{
    struct error ignored;
    for (int option = 0; option < OPTION_COUNT; option++) {
        const char *text = h5_take_text(group, option_name(option), &run->memory);
        if (text && options_set(&run->options, option_name(option), text, &ignored) != DMCLP_OK)
            return false;
    }
    return true;
}

static dmclp_status read_group(hid_t file, const char *name, bool (*read)(hid_t, struct run_info *),
                               struct run_info *run, struct error *error)
{
    hid_t group;
    TRY(h5_open_object(file, name, &group, error));
    const bool understood = read(group, run);
    h5_close(group);
    if (run->memory.failed)
        return error_memory(error);
    return understood ? DMCLP_OK : damaged(name, error);
}

static dmclp_status read_labels(hid_t file, const char *name, struct labels *labels,
                                struct error *error)
{
    if (!h5_has(file, name))
        return DMCLP_OK;
    int64_t count;
    TRY(h5_count_values(file, name, &count, error));
    if (count > INT32_MAX)
        return damaged(name, error);
    return h5_read_labels(file, name, (int32_t)count, labels, error);
}

static dmclp_status read_rank_seconds(hid_t file, struct run_info *run, struct error *error)
{
    if (run->ranks > MOST_RANKS)
        return damaged("ranks", error);
    run->rank_seconds = TAKE(&run->memory, struct rank_seconds, run->ranks + 1);
    if (!run->rank_seconds)
        return error_memory(error);
    run->timed_ranks = run->ranks;
    return h5_read(file, "rank_seconds", H5T_NATIVE_DOUBLE, run->rank_seconds, 3 * run->ranks,
                   error);
}

static bool read_provenance(hid_t group, struct run_info *run)
{
#define READ_PROVENANCE(name) run->provenance.name = h5_take_text(group, #name, &run->memory);
    PROVENANCE_TEXTS(READ_PROVENANCE)
    return h5_get_number(group, "cpu_seconds", &run->provenance.cpu_seconds);
}

dmclp_status run_head_read(hid_t file, struct run_info *run, struct error *error)
{
    *run = (struct run_info){0};
    TRY(check_format(file, run, error));
    TRY(read_numbers(file, run, error));
    run->version = h5_take_text(file, "version", &run->memory);
    run->identity = h5_take_text(file, "identity", &run->memory);
    if (!run->version || !run->identity)
        return damaged(run->version ? "identity" : "version", error);
    TRY(read_group(file, "options", read_options, run, error));
    TRY(read_group(file, "input", read_input, run, error));
    TRY(read_labels(file, "site_ids", &run->site_ids, error));
    TRY(read_labels(file, "interval_names", &run->interval_names, error));
    /* No row depends on it, so what cannot be read is left unknown. */
    if (h5_has(file, "provenance"))
        read_group(file, "provenance", read_provenance, run, &(struct error){""});
    return h5_has(file, "rank_seconds") ? read_rank_seconds(file, run, error) : DMCLP_OK;
}
