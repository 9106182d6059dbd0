"""Directed graphs for the benchmarks and the tests, and their recounts with SciPy."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, connected_components


@dataclass(frozen=True)
class Digraph:
    """Nodes are numbered from 0, and each row of `arcs` leads from its first to its second."""

    nodes: int
    arcs: NDArray[np.int64]

    def _matrix(self, removed: Iterable[int], starts: Sequence[int] = (), live: Any = True) -> Any:
        """With one node more, which leads to the starts."""
        kept = np.ones(self.nodes + 1, dtype=bool)
        kept[list(removed)] = False
        arcs = self.arcs[kept[self.arcs].all(axis=1) & live]
        arcs = np.concatenate(
            [arcs, np.array([(self.nodes, start) for start in starts], dtype=int).reshape(-1, 2)]
        )
        return csr_array((np.ones(len(arcs)), tuple(arcs.T)), shape=(self.nodes + 1,) * 2)

    def strong_sizes(self, removed: Iterable[int]) -> NDArray[np.int64]:
        """A removed node counts as a component of one."""
        return np.bincount(connected_components(self._matrix(removed), connection="strong")[1][:-1])

    def strong_pairs(self, removed: Iterable[int]) -> int:
        sizes = self.strong_sizes(removed)
        return int((sizes * (sizes - 1) // 2).sum())

    def reached(self, starts: Sequence[int], removed: Iterable[int], live: Any = True) -> int:
        """`live` has a flag for each arc."""
        matrix = self._matrix(removed, starts, live)
        return len(breadth_first_order(matrix, self.nodes, return_predecessors=False)) - 1

    def robustness(self, order: Sequence[int]) -> float:
        """The mean share of the largest strong component after 0 to n - 1 removals."""
        sizes = [int(self.strong_sizes(order[:i]).max()) for i in range(len(order) + 1)]
        if sizes[-1] > 1:
            raise ValueError("the order leaves a cycle")
        return (sum(sizes) + self.nodes - len(sizes)) / self.nodes**2
