#!/usr/bin/env bash
# Builds the server against PyPI's CUDA LibTorch (a download of about 3 GB) and runs the model's
# tests with it, the comparison with torch_geometric included. Needs no GPU; uses one if present.
set -euo pipefail
cd "$(dirname "$0")/.."
scripts/install_dependencies.sh build python
.venv/bin/pip install --quiet --no-compile torch torch_geometric
torch=$(.venv/bin/python -c 'import importlib.util as u; print(u.find_spec("torch").origin)')
cmake -S . -B build-cuda -G Ninja -DK2GA_TORCH_ROOT="$(dirname "$torch")"
cmake --build build-cuda --parallel "$(nproc)" --target torch_test programs print_features
build-cuda/bin/torch_test
K2GA_SERVER_PROGRAM=$PWD/build-cuda/bin/k2ga-server .venv/bin/python -m pytest \
  tests/end_to_end/test_model.py
