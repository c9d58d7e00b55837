#!/bin/bash
# Usage: sbatch [OPTION OF SBATCH]... jobs/sweep.sbatch INPUT RESULTS.h5 [OPTION OF DMCLP]...
#
# Solves INPUT on MPI ranks and OpenMP threads. It is a sweep file, an HDF5 file, or the word
# `tables` if the options name those. Shortly before its time runs out, the job saves and goes back
# into the queue, until it is done or a whole allocation brings nothing forward.
# As a task of an array, it solves one shard; see jobs/array.sh.
#SBATCH --job-name=dmclp
#SBATCH --nodes=2 --ntasks-per-node=1 --cpus-per-task=4
#SBATCH --time=01:00:00
#SBATCH --signal=USR1@180
#SBATCH --requeue --open-mode=append
set -uo pipefail
# SLURM runs a copy of this script, but knows where the original is, perhaps by a relative path.
script=$(squeue -hj "$SLURM_JOB_ID" -o %o | sed 's/ .*//;q')
[[ $script == /* ]] || script=$SLURM_SUBMIT_DIR/$script
# shellcheck source=common.sh
source "${DMCLP_JOBS:-${script%/*}}/common.sh" || exit
(($# >= 2)) || usage
choose_command "$1"
output=$2 job=$SLURM_JOB_ID
shift 2
if [[ ${SLURM_ARRAY_TASK_ID:-} ]]; then
    # An array may redo only some shards, so the count of its tasks holds only for the first.
    if [[ ! -f $output.shards/count ]]; then
        if ((SLURM_ARRAY_TASK_MAX + 1 != SLURM_ARRAY_TASK_COUNT)); then
            echo "The number of shards is not known; submit them all with jobs/array.sh." >&2
            exit 2
        fi
        agree_on_shards "$output" "$SLURM_ARRAY_TASK_COUNT" || exit
    fi
    set -- --shard "$SLURM_ARRAY_TASK_ID/$(<"$output.shards/count")" "$@"
    output=$output.shards/$SLURM_ARRAY_TASK_ID.h5 job=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID
fi

saved() {
    "$DMCLP" report "$output.unfinished" "$@" 2>/dev/null
}

# This changes when an instance is finished, or gets a better plan or bound.
sum_up_results() {
    saved --csv instances | grep -oE ',(optimal|feasible|failed),[^,]*,[^,]*|,interrupted' | cksum
}

# A search may advance for hours before its bound moves.
count_nodes() {
    saved --csv searches | awk -F, 'NR > 1 { nodes += $4 } END { printf "%.0f", nodes }'
}

is_preempted() {
    [[ $(squeue -hj "$job" -O PreemptTime) == *[0-9]* ]]
}

# From 24.05, SLURM requeues a job that ends in its grace time. One that requeues itself stays
# marked as preempted, and is queued once more when it has finished.
slurm_requeues_it() {
    printf '%s\n' 24.05 "$(sinfo --version | grep -oE '[0-9]+\.[0-9]+')" | sort -CV &&
        [[ $(scontrol show partition "$SLURM_JOB_PARTITION") =~ PreemptMode=[A-Z,]*REQUEUE ]]
}

results_before=$(sum_up_results) nodes_before=$(count_nodes)
export OMP_NUM_THREADS=${SLURM_CPUS_PER_TASK:-1}
run_in_job --cpus-per-task="$OMP_NUM_THREADS" \
    "$DMCLP" "${command[@]}" -o "$output" --resume "$@"
status=$?
# What was saved decides, as the status of a run whose ranks were killed says little.
[[ -e $output && ! -e $output.unfinished/run.h5 ]] && exit $status

saved | grep -E '^(The run is unfinished|Proof under way|The widest gap)' >&2
if is_preempted; then
    slurm_requeues_it && exit $status
elif [[ $(sum_up_results) == "$results_before" ]] && (($(count_nodes) <= nodes_before)); then
    echo "This allocation brought nothing forward, so the job is not requeued. If the log shows" \
        "no error, give it a longer --time, or see docs/cluster.md." >&2
    exit $((status ? status : 1))
fi
# Requeueing would bring a cancelled job back to life.
[[ $(squeue -hj "$job" -o %T) == RUNNING ]] && scontrol requeue "$job"
exit $status
