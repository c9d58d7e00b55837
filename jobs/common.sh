# shellcheck shell=bash
# What the scripts share: the site's settings, the program's path in DMCLP, and starting its ranks.

jobs=$(dirname "$(realpath "${BASH_SOURCE[0]}")")
root=$(dirname "$jobs")
build=$(realpath --canonicalize-missing "${DMCLP_BUILD:-$root/build}")

# Module systems are not written for `set -u`.
set +u
source "$jobs/site.sh"
set -u

# Installed, this folder is PREFIX/share/dmclp/jobs.
if [[ -f $root/CMakeLists.txt ]]; then
    export DMCLP=${DMCLP:-$build/dmclp}
else
    export DMCLP=${DMCLP:-$root/../../bin/dmclp}
fi
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1

# Under SBATCH_EXPORT=NONE, srun would keep all of these settings from the ranks.
export SLURM_EXPORT_ENV=ALL

# Prints the comment at the top of a script, and exits.
usage() {
    sed -n '2,/^\([^#]\|$\|#SBATCH\)/s/^#\( \|$\)//p' "$0" >&2
    exit 2
}

# choose_command INPUT: sets the array `command` to the words of dmclp that solve a sweep file, an
# HDF5 file, or for the word `tables` the tables that the options name.
# shellcheck disable=SC2034
choose_command() {
    if [[ $1 == tables && ! -f $1 ]]; then
        command=(solve)
    elif LC_ALL=C grep -qaF $'\x89HDF\r' < <(head -c 66000 -- "$1" 2>/dev/null); then
        command=(solve "$1")
    else
        command=(sweep "$1")
    fi
}

# The mpirun that belongs to the MPI of the build, since the first on PATH may be another's.
find_mpirun() {
    local mpiexec
    mpiexec=$(sed -n 's/^MPIEXEC_EXECUTABLE:[A-Z]*=//p' "$build/CMakeCache.txt" 2>/dev/null) || true
    PATH=${mpiexec:+${mpiexec%/*}:}$PATH command -v mpirun || echo mpirun
}

# Prints a line for this machine, or for each node of a job. SLURM lists those as in 72(x2),36.
cores_of_nodes() {
    echo "${SLURM_JOB_CPUS_PER_NODE:-$(env -u OMP_NUM_THREADS -u OMP_THREAD_LIMIT nproc)}" |
        awk -v RS=, -F '[(]x' '{ for (n = 0; n < (NF > 1 ? $2 + 0 : 1); n++) print $1 + 0 }'
}

# Of this machine, or in a job of its first node.
count_cores() {
    cores_of_nodes | sed -n 1p
}

# ranks_that_fit THREADS
ranks_that_fit() {
    cores_of_nodes | awk -v threads="$1" '{ ranks += int($1 / threads) } END { print ranks }'
}

# nodes_needed RANKS THREADS: when each node is filled before the next is used.
nodes_needed() {
    cores_of_nodes | awk -v left="$1" -v threads="$2" '
        left > 0 && $1 >= threads { nodes++; left -= int($1 / threads) }
        END { print (nodes ? nodes : 1) }'
}

# agree_on_shards RESULTS.h5 COUNT: notes in how many shards the results are solved, or fails if
# some have been begun under another count.
agree_on_shards() {
    local note=$1.shards/count
    if [[ -f $note && $(<"$note") != "$2" && $(find "$1.shards" -name '*.h5*') ]]; then
        echo "$1 was begun in $(<"$note") shards, not $2; keep to that, or remove $1.shards." >&2
        return 2
    fi
    mkdir -p "$1.shards" && echo "$2" >"$note.$HOSTNAME.$$" && mv "$note.$HOSTNAME.$$" "$note"
}

# run_on_ranks RANKS ARGUMENT...: runs dmclp under mpirun, however few the cores. Only Open MPI must
# be told so, version 4 by the first variable and 5 by the second.
run_on_ranks() {
    OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe \
        "$(find_mpirun)" --bind-to none -n "$1" "$DMCLP" "${@:2}" </dev/null
}

# The plugin of srun that suits the program's MPI, or nothing if the site's default must do.
plugin_for_mpi() {
    case $(ldd "$DMCLP" 2>/dev/null) in
    *libmpi.so.40*) echo pmix ;;
    *libmpi.so.12* | *libmpich.so*) echo pmi2 ;;
    esac
}

# A job that was submitted from within another inherits that one's request for memory, and srun
# refuses to be given two kinds.
drop_inherited_memory() {
    case $(scontrol show job "$SLURM_JOB_ID") in
    *MemPerTres=*) unset SLURM_MEM_PER_CPU SLURM_MEM_PER_NODE ;;
    *MinMemoryCPU=*) unset SLURM_MEM_PER_GPU SLURM_MEM_PER_NODE ;;
    *"MinMemoryNode=0 "*) unset SLURM_MEM_PER_CPU SLURM_MEM_PER_GPU SLURM_MEM_PER_NODE ;;
    *MinMemoryNode=*) unset SLURM_MEM_PER_CPU SLURM_MEM_PER_GPU ;;
    esac
}
[[ -z ${SLURM_JOB_ID:-} ]] || drop_inherited_memory

# run_in_job OPTION OF SRUN... "$DMCLP" ARGUMENT...: with MPI required, tasks that it does not join
# refuse to run, where they would each do all of the work.
run_in_job() {
    local plugin=${srun_plugin:-${SLURM_MPI_TYPE:-$(plugin_for_mpi)}}
    DMCLP_MPI=on srun ${plugin:+"--mpi=$plugin"} --kill-on-bad-exit=1 "$@"
}

# launch RANKS THREADS ARGUMENT...: runs dmclp under srun in a job, and otherwise under mpirun.
launch() {
    local ranks=$1 threads=$2
    if [[ ${SLURM_JOB_ID:-} ]]; then
        run_in_job --nodes="$(nodes_needed "$ranks" "$threads")" --ntasks="$ranks" \
            --cpus-per-task="$threads" "$DMCLP" "${@:3}" --threads "$threads"
    else
        run_on_ranks "$ranks" "${@:3}" --threads "$threads"
    fi
}
