/* What the user says about the tables. */
#ifndef DMCLP_IO_TABLE_SHEET_OPTIONS_H
#define DMCLP_IO_TABLE_SHEET_OPTIONS_H

#include "model/edits.h"

/* The options, written once: X(field, name, placeholder or NULL for a switch, help). */
#define TABLE_OPTIONS(X)                                                                           \
    X(points, "points", "FILE", "demand points: id, weight, and x,y or lon,lat")                   \
    X(sites, "sites", "FILE", "candidate sites; by default the pair table's, or the points")       \
    X(distances, "distances", "FILE", "a table site,point,distance or a labelled matrix")          \
    X(degrees, "degrees", "FILE", "a table site,point,degree or a labelled matrix")                \
    X(signals, "signals", "FILE", "likewise site,point,signal, where higher is better")            \
    X(columns, "columns", "SITE,POINT,VALUE", "the pair table's columns")                          \
    X(sites_in, "sites-in", "rows|columns", "where a matrix has its sites, if ids leave it open")  \
    X(skip_unknown, "skip-unknown", NULL, "drop pairs whose ids are not in the other files")       \
    X(skip_incomplete, "skip-incomplete", NULL, "drop rows without coordinates or weight")         \
    X(no_value, "no-value", "V", "the number that stands for no route or no reading")              \
    X(self_pairs, "self-pairs", NULL, "add the missing pair of each place with itself")            \
    X(coordinates, "coordinates", "COL,COL", "the columns x,y or lon,lat, or one of WKT points")   \
    X(metric, "metric", "plane|earth", "how to measure between coordinates")                       \
    X(point_id, "point-id", "COL", "the points' id column, or none")                               \
    X(site_id, "site-id", "COL", "the sites' id column, or none")                                  \
    X(weight, "weight", "COL,...", "a column per interval, a pattern such as 'h*', or none")       \
    X(radius, "radius", "R|COL", "full cover up to this distance; metres for lon/lat")             \
    X(outer_radius, "outer-radius", "R|COL", "cover falls linearly to 0 at this distance")         \
    X(threshold, "threshold", "V", "full cover from this signal up")                               \
    X(outer_threshold, "outer-threshold", "V", "cover falls linearly to 0 at this signal")         \
    X(earth_radius, "earth-radius", "M", "in metres; the default is 6371008.8")                    \
    X(decimal, "decimal", "point|comma", "the decimal mark, where a file leaves it open")          \
    X(dates, "dates", "dmy|mdy", "whether 5/6/2024 has the day or the month first")                \
    X(require_where, "require-where", "COL=VALUE", "keep open the sites that have this value")     \
    X(trust, "trust", "DOUBT,...", "go on where a run has stopped at this doubt")

/* The words of --trust. */
#define DOUBTS "columns ids map origin pairs radius repeats signals totals units zeros"

/* Each option is the text that the user gave, or NULL. */
#define AS_TABLE_FIELD(field, name, value, help) const char *field;
struct table_options {
    TABLE_OPTIONS(AS_TABLE_FIELD)
    struct edits edits; /* they give k, and may give the number of intervals */
};

/* The name of the first of TABLE_OPTIONS that is set, or NULL if the input is not tables. */
const char *table_first_option(const struct table_options *options);

/* The file of --distances, --degrees or --signals, or NULL. */
static inline const char *pair_table_path(const struct table_options *options)
{
    return options->distances ? options->distances
           : options->degrees ? options->degrees
                              : options->signals;
}

/* The options that are not names, checked against each other and parsed. */
struct table_settings {
    enum reach_measure measure; /* unknown for a table of degrees */
    /* Where a column gives a radius, this becomes the largest once the sites are read. */
    struct radii radii;
    const char *radius_column, *outer_radius_column; /* each NULL if the option is no name */
    double earth_radius;
    double no_value;   /* or NaN */
    int32_t intervals; /* as -k and --times give them, or 1 */
};

dmclp_status table_settings_read(const struct table_options *options,
                                 struct table_settings *settings, struct error *error);

#endif
