#!/usr/bin/env bash
# Installs, builds, starts a server and solves a graph.
# usage: scripts/quickstart.sh [FILE] [flags of k2ga solve]
# By default the graph is the Les Miserables network, and the budget is a tenth of the nodes.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
"$root/scripts/build.sh" k2ga k2ga-server </dev/null

if (($# == 0)) || [[ $1 == -?* ]]; then
  set -- "$root/examples/les_miserables.csv" "$@"
fi
budget=(-k 10%)
for argument in "$@"; do
  if [[ $argument == -k* || $argument == --fewest-nodes ]]; then budget=(); fi
done
exec "$root/build/bin/k2ga" solve "$@" "${budget[@]}"
