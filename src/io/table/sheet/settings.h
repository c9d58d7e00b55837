/* The table options that are not names, checked against each other and parsed. */
#ifndef DMCLP_IO_TABLE_SHEET_SETTINGS_H
#define DMCLP_IO_TABLE_SHEET_SETTINGS_H

#include "io/table/sheet/options.h"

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
