#!/usr/bin/env bash
# Installs HiGHS, GLOP and GLPK into .peers/, and Clp from the system's packages.
# A peer that cannot be installed is reported, and the others still work.
set -euo pipefail
cd "$(dirname "$0")/.."
source ci/packages.sh

python_environment .peers
for package in highspy ortools swiglpk; do
    .peers/bin/pip install --quiet --only-binary :all: "$package" || true
done
if ! .peers/bin/python scripts/peer.py clp --version >/dev/null 2>&1; then
    if command -v brew >/dev/null; then brew install clp || true; else system_package coinor-libclp1 || true; fi
fi

for peer in highs clp glop glpk; do
    echo "$peer: $(.peers/bin/python scripts/peer.py "$peer" --version 2>/dev/null || echo 'not installed')"
done
