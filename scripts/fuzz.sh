#!/usr/bin/env bash
# Fuzzes one reader: `scripts/fuzz.sh mps|lp|basis [SECONDS]`. It needs cargo-fuzz and nightly Rust.
set -euo pipefail
cd "$(dirname "$0")/.."

format=${1:?expected mps, lp or basis}
work=$PWD/target/fuzz
mkdir -p "$work/$format"
if [ "$format" = basis ]; then
    printf 'NAME\n XU ORE A     ROW 1\n XL OREB ROW1 2.5\n UL OREA _dummy_\nENDATA\n' >"$work/basis/seed"
else
    cp solver/tests/cases/*."$format" "$work/$format"
fi

# cargo-fuzz has no `--locked`, so a stale lock file is caught here.
cargo fetch --locked

# The fuzzer's counters do not survive link-time optimisation. The readers hold no unsafe code,
# so a sanitizer would only slow them down.
export CARGO_PROFILE_RELEASE_LTO=off
exec cargo +nightly fuzz run --fuzz-dir solver/fuzz --target-dir "$work" --sanitizer none --debug-assertions \
    readers "$work/$format" -- -max_total_time="${2:-600}" -timeout=5 -artifact_prefix="$work/"
