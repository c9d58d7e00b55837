/* Form feeds split the input into options (a NAME=VALUE a line) and up to six files. An empty file
 * is one that is not given. */
#include "fuzz.h"

#include "io/source/edit_options.h"
#include "io/table/table.h"
#include "io/text/text.h"

#include <string.h>
#include <unistd.h>

enum { FILES = 6 };

static void set_option(struct table_options *options, struct source_edits *edits, char *line)
{
    const char *name = strsep(&line, "=");
#define SET_IF_NAMED(field, option, value, help)                                                   \
    if (strcmp(name, option) == 0)                                                                 \
        options->field = line;
    TABLE_OPTIONS(SET_IF_NAMED)
#define EDIT_IF_NAMED(field, option, value, help)                                                  \
    if (strcmp(name, option) == 0)                                                                 \
        edits->field = line;
    EDIT_OPTIONS(EDIT_IF_NAMED)
}

static void check_matrix(const struct instance *instance, const struct matrix *matrix)
{
    PROMISE(matrix->points == instance->points);
    for (int32_t point = 0; point < matrix->points; point++) {
        const struct row row = matrix_point(matrix, point);
        for (int32_t at = 0; at < row.count; at++) {
            const struct entry entry = row.entries[at];
            PROMISE(entry.site > (at > 0 ? row.entries[at - 1].site : -1));
            PROMISE(entry.site < instance->sites);
            PROMISE(entry.degree > 0 && entry.degree <= DEGREE_FULL);
        }
    }
}

static void check_distances(const struct instance *instance, int32_t m)
{
    const struct pair_distances *distances = &instance->reach.distances[m];
    for (int32_t point = 0; point < instance->points; point++) {
        const struct row row = matrix_point(&instance->matrices[m], point);
        for (int32_t at = 0; at < row.count; at++)
            PROMISE(row.entries[at].degree ==
                    radii_degree(reach_of_site(&instance->reach, row.entries[at].site),
                                 distances->values[distances->start[point] + at]));
    }
}

static void check_ids(const struct labels *ids, int32_t count)
{
    PROMISE(ids->count == 0 || ids->count == count);
    for (int32_t index = 0; index < ids->count; index++) {
        PROMISE(labels_find(ids, LABEL(ids, index)) == index);
        for (const char *at = LABEL(ids, index); *at; at += utf8_length(at))
            PROMISE(utf8_length(at) > 0);
    }
}

static void read_and_check(const struct table_options *options, const char *multipliers)
{
    const struct listener listener = {hear_notice, NULL};
    struct instance *instance;
    struct error error = {""};
    if (!succeeded(table_read(options, &listener, &instance, &error), &error))
        return;
    PROMISE(instance_check(instance, &error) == DMCLP_OK);
    for (int32_t s = 0; s < instance->intervals; s++) {
        PROMISE(instance->matrix_of[s] < instance->matrix_count);
        check_matrix(instance, instance_matrix(instance, s));
        if (instance->reach.distances)
            check_distances(instance, instance->matrix_of[s]);
    }
    check_ids(&instance->site_ids, instance->sites);
    check_ids(&instance->point_ids, instance->points);
    if (multipliers)
        succeeded(table_read_multipliers(multipliers, options, &listener, instance, &error),
                  &error);
    instance_free(instance);
}

static size_t section_size(const char *at, const char *end)
{
    const char *form_feed = memchr(at, '\f', end - at);
    return (form_feed ? form_feed : end) - at;
}

void fuzz_tables(const char *bytes, size_t size)
{
    const char *const end = bytes + size, *multipliers;
    struct table_options options = {0};
    struct source_edits edits = {0};
    size = section_size(bytes, end);
    char *const lines = strndup(bytes, size);
    PROMISE(lines);
    for (char *cursor = lines, *line; (line = text_next_line(&cursor));)
        set_option(&options, &edits, line);
    /* These replace whatever the options said, so that the input never names a file. */
    const char **const paths[FILES] = {&options.points,  &options.sites, &options.distances,
                                       &options.degrees, &multipliers,   &options.signals};
    struct memory_file files[FILES];
    for (int file = 0; file < FILES; file++) {
        bytes += size + (bytes + size < end);
        size = section_size(bytes, end);
        if (size > 0)
            files[file] = memory_file(bytes, size);
        *paths[file] = size > 0 ? files[file].path : NULL;
    }
    struct arena arena = {0};
    struct error error = {""};
    if (succeeded(edit_options_parse(&edits, &arena, &options.edits, &error), &error))
        read_and_check(&options, multipliers);
    arena_free(&arena);
    for (int file = 0; file < FILES; file++)
        if (*paths[file])
            close(files[file].descriptor);
    free(lines);
}
