/* What a netCDF-4 file says about a dataset: how its values are packed, which are missing, and what
 * its axes are called. The attributes are those of the CF conventions, which xarray writes. */
#ifndef DMCLP_IO_HDF5_NETCDF_H
#define DMCLP_IO_HDF5_NETCDF_H

#include "io/hdf5/hdf5.h"

enum { MOST_MISSING_CODES = 8 };

struct packing {
    bool is_packed, has_missing; /* with neither, values are as they are stored */
    double scale, offset;
    double rounding; /* the most that packing can have changed a value */
    bool is_single;  /* values unpack to single precision */
    double wrap; /* added to a negative stored value, where unsigned ones are stored as signed */
    double missing[MOST_MISSING_CODES]; /* as stored */
    int missing_count;
    double least, most; /* of valid values */
    bool has_unpacked_range;
};

struct packing netcdf_packing(hid_t root, hid_t dataset);

/* NaN if the value is missing. */
double netcdf_unpack(const struct packing *packing, double stored);

/* What the attribute `units` says of times, as in "minutes since 2024-05-13 08:00". */
struct time_unit {
    double seconds; /* 0 if the values are no times, or the unit has no fixed length */
    bool is_date;
    double epoch; /* of dates, in seconds since 1970 */
};

struct time_unit netcdf_time_unit(hid_t root, const char *dataset);

/* Each text is empty if there is none. */
struct axis_name {
    char text[64];
    char coordinates[256]; /* the path of the dataset that labels each step */
};

/* From the labels of h5py, and the dimension scales of netCDF. Names that a library made up, such
 * as xarray's dim_0, are left out. */
void netcdf_axis_names(hid_t dataset, int rank, struct axis_name *names);

#endif
