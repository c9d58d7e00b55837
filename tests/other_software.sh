#!/bin/bash
# Usage: tests/other_software.sh [openmpi|mpich|aarch64]...
#
# Builds strictly and tests with software that other clusters have; by default all three.
#
#   openmpi  conda-forge's newest GCC, Open MPI 5 and serial HDF5
#   mpich    conda-forge's newest Clang, MPICH and parallel HDF5
#   aarch64  Debian's libraries for 64-bit Arm, with the programs run by qemu
#
# Each must give the very rows that the program in DMCLP gives (default: build/dmclp). The first two
# run the unit tests and those of MPI and HDF5, and need micromamba. The third runs the solver's
# suites, and needs Debian's gcc-aarch64-linux-gnu, libc6-dev-arm64-cross and qemu-user.
# Downloads and builds are kept in DMCLP_OTHERS (default: build-others).
# shellcheck disable=SC2317 # the set-ups are called by name
set -euo pipefail
source "$(dirname "$(realpath "$0")")/../jobs/build.sh"
others=$(realpath --canonicalize-missing "${DMCLP_OTHERS:-$root/build-others}")
readonly batch_tests=(tests/end_to_end/test_{launchers,solve,trees,formats}.py)
# The suite `carry` only repeats long solves, which would take an emulator hours.
mapfile -t solver_suites < <(sed -n 's/^TEST(\([a-z_]*\),.*/\1/p' "$root"/tests/unit/solve/*.c |
    sort -u | grep -vx carry)

# Prints the results of three methods, less their times, from the program that the arguments run.
print_rows() {
    local method
    printf '%s\n' "family = uniform" "sites = 20" "points = 60" "k = 4" "density = 0.3" \
        "intervals = 2" "replicates = 20" >"$others/rows.sweep"
    # Tenths have no exact binary form, and few values make for near ties.
    awk 'BEGIN { print "x,y" weights(0); for (i = 1; i <= 60; i++) print i % 8 "," i % 7 weights(i) }
        function weights(i, s, text) {
            for (s = 1; s <= 200; s++)
                text = text "," (i ? (1 + (i * i + i * s * 5) % 211 % 3) / 10 : "w" s)
            return text
        }' >"$others/rows.csv"
    for method in exact lagrange separation; do
        "$@" sweep "$others/rows.sweep" --method $method --work-limit 2e5 --json
        "$@" solve --points "$others/rows.csv" --weight "$(seq -s, -f w%g 200)" --radius 1.5 \
            --outer-radius 3 -k 3 --method $method --work-limit 2e5 --json 2>/dev/null
    done | sed -E 's/"seconds": ?[^,}]*//g'
}

# build_and_check NAME EMULATOR [OPTION OF CMAKE]...
build_and_check() {
    local expected rows emulator suite
    read -ra emulator <<<"$2"
    build=$others/$1-build
    # These compilers must see no other header of the system.
    mkdir -p "$others/include" && ln -sfn /usr/include/Random123 "$others/include/Random123"
    build_project -DDMCLP_STRICT=ON -DDMCLP_TESTS=ON -DRANDOM123_INCLUDE_DIR="$others/include" \
        "${@:3}"
    if ((${#emulator[@]})); then
        for suite in "${solver_suites[@]}"; do
            "${emulator[@]}" "$build/tests/unit_tests" "$suite"
        done
    else
        "$build/tests/unit_tests"
    fi
    expected=$(print_rows "$DMCLP")
    rows=$(print_rows "${emulator[@]}" "$build/dmclp")
    cmp <(echo "$expected") <(echo "$rows")
}

# with_conda NAME COMPILER PACKAGE...
with_conda() {
    local prefix=$others/$1
    [[ -d $prefix/conda-meta ]] || micromamba create -qy -p "$prefix" -c conda-forge cunit "${@:3}"
    export PATH=$prefix/bin:$PATH
    build_and_check "$1" "" -DCMAKE_C_COMPILER="$prefix/bin/$2" -DCMAKE_PREFIX_PATH="$prefix" \
        -DHDF5_ROOT="$prefix" -DMPI_HOME="$prefix"
    DMCLP=$build/dmclp /usr/bin/python3 -m pytest -q "${batch_tests[@]}"
    DMCLP=$build/dmclp DMCLP_BUILD=$build LAYOUTS=2x1 REPEATS=1 \
        jobs/scaling.sh strong "$others/rows.sweep" "$others/$1-scaling" >/dev/null
    "$2" --version | sed -n 1p
    mpirun --version | sed -n 1,2p
    grep -h '^#define H5_VERS_INFO' "$prefix/include/H5public.h"
}

openmpi() {
    with_conda openmpi gcc gcc openmpi=5 'hdf5=*=nompi*'
}

mpich() {
    with_conda mpich clang clang llvm-openmp mpich 'hdf5=*=mpi_mpich*'
}

# Unpacks Debian's packages for Arm into a folder. apt keeps a second set of lists there.
fetch_arm_libraries() {
    local package apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures::=arm64
        -o Dir::State="$1/apt" -o Dir::State::status=/dev/null -o Dir::Cache="$1/apt"
        -o APT::Sandbox::User="$(id -un)")
    mkdir -p "$1"/apt/{lists,archives}/partial
    "${apt[@]}" update
    "${apt[@]}" install --download-only --no-install-recommends \
        libhdf5-103-1 libmpich12 libcunit1-dev
    (cd "$1/apt/archives" && "${apt[@]}" download libhdf5-dev libmpich-dev)
    for package in "$1"/apt/archives/*.deb; do
        dpkg-deb --extract "$package" "$1"
    done
}

# stand_in_finder FOLDER PACKAGE TARGET HEADERS LIBRARY: CMake's own would run Arm's wrappers.
stand_in_finder() {
    cat >"$1/Find$2.cmake" <<END
set($2_FOUND TRUE)
set($2_C_INCLUDE_DIRS "$4")
add_library($3 INTERFACE IMPORTED)
set_target_properties($3 PROPERTIES INTERFACE_INCLUDE_DIRECTORIES "$4"
  INTERFACE_LINK_LIBRARIES "$5")
END
}

aarch64() {
    local arm=$others/aarch64
    local lib=$arm/usr/lib/aarch64-linux-gnu headers=$arm/usr/include
    [[ -d $headers/hdf5 ]] || fetch_arm_libraries "$arm"
    stand_in_finder "$arm" HDF5 HDF5::HDF5 "$headers/hdf5/serial" "$lib/libhdf5_serial.so"
    stand_in_finder "$arm" MPI MPI::MPI_C "$headers/aarch64-linux-gnu/mpich" "$lib/libmpich.so.12"
    mkdir -p "$arm/cunit" && ln -sfn "$headers/CUnit" "$arm/cunit/CUnit"
    export QEMU_LD_PREFIX=/usr/aarch64-linux-gnu
    export QEMU_SET_ENV=LD_LIBRARY_PATH=$QEMU_LD_PREFIX/lib:$lib:$arm/lib/aarch64-linux-gnu
    build_and_check aarch64 qemu-aarch64 \
        -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR=aarch64 \
        -DCMAKE_C_COMPILER=aarch64-linux-gnu-gcc -DCMAKE_MODULE_PATH="$arm" \
        -DCMAKE_C_FLAGS=-DEMULATED -DCMAKE_EXE_LINKER_FLAGS=-Wl,--allow-shlib-undefined \
        -DCUNIT_INCLUDE_DIR="$arm/cunit" -DCUNIT_LIBRARY="$lib/libcunit.a"
    aarch64-linux-gnu-gcc --version | sed -n 1p
}

(($#)) || set -- openmpi mpich aarch64
[[ "$* " =~ ^((openmpi|mpich|aarch64)\ )+$ ]] || usage
[[ -x $DMCLP ]] || give_up "Build $DMCLP first: the others are compared with it."
mkdir -p "$others"
cd "$root"
failed=()
for name; do
    echo "==== $name"
    # As the subject of a test, the set-up would go on after a failure.
    "$name" &
    wait $! || failed+=("$name")
done
if ((${#failed[@]})); then
    echo "Failed: ${failed[*]}" >&2
    exit 1
fi
echo "Passed: $*"
