/* Formats that users have and dmclp does not read, each with the way to convert it. */
#include "io/text/text.h"

#include "base/array.h"

#include <fnmatch.h>
#include <string.h>

/* A command to convert a file has the file's name between its two halves. Without -t_srs, ogr2ogr
 * would keep a shapefile's own coordinates, which may be in feet. */
#define BY_OGR                                                                                     \
    "ogr2ogr -f CSV -t_srs EPSG:4326 -lco GEOMETRY=AS_WKT table.csv ", "\", and give --metric "    \
                                                                       "earth"
#define BY_PANDAS(reader)                                                                          \
    "python3 -c 'import pandas, sys; pandas." reader "(sys.argv[1]).to_csv(sys.stdout)' ",         \
        " > table.csv\""

/* The first that fits is taken, so a special case stands before its container. */
static const struct foreign_format {
    const char *name;
    const char *start; /* its first bytes */
    const char *path;  /* a pattern */
    const char *command, *rest;
} formats[] = {
    {"an Excel spreadsheet", "PK\3\4", "*.xlsx", BY_PANDAS("read_excel")},
    {"a zipped shapefile", "PK\3\4", "*.shp.zip", BY_OGR},
    {"KMZ", "PK\3\4", "*.kmz", BY_OGR},
    {"a spreadsheet or a zip archive", "PK\3\4", "*", NULL, "save it as CSV, or unzip it"},
    {"a spreadsheet", "\xd0\xcf\x11\xe0", "*", NULL, "save it as CSV"},
    {"an R data file", "", "*.rds", NULL, "in R, give it to readRDS and then to write.csv"},
    {"compressed", "\x1f\x8b", "*", "gunzip --keep ", "\""},
    {"compressed", "BZh91AY", "*", "bunzip2 --keep ", "\""},
    {"compressed", "\3757zXZ", "*", "unxz --keep ", "\""},
    {"compressed", "\x28\xb5\x2f\xfd", "*", "unzstd ", "\""},
    {"an HDF5 file", "\x89HDF", "*", NULL, "text is expected here"},
    {"a shapefile", "", "*.shp", BY_OGR},
    {"the dBase table of a shapefile", "", "*.dbf", BY_OGR},
    {"a GeoPackage", "SQLite format 3", "*.gpkg", BY_OGR},
    {"an SQLite database", "SQLite format 3", "*", "sqlite3 -csv -header ",
     " 'SELECT * FROM name' > table.csv\""},
    {"FlatGeobuf", "fgb\3", "*", BY_OGR},
    {"an OpenStreetMap extract", "", "*.pbf", BY_OGR},
    {"Parquet", "PAR1\x15", "*", BY_PANDAS("read_parquet")},
    {"Feather (Arrow)", "ARROW1", "*", BY_PANDAS("read_feather")},
    {"a NumPy array", "\x93NUMPY", "*", NULL, "put it into a DataFrame with ids, and call to_csv"},
    {"a TIFF raster", "II*", "*.tif*", "gdal_translate -of XYZ -co ADD_HEADER_LINE=YES ",
     " table.csv\""},
    {"a PDF document", "%PDF-", "*", NULL, "save its table as CSV"},
    {"GeoJSON or other JSON", "{", "*json*", BY_OGR},
    {"GeoJSON or other JSON", "{\"", "*", BY_OGR},
    {"JSON", "[", "*.json", BY_PANDAS("read_json")},
    {"KML", "<", "*.kml", BY_OGR},
    {"a web page", "<!DOCTYPE", "*", NULL, "download the table itself, as CSV"},
    {"XML, such as GPX or GML", "<?xml", "*", BY_OGR},
};

const char *path_in_command(const char *path)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_./-";
    const size_t length = strspn(path, plain);
    return path[length] || *path == '-' || length > 200 ? "FILE" : path;
}

dmclp_status refuse_foreign(const char *path, const char *bytes, struct error *error)
{
    bytes += strspn(bytes, BYTE_ORDER_MARK " \t\r\n");
    for (const struct foreign_format *at = formats; at < formats + COUNT_OF(formats); at++) {
        if (strncmp(bytes, at->start, strlen(at->start)) != 0 ||
            fnmatch(at->path, path, FNM_CASEFOLD) != 0)
            continue;
        if (!at->command)
            return error_set(error, DMCLP_E_INPUT, "this is %s; %s", at->name, at->rest);
        return error_set(error, DMCLP_E_INPUT, "this is %s; convert it to CSV with \"%s%s%s",
                         at->name, at->command, path_in_command(path), at->rest);
    }
    return DMCLP_OK;
}
