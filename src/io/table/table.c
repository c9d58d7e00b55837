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

static void widen_radii(const struct places *sites, struct radii *widest)
{
    for (int32_t site = 0; sites->radii && site < sites->count; site++)
        *widest = (struct radii){MAX(widest->inner, sites->radii[site].inner),
                                 MAX(widest->outer, sites->radii[site].outer)};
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
    widen_radii(site_file(tables), &tables->settings.radii);
    /* Where these disagree with -k or --times, edits_apply says so. */
    if (tables->points.weight_count > 1)
        tables->settings.intervals = tables->points.weight_count;
    if (!has_pair_table(options))
        return options->sites ? DMCLP_OK : let_points_be_sites(tables);
    TRY(pairs_read(&tables->pairs, &tables->settings, reading));
    TRY(pairs_join(&tables->pairs, &tables->sites, &tables->points));
    if (!options->points)
        notify(reading->listener, NOTICE_INFO, "without --points, every point has weight 1");
    return pairs_join_intervals(&tables->pairs, &tables->points, &tables->settings.intervals);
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

/* What the sites' file says beyond their ids and positions. */
static dmclp_status describe_sites(struct tables *tables)
{
    const struct table_reading *reading = &tables->reading;
    struct instance *instance = tables->instance;
    struct places *file = site_file(tables);
    instance->reach.site_radii = file->radii;
    file->radii = NULL;
    if (places_are_given(file) &&
        (places_serve(file) || (!reading->options->sites && sites_are_points(instance))))
        TRY(places_copy_attributes(file, &instance->site_attributes));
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
    return name_intervals(tables) ? describe_sites(tables) : error_memory(reading->error);
}

static bool has_site(struct row row, int32_t site)
{
    for (int32_t at = 0; at < row.count; at++)
        if (row.entries[at].site == site)
            return true;
    return false;
}

/* Routing tools often leave out the trip from a place to itself. */
static void warn_of_no_self_pairs(const struct tables *tables)
{
    const struct instance *instance = tables->instance;
    for (int32_t site = 0; site < instance->sites; site++) {
        const int32_t point = labels_resolve(&instance->point_ids, instance->points,
                                             LABEL(&instance->site_ids, site));
        if (point < 0 || has_site(matrix_point(&instance->matrices[0], point), site))
            return;
    }
    notify(tables->reading.listener, NOTICE_WARNING,
           "%s: the sites have the ids of points, but no site covers its own point; if it should, "
           "--self-pairs adds the pair of each place with itself",
           tables->pairs.sheet.path);
}

static dmclp_status fill_matrices(struct tables *tables)
{
    struct instance *instance = tables->instance;
    if (has_pair_table(tables->reading.options)) {
        const struct table_options *options = tables->reading.options;
        TRY(pairs_doubt_zeros(&tables->pairs, instance));
        if (options->self_pairs)
            TRY(pairs_add_self_pairs(&tables->pairs, instance));
        TRY(pairs_fill(&tables->pairs, instance));
        if (!options->self_pairs && !options->signals)
            warn_of_no_self_pairs(tables);
        return DMCLP_OK;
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
    TRY(start_instance(tables));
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
