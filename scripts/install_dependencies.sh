#!/usr/bin/env bash
# Installs what is missing of the named groups, on Debian 12.
#   core    the compiler, and the libraries of k2ga and k2ga-server
#   build   those, LibTorch, and the libraries of the C++ tests
#   wheel   core, and .venv-wheel with the tools that build and repair the wheel
#   python  .venv, with the packages for tests, linters and benchmarks
#   bench   METIS, which benchmarks run beside k2ga
#   test    all of the above, and the tools that the tests drive
#   image   the tools for building the container image without an engine
set -euo pipefail
cd "$(dirname "$0")/.."

apt_install() {
  local missing=() sudo=()
  for package in "$@"; do
    if [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) != installed ]]; then
      missing+=("$package")
    fi
  done
  ((${#missing[@]} > 0)) || return 0
  if ! command -v apt-get >/dev/null; then
    echo "This is not Debian. Install the equivalents of these, then run cmake: ${missing[*]}" >&2
    exit 1
  fi
  ((EUID == 0)) || sudo=(sudo)
  echo "Installing ${missing[*]}" >&2
  "${sudo[@]}" apt-get update -qq >&2
  "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" </dev/null >/dev/null
}

install_core() {
  apt_install g++ cmake ninja-build pkgconf libgrpc++-dev protobuf-compiler \
    protobuf-compiler-grpc libprotobuf-dev libabsl-dev libboost-context-dev \
    prometheus-cpp-dev libspdlog-dev libcli11-dev nlohmann-json3-dev libpugixml-dev \
    libcpp-httplib-dev libssl-dev zlib1g-dev libutf8proc-dev libarchive-dev \
    libeigen3-dev coinor-libclp-dev libbz2-dev
  apt_install ccache dpkg-dev file
}

install_build() {
  install_core
  apt_install libtorch-dev libopenblas0-serial libgtest-dev libgmock-dev libbenchmark-dev
}

install_venv() {
  apt_install python3-venv
  cmp -s "$2" "$1/$2" && return 0
  /usr/bin/python3 -m venv "$1"
  "$1/bin/pip" install --quiet --no-compile -r "$2" >&2
  cp "$2" "$1/"
}

install_python() {
  install_venv .venv requirements-dev.txt
}

for group in "$@"; do
  case $group in
    core) install_core ;;
    build) install_build ;;
    wheel)
      install_core
      install_venv .venv-wheel requirements-wheel.txt
      ;;
    python) install_python ;;
    bench) apt_install libmetis5 ;;
    test)
      install_build
      install_python
      apt_install git openssl chromium fonts-dejavu-core prometheus libmetis5 \
        clang clang-format clang-tidy libclang-rt-14-dev
      ;;
    image) apt_install buildah debootstrap ;;
    *) echo "usage: $0 core|build|wheel|python|bench|test|image ..." >&2 && exit 2 ;;
  esac
done
