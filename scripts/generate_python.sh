#!/usr/bin/env bash
# Writes the Python package's messages from proto/, into client/python or the given folder.
# Debian's protoc writes code that every protobuf from 4.21 on can load.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
out=${1:-$root/client/python}
protoc -I "$root/proto" --python_out="$out" --pyi_out="$out" "$root"/proto/k2ga/v1/*.proto
