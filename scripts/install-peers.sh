#!/usr/bin/env bash
# Installs HiGHS, GLOP and GLPK into .peers/, and Clp from the system's packages.
# HiGHS is three peers: `highs` is its simplex, and `ipx` and `hipo` are its interior-point methods.
# A peer that cannot be installed is reported, and the others still work.
set -euo pipefail
cd "$(dirname "$0")/.."
source ci/packages.sh

python_environment .peers
# HiPO is in the extras. Plain highspy follows for the platforms that have none.
for package in 'highspy[extras]' highspy ortools swiglpk; do
    .peers/bin/pip install --quiet --only-binary :all: "$package" || true
done
if ! .peers/bin/python scripts/peer.py clp --version >/dev/null 2>&1; then
    if command -v brew >/dev/null; then brew install clp || true; else system_package coinor-libclp1 || true; fi
fi

for peer in highs ipx hipo clp glop glpk; do
    echo "$peer: $(.peers/bin/python scripts/peer.py "$peer" --version 2>/dev/null || echo 'not installed')"
done
