#!/usr/bin/env bash
# Runs mpb with the given arguments, after installing and building whatever they need. HiGHS and
# the plots take most of a build, so each is left out until a command asks for it, and then kept.
set -euo pipefail
shopt -s nocasematch
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
binary=${CARGO_TARGET_DIR:-$root/target}/release/mpb

lacks="highs plot"
quiet=
if help=$("$binary" --help 2>/dev/null); then
    lacks=$(sed -n 's/^Built without: //p' <<<"$help")
    quiet=--quiet
else
    echo "Building mpb. The first build takes a minute or two." >&2
fi

features=
# Adds the feature $1 if the last build had it, or if the arguments $3 match $2.
want() {
    if [[ $lacks == *$1* ]]; then
        [[ $3 =~ $2 ]] || return 0
        echo "This command needs $4." >&2
        quiet=
    fi
    features+=" $1"
}
want highs ' (-m|--methods?)[ =]*([^ ]*,)?mip[ ,]|^ bench paper ' " $* " \
    "the HiGHS solver, which takes several minutes to build, once"
want plot ' --plot[ =]|^ (plot|bench paper) |^ bench summary .*(-o|--out)' " $* " \
    "the plots, which take about a minute to build, once"

if [[ $features == *highs* ]]; then
    "$root/scripts/setup.sh"
else
    "$root/scripts/setup.sh" --no-highs
fi
exec cargo run ${quiet:+"$quiet"} --release --locked --manifest-path "$root/Cargo.toml" \
    --package mpb-cli --no-default-features --features "$features" -- "$@"
