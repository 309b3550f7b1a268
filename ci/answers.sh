#!/usr/bin/env bash
# Solves the quick public suites against their reference answers, where they are present.
set -euo pipefail
cd "$(dirname "$0")/.."

data=${ETALU_DATA:-datasets/downloads}
for suite in netlib infeasible small; do
    if [ -d "$data/$suite" ]; then
        cargo harness run "$suite" --jobs "$(getconf _NPROCESSORS_ONLN)"
    else
        echo "$suite is not in $data, so its answers were not checked"
    fi
done
