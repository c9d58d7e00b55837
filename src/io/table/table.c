/* Reads the files in turn and puts the instance together. */
#include "io/table/table.h"

#include "base/array.h"
#include "io/table/pairs/pairs.h"
#include "model/size.h"
#include "model/spatial.h"

struct tables {
    const struct table_options *options;
    const struct listener *listener;
    struct error *error;
    struct table_settings settings;
    struct places sites, points;
    struct pairs pairs;
    struct instance *instance;
};

static struct places *site_file(struct tables *tables)
{
    return tables->options->sites ? &tables->sites : &tables->points;
}

static dmclp_status read_files(struct tables *tables)
{
    const struct table_options *options = tables->options;
    if (options->points)
        TRY(places_read(&tables->points, options->points));
    if (options->sites)
        TRY(places_read(&tables->sites, options->sites));
    TRY(map_settle_metrics(&tables->sites, &tables->points));
    /* Where these disagree with -k or --times, edits_apply says so. */
    if (tables->points.weight_count > 1)
        tables->settings.intervals = tables->points.weight_count;
    if (pair_table_path(options))
        TRY(pairs_open(&tables->pairs));
    if (site_file(tables)->radii)
        TRY(map_convert_radii(site_file(tables), &tables->points, tables->pairs.measure,
                              &tables->settings.radii));
    if (!pair_table_path(options)) {
        tables->sites.count = site_file(tables)->count;
        return options->sites || labels_copy(&tables->points.ids, &tables->sites.ids)
                   ? DMCLP_OK
                   : error_memory(tables->error);
    }
    TRY(pairs_read(&tables->pairs));
    TRY(pairs_join(&tables->pairs));
    if (!options->points)
        notify(tables->listener, NOTICE_INFO, "without --points, every point has weight 1");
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
    const struct labels *names = &tables->points.weight_names;
    bool are_names = names->count > 1;
    for (int32_t s = 0; s < names->count; s++)
        are_names &= labels_find(names, LABEL(names, s)) == s;
    return labels_copy(are_names ? names : &tables->pairs.interval_names,
                       &tables->instance->interval_names);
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
    struct instance *instance = tables->instance;
    struct places *file = site_file(tables);
    instance->reach.site_radii = file->radii;
    file->radii = NULL;
    instance->site_attributes = tables->sites.attributes;
    instance->point_attributes = tables->points.attributes;
    tables->sites.attributes = tables->points.attributes = (struct attributes){0};
    if (!tables->options->sites && instance->point_attributes.names.count > 0 &&
        sites_are_points(instance) &&
        !copy_attributes(&instance->point_attributes, &instance->site_attributes))
        return error_memory(tables->error);
    if (!tables->options->require_where)
        return DMCLP_OK;
    instance->site_rules = array_new(instance->sites, sizeof *instance->site_rules);
    return instance->site_rules ? places_require_where(file, instance->site_rules)
                                : error_memory(tables->error);
}

static dmclp_status start_instance(struct tables *tables)
{
    struct places *sites = &tables->sites, *points = &tables->points;
    const int32_t intervals = tables->settings.intervals;
    TRY(size_check_counts(sites->count, points->count, intervals, tables->error));
    TRY(size_check_memory((double)intervals * points->count * sizeof(double), tables->error));
    struct instance *instance = instance_new(sites->count, points->count, intervals);
    tables->instance = instance;
    if (!instance)
        return error_memory(tables->error);
    instance->reach = (struct reach){tables->settings.measure, .radii = tables->settings.radii};
    instance->site_ids = sites->ids;
    instance->point_ids = points->ids;
    sites->ids = points->ids = (struct labels){0};
    return name_intervals(tables) ? describe_places(tables) : error_memory(tables->error);
}

static dmclp_status build(struct tables *tables)
{
    TRY(table_settings_read(tables->options, &tables->settings, tables->error));
    TRY(read_files(tables));
    TRY(places_doubt_columns(&tables->points));
    TRY(places_doubt_columns(&tables->sites));
    TRY(start_instance(tables));
    struct sheet *sheets[] = {&tables->points.sheet, &tables->sites.sheet, &tables->pairs.sheet};
    sheets_tell_unused(sheets, COUNT_OF(sheets));
    struct instance *instance = tables->instance;
    fill_weights(&tables->points, instance);
    TRY(map_fill(&tables->sites, &tables->points, instance));
    places_free(&tables->points);
    TRY(edits_apply(&tables->options->edits, instance, tables->error));
    TRY(instance_check(instance, tables->error));
    if (pair_table_path(tables->options)) {
        TRY(pairs_settle_zeros(&tables->pairs, instance));
        TRY(pairs_fill(&tables->pairs, instance));
    } else {
        struct matrix matrix = {0};
        TRY(spatial_matrix(&instance->geometry, instance->sites, instance->points, &instance->reach,
                           NULL, &matrix, tables->error));
        instance_set_matrix(instance, 0, &matrix);
    }
    return table_describe(instance, tables->listener, tables->error);
}

dmclp_status table_read(const struct table_options *options, const struct listener *listener,
                        struct instance **instance, struct error *error)
{
    /* A message about something that is then let pass must not reach the caller. */
    struct error cause;
    const struct sheet sheet = {options, listener, .error = &cause};
    struct tables tables = {
        options,
        listener,
        &cause,
        .sites = {PLACE_SITE, "site", "--site-id", &tables.settings, .sheet = sheet},
        .points = {PLACE_POINT, "point", "--point-id", &tables.settings, .sheet = sheet},
        .pairs = {sheet, &tables.settings, &tables.sites, .points = &tables.points}};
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
