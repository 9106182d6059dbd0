"""A graph as the server takes it: numbered edges."""

from collections.abc import Hashable, Iterable
from typing import Any

from k2ga.v1 import graph_pb2

_MAX_LABELS = 200_000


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

    def objects(self, nodes: graph_pb2.NodeList) -> list[Any]:
        return [self.nodes[index] for index in nodes.indices]


class FileGraph(NumberedGraph):
    """A graph that was read from files. Its nodes are strings, and 7 stands for "7".

    `notes` says what was dropped, ignored or assumed, and `costs` holds those that were asked for.
    """

    def __init__(self, read: dict[str, Any]) -> None:
        super().__init__(read["nodes"], ())
        self._sources, self._targets = read["sources"], read["targets"]
        self.notes: list[str] = read["notes"]
        self.costs: dict[str, float] = {self.nodes[node]: cost for node, cost in read["costs"]}

    def _number(self, node: Hashable) -> int:
        return self._index[str(node)]
