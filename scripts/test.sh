#!/usr/bin/env bash
# Runs every test, after installing whatever the build needs. Arguments go to `cargo test`, and then
# only those tests run.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

scripts/setup.sh --tests
cargo test --workspace --locked "$@"
if (($# == 0)); then
    scripts/test-examples.sh
    scripts/test-python.sh
fi
