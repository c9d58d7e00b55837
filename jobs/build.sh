# shellcheck shell=bash
# Installing packages and building, for the quick start, the tests and CI.
# shellcheck source=common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

readonly build_packages=(gcc libc6-dev make cmake libopenmpi-dev openmpi-bin libhdf5-dev)
# shellcheck disable=SC2034
readonly test_packages=(libcunit1-dev librandom123-dev pkgconf
    python3-pytest python3-pytest-xdist python3-h5py python3-pandas python3-scipy)
wanted=() # packages that could not be installed

# Runs a command as root. Only a member of a group that may use sudo is asked for a password.
as_root() {
    if ((EUID == 0)); then
        "$@"
    elif sudo --non-interactive true 2>/dev/null; then
        sudo "$@"
    elif [[ -t 0 ]] && id -nG | grep -qwE 'sudo|wheel|admin'; then
        sudo "$@"
    else
        false
    fi
}

is_installed() {
    dpkg-query --show --showformat='${db:Status-Status}\n' "$1" 2>/dev/null | grep -qx installed
}

# Installs what is missing of the build's packages and the given ones. Without the right to, it goes
# on, since modules or other copies may serve.
install_packages() {
    local package missing=()
    for package in "${build_packages[@]}" "$@"; do
        is_installed "$package" || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    if command -v apt-get >/dev/null && as_root true; then
        echo "Installing the missing packages: ${missing[*]}" >&2
        # One stale source fails the update, though the others may hold all that we need.
        as_root apt-get update -qq >&2 || true
        as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends \
            -o DPkg::Lock::Timeout=120 "${missing[@]}" >/dev/null && return 0
    fi
    echo "Cannot install ${missing[*]}; trying with what is here." >&2
    wanted+=("${missing[@]}")
}

# Says what is wrong and what to install or load, and exits.
give_up() {
    echo "$1" >&2
    if ((${#wanted[@]})); then
        echo "On Debian or Ubuntu, have these installed: apt-get install ${wanted[*]}" >&2
    fi
    echo "On a cluster, load modules for a C compiler, CMake, Open MPI and HDF5, or name them in" \
        "$jobs/site.sh. See docs/install.md." >&2
    exit 1
}

# Builds in $build with the given options of CMake, and shows the log only if that fails.
build_project() {
    local log=$build/build.log
    echo "Building in $build" >&2
    mkdir -p "$build" || give_up "Set DMCLP_BUILD to a folder that you can write."
    if ! cmake -S "$root" -B "$build" -DDMCLP_PROGRAM=ON "$@" &>"$log"; then
        tail -n 20 "$log" >&2
        # What a failed search leaves in the cache would outlive the remedy.
        rm -f "$build/CMakeCache.txt"
        give_up "Something that the build needs is missing."
    fi
    if ! cmake --build "$build" --parallel "$(count_cores)" &>>"$log"; then
        grep -v '^\[' "$log" | tail -n 40 >&2
        give_up "The build failed; the whole log is $log."
    fi
}
