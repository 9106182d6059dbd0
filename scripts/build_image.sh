#!/usr/bin/env bash
# Builds the CPU image without a container engine or an image registry, on a base that debootstrap
# makes, and solves a graph against the server inside it. Needs root. With Docker: docker build .
set -euo pipefail
cd "$(dirname "$0")/.."
scripts/install_dependencies.sh image
export BUILDAH_ISOLATION=chroot STORAGE_DRIVER=vfs

if ! buildah inspect --type image k2ga-base >/dev/null 2>&1; then
  root=$(mktemp -d)
  chmod 755 "$root"
  mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Codename: bookworm' | head -n 1)
  debootstrap --variant=minbase bookworm "$root" "$mirror" >/dev/null
  # As in Debian's slim images.
  rm -rf "$root"/var/cache/apt/{archives/*.deb,*.bin} "$root"/var/lib/apt/lists/* \
    "$root"/usr/share/{locale,man,info}/*
  find "$root/usr/share/doc" -type f ! -name copyright -delete
  container=$(buildah from scratch)
  buildah add --quiet "$container" "$root" /
  buildah commit --quiet --rm "$container" k2ga-base
  rm -rf "$root"
fi
version=$(sed -n 's/^__version__ = "\(.*\)"/\1/p' client/python/k2ga/_version.py)
buildah bud --format docker --build-arg BASE=k2ga-base --tag k2ga --tag "k2ga:$version" \
  --label "org.opencontainers.image.version=$version" "$@" .
buildah images k2ga

container=$(buildah from k2ga)
trap 'buildah rm "$container" >/dev/null' EXIT
buildah run "$container" -- sh -ec '
  test "$(id -u)" != 0
  K2GA_SERVER_LISTEN=127.0.0.1:50051 K2GA_SERVER_HEALTH_LISTEN=127.0.0.1:50052 \
    K2GA_SERVER_METRICS_LISTEN=127.0.0.1:9464 k2ga-server &
  trap "kill $! 2>/dev/null || true" EXIT
  k2ga solve - -k 8 --time-limit 1s --server 127.0.0.1:50051
  k2ga health --server 127.0.0.1:50052
  kill $!
  wait $!' <examples/les_miserables.csv
