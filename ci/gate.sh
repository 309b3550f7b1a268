#!/usr/bin/env bash
# The performance gate. `ci/gate.sh --renew` makes this build the baseline.
set -euo pipefail
cd "$(dirname "$0")/.."
source ci/packages.sh

command -v valgrind >/dev/null || system_package valgrind
mkdir -p target/gate
cargo harness gate --output target/gate/results.json --markdown target/gate/summary.md "$@"
