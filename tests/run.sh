#!/bin/bash
# Usage: tests/run.sh [OPTION OF PYTEST]...
#
# Installs what is missing, builds, and runs the unit tests and the end-to-end tests.
# Tests that need more (the reference data, SLURM, Chromium, GDAL) report themselves skipped.
#
#   DMCLP_DATA          the folder of reference instances
#   DMCLP_BUILD         where to build (default: build)
#   DMCLP_TEST_JOBS     the files of tests to run at once (default: one for each core)
#   DMCLP_CMAKE         further options for CMake, such as -DDMCLP_SANITIZE=ON
#   DMCLP_WHEEL_PYTHON  a Python with pip and scikit-build-core, if that of the tests lacks them
set -euo pipefail
source "$(dirname "$(realpath "$0")")/../jobs/build.sh"
[[ ${1:-} != --help ]] || usage

readonly modules="pytest, h5py, numpy, pandas"

# Debian's modules serve only Debian's Python, which need not be the first on PATH.
find_python() {
    local python
    for python in /usr/bin/python3 $(type -ap python3); do
        "$python" -c "import $modules" 2>/dev/null && echo "$python" && return
    done
    give_up "No Python 3 here has $modules; pip can install them without root."
}

install_packages "${test_packages[@]}"
python=$(find_python)
read -ra cmake_options <<<"${DMCLP_CMAKE:-}"
build_project -DDMCLP_TESTS=ON "${cmake_options[@]}"

if [[ ${DMCLP_DATA:-} ]]; then
    DMCLP_DATA=$(realpath "$DMCLP_DATA")
fi
export DMCLP=$build/dmclp
PATH=$(dirname "$(find_mpirun)"):$PATH

# A sanitizer's finding gets an exit code that no test expects. Some tests preload a library.
export ASAN_OPTIONS=exitcode=99:allocator_may_return_null=1:verify_asan_link_order=0
export UBSAN_OPTIONS=exitcode=99:print_stacktrace=1
export LSAN_OPTIONS="suppressions='$root/tests/foreign_leaks.txt':print_suppressions=0"

cd "$root"
status=0
"$build/tests/unit_tests" || status=1
# The tests of one file may share a SLURM or an installation, so only files run side by side.
side_by_side=()
if "$python" -c "import xdist" 2>/dev/null; then
    side_by_side=(-n "${DMCLP_TEST_JOBS:-$(count_cores)}" --dist loadfile)
fi
"$python" -m pytest -q "${side_by_side[@]}" "$@" || status=1
exit $status
