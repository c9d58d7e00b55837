#include "io/text/foreign.h"

#include "base/array.h"

#include <string.h>
#include <strings.h>

/* The command has the file's name between its two halves. */
struct conversion {
    const char *before, *after;
};

/* Without -t_srs, ogr2ogr would keep a shapefile's own coordinates, which may be in feet. */
#define BY_OGR                                                                                     \
    {                                                                                              \
        "ogr2ogr -f CSV -t_srs EPSG:4326 -lco GEOMETRY=AS_WKT table.csv ",                         \
            "\", and give --metric earth"                                                          \
    }
#define BY_PANDAS(reader)                                                                          \
    {                                                                                              \
        "python3 -c 'import pandas, sys; pandas." reader "(sys.argv[1]).to_csv(sys.stdout)' ",     \
            " > table.csv\""                                                                       \
    }
#define BY_COMMAND(command)                                                                        \
    {                                                                                              \
        command " ", "\""                                                                          \
    }

struct foreign_format {
    const char *name;
    const char *start; /* its first bytes */
    size_t start_size;
    const char *marker;    /* stands among the first few thousand bytes, or is NULL */
    const char *extension; /* of its path, or NULL */
    struct conversion conversion;
};

#define STARTS(bytes) bytes, sizeof(bytes) - 1

/* The first that fits is taken, so a special case stands before its container. */
static const struct foreign_format binary_formats[] = {
    {"an Excel spreadsheet", STARTS("PK\3\4"), NULL, ".xlsx", BY_PANDAS("read_excel")},
    {"a zipped shapefile", STARTS("PK\3\4"), NULL, ".shp.zip", BY_OGR},
    {"a zipped shapefile",
     STARTS("PK\3\4"),
     ".shp",
     NULL,
     {NULL, "unzip it, and convert the .shp file to CSV with ogr2ogr"}},
    {"KMZ", STARTS("PK\3\4"), NULL, ".kmz", BY_OGR},
    {"a spreadsheet or a zip archive",
     STARTS("PK\3\4"),
     NULL,
     NULL,
     {NULL, "save it as CSV, or unpack it with unzip"}},
    {"a spreadsheet", STARTS("\xd0\xcf\x11\xe0"), NULL, NULL, {NULL, "save it as CSV"}},
    {"an R data file",
     STARTS("\x1f\x8b"),
     NULL,
     ".rds",
     {NULL, "in R, give it to readRDS and then to write.csv"}},
    {"compressed", STARTS("\x1f\x8b"), NULL, NULL, BY_COMMAND("gunzip --keep")},
    {"compressed", STARTS("BZh91AY"), NULL, NULL, BY_COMMAND("bunzip2 --keep")},
    {"compressed",
     STARTS("\xfd"
            "7zXZ"),
     NULL, NULL, BY_COMMAND("unxz --keep")},
    {"compressed", STARTS("\x28\xb5\x2f\xfd"), NULL, NULL, BY_COMMAND("unzstd")},
    {"an HDF5 file", STARTS("\x89HDF"), NULL, NULL, {NULL, "text is expected here"}},
    {"a shapefile", STARTS("\0\0\x27\x0a"), NULL, NULL, BY_OGR},
    {"the dBase table of a shapefile", STARTS(""), NULL, ".dbf", BY_OGR},
    {"a GeoPackage", STARTS("SQLite format 3"), "GPKG", NULL, BY_OGR},
    {"a GeoPackage", STARTS("SQLite format 3"), NULL, ".gpkg", BY_OGR},
    {"an SQLite database",
     STARTS("SQLite format 3"),
     NULL,
     NULL,
     {"sqlite3 -csv -header ", " 'SELECT * FROM name' > table.csv\""}},
    {"FlatGeobuf", STARTS("fgb\3"), NULL, NULL, BY_OGR},
    {"an OpenStreetMap extract", STARTS("\0\0\0"), "OSMHeader", NULL, BY_OGR},
    {"Parquet", STARTS("PAR1\x15"), NULL, NULL, BY_PANDAS("read_parquet")},
    {"Parquet", STARTS("PAR1"), NULL, "parquet", BY_PANDAS("read_parquet")},
    {"Feather (Arrow)", STARTS("ARROW1\0"), NULL, NULL, BY_PANDAS("read_feather")},
    {"a NumPy array",
     STARTS("\x93NUMPY"),
     NULL,
     NULL,
     {NULL, "in Python, put it into a pandas.DataFrame with ids, and call to_csv"}},
    {"a TIFF raster",
     STARTS("II*\0"),
     NULL,
     NULL,
     {"gdal_translate -of XYZ -co ADD_HEADER_LINE=YES ", " table.csv\""}},
    {"a PDF document", STARTS("%PDF-"), NULL, NULL, {NULL, "save its table as CSV"}},
};

static const struct foreign_format text_formats[] = {
    {"TopoJSON", STARTS("{"), "\"Topology\"", NULL, BY_OGR},
    {"Esri JSON", STARTS("{"), "\"esriGeometry", NULL, BY_OGR},
    {"GeoJSON", STARTS("{"), "\"Feature", NULL, BY_OGR},
    {"GeoJSON", STARTS("{"), "\"coordinates\"", NULL, BY_OGR},
    {"GeoJSON", STARTS("{"), NULL, ".geojson", BY_OGR},
    {"JSON", STARTS("{"), "\":", NULL, BY_PANDAS("read_json")},
    {"JSON", STARTS("["), "\":", NULL, BY_PANDAS("read_json")},
    {"KML", STARTS("<"), "<kml", NULL, BY_OGR},
    {"GPX", STARTS("<"), "<gpx", NULL, BY_OGR},
    {"GML", STARTS("<"), "opengis.net/gml", NULL, BY_OGR},
    {"OpenStreetMap XML", STARTS("<"), "<osm", NULL, BY_OGR},
    {"a web page", STARTS("<"), "<html", NULL, {NULL, "download the table itself, as CSV"}},
    {"XML", STARTS("<?xml"), NULL, NULL, BY_PANDAS("read_xml")},
};

const char *path_in_command(const char *path)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_./-";
    const size_t length = strspn(path, plain);
    return path[length] || *path == '-' || length > 200 ? "FILE" : path;
}

static bool ends_with(const char *path, const char *end)
{
    return strlen(path) >= strlen(end) && strcasecmp(path + strlen(path) - strlen(end), end) == 0;
}

static bool fits(const struct foreign_format *format, const char *path, const char *bytes,
                 size_t size)
{
    enum { HEAD_BYTES = 8192 };
    return size >= format->start_size && memcmp(bytes, format->start, format->start_size) == 0 &&
           (!format->marker ||
            memmem(bytes, MIN(size, HEAD_BYTES), format->marker, strlen(format->marker))) &&
           (!format->extension || ends_with(path, format->extension));
}

static dmclp_status refuse(const struct foreign_format *format, const char *path,
                           struct error *error)
{
    const struct conversion *way = &format->conversion;
    if (!way->before)
        return error_set(error, DMCLP_E_INPUT, "this is %s; %s", format->name, way->after);
    return error_set(error, DMCLP_E_INPUT, "this is %s; convert it to CSV with \"%s%s%s",
                     format->name, way->before, path_in_command(path), way->after);
}

dmclp_status refuse_foreign_bytes(const char *path, const struct text *bytes, struct error *error)
{
    for (size_t at = 0; at < COUNT_OF(binary_formats); at++)
        if (fits(&binary_formats[at], path, bytes->bytes, bytes->size))
            return refuse(&binary_formats[at], path, error);
    return DMCLP_OK;
}

dmclp_status refuse_foreign_text(const char *path, const struct text *text, struct error *error)
{
    /* A sequence of GeoJSON texts puts a record separator before each. */
    const size_t blanks = strspn(text->bytes, " \t\r\n\x1e");
    for (size_t at = 0; at < COUNT_OF(text_formats); at++)
        if (fits(&text_formats[at], path, text->bytes + blanks, text->size - blanks))
            return refuse(&text_formats[at], path, error);
    return DMCLP_OK;
}
