#!/usr/bin/env bash
# Installs, builds and runs all tests. Arguments go to pytest, such as --shared=FOLDER.
set -euo pipefail
cd "$(dirname "$0")/.."
scripts/install_dependencies.sh test
scripts/build.sh all
ctest --test-dir build --output-on-failure --parallel "$(nproc)" --no-tests=error | tail -n 60
.venv/bin/python -m pytest "$@"
