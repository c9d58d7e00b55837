/* Reads the files in turn and puts the instance together. */
#include "io/table/table.h"

#include "base/array.h"
#include "io/table/map.h"
#include "io/table/pairs/pairs.h"
#include "model/size.h"
#include "model/spatial.h"

#include <stdlib.h>

struct tables {
    struct table_reading reading;
    struct table_settings settings;
    struct places sites, points;
    struct pairs pairs;
    struct instance *instance;
};

static dmclp_status let_points_be_sites(struct tables *tables)
{
    const struct labels *ids = &tables->points.ids;
    tables->sites.count = tables->points.count;
    for (int32_t index = 0; index < ids->count; index++)
        if (!labels_add(&tables->sites.ids, LABEL(ids, index)))
            return error_memory(tables->reading.error);
    return DMCLP_OK;
}

static struct places *site_file(struct tables *tables)
{
    return tables->reading.options->sites ? &tables->sites : &tables->points;
}

/* The heading that may state the unit of the distances. That of a matrix is its corner. */
static const char *measure_name(struct tables *tables)
{
    const struct pairs *pairs = &tables->pairs;
    const struct places *points = &tables->points, *sites = site_file(tables);
    if (has_pair_table(tables->reading.options))
        return sheet_heading(&pairs->sheet,
                             pairs->is_matrix ? pairs->id_columns[END_FROM] : pairs->value_column);
    const char *own = sheet_heading(&sites->sheet, sites->x_column);
    return sites->metric == METRIC_EARTH      ? "metres"
           : name_unit(own).base != UNIT_NONE ? own
                                              : sheet_heading(&points->sheet, points->x_column);
}

static dmclp_status settle_radii(struct tables *tables)
{
    struct places *sites = site_file(tables);
    struct radii *widest = &tables->settings.radii;
    if (sites->radii)
        TRY(map_convert_radii(sites, measure_name(tables)));
    for (int32_t site = 0; sites->radii && site < sites->count; site++)
        *widest = (struct radii){MAX(widest->inner, sites->radii[site].inner),
                                 MAX(widest->outer, sites->radii[site].outer)};
    return DMCLP_OK;
}

static dmclp_status read_files(struct tables *tables)
{
    const struct table_reading *reading = &tables->reading;
    const struct table_options *options = reading->options;
    if (options->points)
        TRY(places_read(&tables->points, PLACE_POINT, &tables->settings, reading));
    if (options->sites)
        TRY(places_read(&tables->sites, PLACE_SITE, &tables->settings, reading));
    TRY(map_settle_metrics(&tables->sites, &tables->points));
    /* Where these disagree with -k or --times, edits_apply says so. */
    if (tables->points.weight_count > 1)
        tables->settings.intervals = tables->points.weight_count;
    if (has_pair_table(options))
        TRY(pairs_open(&tables->pairs, &tables->sites, &tables->points, &tables->settings,
                       reading));
    TRY(settle_radii(tables));
    if (!has_pair_table(options))
        return options->sites ? DMCLP_OK : let_points_be_sites(tables);
    TRY(pairs_read(&tables->pairs));
    TRY(pairs_join(&tables->pairs));
    if (!options->points)
        notify(reading->listener, NOTICE_INFO, "without --points, every point has weight 1");
    return pairs_join_intervals(&tables->pairs, &tables->settings.intervals);
}

static void fill_weights(const struct places *points, struct instance *instance)
{
    const int32_t columns = points->weight_count;
    for (int32_t s = 0; s < instance->intervals; s++) {
        double *weights = instance_weights(instance, s);
        for (int32_t j = 0; j < instance->points; j++)
            weights[j] = columns > 0 ? points->weights[(size_t)j * columns + s % columns] : 1;
    }
}

/* By their weight columns, or else by the pair table's times of day. */
static bool name_intervals(struct tables *tables)
{
    const struct places *points = &tables->points;
    struct labels *names = &tables->instance->interval_names;
    for (int32_t s = 0; points->weight_count > 1 && s < points->weight_count; s++) {
        const char *name = points->sheet.header.cells[points->weight_columns[s]];
        if (labels_find(names, name) < 0 && !labels_add(names, name))
            return false;
    }
    if (names->count == tables->instance->intervals)
        return true;
    labels_free(names);
    return labels_copy(&tables->pairs.interval_names, names);
}

static bool copy_attributes(const struct attributes *from, struct attributes *to)
{
    for (int32_t at = 0; at < from->cells.count; at++)
        if (!labels_append(&to->cells, LABEL(&from->cells, at)))
            return false;
    return labels_copy(&from->names, &to->names);
}

/* What the files say beyond ids, positions and weights. */
static dmclp_status describe_places(struct tables *tables)
{
    const struct table_reading *reading = &tables->reading;
    struct instance *instance = tables->instance;
    struct places *file = site_file(tables);
    instance->reach.site_radii = file->radii;
    file->radii = NULL;
    instance->site_attributes = tables->sites.attributes;
    instance->point_attributes = tables->points.attributes;
    tables->sites.attributes = tables->points.attributes = (struct attributes){0};
    if (!reading->options->sites && instance->point_attributes.names.count > 0 &&
        sites_are_points(instance) &&
        !copy_attributes(&instance->point_attributes, &instance->site_attributes))
        return error_memory(reading->error);
    if (!reading->options->require_where)
        return DMCLP_OK;
    instance->site_rules = array_new(instance->sites, sizeof *instance->site_rules);
    return instance->site_rules ? places_require_where(file, instance->site_rules)
                                : error_memory(reading->error);
}

static dmclp_status start_instance(struct tables *tables)
{
    const struct table_reading *reading = &tables->reading;
    struct places *sites = &tables->sites, *points = &tables->points;
    const int32_t intervals = tables->settings.intervals;
    TRY(size_check_counts(sites->count, points->count, intervals, reading->error));
    TRY(size_check_memory((double)intervals * points->count * sizeof(double), reading->error));
    struct instance *instance = instance_new(sites->count, points->count, intervals);
    tables->instance = instance;
    if (!instance)
        return error_memory(reading->error);
    instance->reach = (struct reach){tables->settings.measure, .radii = tables->settings.radii};
    instance->site_ids = sites->ids;
    instance->point_ids = points->ids;
    sites->ids = points->ids = (struct labels){0};
    return name_intervals(tables) ? describe_places(tables) : error_memory(reading->error);
}

static dmclp_status fill_matrices(struct tables *tables)
{
    struct instance *instance = tables->instance;
    if (has_pair_table(tables->reading.options)) {
        TRY(pairs_doubt_zeros(&tables->pairs, instance));
        TRY(pairs_settle_self_pairs(&tables->pairs, instance));
        return pairs_fill(&tables->pairs, instance);
    }
    struct matrix matrix = {0};
    TRY(spatial_matrix(&instance->geometry, instance->sites, instance->points, &instance->reach,
                       NULL, &matrix, tables->reading.error));
    instance_set_matrix(instance, 0, &matrix);
    return DMCLP_OK;
}

static dmclp_status build(struct tables *tables)
{
    const struct table_reading *reading = &tables->reading;
    TRY(table_settings_read(reading->options, &tables->settings, reading->error));
    TRY(read_files(tables));
    TRY(places_doubt_columns(&tables->points));
    TRY(places_doubt_columns(&tables->sites));
    TRY(start_instance(tables));
    const struct sheet *sheets[] = {&tables->points.sheet, &tables->sites.sheet,
                                    &tables->pairs.sheet};
    sheets_tell_unused(reading->listener, sheets, COUNT_OF(sheets));
    /* The files' text is the largest part of the memory, so it goes before more is touched. */
    sheet_close(&tables->points.sheet);
    sheet_close(&tables->sites.sheet);
    struct instance *instance = tables->instance;
    fill_weights(&tables->points, instance);
    TRY(map_fill(reading, &tables->settings, &tables->sites, &tables->points, instance));
    TRY(edits_apply(&reading->options->edits, instance, reading->error));
    TRY(instance_check(instance, reading->error));
    TRY(fill_matrices(tables));
    return table_describe(instance, reading->listener, reading->error);
}

dmclp_status table_read(const struct table_options *options, const struct listener *listener,
                        struct instance **instance, struct error *error)
{
    /* A message about something that is then let pass must not reach the caller. */
    struct error cause;
    struct tables tables = {.reading = {options, listener, &cause}};
    const dmclp_status status = build(&tables);
    places_free(&tables.sites);
    places_free(&tables.points);
    pairs_free(&tables.pairs);
    if (status != DMCLP_OK) {
        *error = cause;
        instance_free(tables.instance);
    }
    *instance = status == DMCLP_OK ? tables.instance : NULL;
    return status;
}
