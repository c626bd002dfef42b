#!/bin/bash
# Remakes results/ by a full run of `mpb bench paper`, against the optima of data/benchmark.csv.
# scripts/benchmark_set.py makes those.
#
#   scripts/remake-results.sh [--resume] [OPTION OF `mpb bench paper`..]
#
# The study runs in target/paper, and replaces the published files only when it has ended. With
# --resume it carries on from there, after an interruption or a change to the benchmark set.
set -euo pipefail
cd "$(dirname "$0")/.."

work=target/paper
if [[ ${1:-} == --resume ]]; then
    shift
else
    rm -rf "$work"
fi
for option in "$@"; do
    case $option in
    --quick | --shard* | --networks* | --nodes* | -n*)
        echo "results/ holds the full study; run \`mpb bench paper $option\` by itself" >&2
        exit 2
        ;;
    esac
done

cargo build --release --locked --package mpb-cli
"${CARGO_TARGET_DIR:-target}/release/mpb" bench paper --out "$work" "$@"

mkdir -p results
cp "$work"/*.{csv,json,md,svg} results/
rm results/networks.csv
processor=$(sed -n 's/^model name\s*: //p' /proc/cpuinfo 2>/dev/null | head -n 1) || true
printf '\nMade by %s on %s cores: %s.\n' "\`scripts/remake-results.sh${*:+ $*}\`" \
    "$(getconf _NPROCESSORS_ONLN)" "${processor:-$(uname -m)}" >>results/tables.md
