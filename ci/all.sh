#!/usr/bin/env bash
# Everything that a change must pass.
set -euo pipefail
cd "$(dirname "$0")/.."

ci/lint.sh
cargo test --locked
for example in solver/examples/*.rs; do
    "${CARGO_TARGET_DIR:-target}/debug/examples/$(basename "$example" .rs)" >/dev/null
done
ci/answers.sh
ci/gate.sh
