#!/usr/bin/env bash
# Installs what is missing and builds the given targets, by default the programs, into build/.
# k2ga and k2ga-server alone need neither LibTorch nor the tests' libraries.
set -euo pipefail
cd "$(dirname "$0")/.."
# Lets checkouts in different folders share ccache's results.
export CCACHE_BASEDIR=$PWD
if [[ $* =~ ^(k2ga(-server)?( |$))+$ ]]; then
  scripts/install_dependencies.sh core
  [[ -f build/build.ninja ]] || cmake -S . -B build -G Ninja -DK2GA_TORCH=OFF -DK2GA_TESTS=OFF >&2
else
  scripts/install_dependencies.sh build
  if [[ ! -f build/build.ninja ]] || grep -q '^K2GA_TESTS:BOOL=OFF' build/CMakeCache.txt; then
    cmake -S . -B build -G Ninja -DK2GA_TORCH=ON -DK2GA_TESTS=ON >&2
  fi
fi
cmake --build build --parallel "$(nproc)" --target "${@:-programs}" >&2
