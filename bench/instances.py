"""Benchmark graphs, and a recount of solutions that shares no code with the solver."""

import csv
import gzip
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components


@dataclass(frozen=True)
class Instance:
    """One row of instances.tsv."""

    name: str
    group: str
    nodes: int
    k: int
    published: int
    path: Path


@dataclass(frozen=True)
class Graph:
    """Nodes 0 to nodes - 1, and one row of `edges` for each edge."""

    nodes: int
    edges: NDArray[np.int64]

    def component_sizes(self, removed: Iterable[int]) -> NDArray[np.int64]:
        kept = np.ones(self.nodes, dtype=bool)
        kept[list(removed)] = False
        u, v = self.edges[kept[self.edges].all(axis=1)].T
        matrix = coo_array((np.ones(len(u), dtype=bool), (u, v)), shape=(self.nodes, self.nodes))
        _, labels = connected_components(matrix, directed=False)
        return np.bincount(labels[kept])

    def connected_pairs(self, removed: Iterable[int]) -> int:
        sizes = self.component_sizes(removed)
        return int((sizes * (sizes - 1) // 2).sum())


def read_instances(shared: Path) -> list[Instance]:
    folder = shared / "benchmark"
    with (folder / "instances.tsv").open() as table:
        return [
            Instance(
                name=row["name"],
                group=row["set"],
                nodes=int(row["nodes"]),
                k=int(row["k"]),
                published=int(row["published"]),
                path=folder / f"{row['name']}.txt",
            )
            for row in csv.DictReader(table, delimiter="\t")
        ]


def read_graph(path: Path) -> Graph:
    """Reads the benchmark's adjacency format, or a gzipped list of numbered edges."""
    if path.suffix == ".gz":
        edges = np.array(gzip.decompress(path.read_bytes()).split(), dtype=np.int64).reshape(-1, 2)
        return Graph(int(edges.max()) + 1, edges)
    count, *rows = path.read_text().splitlines()
    pairs = set()
    for row in filter(str.strip, rows):
        node, neighbours = row.split(":")
        pairs |= {tuple(sorted((int(node), int(other)))) for other in neighbours.split()}
    return Graph(int(count), np.array([(u, v) for u, v in sorted(pairs) if u != v]))
