#!/bin/bash
# Usage: jobs/array.sh SHARDS INPUT RESULTS.h5 [OPTION OF DMCLP]...
#
# Submits a sweep file or an ensemble as an array of one-node jobs, and a job that merges them.
# After a failure, run the same command again: finished shards do nothing, and the rest resume.
set -euo pipefail
source "$(dirname "$(realpath "$0")")/common.sh"
[[ $# -ge 3 && $1 =~ ^[1-9][0-9]*$ ]] || usage
shards=$1 input=$2 output=$3
shift 3
if [[ -e $output ]]; then
    echo "$output exists already; remove it or choose another name." >&2
    exit 2
fi

agree_on_shards "$output" "$shards"
export DMCLP_JOBS=$jobs # tells the jobs where this folder is, even if its path has spaces
array=$(sbatch --parsable --array="0-$((shards - 1))" --nodes=1 \
    "$jobs/sweep.sbatch" "$input" "$output" "$@")
# After any ending: merge then names the missing shards, where `afterok` would wait for ever.
merge=$(sbatch --parsable --dependency="afterany:${array%;*}" "$jobs/merge.sbatch" "$output")
echo "Submitted the array as job ${array%;*}, and its merge as job ${merge%;*}"
