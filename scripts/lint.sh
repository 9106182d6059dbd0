#!/usr/bin/env bash
# Runs every linter. With folders as arguments, clang-tidy checks only those.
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

# Nearly all of clang-tidy's time goes on library headers, so a folder and those below it are checked
# as one file. For that, names in their unnamed namespaces must differ.
tidy_folder() {
  local joined=build/tidy/${1//\//_}.cc prelude=() depth=()
  if [[ $1 == server/torch || $1 == server/training ]]; then
    prelude=(-include scripts/clang_prelude.h)
  fi
  [[ $1 != tests/fuzz ]] || depth=(-maxdepth 1) # Each fuzzer has the same entry point.
  find "$PWD/$1" "${depth[@]}" -name '*.cc' -printf '#include "%p"\n' | sort >"$joined"
  clang-tidy --quiet --config-file=.clang-tidy "$joined" -- -std=c++20 -w \
    "${prelude[@]}" -I. -isystem build/proto -isystem /usr/include/eigen3 -isystem /usr/include/coin \
    -isystem build/tidy/include -isystem /usr/include/torch/csrc/api/include -DK2GA_VERSION='""' \
    2> >(grep -v 'warnings generated' >&2)
}
export -f tidy_folder
mkdir -p build/tidy/include/k2ga
ln -sf "$PWD/client/cpp/client.h" build/tidy/include/k2ga/ # As installed, for the example.
folders() {
  sources | xargs dirname | cut -d/ -f1,2 | sort -u
  echo tests/fuzz/request
}
{ (($# > 0)) && printf '%s\n' "$@" || folders; } |
  xargs -P "$(nproc)" -I {} bash -c 'tidy_folder {}'
echo "All linters passed."
