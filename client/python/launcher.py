#!/usr/bin/env python
"""Installed as `k2ga` and `k2ga-server`: becomes the wheel's program of the same name."""

import os
import sys
from importlib.machinery import PathFinder

# Importing the package would load gRPC, which takes longer than a small solve. The first entry of
# the path is this script's folder.
if (package := PathFinder.find_spec("k2ga", sys.path[1:])) is None or package.origin is None:
    sys.exit("the k2ga package is not installed for this Python")
name = os.path.basename(os.path.realpath(__file__))
os.execv(os.path.join(os.path.dirname(package.origin), "native", "bin", name), sys.argv)
