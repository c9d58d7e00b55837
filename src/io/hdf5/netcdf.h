/* What a netCDF-4 file says about a dataset: how its values are packed, which are missing, and what
 * its axes are called. The attributes are those of the CF conventions, which xarray writes. */
#ifndef DMCLP_IO_HDF5_NETCDF_H
#define DMCLP_IO_HDF5_NETCDF_H

#include "io/hdf5/hdf5.h"

enum { MOST_MISSING_CODES = 8 };

struct packing {
    bool is_packed, has_missing; /* with neither, values are as they are stored */
    double scale, offset;
    bool is_single; /* values unpack to single precision */
    double wrap;    /* added to a negative stored value, where unsigned ones are stored as signed */
    double least, most, missing[MOST_MISSING_CODES]; /* as stored */
    int missing_count;
};

struct packing netcdf_packing(hid_t root, hid_t dataset);

/* NaN if the value is missing. */
double netcdf_unpack(const struct packing *packing, double stored);

struct axis_name {
    char text[64]; /* empty if there is none */
};

/* From the dimension scales of netCDF, or else the labels of h5py. */
void netcdf_axis_names(hid_t dataset, int rank, struct axis_name *names);

/* Whether an axis has a coordinate variable: a dataset of its name, with a value for each step. */
bool netcdf_has_coordinates(hid_t root, const char *axis);

#endif
