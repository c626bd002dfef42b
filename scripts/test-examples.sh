#!/usr/bin/env bash
# Runs the examples that `cargo test --workspace` has built. Those with a checksum were released:
# they stand for users' programs, so they must keep working without an edit, but for a line that
# silences the warnings of deprecated names.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
root=$PWD
built=$(cd "${CARGO_TARGET_DIR:-target}/debug/examples" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp -R data "$scratch"
cd "$scratch"

while read -r crate name checksum expected; do
    actual=$(grep -v '^#!\[allow(deprecated,' "$root/crates/$crate/examples/$name.rs" | cksum)
    if [[ $checksum != - && $checksum != "${actual%% *}" ]]; then
        echo "the released example $name has been edited" >&2
        exit 1
    fi
    output=$("$built/$name" 2>&1 </dev/null) || expected="a clean exit"
    if [[ $output != *"$expected"* ]]; then
        printf 'the example %s did not give "%s":\n%s\n' "$name" "$expected" "$output" >&2
        exit 1
    fi
    echo "example $name ... ok"
done <<'EXAMPLES'
mpb-core check_powers 3747744245 [2.0, 3.0, 0.0] reaches everyone for 5
mpb-io draw_network 3502902922 Total power  6
mpb-sa beat_bip 1633794250 search
mpb-proof check 1391866425 no tree costs less than 5
mpb-mip certify 3115957921 (optimal)
mpb-bench own_heuristic 1924162967 one-wide
mpb front_door - proved: optimal
EXAMPLES
