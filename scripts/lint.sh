#!/usr/bin/env bash
# Runs every linter. With file arguments, clang-tidy checks only those.
set -euo pipefail
cd "$(dirname "$0")/.."
scripts/install_dependencies.sh test
scripts/build.sh k2ga_grpc # clang-tidy needs the generated headers.
PATH=$PWD/.venv/bin:$PATH

sources() {
  find bench client common examples server tests -name '*.cc' -o -name "${1:-*.cc}"
}

sources '*.h' | xargs clang-format --dry-run --Werror
(cd proto && buf lint)
ruff check .
ruff format --check .
mypy
hadolint Dockerfile
# Compiler warnings are GCC's to give; Clang 14 does not know all of its flags.
{ (($# > 0)) && printf '%s\n' "$@" || sources; } |
  xargs -P "$(nproc)" -n 1 clang-tidy -p build --quiet --extra-arg=-w
echo "All linters passed."
