#!/bin/bash
# Usage: tests/newest_python.sh [OPTION OF PYTEST]...
#
# Runs the tests of the Python package and of netCDF with conda-forge's newest Python, NumPy, pandas,
# xarray, GeoPandas and polars, on the program in DMCLP (default: build/dmclp). It needs micromamba.
# The packages are kept in DMCLP_OTHERS (default: build-others); remove them to get newer ones.
set -euo pipefail
source "$(dirname "$(realpath "$0")")/../jobs/build.sh"
prefix=$(realpath --canonicalize-missing "${DMCLP_OTHERS:-$root/build-others}/python")
readonly packages=(python numpy pandas xarray geopandas polars scipy h5py netcdf4 pytest)

[[ -x $DMCLP ]] || give_up "Build $DMCLP first."
[[ -d $prefix/conda-meta ]] ||
    micromamba create -qy -p "$prefix" --override-channels -c conda-forge "${packages[@]}"
micromamba list -p "$prefix" | grep -E "^ *($(IFS='|' && echo "${packages[*]}")) "
cd "$root"
DMCLP=$DMCLP "$prefix/bin/python" -m pytest -q \
    tests/end_to_end/test_{python*,netcdf,hdf5_labels}.py "$@"
