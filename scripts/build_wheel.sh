#!/usr/bin/env bash
# usage: scripts/build_wheel.sh [FOLDER]
# Builds the self-contained wheel into dist/, or into FOLDER.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
out=$(realpath -m "${1:-$root/dist}")
cd "$root"
scripts/install_dependencies.sh wheel
export CCACHE_BASEDIR=$PWD CMAKE_BUILD_PARALLEL_LEVEL=$(nproc) PATH=$PWD/.venv-wheel/bin:$PATH
# Under the name that build/ has for it, and not Python's, so that ccache serves both.
export CXX=${CXX:-c++}
bare=$(mktemp -d)
trap 'rm -rf "$bare"' EXIT
pip wheel --quiet --no-build-isolation --no-deps --config-settings build-dir=build-wheel -w "$bare" .
auditwheel repair --wheel-dir "$out" "$bare"/k2ga-*.whl
