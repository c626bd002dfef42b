#!/bin/bash
# Tries slurm-study.sh and slurm-proof.sh on a one-node Slurm of its own. The merged shards must have
# the rows of a single run, and the joined parts one proof. It is not one of the default tests.
#
#   sudo scripts/test-slurm.sh target/release/mpb
#
# It needs root, and Debian's slurm-wlm, munge and iproute2. The daemons live in a private network
# namespace that has only a loopback interface, keep their files in a scratch folder, and are
# stopped at the end.
set -euo pipefail

if [[ ${1:-} != --inside ]]; then
    [[ $# -eq 1 ]] || { echo "usage: $0 MPB" >&2; exit 2; }
    exec unshare --net "$0" --inside "$(realpath "$1")"
fi
export MPB=$2
ip link set lo up
# Slurm does not come up on a machine whose only address is 127.0.0.1.
ip address add 127.0.0.2/8 dev lo

scripts=$(dirname "$(realpath "$0")")
scratch=$(mktemp -d)
daemons=()
stop() {
    local status=$?
    [[ $status -eq 0 ]] || tail -n 15 "$scratch"/*.log "$scratch"/*/logs/*.log >&2 || true
    timeout 5 scancel --me 2>/dev/null || true
    kill "${daemons[@]}" 2>/dev/null || true
    wait
    rm -rf "$scratch"
}
trap stop EXIT
cd "$scratch"
chmod 755 .
mkdir state spool

export SLURM_CONF=$scratch/slurm.conf
cat >"$SLURM_CONF" <<CONFIGURATION
ClusterName=mpb
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$scratch/munge.socket
StateSaveLocation=$scratch/state
SlurmdSpoolDir=$scratch/spool
SlurmctldPidFile=$scratch/slurmctld.pid
SlurmdPidFile=$scratch/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
NodeName=node NodeHostname=$(hostname -s) NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=node State=UP
CONFIGURATION

# Waits up to two minutes for a command to succeed.
await() {
    local deadline=$((SECONDS + 120))
    while ((SECONDS < deadline)); do
        "$@" && return
        sleep 0.5
    done
    echo "gave up waiting for: $*" >&2
    return 1
}
is_idle() { [[ $(sinfo --noheader --format=%t 2>/dev/null) == idle ]]; }
queue_is_empty() { [[ -z $(squeue --noheader) ]]; }

mungekey --create --keyfile=munge.key
munged --foreground --key-file="$scratch/munge.key" --socket="$scratch/munge.socket" \
    --pid-file="$scratch/munge.pid" --seed-file="$scratch/munge.seed" >munged.log 2>&1 &
daemons+=($!)
await test -S munge.socket
slurmctld -D >slurmctld.log 2>&1 &
daemons+=($!)
slurmd -D -N node >slurmd.log 2>&1 &
daemons+=($!)
await is_idle

study=(--nodes "15,20" --networks 4 --seeds 2 --methods "bip+1-shrink,sa+sweep,search" --work-budget 2000)
# There is no default partition, so every job needs the one that is named.
merge=$("$scripts/slurm-study.sh" 3 study -p all --cpus-per-task=2 -- "${study[@]}" --threads 1)
scontrol show job "$merge" | grep 'CPUs/Task=1' >/dev/null
await queue_is_empty
"$MPB" bench run "${study[@]}" --out single.csv >/dev/null

timed=$(head -n 1 single.csv | tr , '\n' | grep -n 'seconds$' | cut -d: -f1 | paste -sd,)
without_seconds() { cut -d, -f"$timed" --complement "$1"; }
test -s study/summary/summary.md
diff <(without_seconds single.csv) <(without_seconds study/runs.csv)
echo "ok: the $(($(wc -l <single.csv) - 1)) rows from 3 Slurm tasks are those of one run"

"$MPB" generate --nodes 80 --seed 2 --out network.csv
# Symmetric traffic opens many cases at once.
MPB_WARM_UP=1 "$scripts/slurm-proof.sh" 3 "100% proof" --partition=all -- \
    network.csv --traffic symmetric
await queue_is_empty
[[ $(grep -l "this part is finished" "100% proof"/logs/part-*.log | wc -l) -eq 3 ]]
"$MPB" verify network.csv "100% proof/result.json" --proof "100% proof/result.proof" | grep "is optimal"
echo "ok: the parts of 3 Slurm tasks join into one proof"
