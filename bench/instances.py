"""Benchmark graphs, and a recount of solutions that shares no code with the solver."""

import csv
import gzip
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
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
    costs: Path | None


@dataclass(frozen=True)
class Graph:
    """Nodes 0 to nodes - 1, and one row of `edges` for each edge."""

    nodes: int
    edges: NDArray[np.int64]

    def _left(self, removed: Iterable[int]) -> tuple[NDArray[np.bool_], NDArray[np.int32]]:
        """Which nodes are kept, and the component of each of those."""
        kept = np.ones(self.nodes, dtype=bool)
        kept[list(removed)] = False
        u, v = self.edges[kept[self.edges].all(axis=1)].T
        matrix = coo_array((np.ones(len(u), dtype=bool), (u, v)), shape=(self.nodes, self.nodes))
        _, labels = connected_components(matrix, directed=False)
        return kept, labels[kept]

    def component_sizes(self, removed: Iterable[int]) -> NDArray[np.int64]:
        return np.bincount(self._left(removed)[1])

    def weighted_pairs(self, removed: Iterable[int], weights: NDArray[np.int64]) -> int:
        kept, labels = self._left(removed)
        sizes = np.bincount(labels, weights[kept]).astype(np.int64)
        return int((sizes @ sizes - weights[kept] @ weights[kept]) // 2)

    def pairs_within(self, removed: Iterable[int], distance: int) -> int:
        """By products of sparse matrices, a block of rows at a time."""
        u, v = self.edges[~np.isin(self.edges, list(removed)).any(axis=1)].T
        loops = np.arange(self.nodes)
        ends = np.concatenate([u, v, loops]), np.concatenate([v, u, loops])
        step = coo_array((np.ones(len(ends[0]), dtype=bool), ends)).tocsr()
        reached = 0
        for first in range(0, self.nodes, 1024):
            block = step[first : first + 1024]
            for _ in range(distance - 1):
                block = block @ step
            reached += int(block.nnz)
        return (reached - self.nodes) // 2

    def connected_pairs(self, removed: Iterable[int]) -> int:
        sizes = self.component_sizes(removed)
        return int((sizes * (sizes - 1) // 2).sum())


def read_table(path: Path) -> list[dict[str, str]]:
    with path.open() as table:
        return list(csv.DictReader(table, delimiter="\t"))


def read_instances(shared: Path, *, costs: bool = False) -> list[Instance]:
    """With `costs`, k is a budget of cost."""
    folder = shared / "benchmark"
    return [
        Instance(
            name=row["name"],
            group=row["set"],
            nodes=int(row["nodes"]),
            k=int(row["k"]),
            published=int(row["published_with_costs" if costs else "published"]),
            path=folder / f"{row['name']}.txt",
            costs=folder / "costs" / f"{row['name']}.txt" if costs else None,
        )
        for row in read_table(folder / "instances.tsv")
    ]


def read_costs(path: Path) -> dict[int, Decimal]:
    rows = (line.split() for line in path.read_text().splitlines() if line.strip())
    return {int(node): Decimal(cost) for node, cost in rows}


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
