/* The tables `sites` and `points`, and the same rows as GeoJSON features. */
#include "report/export/export.h"

#include "io/text/json_write.h"
#include "model/moves.h"
#include "report/stats/service.h"

#include <math.h>
#include <string.h>

#define SITE_HEADINGS "site open change rule load lost_without"
#define POINT_HEADINGS "point weight cover covered reachable best_site best_degree distance backed"

struct place_writer;
typedef void interval_writer(struct place_writer *writer, struct service *service);

/* Takes each field for one of the two formats. */
struct place_writer {
    struct reading *reading;
    bool as_features;
    struct csv_writer csv;
    struct json_writer json;
    interval_writer *write;
    const struct result_row *row;
    bool lacks_headings;               /* a table, until its first line is written */
    struct phrase *attribute_names[2]; /* per column of the user's points, and sites; once known */
    struct switching switching;
};

static void put_text(struct place_writer *writer, const char *name, const char *text)
{
    if (writer->as_features)
        json_text(&writer->json, name, text);
    else
        csv_text(&writer->csv, text ? text : "");
}

static void put_number(struct place_writer *writer, const char *name, double number)
{
    if (writer->as_features)
        json_number(&writer->json, name, number);
    else
        csv_number(&writer->csv, number);
}

static void begin_record(struct place_writer *writer, const struct service *service,
                         const char *kind, const char *id)
{
    if (writer->as_features) {
        putc('\n', writer->json.file);
        json_begin_object(&writer->json, NULL);
        json_text(&writer->json, "type", "Feature");
        json_begin_object(&writer->json, "properties");
        json_text(&writer->json, "kind", kind);
        json_number(&writer->json, "interval", service->interval + 1);
    } else
        export_key(&writer->csv, writer->reading->run, writer->row, service->interval);
    put_text(writer, "id", id);
}

static void put_place(struct place_writer *writer, const struct service *service,
                      const struct position *positions, int32_t index)
{
    const struct labels *names = &writer->reading->run->interval_names;
    if (names->count > 0)
        put_text(writer, "interval_name",
                 service->interval < names->count ? LABEL(names, service->interval) : NULL);
    if (!writer->as_features) {
        csv_number(&writer->csv, positions ? positions[index].x : NAN);
        csv_number(&writer->csv, positions ? positions[index].y : NAN);
    }
}

/* GDAL takes names that differ only in case for one field, and gives points and sites one set of
 * fields. GeoPackage has columns of its own. A table has only one kind, but may have swept options.
 */
static bool is_ours(const struct place_writer *writer, bool of_sites, const char *name)
{
#define IN_BOTH " instance interval interval_name x y lon lat "
    const char *ours = writer->as_features ? IN_BOTH SITE_HEADINGS " " POINT_HEADINGS
                                                                   " kind id fid geom "
                       : of_sites ? IN_BOTH SITE_HEADINGS " "
                                  : IN_BOTH POINT_HEADINGS " ";
    const struct phrase word = phrase(" %s ", name);
    return !strchr(name, ' ') && (option_find(name) >= 0 || strstr(" kind id ", word.text) ||
                                  strcasestr(ours, word.text));
}

/* By an earlier column, or as the own name of a later one, which a changed name leaves alone. */
static bool is_taken(const struct place_writer *writer, bool of_sites, const struct labels *given,
                     int32_t column, bool is_changed)
{
    const struct phrase *names = writer->attribute_names[of_sites];
    const char *name = names[column].text;
    for (int32_t other = 0; other < (is_changed ? given->count : column); other++)
        if (strcasecmp(name, other < column ? names[other].text : LABEL(given, other)) == 0)
            return true;
    return is_ours(writer, of_sites, name);
}

static const struct attributes *attributes_of(const struct place_writer *writer, bool of_sites)
{
    const struct instance *instance = writer->reading->instance;
    return of_sites ? &instance->site_attributes : &instance->point_attributes;
}

/* A user's column keeps its name, unless that is taken. All instances of a run have the same. */
static bool name_attributes(struct place_writer *writer, bool of_sites)
{
    const struct labels *given = &attributes_of(writer, of_sites)->names;
    if (!(writer->attribute_names[of_sites] =
              TAKE(&writer->reading->memory, struct phrase, given->count + 1)))
        return false;
    for (int32_t column = 0; column < given->count; column++) {
        struct phrase *name = &writer->attribute_names[of_sites][column];
        *name = readable_name(LABEL(given, column), 100);
        for (bool is_changed = false; is_taken(writer, of_sites, given, column, is_changed) &&
                                      strlen(name->text) < LONGEST_SENTENCE;
             is_changed = true)
            *name = phrase("%s_%s", of_sites ? "site" : "point", name->text);
    }
    return true;
}

static void put_attributes(struct place_writer *writer, bool of_sites, int32_t place)
{
    const struct attributes *attributes = attributes_of(writer, of_sites);
    for (int32_t column = 0; column < attributes->names.count; column++) {
        const char *cell = LABEL(&attributes->cells, place * attributes->names.count + column);
        if (writer->as_features)
            json_text(&writer->json, writer->attribute_names[of_sites][column].text, cell);
        else
            csv_cell(&writer->csv, cell);
    }
}

static void end_record(struct place_writer *writer, const struct position *positions, int32_t index)
{
    if (!writer->as_features) {
        csv_end_row(&writer->csv);
        return;
    }
    struct json_writer *json = &writer->json;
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

static void write_sites(struct place_writer *writer, struct service *service)
{
    static const char *const rules[] = {NULL, "required", "forbidden"};
    const struct instance *instance = service->instance;
    service_weigh_sites(service);
    for (int32_t site = 0; site < instance->sites; site++) {
        begin_record(writer, service, "site", LABEL(&instance->site_ids, site));
        put_number(writer, "open", service->open[site]);
        put_text(writer, "change",
                 site_list_has(writer->switching.opened, site)   ? "opened"
                 : site_list_has(writer->switching.closed, site) ? "closed"
                                                                 : NULL);
        put_text(writer, "rule", rules[instance_site_rule(instance, site)]);
        put_number(writer, "load", service->load[site]);
        put_number(writer, "lost_without", service->lost_without[site]);
        put_place(writer, service, instance->geometry.sites, site);
        put_attributes(writer, true, site);
        end_record(writer, instance->geometry.sites, site);
    }
}

static void write_points(struct place_writer *writer, struct service *service)
{
    const struct instance *instance = service->instance;
    const bool has_best_sites = !service->group || service->group->has_typical_degrees;
    for (int32_t point = 0; point < instance->points; point++) {
        const struct point_figures figures = service_figures(service, point);
        const struct point_service served = service_point(service, point);
        begin_record(writer, service, "point", LABEL(&instance->point_ids, point));
        put_number(writer, "weight", figures.weight);
        put_number(writer, "cover", figures.cover);
        put_number(writer, "covered", figures.covered);
        put_number(writer, "reachable", figures.reachable);
        put_text(writer, "best_site",
                 has_best_sites && served.best.site >= 0
                     ? LABEL(&instance->site_ids, served.best.site)
                     : NULL);
        put_number(writer, "best_degree",
                   has_best_sites ? (double)served.best.degree / DEGREE_FULL : NAN);
        put_number(writer, "distance", has_best_sites ? served.distance : NAN);
        put_number(writer, "backed", figures.backed);
        put_place(writer, service, instance->geometry.points, point);
        put_attributes(writer, false, point);
        end_record(writer, instance->geometry.points, point);
    }
}

/* Points come first, so that a map draws the sites over them. */
static void write_features(struct place_writer *writer, struct service *service)
{
    write_points(writer, service);
    write_sites(writer, service);
}

/* The last columns depend on the instance, which is NULL if no row has one. All instances of a run
 * have the same attributes and the same kind of coordinates. */
static void write_headings(struct place_writer *writer, const struct instance *instance)
{
    struct csv_writer *csv = &writer->csv;
    const bool of_sites = writer->write == write_sites;
    export_key_headings(csv, writer->reading->run);
    export_headings(csv, of_sites ? SITE_HEADINGS : POINT_HEADINGS);
    export_interval_name_heading(csv, writer->reading->run);
    export_headings(csv, instance && instance->geometry.metric == METRIC_EARTH ? "lon lat" : "x y");
    for (int32_t column = 0; instance && column < attributes_of(writer, of_sites)->names.count;
         column++)
        csv_text(csv, writer->attribute_names[of_sites][column].text);
    csv_end_row(csv);
    writer->lacks_headings = false;
}

static dmclp_status write_row(void *user, const struct result_row *row, struct error *error)
{
    struct place_writer *writer = user;
    if (row->failure)
        return DMCLP_OK;
    TRY(service_load(writer->reading, row, error));
    if (!writer->attribute_names[0] &&
        !(name_attributes(writer, false) && name_attributes(writer, true)))
        return error_memory(error);
    writer->row = row;
    if (writer->lacks_headings)
        write_headings(writer, writer->reading->instance);
    for (int32_t s = 0; s < row->intervals; s++) {
        struct service service;
        if (!service_begin(&service, writer->reading, row, s) ||
            !switching_find(&writer->switching, service.instance, row->results, row->intervals, s))
            return error_memory(error);
        writer->write(writer, &service);
    }
    return DMCLP_OK;
}

static dmclp_status write_table(struct reading *reading, FILE *out, interval_writer *write,
                                struct error *error)
{
    TRY(reading_open_source(reading, error));
    struct place_writer writer = {reading, .csv = {.file = out}, .write = write,
                                  .lacks_headings = true};
    const dmclp_status status = reading_visit(reading, write_row, &writer, error);
    if (status == DMCLP_OK && writer.lacks_headings)
        write_headings(&writer, NULL);
    switching_free(&writer.switching);
    return status;
}

dmclp_status export_sites(struct reading *reading, FILE *out, struct error *error)
{
    return write_table(reading, out, write_sites, error);
}

dmclp_status export_points(struct reading *reading, FILE *out, struct error *error)
{
    return write_table(reading, out, write_points, error);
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
    struct place_writer writer = {reading, true, .json = {.file = out}, .write = write_features};
    json_begin_object(&writer.json, NULL);
    json_text(&writer.json, "type", "FeatureCollection");
    json_begin_array(&writer.json, "features");
    const dmclp_status status = write_row(&writer, row, error);
    json_end_array(&writer.json);
    json_end_object(&writer.json);
    json_end_line(&writer.json);
    switching_free(&writer.switching);
    return status;
}
