"""Recursive vertex separators from METIS or KaHIP: the usual way to make long cuts."""

import ctypes
import heapq
import importlib
import itertools
import time
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from bench.instances import Graph

# How much heavier than half the heavier side may be, in thousandths.
IMBALANCES = (30, 200, 600, 950)
# From metis.h of METIS 5.1, whose Debian build has 32-bit indices.
OPTIONS, OPTION_SEED, OPTION_UFACTOR, METIS_OK = 40, 8, 16, 1
KAHIP_FAST = 0


@dataclass(frozen=True)
class Piece:
    """A connected part of the graph: its nodes, and a SciPy matrix of their edges."""

    nodes: NDArray[np.int64]
    matrix: Any

    def without(self, removed: NDArray[np.bool_]) -> Iterator["Piece"]:
        """The components of three nodes or more."""
        kept = np.flatnonzero(~removed)
        _, labels = connected_components(self.matrix[kept][:, kept], directed=False)
        order = kept[np.argsort(labels, kind="stable")]
        matrix = self.matrix[order][:, order]
        for first, end in itertools.pairwise([0, *np.cumsum(np.bincount(labels))]):
            if end - first >= 3:
                yield Piece(self.nodes[order[first:end]], matrix[first:end, first:end])


def metis_sides(piece: Piece, imbalance: int) -> NDArray[np.int32]:
    """For each node 0 or 1, or 2 in the separator."""
    options = np.full(OPTIONS, -1, dtype=np.int32)
    options[[OPTION_SEED, OPTION_UFACTOR]] = 1, imbalance
    sides = np.zeros(len(piece.nodes), dtype=np.int32)
    starts, neighbours = piece.matrix.indptr.astype(np.int32), piece.matrix.indices.astype(np.int32)
    count, size = ctypes.c_int32(len(sides)), ctypes.c_int32()
    status = ctypes.CDLL("libmetis.so.5").METIS_ComputeVertexSeparator(
        ctypes.byref(count),
        starts.ctypes,
        neighbours.ctypes,
        None,
        options.ctypes,
        ctypes.byref(size),
        sides.ctypes,
    )
    if status != METIS_OK:
        raise RuntimeError(f"METIS failed with status {status}")
    return sides


def kahip_sides(piece: Piece, imbalance: int) -> NDArray[np.int32]:
    """Likewise. The Python package does not wrap this function of its C interface."""
    library = ctypes.CDLL(importlib.import_module("kahip.kahip").__file__)
    starts, neighbours = piece.matrix.indptr.astype(np.int32), piece.matrix.indices.astype(np.int32)
    count, parts, size = ctypes.c_int32(len(piece.nodes)), ctypes.c_int32(2), ctypes.c_int32()
    share, separator = ctypes.c_double(imbalance / 1000), ctypes.POINTER(ctypes.c_int32)()
    graph = [ctypes.byref(count), None, starts.ctypes, None, neighbours.ctypes]
    options = [ctypes.byref(parts), ctypes.byref(share), True, 1, KAHIP_FAST]
    library.node_separator(*graph, *options, ctypes.byref(size), ctypes.byref(separator))
    sides = np.full(len(piece.nodes), 2, dtype=np.int32)
    kept = np.setdiff1d(np.arange(len(sides)), separator[: size.value])
    _, labels = connected_components(piece.matrix[kept][:, kept], directed=False)
    sides[kept] = labels != np.bincount(labels, minlength=1).argmax()
    return sides


SEPARATORS = {"METIS": metis_sides, "KaHIP": kahip_sides}


def recursive_separators(graph: Graph, k: int, peer: str = "METIS") -> list[int]:
    """Takes the separator that fits and cuts most pairs for each node, again and again.

    What is left of the budget then goes to the nodes of highest degree.
    """
    u, v = np.concatenate([graph.edges, graph.edges[:, ::-1]]).T
    links = (np.ones((u != v).sum(), dtype=bool), (u[u != v], v[u != v]))
    whole = Piece(np.arange(graph.nodes), coo_array(links, shape=(graph.nodes,) * 2).tocsr())
    pieces: dict[int, Piece] = {}
    numbers = itertools.count()
    offers: list[tuple[float, int, int, NDArray[np.bool_]]] = []

    def offer(piece: Piece) -> None:
        pieces[number := next(numbers)] = piece
        for imbalance in IMBALANCES:
            sides = SEPARATORS[peer](piece, imbalance)
            first, second, size = np.bincount(sides, minlength=3).tolist()
            if size > 0:
                pairs = (len(sides) ** 2 - first**2 - second**2 - size) / 2
                heapq.heappush(offers, (-pairs / size, number, imbalance, sides == 2))

    for piece in whole.without(np.zeros(graph.nodes, dtype=bool)):
        offer(piece)
    removed: list[int] = []
    while offers and len(removed) < k:
        _, number, _, separator = heapq.heappop(offers)
        if number in pieces and len(removed) + separator.sum() <= k:
            piece = pieces.pop(number)
            removed += piece.nodes[separator].tolist()
            for part in piece.without(separator):
                offer(part)
    degrees = np.diff(whole.matrix.indptr)
    degrees[removed] = -1
    return [*removed, *np.argsort(-degrees, kind="stable")[: k - len(removed)].tolist()]


def run_recursion(graph: Graph, k: int, peer: str = "METIS") -> tuple[int, float]:
    """The recounted objective, and the seconds that the recursion took."""
    start = time.perf_counter()
    nodes = recursive_separators(graph, k, peer)
    seconds = time.perf_counter() - start
    if len(set(nodes)) > k:
        raise ValueError(f"the recursion removed {len(set(nodes))} nodes; the budget is {k}")
    return graph.connected_pairs(nodes), seconds
