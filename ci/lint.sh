#!/usr/bin/env bash
# Formatting, lints and documentation, for Rust and for Python.
set -euo pipefail
cd "$(dirname "$0")/.."
source ci/packages.sh

cargo fmt --check
cargo clippy --locked --workspace --all-targets -- --deny warnings
cargo clippy --locked --package etalu --no-default-features -- --deny warnings
RUSTDOCFLAGS="--deny warnings" cargo doc --locked --workspace --no-deps

tools=target/python-tools
python_environment "$tools"
"$tools/bin/pip" install --quiet --disable-pip-version-check --requirement ci/requirements.txt
"$tools/bin/ruff" check --no-cache scripts python
"$tools/bin/ruff" format --no-cache --check scripts python
"$tools/bin/mypy" --cache-dir "$tools/cache" scripts python/etalu python/examples python/benchmarks
