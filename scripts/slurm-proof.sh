#!/bin/bash
# Proves one network's optimum on Slurm: a job starts the search and splits it, a job array solves
# the parts, and a last job joins them.
#
#   scripts/slurm-proof.sh PARTS FOLDER [SBATCH OPTION..] -- NETWORK [ARGUMENT OF `mpb solve`..]
#   scripts/slurm-proof.sh 16 proof --cpus-per-task=4 --time=60 -- network.csv --kappa 3
#
# The result is FOLDER/result.json, with FOLDER/result.proof. If its status is not yet optimal, the
# same command splits what is left and goes on. FOLDER, NETWORK and `mpb` must be visible to every
# node; set MPB if `mpb` is not on the PATH. The first and last jobs take the array's account,
# partition and the like, and any options in MPB_SINGLE_JOB_OPTIONS. The first searches for
# MPB_WARM_UP seconds, 20 by default, to open enough cases. The last job's number is printed.
set -euo pipefail
# shellcheck source=scripts/slurm-common.sh
source "$(dirname "$(realpath "$0")")/slurm-common.sh"

read_command_line "$@"
! gives --method -m --checkpoint --proof --out -o --time-limit ||
    refuse "the script sets --method, --checkpoint, --proof, --out and --time-limit itself; limit the parts with sbatch's --time"

# Parts that are lying about are from a round whose last job did not run.
submit mpb-split split.log "${single_options[@]}" -- "${MPB_WARM_UP:-20}" "${arguments[@]}" <<'SPLIT'
parts=("$folder"/parts/part-*)
((${#parts[@]} == 0)) || "$mpb" checkpoint join "$folder/checkpoint" "${parts[@]}"
rm -f "${parts[@]}"
"$mpb" solve --method exact --checkpoint "$folder/checkpoint" "${threads[@]}" --time-limit "$@"
"$mpb" checkpoint split "$folder/checkpoint" --parts "$count" --out "$folder/parts"
SPLIT

# At its time limit a task gets SIGTERM, on which mpb saves its part.
submit_array mpb-part part-%a.log <<'TASK'
part=$folder/parts/part-$SLURM_ARRAY_TASK_ID
[[ ! -s $part ]] || exec "$mpb" solve --method exact --checkpoint "$part" "${threads[@]}" "$@"
TASK

submit_single mpb-join join.log <<'JOIN'
parts=("$folder"/parts/part-*)
((${#parts[@]} == 0)) || "$mpb" checkpoint join "$folder/checkpoint" "${parts[@]}"
rm -f "${parts[@]}"
"$mpb" solve --method exact --checkpoint "$folder/checkpoint" "${threads[@]}" --time-limit 1 \
    --out "$folder/result.json" --proof "$folder/result.proof" "$@"
JOIN
echo "$job"
