#!/usr/bin/env bash
# usage: scripts/benchmark.sh SUITE [flags]; add --help for a suite's flags. See docs/benchmarks.md.
# Suites: standard, bounds, budgets, middle, links, weights, scale, dismantling, order, distance,
# outbreak, served, directed, overrun, model, guidance, service, micro, side_by_side.
set -euo pipefail
cd "$(dirname "$0")/.."
suite=${1:-standard}
(($# == 0)) || shift
scripts/install_dependencies.sh python bench
if [[ $suite == micro ]]; then
  scripts/build.sh micro_benchmark
  exec build/bin/micro_benchmark "$@"
fi
scripts/build.sh
.venv/bin/pip install --quiet -r bench/requirements.txt
PYTHONPATH=client/python exec .venv/bin/python -m "bench.$suite" "$@"
