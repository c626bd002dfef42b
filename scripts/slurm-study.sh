#!/bin/bash
# Runs a study as a Slurm job array, one shard to a task, and merges the shards when all have ended.
#
#   scripts/slurm-study.sh SHARDS FOLDER [SBATCH OPTION..] -- [ARGUMENT OF `mpb bench run`..]
#   scripts/slurm-study.sh 8 study --cpus-per-task=4 --time=60 -- --nodes 50,75 --methods sa+sweep
#
# The result is FOLDER/runs.csv, with its summary in FOLDER/summary. After a task has been killed or
# has run out of time, the same command resumes. FOLDER and `mpb` must be visible to every node; set
# MPB if `mpb` is not on the PATH. The merging job takes the array's account, partition and the like,
# and any options in MPB_SINGLE_JOB_OPTIONS. Its number is printed.
set -euo pipefail
# shellcheck source=scripts/slurm-common.sh
source "$(dirname "$(realpath "$0")")/slurm-common.sh"

read_command_line "$@"
! gives --shard --out -o || refuse "the script sets --shard and --out itself"
mkdir -p "$folder/shards"
# A task marks its start. A shard whose rows are older than that did not take this command.
rm -f "$folder"/shards/*.started

submit_array mpb-study shard-%a.log <<'TASK'
shard=$folder/shards/$SLURM_ARRAY_TASK_ID-of-$count
touch "$shard.started"
exec "$mpb" bench run --shard "$SLURM_ARRAY_TASK_ID/$count" "${threads[@]}" --out "$shard.csv" "$@"
TASK

# It runs however the tasks end, and says in its log what is missing, rather than wait for ever.
submit_single mpb-merge merge.log <<'MERGE'
shards=()
for ((part = 1; part <= count; part++)); do
    shard=$folder/shards/$part-of-$count
    if [[ ! -e $shard.started || $shard.started -nt $shard.csv ]]; then
        echo "shard $part/$count did not run, so nothing is merged: see $folder/logs/shard-$part.log" >&2
        exit 1
    fi
    shards+=("$shard.csv")
done
"$mpb" bench merge "${shards[@]}" --out "$folder/runs.csv"
"$mpb" bench summary "$folder/runs.csv" --out "$folder/summary"
MERGE
echo "$job"
