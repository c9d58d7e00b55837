#include "io/table/sheet/options.h"

#include "base/array.h"
#include "base/number.h"
#include "base/quoted.h"
#include "io/table/sheet/csv_record.h"
#include "io/table/sheet/names.h"
#include "io/text/numeral.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* The mean radius of the WGS 84 ellipsoid, in metres. */
static const double EARTH_RADIUS = 6371008.8;

const char *table_first_option(const struct table_options *options)
{
#define AS_NAME_IF_SET(field, name, value, help) options->field ? name:
    return TABLE_OPTIONS(AS_NAME_IF_SET) NULL;
}

static dmclp_status check_combination(const struct table_options *options, struct error *error)
{
    const bool pairs = pair_table_path(options), places = options->points || options->sites;
    const struct {
        bool broken;
        const char *message;
    } rules[] = {
        {!options->points && !pairs,
         "give the demand with --points, --distances, --degrees or --signals"},
        {!!options->distances + !!options->degrees + !!options->signals > 1,
         "give only one of --distances, --degrees and --signals"},
        {!options->signals && (options->threshold || options->outer_threshold),
         "--threshold and --outer-threshold need --signals; for distances, give --radius"},
        {options->signals && (options->radius || options->outer_radius || !options->threshold),
         "--signals needs --threshold, the least signal that covers, and takes no radius"},
        {!options->degrees && !options->signals && !options->radius,
         "give --radius, the distance that a site covers"},
        {options->degrees && (options->radius || options->outer_radius),
         "--degrees needs no --radius or --outer-radius; for distances, give --distances"},
        {!pairs &&
             (options->columns || options->sites_in || options->skip_unknown || options->no_value),
         "--columns, --sites-in, --skip-unknown and --no-value need --distances, --degrees or "
         "--signals"},
        {options->self_pairs && !options->distances && !options->degrees,
         "--self-pairs needs --distances or --degrees"},
        {!places && options->skip_incomplete, "--skip-incomplete needs --points or --sites"},
        {!options->points &&
             ((options->weight && strcmp(options->weight, "none") != 0) || options->point_id),
         "--weight and --point-id name columns of --points, which is missing"},
        {pairs && !options->sites && (options->site_id || options->require_where),
         "--site-id and --require-where name columns of --sites, which is missing"},
        {!options->sites && options->site_id && options->point_id &&
             strcmp(options->site_id, options->point_id) != 0,
         "without --sites the sites are the points, so --site-id and --point-id must agree"},
        {!places && (options->coordinates || options->metric),
         "--coordinates and --metric need --points or --sites"},
        {options->edits.k.count == 0 && !options->edits.any_k,
         "give -k, the number of sites to open"},
    };
    for (size_t rule = 0; rule < COUNT_OF(rules); rule++)
        if (rules[rule].broken)
            return error_set(error, DMCLP_E_INPUT, "%s", rules[rule].message);
    return DMCLP_OK;
}

static dmclp_status check_word(const char *option, const char *word, const char *one,
                               const char *other, struct error *error)
{
    if (!word || strcmp(word, one) == 0 || strcmp(word, other) == 0)
        return DMCLP_OK;
    return error_set(error, DMCLP_E_INPUT, "%s %s must be %s or %s", option, quoted(word).text, one,
                     other);
}

static dmclp_status check_trust(const char *list, struct error *error)
{
    struct csv_record words = {0};
    dmclp_status status = csv_record_of_option(&words, "--trust", list, error);
    for (int32_t at = 0; status == DMCLP_OK && at < words.count; at++)
        if (name_rank_among(words.cells[at], DOUBTS) < 0)
            status = error_set(error, DMCLP_E_INPUT, "--trust %s must be one of: " DOUBTS,
                               quoted(words.cells[at]).text);
    csv_record_free(&words);
    return status;
}

/* Leaves the number as it is if the option is not given. */
static dmclp_status read_number(const char *option, const char *text, double least, double *number,
                                struct error *error)
{
    if (!text || (parse_number(text, number) && *number >= least))
        return DMCLP_OK;
    return error_set(error, DMCLP_E_INPUT,
                     "%s %s must be a number, %swith a decimal point and no unit", option,
                     quoted(text).text, least == 0 ? "0 or more, " : "");
}

/* Text that does not begin like a number is the name of a column. */
static dmclp_status read_radius(const char *option, const char *text, double *radius,
                                const char **column, struct error *error)
{
    if (!text || strchr("0123456789+-.", *text) || numeral_read(text).kind != NUMERAL_TEXT)
        return read_number(option, text, 0, radius, error);
    *column = text;
    return DMCLP_OK;
}

static dmclp_status read_radii(const struct table_options *options, struct table_settings *settings,
                               struct error *error)
{
    struct radii *radii = &settings->radii;
    TRY(read_radius("--radius", options->radius, &radii->inner, &settings->radius_column, error));
    TRY(read_radius("--outer-radius", options->outer_radius, &radii->outer,
                    &settings->outer_radius_column, error));
    const char *column =
        settings->radius_column ? settings->radius_column : settings->outer_radius_column;
    if (column && options->distances && !options->sites)
        return error_set(error, DMCLP_E_INPUT,
                         "the radius %s must be a number, or a column of --sites, which is missing",
                         quoted(column).text);
    if (!column && options->outer_radius && radii->outer < radii->inner)
        return error_set(error, DMCLP_E_INPUT, "--outer-radius %s must be at least --radius %s",
                         options->outer_radius, options->radius);
    return DMCLP_OK;
}

static dmclp_status read_thresholds(const struct table_options *options, struct radii *radii,
                                    struct error *error)
{
    const char *outer = options->outer_threshold ? options->outer_threshold : options->threshold;
    double full = 0, none = 0;
    TRY(read_number("--threshold", options->threshold, -INFINITY, &full, error));
    TRY(read_number("--outer-threshold", outer, full - DBL_MAX, &none, error));
    if (none > full)
        return error_set(error, DMCLP_E_INPUT,
                         "--outer-threshold %s must be at most --threshold %s, as a higher signal "
                         "is better",
                         outer, options->threshold);
    *radii = (struct radii){-full, -none};
    return DMCLP_OK;
}

dmclp_status table_settings_read(const struct table_options *options,
                                 struct table_settings *settings, struct error *error)
{
    *settings = (struct table_settings){.measure = options->degrees     ? MEASURE_UNKNOWN
                                                   : options->signals   ? MEASURE_SIGNALS
                                                   : options->distances ? MEASURE_DISTANCES
                                                                        : MEASURE_COORDINATES,
                                        .earth_radius = EARTH_RADIUS,
                                        .no_value = NAN,
                                        .intervals = edits_intervals(&options->edits)};
    TRY(check_combination(options, error));
    TRY(check_word("--metric", options->metric, "plane", "earth", error));
    TRY(check_word("--decimal", options->decimal, "point", "comma", error));
    TRY(check_word("--sites-in", options->sites_in, "rows", "columns", error));
    TRY(check_word("--dates", options->dates, "dmy", "mdy", error));
    TRY(check_trust(options->trust ? options->trust : "", error));
    TRY(read_number("--no-value", options->no_value, -INFINITY, &settings->no_value, error));
    TRY(options->signals ? read_thresholds(options, &settings->radii, error)
                         : read_radii(options, settings, error));
    TRY(read_number("--earth-radius", options->earth_radius, 0, &settings->earth_radius, error));
    if (settings->earth_radius == 0)
        return error_set(error, DMCLP_E_INPUT, "--earth-radius must be above 0");
    return DMCLP_OK;
}
