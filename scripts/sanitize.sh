#!/usr/bin/env bash
# usage: scripts/sanitize.sh thread|address|fuzz [SECONDS]
#   thread   the concurrency tests under ThreadSanitizer
#   address  all C++ tests, and the API's tests against the server, under ASan and UBSan
#   fuzz     each libFuzzer target for SECONDS (20), under ASan and UBSan
set -euo pipefail
cd "$(dirname "$0")/.."
scripts/install_dependencies.sh test
mode=${1:-}
folder=build-$mode

build() {
  local target=$1
  shift
  cmake -S . -B "$folder" -G Ninja -DCMAKE_BUILD_TYPE=None -DCMAKE_CXX_FLAGS='-O1 -g1 -DNDEBUG' "$@"
  # shellcheck disable=SC2086
  cmake --build "$folder" --parallel "$(nproc)" --target $target
}

case $mode in
  thread)
    build scheduling_test -DK2GA_SANITIZE=thread
    # ThreadSanitizer cannot cope with the address randomisation of newer kernels.
    setarch -R "$folder/bin/scheduling_test"
    ;;
  address)
    build "unit_tests k2ga-server" -DK2GA_SANITIZE=address,undefined
    ctest --test-dir "$folder" --output-on-failure --parallel "$(nproc)" | tail -n 60
    K2GA_SERVER_PROGRAM=$PWD/$folder/bin/k2ga-server .venv/bin/python -m pytest \
      tests/end_to_end/test_{api,bad_requests,watching}.py
    ;;
  fuzz)
    build fuzzers -DK2GA_SANITIZE=address,undefined -DK2GA_FUZZERS=ON -DK2GA_TESTS=OFF \
      -DCMAKE_CXX_COMPILER=clang++
    for fuzzer in "$folder"/bin/fuzz_*; do
      corpus=$folder/corpus/$(basename "$fuzzer")
      mkdir -p "$corpus"
      "$fuzzer" -max_total_time="${2:-20}" -max_len=2048 -artifact_prefix="$folder/" \
        -verbosity=0 -print_final_stats=1 "$corpus" tests/fuzz/seeds
    done
    ;;
  *) sed -n '2,5s/^# //p' "$0" >&2 && exit 2 ;;
esac
