#!/bin/bash
# Usage: sbatch jobs/merge.sbatch RESULTS.h5
#
# Merges the shards that jobs/array.sh left in RESULTS.h5.shards, and prints the summary.
#SBATCH --job-name=dmclp-merge
#SBATCH --ntasks=1
#SBATCH --time=00:30:00
set -euo pipefail
# SLURM runs a copy of this script, but knows where the original is, perhaps by a relative path.
script=$(squeue -hj "$SLURM_JOB_ID" -o %o | sed 's/ .*//;q')
[[ $script == /* ]] || script=$SLURM_SUBMIT_DIR/$script
# shellcheck source=common.sh
source "${DMCLP_JOBS:-${script%/*}}/common.sh"
(($# == 1)) || usage

status=0
"$DMCLP" merge "$1".shards/*.h5 -o "$1" || status=$?
[[ ! -f $1 ]] || "$DMCLP" report "$1"
exit $status
