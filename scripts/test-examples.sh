#!/usr/bin/env bash
# Runs the examples that `cargo test --workspace` has built, and checks what each prints.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
built=$(cd "${CARGO_TARGET_DIR:-target}/debug/examples" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp -R data "$scratch"
cd "$scratch"

while read -r name expected; do
    output=$("$built/$name" 2>&1 </dev/null) || expected="a clean exit"
    if [[ $output != *"$expected"* ]]; then
        printf 'the example %s did not give "%s":\n%s\n' "$name" "$expected" "$output" >&2
        exit 1
    fi
    echo "example $name ... ok"
done <<'EXAMPLES'
check_powers [2.0, 3.0, 0.0] reaches everyone for 5
draw_network Total power  6
beat_bip search
check no tree costs less than 5
certify (optimal)
own_heuristic one-wide
front_door proved: optimal
EXAMPLES
