#include "report/page/describe.h"

#include "base/quoted.h"
#include "io/result/run_log.h"
#include "io/table/table.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* Such as "--gap 0.01". Empty at the default, and where the sweep file decides. */
static struct phrase option_flag(const struct run_info *run, int option)
{
    const struct option_text value = option_text(&run->options, option);
    if (run_sweeps_option(run, option) ||
        strcmp(value.text, option_text(&(struct options){0}, option).text) == 0)
        return phrase("%s", "");
#define AS_PLACEHOLDER(kind, field, name, value, help) value,
    static const char *const placeholders[] = {OPTIONS(AS_PLACEHOLDER)};
    return !placeholders[option] ? phrase("--%s", option_name(option))
                                 : phrase("--%s %s", option_name(option), value.text);
}

struct phrase describe_layout(const struct run_info *run)
{
    if (run->starts != 1)
        return phrase("over %s", readable_count(run->starts, "run").text);
    return phrase("on %s with %s%s", readable_count(run->ranks, "rank").text,
                  readable_count(run->threads, "thread").text, run->ranks > 1 ? " each" : "");
}

static struct phrase list_start(const struct instance *instance)
{
    struct phrase list = {""};
    for (int32_t site = 0; instance && instance->start && site < instance->sites; site++)
        if (instance->start[site])
            phrase_append(&list, ",", LABEL(&instance->site_ids, site));
    return list;
}

/* A start that came with tables or in an instance file is kept only in the input. */
static struct phrase find_start(const struct reading *reading)
{
    const struct run_info *run = reading->run;
    if (run->edits.start)
        return phrase("%s", run->edits.start);
    if (reading->source)
        return list_start(source_embedded(reading->source));
    struct source *source = NULL;
    struct error ignored; /* a heading does without it */
    if (run->kind == SOURCE_SINGLE || run->varies_input)
        results_source(reading->results, reading->moved, &source, &ignored);
    const struct phrase list = list_start(source ? source_embedded(source) : NULL);
    source_free(source);
    return list;
}

struct phrase describe_run(const struct reading *reading)
{
    const struct run_info *run = reading->run;
    struct phrase text = phrase("dmclp %s", readable_name(run->version, LONGEST_ID).text);
    for (int option = 0; option < OPTION_COUNT; option++)
        if (option_flag(run, option).text[0])
            phrase_append(&text, " ", option_flag(run, option).text);
    const struct phrase start = find_start(reading);
    if (start.text[0])
        phrase_append(&text, " --start ", readable_name(start.text, 2 * LONGEST_ID).text);
    if (run->edits.common)
        phrase_append(&text, " ", "--common");
    phrase_append(&text, " ", describe_layout(run).text);
    if (run->finished)
        phrase_append(&text, ", in ", readable_seconds(run->wall_seconds).text);
    return text;
}

struct phrase describe_extent(const struct run_info *run)
{
    struct phrase text = {""};
    if (run->shards > 1)
        text =
            phrase("This is shard %d/%d; 'dmclp merge' joins the shards.", run->shard, run->shards);
    if (run->outdated)
        phrase_append(&text, " ",
                      "An unfinished run is to replace this result; add " UNFINISHED_SUFFIX
                      " to the name to see that run.");
    if (run->edits.common)
        phrase_append(
            &text, " ",
            "Each plan here is common to a group of instances, and its figures are means over "
            "them.");
    const double done = (double)run->rows_done, all = (double)run_rows(run);
    if (!run->finished)
        phrase_append(
            &text, " ",
            phrase("The run is unfinished: %s of %s %ss are done (%s). If it has stopped, "
                   "repeat its command with --resume.",
                   readable(done).text, readable(all).text, run_row_noun(run),
                   readable_percent(percent(done, all, 100)).text)
                .text);
    return text;
}

static struct phrase list_choices(const struct run_info *run, const int32_t *choices,
                                  bool options_only)
{
    struct phrase list = {""};
    for (int32_t p = 0; p < run->parameter_count; p++) {
        const struct parameter *parameter = &run->parameters[p];
        if (options_only && !parameter->is_option)
            continue;
        const struct phrase value = readable_name(parameter->values[choices[p]], LONGEST_ID);
        const bool speaks_for_itself = option_find(parameter->name) == OPTION_method;
        phrase_append(&list, ", ",
                      speaks_for_itself ? value.text
                                        : phrase("%s %s", parameter->name, value.text).text);
    }
    return list;
}

struct phrase describe_choices(const struct run_info *run, const int32_t *choices)
{
    return list_choices(run, choices, false);
}

struct phrase describe_variant(const struct run_info *run, const int32_t *choices)
{
    return list_choices(run, choices, true);
}

struct phrase describe_size(const struct result_row *row, const struct instance *instance)
{
    return phrase("%s, %s and %s", readable_count(row->sites, "site").text,
                  readable_count(instance ? instance->points : row->points, "point").text,
                  readable_count(row->intervals, "interval").text);
}

static void keep_last_line(void *user, enum notice_kind kind, const char *line)
{
    (void)kind;
    *(struct phrase *)user = phrase("%c%s.", toupper((unsigned char)*line), line + 1);
}

static struct phrase describe_never_reached(const struct reading *reading,
                                            const struct result_row *row)
{
    struct listing names = {0};
    for (int32_t point = 0; point < reading->instance->points; point++) {
        bool missed = false;
        for (int32_t s = 0; s < row->intervals; s++)
            missed |= reading->group->intervals[s].points[point].reachable == 0;
        if (missed)
            listing_add(&names, LABEL(&reading->instance->point_ids, point));
    }
    const struct phrase ceiling = phrase(
        "On average %s of the weight is in reach.",
        readable_percent(percent_of(row->totals.reachable_weight, row->totals.total_weight)).text);
    if (names.count == 0)
        return ceiling;
    return phrase("%s %s %s unreachable in every instance of the group%s: %s.", ceiling.text,
                  readable_count((int64_t)names.count, "point").text,
                  names.count == 1 ? "is" : "are", row->intervals > 1 ? ", in some interval" : "",
                  listing_text(&names));
}

struct phrase describe_unreachable(const struct reading *reading, const struct result_row *row)
{
    if (reading->group)
        return describe_never_reached(reading, row);
    const struct instance *instance = reading->instance;
    struct phrase sentence;
    struct error error;
    if (table_describe(instance, &(struct listener){keep_last_line, &sentence}, &error) != DMCLP_OK)
        return phrase("There is too little memory to list the unreachable points.");
    return sentence;
}

static void write_shell_word(FILE *out, const char *word)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_+-.,:/";
    const char *quote = *word && !word[strspn(word, plain)] ? "" : "'";
    fprintf(out, " %s", quote);
    for (; *word; word++)
        if (*word == '\'')
            fputs("'\\''", out);
        else
            putc(*word, out);
    fputs(quote, out);
}

static void write_edit(FILE *out, const char *flag, const char *value)
{
    if (!value)
        return;
    fprintf(out, " %s", flag);
    write_shell_word(out, value);
}

/* The identity lists just the options that the sweep file leaves to the command line. */
static bool is_set_by_sweep(const struct run_info *run, int option)
{
    return !strstr(run->identity, phrase("\n--%s = ", option_name(option)).text);
}

static void write_rerun(FILE *out, const struct run_info *run, int64_t instance)
{
    const bool sweeps = run->kind == SOURCE_SWEEP;
    fputs(sweeps ? "dmclp sweep" : "dmclp solve", out);
    write_shell_word(out, run->input_path ? run->input_path : "INPUT");
    if (run->varies_input)
        write_edit(out, "--input", run->result_path);
    if (run->edits.common) { /* a result does not say which instances are in which group */
        fputs(" --common", out);
        write_edit(out, "--instance", run->edits.instances);
    } else
        fprintf(out, " --instance %" PRId64, instance);
    write_edit(out, "-k", run->edits.k);
    write_edit(out, "--times", run->edits.times);
    write_edit(out, "--require", run->edits.require);
    write_edit(out, "--forbid", run->edits.forbid);
    write_edit(out, "--start", run->edits.start);
    for (int option = 0; option < OPTION_COUNT; option++)
        if (option_flag(run, option).text[0] && !is_set_by_sweep(run, option))
            fprintf(out, " %s", option_flag(run, option).text);
    fprintf(out, " -o instance-%" PRId64 ".h5", instance);
}

void describe_rerun(struct table *table, const struct run_info *run, int64_t instance)
{
    char *command = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&command, &size);
    if (out)
        write_rerun(out, run, instance);
    if (out && fclose(out) == 0)
        table_text(table, command);
    else
        table->failed = true;
    free(command);
}

struct phrase provenance_item(const char *text)
{
    return readable_name(text ? text : "-", 2 * LONGEST_ID);
}

struct phrase provenance_platform(const struct provenance *provenance)
{
    if (!provenance->date)
        return phrase("%s", "");
    return phrase("%s; %s; %s; HDF5 %s.", provenance_item(provenance->cpu).text,
                  provenance_item(provenance->compiler).text, provenance_item(provenance->mpi).text,
                  provenance_item(provenance->hdf5).text);
}

struct phrase provenance_sentence(const struct provenance *provenance)
{
    if (!provenance->date)
        return phrase("%s", "");
    const char *job = provenance->slurm_job;
    return phrase("Started %s on %s%s%s, and took %s of CPU time. %s",
                  provenance_item(provenance->date).text, provenance_item(provenance->hosts).text,
                  job ? " as SLURM job " : "", job ? provenance_item(job).text : "",
                  readable_seconds(provenance->cpu_seconds).text,
                  provenance_platform(provenance).text);
}
