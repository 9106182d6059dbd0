"""Turns the graphs of other libraries into numbered edges, without importing any of them."""

import os
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from k2ga.v1 import graph_pb2

_MAX_LABELS = 200_000
_ENDPOINT_COLUMNS = [("source", "target"), ("from", "to"), ("src", "dst"), ("u", "v")]


class NumberedGraph:
    """The caller's node objects, and the edges between their positions."""

    def __init__(self, nodes: Iterable[Hashable], edges: Iterable[tuple[Any, Any]]) -> None:
        self._index = {node: number for number, node in enumerate(nodes)}
        self._sources = []
        self._targets = []
        for source, target in edges:
            self._sources.append(self._index.setdefault(source, len(self._index)))
            self._targets.append(self._index.setdefault(target, len(self._index)))
        self.nodes: list[Any] = list(self._index)

    def to_proto(self, *, labels: bool = False) -> graph_pb2.Graph:
        """With `labels`, the nodes' names go along for watchers to see."""
        indexed = graph_pb2.IndexedGraph(
            node_count=len(self.nodes), sources=self._sources, targets=self._targets
        )
        if labels and len(self.nodes) <= _MAX_LABELS:
            indexed.labels.extend(
                str(node).encode(errors="replace").decode() for node in self.nodes
            )
        return graph_pb2.Graph(indexed=indexed)

    def node_list(self, nodes: Iterable[Hashable], argument: str) -> graph_pb2.NodeList:
        if isinstance(nodes, str):
            raise TypeError(f"{argument} must be a collection of nodes, not the string {nodes!r}")
        try:
            return graph_pb2.NodeList(indices=[self._index[node] for node in nodes])
        except KeyError as error:
            raise ValueError(f"{argument}: {error.args[0]!r} is not a node of the graph") from None

    def objects(self, nodes: graph_pb2.NodeList) -> list[Any]:
        return [self.nodes[index] for index in nodes.indices]


def number_graph(graph: Any) -> NumberedGraph:
    if isinstance(graph, str | bytes | os.PathLike):
        raise TypeError("expected a graph, not a file name; the k2ga command reads files")
    if hasattr(graph, "columns") and hasattr(graph, "iloc"):
        return _from_pandas(graph)
    if hasattr(graph, "adj") and hasattr(graph, "edges"):  # NetworkX
        return NumberedGraph(graph.nodes, graph.edges())
    if hasattr(graph, "get_edgelist"):
        return _from_igraph(graph)
    if hasattr(graph, "tocoo"):
        return _from_matrix(graph)
    if isinstance(graph, Mapping):
        return NumberedGraph(graph, ((node, other) for node in graph for other in graph[node]))
    if hasattr(graph, "shape"):
        return _from_array(graph)
    return NumberedGraph((), map(_ends, graph))


def _ends(edge: Any) -> tuple[Any, Any]:
    if isinstance(edge, str | bytes) or not hasattr(edge, "__len__") or len(edge) < 2:
        raise ValueError(f"{edge!r} is not an edge: expected a pair of nodes")
    source, target, *_ = edge
    return source, target


def _from_igraph(graph: Any) -> NumberedGraph:
    """Vertices go by their `name` attribute if each has its own, and otherwise by index."""
    names = graph.vs["name"] if "name" in graph.vs.attributes() else []
    if len(set(names)) != graph.vcount():
        names = range(graph.vcount())
    return NumberedGraph(names, ((names[u], names[v]) for u, v in graph.get_edgelist()))


def _from_matrix(matrix: Any) -> NumberedGraph:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"an adjacency matrix must be square, not {matrix.shape}")
    rows, columns = matrix.nonzero()
    return NumberedGraph(range(matrix.shape[0]), zip(rows.tolist(), columns.tolist(), strict=True))


def _from_array(array: Any) -> NumberedGraph:
    if len(array.shape) == 2 and array.shape[1] == 2:
        return NumberedGraph((), array.tolist())
    if array.shape == (3, 3):
        raise ValueError("a 3 x 3 array may be a matrix or weighted edges; pass a sparse matrix")
    return _from_matrix(array)


def _from_pandas(frame: Any) -> NumberedGraph:
    if len(frame.columns) > 2 and list(frame.index) == list(frame.columns):
        names = frame.index.tolist()
        rows, columns = frame.fillna(0).to_numpy().nonzero()
        edges = ((names[u], names[v]) for u, v in zip(rows, columns, strict=True))
        return NumberedGraph(names, edges)
    by_name = {str(column).strip().lower(): column for column in frame.columns}
    known = ([by_name[a], by_name[b]] for a, b in _ENDPOINT_COLUMNS if {a, b} <= by_name.keys())
    ends = frame[next(known, list(frame.columns))]
    if len(ends.columns) != 2:
        raise ValueError(
            f"cannot tell which of the columns {list(frame.columns)} hold the nodes; "
            "pass just those two, or name them source and target"
        )
    if (missing := ends.isna().any(axis=1)).any():
        raise ValueError(f"row {missing.idxmax()!r} lacks a node")
    return NumberedGraph((), zip(ends.iloc[:, 0].tolist(), ends.iloc[:, 1].tolist(), strict=True))
