#!/bin/bash
# Usage: [sbatch] jobs/scaling.sh strong|weak [INPUT [FOLDER]] [OPTION OF DMCLP]...
#
# Times a run on more and more cores, and prints the table. A strong study keeps the work fixed: a
# sweep file, an HDF5 file of many instances or of one hard one, or the word `tables` if the options
# name those. A weak one multiplies the replicates of a sweep file by the cores.
# INPUT defaults to jobs/scaling.sweep, and FOLDER, which gets the runs, scaling.csv and
# scaling.html, to results/strong or results/weak.
#
#   LAYOUTS  RANKSxTHREADS to try, such as "1x1 2x1 1x2"; by default all powers of two that fit
#   REPEATS  runs of each of them (default: 3)
#SBATCH --job-name=dmclp-scaling
#SBATCH --nodes=2 --exclusive
#SBATCH --time=01:00:00
set -euo pipefail
# SLURM runs a copy of this script, but knows where the original is, perhaps by a relative path.
script=$(realpath "$0")
[[ -f ${0%/*}/common.sh ]] || script=$(squeue -hj "$SLURM_JOB_ID" -o %o | sed 's/ .*//;q')
[[ $script == /* ]] || script=$SLURM_SUBMIT_DIR/$script
# shellcheck source=common.sh
source "${script%/*}/common.sh"
[[ ${1:-} =~ ^(strong|weak)$ ]] || usage
study=$1 input=$jobs/scaling.sweep folder=results/$1
shift
[[ ${1:--} == -* ]] || { input=$1 && shift; }
[[ ${1:--} == -* ]] || { folder=$1 && shift; }
choose_command "$input"
if [[ $study == weak && ${command[0]} != sweep ]]; then
    echo "A weak study draws more instances for more cores, so it needs a sweep file." >&2
    exit 2
fi

all_splits() {
    local ranks threads most
    for ((threads = 1; ; threads *= 2)); do
        most=$(ranks_that_fit "$threads")
        ((most > 0)) || break
        for ((ranks = 1; ranks <= most; ranks *= 2)); do
            echo "${ranks}x$threads"
        done
    done
}

# Prints the sweep file with its replicates multiplied.
multiplied() {
    awk -F= -v factor="$1" 'BEGIN { replicates = 1 }
        tolower($1) ~ /^[ \t]*replicates[ \t]*$/ { replicates = $2 + 0; next } { print }
        END { printf "replicates = %.0f\n", replicates * factor }' "$input"
}

splits=${LAYOUTS:-$(all_splits)}
[[ $splits =~ ^([1-9][0-9]*x[1-9][0-9]*([[:space:]]+|$))+$ ]] || usage
[[ ${REPEATS:=3} =~ ^[1-9][0-9]*$ ]] || usage
mkdir -p "$folder"
runs=()
# Repeats are outermost, so that a slow spell of the machine falls on all splits alike.
for ((repeat = 1; repeat <= REPEATS; repeat++)); do
    for split in $splits; do
        ranks=${split%x*} threads=${split#*x}
        if [[ $study == weak ]]; then
            command=(sweep "$folder/$split.sweep")
            multiplied $((ranks * threads)) >"${command[1]}"
        fi
        echo "Ranks $ranks, threads $threads: run $repeat of $REPEATS" >&2
        runs+=("$folder/$split-$repeat.h5")
        launch "$ranks" "$threads" "${command[@]}" "$@" -o "${runs[-1]}" --force >/dev/null
    done
done
"$DMCLP" scaling "${runs[@]}" --csv >"$folder/scaling.csv"
"$DMCLP" scaling "${runs[@]}" --html "$folder/scaling.html" --force
