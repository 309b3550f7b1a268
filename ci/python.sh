#!/usr/bin/env bash
# Builds the Python package's wheel from its source package, and tests it in new environments outside the checkout.
# It needs Python 3.12 or later: $ETALU_PYTHON, or else the first that it finds, or else one that it installs.
set -euo pipefail
cd "$(dirname "$0")/.."
source ci/packages.sh

recent_python() {
    for python in "${ETALU_PYTHON:-python3}" python3.{12..15} "${PYENV_ROOT:-$HOME/.pyenv}"/versions/3.*/bin/python; do
        if "$python" -c 'import sys; sys.exit(sys.version_info < (3, 12))' 2>/dev/null; then
            command -v "$python"
            return
        fi
    done
    if command -v micromamba >/dev/null; then
        micromamba create --yes --quiet --prefix "$root/target/python" --channel conda-forge python=3.12 >&2
        echo "$root/target/python/bin/python"
    else
        "$tools/bin/uv" python install --no-bin 3.12 >&2
        "$tools/bin/uv" python find 3.12
    fi
}

root=$PWD
tools=$root/target/python-tools
python_environment "$tools"
"$tools/bin/pip" install --quiet --disable-pip-version-check --requirement ci/requirements.txt
python=$(recent_python)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

"$tools/bin/maturin" sdist --out "$scratch"
tar --extract --file "$scratch"/etalu-*.tar.gz --directory "$scratch" --touch
# The tests' profile, most of whose dependencies are built already, and which has the debug assertions.
# The models are small, so optimising the solver would take longer than it saves.
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$root/target}
(
    cd "$scratch"/etalu-*/
    "$tools/bin/maturin" build --profile dev --config profile.dev.package.etalu.opt-level=0 --interpreter "$python" --out "$scratch"
)

cd "$scratch"
environment() {
    "$tools/bin/uv" venv --quiet --python "$python" "$1"
    "$tools/bin/uv" pip install --quiet --python "$1" etalu-*.whl --requirement "$root/python/tests/$2"
}
environment main requirements.txt
environment cobra requirements-cobra.txt
main/bin/pytest --quiet "$root/python/tests"
cobra/bin/pytest --quiet "$root"/python/tests/test_{optlang,pulp,docs}.py
