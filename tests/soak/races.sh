#!/bin/bash
# Usage: tests/soak/races.sh
#
# Runs the threaded code under ThreadSanitizer. Needs Clang, with LLVM's OpenMP library.
#
#   DMCLP_BUILD  where to build (default: build-races)
set -euo pipefail
DMCLP_BUILD=${DMCLP_BUILD:-build-races}
source "$(dirname "$(realpath "$0")")/../../jobs/build.sh"
[[ ${1:-} != --help ]] || usage

# The kernels share nothing between threads, so one set of them is enough.
build_project -DCMAKE_C_COMPILER=clang -DCMAKE_BUILD_TYPE=Debug -DDMCLP_TESTS=ON \
    -DDMCLP_VECTORS=OFF "-DCMAKE_C_FLAGS=-fsanitize=thread -O1"
export TSAN_OPTIONS=ignore_noninstrumented_modules=1:halt_on_error=1 OMP_WAIT_POLICY=passive

"$build/tests/soak" --mid --only all --threads 3 --work 10000000 --count 4
for suite in agenda task_loop api; do
    "$build/tests/unit_tests" "$suite"
done

cd "$build"
cat >races.sweep <<'END'
family = gradual
sites = 30
points = 120
intervals = 3
k = 5
radius = 0.1
outer_radius = 0.22
replicates = 4
method = exact, lagrange
END
./dmclp sweep races.sweep -o races.h5 --force --threads 3
./dmclp verify races.h5 --prove --threads 3
./dmclp curve --points "$root/datasets/villages.csv" --weight day --radius 5000 --threads 3
