#!/usr/bin/env bash
# The performance gate. `ci/gate.sh --renew` makes this build the baseline.
set -euo pipefail
cd "$(dirname "$0")/.."
source ci/packages.sh

command -v valgrind >/dev/null || system_package valgrind
mkdir -p target/gate
cargo harness gate --output target/gate/results.json --markdown target/gate/summary.md "$@"

# The interior-point method has a baseline of its own. Its rounding depends on the processor and steers crossover,
# so on a few models only the method itself is counted. Over all of Netlib that evens out.
interior() {
    cargo harness gate --baseline datasets/baseline-interior-point.json "$@"
}
small=max-flow-small,shortest-path-small,matching-small,transportation-small,multicommodity-small,set-cover-small,production-small,qap-small
interior generated --only "$small" --config crossover=off "$@"
if [ -d "${ETALU_DATA:-datasets/downloads}/netlib" ]; then
    interior netlib --config algorithm=interior-point "$@"
fi
