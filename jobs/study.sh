#!/bin/bash
# Usage: [sbatch] jobs/study.sh [FOLDER]
#
# Compares separation, lagrange and exact on the sweeps in jobs/study, and verifies every plan.
# FOLDER (default: results/study) gets a result, a page and a table for each family.
# Started again, it carries on where it stopped.
#SBATCH --job-name=dmclp-study
#SBATCH --nodes=1 --ntasks=8
#SBATCH --time=00:30:00
set -euo pipefail
# SLURM runs a copy of this script, but knows where the original is, perhaps by a relative path.
script=$(realpath "$0")
[[ -f ${0%/*}/common.sh ]] || script=$(squeue -hj "$SLURM_JOB_ID" -o %o | sed 's/ .*//;q')
[[ $script == /* ]] || script=$SLURM_SUBMIT_DIR/$script
# shellcheck source=common.sh
source "${script%/*}/common.sh"
[[ $# -le 1 && ${1:-} != -* ]] || usage
folder=${1:-results/study}

mkdir -p "$folder"
for spec in "$jobs"/study/*.sweep; do
    name=$folder/$(basename "$spec" .sweep)
    launch "${SLURM_NTASKS:-$(ranks_that_fit 1)}" 1 sweep "$spec" -o "$name.h5" --resume >/dev/null
    "$DMCLP" verify "$name.h5" | sed -n 1p
    "$DMCLP" report "$name.h5" --html "$name.html" --force --csv summary >"$name.csv"
done
