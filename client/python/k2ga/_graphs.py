"""A graph as the server takes it: numbered edges."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from typing import Any

from k2ga.v1 import graph_pb2

_MAX_LABELS = 300_000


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
        # Of a table: gives a column by its name, with one value for each edge.
        self.column: Callable[[Any], list[Any]] | None = None

    def __repr__(self) -> str:
        return f"<graph of {len(self.nodes):,} nodes and {len(self._sources):,} edges>"

    def _number(self, node: Hashable) -> int:
        return self._index[node]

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
            return graph_pb2.NodeList(indices=[self._number(node) for node in nodes])
        except KeyError as error:
            raise ValueError(f"{argument}: {error.args[0]!r} is not a node of the graph") from None

    def edge_list(self, edges: Iterable[Any], argument: str) -> graph_pb2.EdgeList:
        """The server checks that each pair is an edge."""
        pairs = list(edges)
        for pair in pairs:
            # A third item is a multigraph's key, or attributes.
            if not isinstance(pair, tuple | list | frozenset) or len(pair) not in (2, 3):
                raise ValueError(f"{argument}: {pair!r} is not an edge: expected a pair of nodes")
        ends = [self.node_list([tuple(pair)[end] for pair in pairs], argument) for end in (0, 1)]
        return graph_pb2.EdgeList(sources=ends[0], targets=ends[1])

    def objects(self, nodes: graph_pb2.NodeList) -> list[Any]:
        return [self.nodes[index] for index in nodes.indices]

    def pairs(self, edges: graph_pb2.EdgeList) -> list[tuple[Any, Any]]:
        return list(zip(self.objects(edges.sources), self.objects(edges.targets), strict=True))

    def edges(self) -> list[tuple[Any, Any]]:
        """As they were listed, repeats and loops included."""
        ends = zip(self._sources, self._targets, strict=True)
        return [(self.nodes[source], self.nodes[target]) for source, target in ends]

    def count_each_edge_once_if_symmetric(self) -> None:
        """A matrix or a list of neighbours has each edge from both ends, and that is one edge."""
        listed = Counter(zip(self._sources, self._targets, strict=True))
        if all(listed[target, source] == count for (source, target), count in listed.items()):
            kept = [edge for edge in listed.elements() if edge[0] < edge[1]]
            self._sources, self._targets = [edge[0] for edge in kept], [edge[1] for edge in kept]


class FileGraph(NumberedGraph):
    """A graph that was read from files. Its nodes are strings, and 7 stands for "7".

    `notes` says what was dropped, ignored or assumed. `costs`, `edge_costs` and `weights` hold
    those that were asked for.
    """

    def __init__(self, read: dict[str, Any]) -> None:
        super().__init__(read["nodes"], ())
        self._sources, self._targets = read["sources"], read["targets"]
        self.notes: list[str] = read["notes"]
        self.costs: dict[str, float] = {self.nodes[node]: cost for node, cost in read["costs"]}
        self.weights: dict[str, float] = {self.nodes[v]: w for v, w in read.get("weights", ())}
        self.edge_costs: list[tuple[tuple[str, str], float]] = [
            ((self.nodes[u], self.nodes[v]), cost) for u, v, cost in read.get("edge_costs", ())
        ]
        self.keeps_parallel: bool = read.get("keeps_parallel", False)

    def _number(self, node: Hashable) -> int:
        return self._index[str(node)]
