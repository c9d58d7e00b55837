/* The tables `sites` and `points`, and the same records as GeoJSON features. */
#include "report/export/export.h"

#include "io/text/json_write.h"
#include "report/stats/service.h"

#include <math.h>

/* Takes each field for one of the two formats. */
struct records {
    struct reading *reading;
    bool as_features;
    struct csv_writer csv;
    struct json_writer json;
    void (*write)(struct records *records, struct service *service); /* one interval's */
    const struct result_row *row;
    struct arena arena;
};

static void put_text(struct records *records, const char *name, const char *text)
{
    if (records->as_features)
        json_text(&records->json, name, text);
    else
        csv_text(&records->csv, text ? text : "");
}

static void put_number(struct records *records, const char *name, double number)
{
    if (records->as_features)
        json_number(&records->json, name, number);
    else
        csv_number(&records->csv, number);
}

static void begin_record(struct records *records, const struct service *service, const char *kind,
                         const char *id)
{
    if (records->as_features) {
        putc('\n', records->json.file);
        json_begin_object(&records->json, NULL);
        json_text(&records->json, "type", "Feature");
        json_begin_object(&records->json, "properties");
        json_text(&records->json, "kind", kind);
    } else
        export_key(&records->csv, records->reading->run, records->row);
    put_number(records, "interval", service->interval + 1);
    put_text(records, "id", id);
}

static void end_record(struct records *records, const struct position *positions, int32_t index)
{
    if (!records->as_features) {
        csv_end_row(&records->csv);
        return;
    }
    struct json_writer *json = &records->json;
    json_end_object(json);
    if (positions) {
        json_begin_object(json, "geometry");
        json_text(json, "type", "Point");
        json_begin_array(json, "coordinates");
        json_number(json, NULL, remainder(positions[index].x, 360));
        json_number(json, NULL, positions[index].y);
        json_end_array(json);
        json_end_object(json);
    } else
        json_text(json, "geometry", NULL);
    json_end_object(json);
}

static void write_sites(struct records *records, struct service *service)
{
    static const char *const rules[] = {NULL, "required", "forbidden"};
    const struct instance *instance = service->instance;
    service_weigh_sites(service);
    for (int32_t site = 0; site < instance->sites; site++) {
        const bool open = service->open[site];
        const bool switches = service->was_open && service->was_open[site] != open;
        begin_record(records, service, "site", LABEL(&instance->site_ids, site));
        put_number(records, "open", open);
        put_text(records, "change", !switches ? NULL : open ? "opened" : "closed");
        put_text(records, "rule", rules[instance_site_rule(instance, site)]);
        put_number(records, "load", service->load[site]);
        put_number(records, "lost_without", service->lost_without[site]);
        end_record(records, instance->geometry.sites, site);
    }
}

static void write_points(struct records *records, struct service *service)
{
    const struct instance *instance = service->instance;
    const double *weights = instance_weights(instance, service->interval);
    for (int32_t point = 0; point < instance->points; point++) {
        const struct point_service served = service_point(service, point);
        const bool covered = served.state == POINT_COVERED;
        begin_record(records, service, "point", LABEL(&instance->point_ids, point));
        put_number(records, "weight", weights[point]);
        put_number(records, "cover", (double)served.cover / DEGREE_FULL);
        put_number(records, "covered", covered);
        put_number(records, "reachable", covered || service_can_reach(service, point));
        put_text(records, "best_site",
                 served.best.site < 0 ? NULL : LABEL(&instance->site_ids, served.best.site));
        put_number(records, "best_degree", (double)served.best.degree / DEGREE_FULL);
        end_record(records, instance->geometry.points, point);
    }
}

/* Points come first, so that a map draws the sites over them. */
static void write_features(struct records *records, struct service *service)
{
    write_points(records, service);
    write_sites(records, service);
}

static dmclp_status write_row(void *user, const struct result_row *row, struct error *error)
{
    struct records *records = user;
    if (row->failure)
        return DMCLP_OK;
    TRY(reading_load(records->reading, row, error));
    records->row = row;
    for (int32_t s = 0; s < row->intervals; s++) {
        struct service service;
        if (!service_begin(&service, records->reading->instance, row, s, &records->arena))
            return error_memory(error);
        records->write(records, &service);
    }
    return DMCLP_OK;
}

static dmclp_status write_table(struct records records, const char *headings, struct error *error)
{
    TRY(reading_open_source(records.reading, error));
    export_key_headings(&records.csv, records.reading->run);
    export_headings(&records.csv, headings);
    csv_end_row(&records.csv);
    const dmclp_status status = reading_visit(records.reading, write_row, &records, error);
    arena_free(&records.arena);
    return status;
}

dmclp_status export_sites(struct reading *reading, FILE *out, struct error *error)
{
    return write_table((struct records){reading, .csv = {.file = out}, .write = write_sites},
                       "interval site open change rule load lost_without", error);
}

dmclp_status export_points(struct reading *reading, FILE *out, struct error *error)
{
    return write_table((struct records){reading, .csv = {.file = out}, .write = write_points},
                       "interval point weight cover covered reachable best_site best_degree",
                       error);
}

dmclp_status export_geojson(struct reading *reading, FILE *out, struct error *error)
{
    const struct result_row *row;
    TRY(reading_best_row(reading, &row, error));
    if (!row || row->failure)
        return error_set(error, DMCLP_E_INPUT, "%s has no plan to put on a map", reading->path);
    TRY(reading_load(reading, row, error));
    if (reading->instance->geometry.metric != METRIC_EARTH)
        return error_set(error, DMCLP_E_INPUT,
                         "%s: GeoJSON needs longitude and latitude, which this input lacks; "
                         "use --html, or --csv sites and --csv points",
                         reading->path);
    if (!reading_has_one_instance(reading))
        return error_set(error, DMCLP_E_INPUT, "GeoJSON shows one instance; give --instance");
    struct records records = {reading, true, .json = {.file = out}, .write = write_features};
    json_begin_object(&records.json, NULL);
    json_text(&records.json, "type", "FeatureCollection");
    json_begin_array(&records.json, "features");
    const dmclp_status status = write_row(&records, row, error);
    json_end_array(&records.json);
    json_end_object(&records.json);
    json_end_line(&records.json);
    arena_free(&records.arena);
    return status;
}
