"""Runs k2ga through its command line, and so through a real server."""

import json
import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from bench.instances import Graph
from bench.runs import Job, Run

BIN = Path(__file__).resolve().parent.parent / "build" / "bin"


def call(*arguments: object, folder: Path = BIN) -> list[dict[str, Any]]:
    """Runs one k2ga command with --json and returns the objects it printed."""
    command = [str(folder / "k2ga"), *map(str, arguments), "--json"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise RuntimeError(f"{' '.join(command)} failed: {done.stderr}")
    return [json.loads(line) for line in done.stdout.splitlines()]


def solve_and_recount(
    path: Path, graph: Graph, k: int, *flags: object, folder: Path = BIN
) -> dict[str, Any]:
    """The result of a solve for the fewest pairs, once `graph` has confirmed it."""
    result = call("solve", path, "-k", k, *flags, folder=folder)[-1]
    nodes = [int(node) for node in result["nodes"]]
    if len(nodes) > k or graph.connected_pairs(nodes) != result["objective"]:
        raise ValueError(f"{path.name}: the recount differs")
    return result


def run_k2ga(job: Job, path: Path, k: int, flags: Sequence[str] = ()) -> Run:
    """`job.solver` is an algorithm, optionally followed by `:` and an initialisation."""
    algorithm, _, initialization = job.solver.partition(":")
    options = ["--algorithm", algorithm, "--seed", str(job.seed), "--threads", "2", *flags]
    if initialization:
        options += ["--init", initialization]
    if job.target is not None:
        options += ["--target", str(job.target)]
    lines = call("solve", path, "-k", k, "--time-limit", f"{job.time_limit}s", *options)
    final = lines[-1]
    trace = [(line["elapsed_seconds"], line["objective"]) for line in lines]
    nodes = sorted(map(int, final["nodes"]))
    return Run(job, final["objective"], final["elapsed_seconds"], trace, nodes)
