#include "io/table/settings.h"

#include "base/array.h"
#include "base/number.h"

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
    const bool pairs = has_pair_table(options), places = options->points || options->sites;
    const struct {
        bool broken;
        const char *message;
    } rules[] = {
        {!options->points && !pairs, "give the demand with --points, --distances or --degrees"},
        {options->distances && options->degrees, "give --distances or --degrees, not both"},
        {!options->degrees && !options->radius, "give --radius, the distance that a site covers"},
        {options->degrees && (options->radius || options->outer_radius),
         "--degrees needs no --radius or --outer-radius; for distances, give --distances"},
        {!pairs && (options->columns || options->sites_in || options->skip_unknown),
         "--columns, --sites-in and --skip-unknown need --distances or --degrees"},
        {!options->points && (options->weight || options->point_id),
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

static dmclp_status read_length(const char *option, const char *text, double *length,
                                struct error *error)
{
    if (!text || (parse_number(text, length) && *length >= 0))
        return DMCLP_OK;
    return error_set(error, DMCLP_E_INPUT,
                     "%s %s must be a number, 0 or more, with a decimal point and no unit", option,
                     quoted(text).text);
}

dmclp_status table_settings_read(const struct table_options *options,
                                 struct table_settings *settings, struct error *error)
{
    *settings = (struct table_settings){.earth_radius = EARTH_RADIUS};
    TRY(check_combination(options, error));
    TRY(check_word("--metric", options->metric, "plane", "earth", error));
    TRY(check_word("--decimal", options->decimal, "point", "comma", error));
    TRY(check_word("--sites-in", options->sites_in, "rows", "columns", error));
    TRY(read_length("--radius", options->radius, &settings->radii.inner, error));
    TRY(read_length("--outer-radius", options->outer_radius, &settings->radii.outer, error));
    TRY(read_length("--earth-radius", options->earth_radius, &settings->earth_radius, error));
    if (options->outer_radius && settings->radii.outer < settings->radii.inner)
        return error_set(error, DMCLP_E_INPUT, "--outer-radius %s must be at least --radius %s",
                         options->outer_radius, options->radius);
    if (settings->earth_radius == 0)
        return error_set(error, DMCLP_E_INPUT, "--earth-radius must be above 0");
    settings->intervals = edits_intervals(&options->edits);
    return DMCLP_OK;
}
