#!/usr/bin/env bash
# usage: scripts/collect_notices.sh FOLDER PROGRAM...
# Writes the notices of the libraries that the programs load or have compiled in, from Debian's
# records, so that they can ship with a wheel that bundles those libraries.
set -euo pipefail
out=$1
shift
mkdir -p "$out"
if ! command -v dpkg-query >/dev/null; then
  echo "Not built on Debian: add the notices of its libraries before passing it on." | tee "$out/README"
  exit 0
fi

compiled_in=(libeigen3-dev libcli11-dev nlohmann-json3-dev coinor-libclp-dev coinor-libcoinutils-dev)
patterns=()
for library in $(ldd "$@" | awk '$2 == "=>" { print $3 }' | sort -u); do
  patterns+=("*/$(basename "$(realpath "$library")")")
done
# A library from elsewhere has no package.
loaded=$({ dpkg-query --search "${patterns[@]}" || true; } | cut -d: -f1)

echo "The programs use these libraries, unchanged. Debian publishes the source of each." >"$out/README"
for package in $(printf '%s\n' "${compiled_in[@]}" $loaded | sort -u); do
  dpkg-query --show --showformat '${Package}: source package ${source:Package} ${source:Version}\n' \
    "$package" >>"$out/README" || continue
  # Slim images keep these files, though not the rest of /usr/share/doc.
  cp "/usr/share/doc/$package/copyright" "$out/$package.txt"
done
cp -rL /usr/share/common-licenses "$out/"
