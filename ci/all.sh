#!/usr/bin/env bash
# Everything that a change must pass.
set -euo pipefail
cd "$(dirname "$0")/.."

ci/lint.sh
cargo test --locked
examples=${CARGO_TARGET_DIR:-target}/debug/examples
for example in solver/examples/*.rs; do
    "$examples/$(basename "$example" .rs)" >/dev/null
done
for example in solver/tests/released/v1/examples/*.rs; do
    "$examples/v1_$(basename "$example" .rs)" >/dev/null
done

# Linking the release build leaves a core idle for minutes, and nothing here is timed.
python_log=$(mktemp)
trap 'wait; cat "$python_log"; rm "$python_log"' EXIT
ci/python.sh >"$python_log" 2>&1 &
python_job=$!
ci/answers.sh
ci/gate.sh
wait "$python_job"
