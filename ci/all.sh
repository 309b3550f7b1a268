#!/usr/bin/env bash
# Everything that a change must pass.
set -euo pipefail
cd "$(dirname "$0")/.."

ci/lint.sh
cargo test --locked
ci/answers.sh
ci/gate.sh
