"""Published ways to choose whom to vaccinate, and a recount that shares no code with the solver."""

import heapq
from collections.abc import Iterable

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.linalg import eigsh

from bench.instances import Graph


def _matrix(graph: Graph) -> csr_array:
    ends = np.concatenate([graph.edges, graph.edges[:, ::-1]]).T
    return csr_array((np.ones(ends.shape[1]), tuple(ends)), shape=(graph.nodes, graph.nodes))


def mean_outbreak(
    graph: Graph, probability: float, removed: Iterable[int], samples: int
) -> tuple[float, float]:
    """With its standard error. The first case is any node, and a removed one infects nobody."""
    gone = list(removed)
    edges = np.unique(np.sort(graph.edges[~np.isin(graph.edges, gone).any(axis=1)]), axis=0)
    random = np.random.default_rng(0)
    means = []
    for _ in range(samples):
        live = Graph(graph.nodes, edges[random.random(len(edges)) < probability])
        sizes = live.component_sizes(gone).astype(float)
        means.append(sizes @ sizes / graph.nodes)
    return float(np.mean(means)), float(np.std(means) / samples**0.5)


def collective_influence(graph: Graph, k: int) -> list[int]:
    """Morone and Makse (2015), with radius 2: the node with the highest (degree - 1) times the sum
    of (degree - 1) two steps away goes next. A score is counted anew when it comes to the top."""
    matrix = _matrix(graph)
    degree = np.diff(matrix.indptr)
    kept = np.ones(graph.nodes, dtype=bool)

    def neighbours(node: int) -> np.ndarray:
        return np.asarray(matrix.indices[matrix.indptr[node] : matrix.indptr[node + 1]])

    def score(node: int) -> int:
        first = neighbours(node)[kept[neighbours(node)]]
        if len(first) < 2:
            return 0
        second = np.setdiff1d(np.concatenate([neighbours(each) for each in first]), [node, *first])
        return int((degree[node] - 1) * (degree[second[kept[second]]] - 1).sum())

    # Before its first count, a node stands at the sum over all walks of two steps, which is more.
    most = (degree - 1) * (matrix @ (matrix @ np.maximum(degree - 1, 0)))
    heap = [(-float(bound), node) for node, bound in enumerate(most)]
    heapq.heapify(heap)
    removed: list[int] = []
    while heap and len(removed) < k:
        _, node = heapq.heappop(heap)
        entry = (-float(score(node)), node)
        if heap and entry > heap[0]:
            heapq.heappush(heap, entry)
            continue
        removed.append(node)
        kept[node] = False
        degree[neighbours(node)] -= 1
    return removed


def net_shield(graph: Graph, k: int, batch: int | None = None) -> list[int]:
    """Tong and others (2010): greedily, the nodes that lower the largest eigenvalue most, to first
    order. With a `batch`, the eigenvector is found anew after so many (their NetShield+)."""
    matrix = _matrix(graph)
    kept = np.ones(graph.nodes)
    removed: list[int] = []
    while len(removed) < k:
        left = csr_array(matrix * kept[:, None] * kept)
        [value], vectors = eigsh(left, k=1, which="LA", v0=kept, tol=1e-6)
        vector = np.abs(vectors[:, 0])
        scores = np.where(kept > 0, 2 * value * vector**2, -np.inf)
        for _ in range(min(batch or k, k - len(removed))):
            node = int(scores.argmax())
            others = matrix.indices[matrix.indptr[node] : matrix.indptr[node + 1]]
            scores[others] -= 2 * vector[node] * vector[others]
            scores[node], kept[node] = -np.inf, 0
            removed.append(node)
    return removed
