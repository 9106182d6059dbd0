"""What the suites share: their flags, a server to measure, generated graphs and tables."""

import argparse
import json
import subprocess
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Self

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial import Delaunay

from bench.instances import Graph
from bench.solver import BIN

CORES = 2


def make_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--shared", type=Path, default=Path("../shared"), help="the graphs' folder")
    parser.add_argument("--out", type=Path, default=Path("build/bench"), help="the results' folder")
    return parser


class Server:
    """A k2ga-server with two workers on a free loopback port."""

    def __init__(self, engine: str = "builtin") -> None:
        flags = [
            "--engine",
            engine,
            "--listen",
            "127.0.0.1:0",
            "--metrics-listen",
            "127.0.0.1:0",
            "--workers",
            "2",
        ]
        self._process = subprocess.Popen(
            [BIN / "k2ga-server", *flags, "--log-level", "warning"], stdout=subprocess.PIPE
        )
        assert self._process.stdout
        addresses = json.loads(self._process.stdout.readline())
        self.address: str = addresses["listen"]
        self.metrics_address: str = addresses["metrics"]
        self.flags = ["--server", self.address]

    def memory_mb(self, key: str = "VmHWM") -> int:
        """Resident memory: its peak, or with VmRSS its present value."""
        status = Path(f"/proc/{self._process.pid}/status").read_text()
        return int(status.split(f"{key}:")[1].split()[0]) * 1024 // 10**6

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._process.terminate()
        self._process.communicate()


def generate(nodes: int, edges: int, folder: Path) -> tuple[Graph, Path]:
    """A seeded random graph with power-law degrees (Chung and Lu; exponent 3), and its file."""
    generator = np.random.default_rng(1)
    # A ring first, so that every node occurs in the file.
    ring = np.stack([np.arange(nodes), np.roll(np.arange(nodes), 1)], axis=1)
    drawn = (nodes * generator.random((edges * 11 // 10, 2)) ** 2).astype(np.int64)
    pairs = np.sort(np.concatenate([ring, drawn[drawn[:, 0] != drawn[:, 1]]]), axis=1)
    _, first = np.unique(pairs @ [nodes, 1], return_index=True)
    chosen = generator.permutation(nodes)[pairs[np.sort(first)[:edges]]]
    return save(Graph(nodes, chosen), folder / f"power-law-{nodes}-{edges}.txt")


def generate_roads(nodes: int, folder: Path) -> tuple[Graph, Path]:
    """Like roads: random points, joined by the shorter half of their Delaunay edges and by a
    minimum spanning tree. That makes about three roads at a junction."""
    points = np.random.default_rng(1).random((nodes, 2))
    starts, targets = Delaunay(points).vertex_neighbor_vertices
    pairs = np.stack([np.repeat(np.arange(nodes), np.diff(starts)), targets], axis=1)
    pairs = pairs[pairs[:, 0] < pairs[:, 1]].astype(np.int32)
    lengths = np.linalg.norm(points[pairs[:, 0]] - points[pairs[:, 1]], axis=1)
    tree = minimum_spanning_tree(coo_array((lengths, tuple(pairs.T)), shape=(nodes, nodes)))
    chosen = np.concatenate([pairs[lengths < np.median(lengths)], np.stack(tree.nonzero(), axis=1)])
    edges = np.unique(np.sort(chosen.astype(np.int64), axis=1) @ [nodes, 1])
    return save(
        Graph(nodes, np.stack(np.divmod(edges, nodes), axis=1)), folder / f"roads-{nodes}.txt"
    )


def renumber(graph: Graph, path: Path) -> tuple[Graph, Path]:
    """The same graph with its nodes and edges shuffled, and its file."""
    generator = np.random.default_rng(1)
    edges = generator.permutation(graph.nodes)[generator.permutation(graph.edges)]
    return save(Graph(graph.nodes, edges), path)


def save(graph: Graph, path: Path) -> tuple[Graph, Path]:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("%d %d\n" * len(graph.edges) % tuple(graph.edges.ravel().tolist()))
    return graph, path


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Markdown, with all columns but the first set to the right."""

    def cell(value: object) -> str:
        return "" if value is None else f"{value:,}" if isinstance(value, int) else str(value)

    lines = [header, ["---"] + ["--:"] * (len(header) - 1), *rows]
    return "".join(f"| {' | '.join(map(cell, line))} |\n" for line in lines)


def publish(text: str, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    print(text)
