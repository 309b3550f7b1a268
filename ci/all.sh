#!/usr/bin/env bash
# Everything that a change must pass.
set -euo pipefail
cd "$(dirname "$0")/.."

# Everything is built once, so incremental state and line tables would only take time. A panic still names its line.
export CARGO_INCREMENTAL=0 CARGO_PROFILE_DEV_DEBUG=false

# Linking the release build leaves a core idle for minutes, as do the lints and the Python tests. Nothing here is timed.
log=$(mktemp)
trap 'wait; cat "$log"; rm "$log"' EXIT
cargo harness --help >"$log" 2>&1 &
job=$!

ci/lint.sh
cargo test --locked
examples=${CARGO_TARGET_DIR:-target}/debug/examples
for example in solver/examples/*.rs; do
    "$examples/$(basename "$example" .rs)" >/dev/null
done
for example in solver/tests/released/v1/examples/*.rs; do
    "$examples/v1_$(basename "$example" .rs)" >/dev/null
done

wait "$job"
ci/python.sh >"$log" 2>&1 &
job=$!
ci/answers.sh
ci/gate.sh
wait "$job"
