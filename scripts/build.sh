#!/usr/bin/env bash
# Installs what is missing and builds the given targets, by default the three programs, into build/.
set -euo pipefail
cd "$(dirname "$0")/.."
scripts/install_dependencies.sh build
# Lets checkouts in different folders share ccache's results.
export CCACHE_BASEDIR=$PWD
[[ -f build/build.ninja ]] || cmake -S . -B build -G Ninja >&2
cmake --build build --parallel "$(nproc)" --target "${@:-programs}" >&2
