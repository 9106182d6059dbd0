"""Link removal with METIS, KaHIP and Leiden, and the fitting of their partitions to a budget."""

import ctypes
import heapq
import importlib
import random
from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components, depth_first_order

from bench.instances import Graph
from bench.separators import IMBALANCES, METIS_OK, OPTION_SEED, OPTION_UFACTOR, OPTIONS

Labels = NDArray[Any]
igraph: Any = importlib.import_module("igraph")

KAHIP_FAST, KAHIP_ECO = 0, 1
# Above this many nodes, KaHIP's better mode takes a minute for each partition.
KAHIP_LARGE = 100_000


def matrix_of(graph: Graph) -> Any:
    u, v = np.concatenate([graph.edges, graph.edges[:, ::-1]]).T
    return coo_array((np.ones(len(u), dtype=bool), (u, v)), shape=(graph.nodes,) * 2).tocsr()


def metis_parts(matrix: Any, parts: int, imbalance: int) -> Labels:
    options = np.full(OPTIONS, -1, dtype=np.int32)
    options[[OPTION_SEED, OPTION_UFACTOR]] = 1, imbalance
    labels = np.zeros(matrix.shape[0], dtype=np.int32)
    starts, neighbours = matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32)
    count, one, wanted, cut = map(ctypes.byref, map(ctypes.c_int32, (len(labels), 1, parts, 0)))
    graph = [count, one, starts.ctypes, neighbours.ctypes, None, None, None]
    status = ctypes.CDLL("libmetis.so.5").METIS_PartGraphKway(
        *graph, wanted, None, None, options.ctypes, cut, labels.ctypes
    )
    if status != METIS_OK:
        raise RuntimeError(f"METIS failed with status {status}")
    return labels


def kahip_parts(matrix: Any, parts: int, imbalance: int) -> Labels:
    count = matrix.shape[0]
    graph = [[1] * count, matrix.indptr.tolist(), [1] * matrix.nnz, matrix.indices.tolist()]
    mode = KAHIP_FAST if count > KAHIP_LARGE else KAHIP_ECO
    _, labels = importlib.import_module("kahip").kaffpa(
        *graph, parts, imbalance / 1000, True, 1, mode
    )
    return np.array(labels)


def balanced(split: Callable[[Any, int, int], Labels], graph: Graph, most: int) -> Iterator[Labels]:
    """Ever more parts at each imbalance, until the cut is twice the largest budget."""
    matrix = matrix_of(graph)
    for imbalance in IMBALANCES:
        parts = 2
        while parts < graph.nodes // 2:
            yield (labels := split(matrix, parts, imbalance))
            if is_cut(graph, labels).sum() > 2 * most:
                break
            parts += 1 + parts // 3


def leiden(graph: Graph, most: int) -> Iterator[Labels]:
    """The constant Potts model, at rising resolutions: the price of a pair in links."""
    random.seed(1)
    network = igraph.Graph(n=graph.nodes, edges=graph.edges.tolist())
    resolution = 8 / graph.nodes**2
    while resolution < 1:
        found = network.community_leiden("CPM", resolution=resolution, n_iterations=4)
        yield (labels := np.array(found.membership))
        if is_cut(graph, labels).sum() > 2 * most:
            return
        resolution *= 1.3


PARTITIONERS: dict[str, Callable[[Graph, int], Iterator[Labels]]] = {
    "METIS": lambda graph, most: balanced(metis_parts, graph, most),
    "KaHIP": lambda graph, most: balanced(kahip_parts, graph, most),
    "Leiden": leiden,
}


def is_cut(graph: Graph, labels: Labels) -> NDArray[np.bool_]:
    return np.asarray(labels[graph.edges[:, 0]] != labels[graph.edges[:, 1]])


def components_of(nodes: int, edges: NDArray[np.int64]) -> Labels:
    return np.asarray(connected_components(matrix_of(Graph(nodes, edges)), directed=False)[1])


def join_to_budget(graph: Graph, labels: Labels, k: int) -> NDArray[np.bool_]:
    """Joins the two components with the fewest new pairs for each link freed, until k are cut."""
    labels = components_of(graph.nodes, graph.edges[~is_cut(graph, labels)])
    sizes = np.bincount(labels).tolist()
    borders: list[Counter[int]] = [Counter() for _ in sizes]
    for a, b in labels[graph.edges[is_cut(graph, labels)]].tolist():
        borders[a][b] += 1
        borders[b][a] += 1
    excess = int(is_cut(graph, labels).sum()) - k
    into = np.arange(len(sizes))
    while excess > 0:
        _, a, b = min(
            (sizes[a] * sizes[b] / min(length, excess), a, b)
            for a, border in enumerate(borders)
            for b, length in border.items()
        )
        excess -= borders[a].pop(b)
        del borders[b][a]
        for other, length in borders[b].items():
            borders[a][other] += length
            borders[other][a] += borders[other].pop(b)
        borders[b].clear()
        sizes[a] += sizes[b]
        into[into == b] = a
    return is_cut(graph, into[labels])


def add_bridges(graph: Graph, cut: NDArray[np.bool_], k: int) -> NDArray[np.bool_]:
    """Spends what is left of the budget on the best bridge, one at a time."""
    kept = np.flatnonzero(~cut)
    bridges = kept[igraph.Graph(n=graph.nodes, edges=graph.edges[kept].tolist()).bridges()]
    block = components_of(graph.nodes, graph.edges[np.setdiff1d(kept, bridges)])
    root = int(block.max()) + 1
    # The blocks make a forest. One more node holds its trees together, so that one walk does all.
    tree = components_of(root, block[graph.edges[bridges]])
    tops = np.unique(tree, return_index=True)[1]
    links = np.concatenate([block[graph.edges[bridges]], np.stack([tops, 0 * tops + root], axis=1)])
    order, parent = depth_first_order(matrix_of(Graph(root + 1, links)), root)
    below, span = np.bincount(block, minlength=root + 1).tolist(), [1] * (root + 1)
    for node, above in zip(order[:0:-1].tolist(), parent[order[:0:-1]].tolist(), strict=True):
        below[above] += below[node]
        span[above] += span[node]
    a, b = block[graph.edges[bridges]].T
    child = np.where(parent[a] == b, a, b)
    first = np.argsort(order)[child]
    end, side, part = first + np.array(span)[child], np.array(below)[child], tree[child]
    whole = np.array(below)[tops[part]]
    cut = cut.copy()
    for number in range(root, root + min(k - int(cut.sum()), len(bridges))):
        best = int(np.argmax(side * (whole - side)))
        cut[bridges[best]], size, same = True, side[best], part == part[best]
        inside = same & (first >= first[best]) & (first < end[best])
        side[same & (first < first[best]) & (end > first[best])] -= size
        whole[same] -= size
        whole[inside], part[inside] = size, number
    return cut


def pairs_without(graph: Graph, cut: NDArray[np.bool_]) -> int:
    return Graph(graph.nodes, graph.edges[~cut]).connected_pairs([])


def best_for_each(graph: Graph, peer: str, budgets: list[int]) -> dict[int, int]:
    """The fewest connected pairs among the peer's partitions, each fitted to each budget."""
    partitions = [np.zeros(graph.nodes), *PARTITIONERS[peer](graph, max(budgets))]
    cuts = [int(is_cut(graph, labels).sum()) for labels in partitions]
    least = min(cut for cut in cuts if cut > 0)
    best = {}
    for k in budgets:
        near = [p for p, cut in zip(partitions, cuts, strict=True) if cut <= 3 * max(k, least)]
        joined = [join_to_budget(graph, labels, k) for labels in near]
        finalists = heapq.nsmallest(8, joined, key=lambda cut: pairs_without(graph, cut))
        fitted = [add_bridges(graph, cut, k) for cut in finalists]
        if any(cut.sum() > k for cut in fitted):
            raise ValueError(f"{peer} was fitted to more than {k} links")
        best[k] = min(pairs_without(graph, cut) for cut in fitted)
    return best
