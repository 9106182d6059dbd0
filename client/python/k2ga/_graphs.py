"""A graph as the server takes it: numbered edges."""

from base64 import b64decode
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from functools import cached_property
from typing import Any

from k2ga._links import Link, Wiring
from k2ga._notes import DIRECTION_IGNORED, WARNING
from k2ga.v1 import graph_pb2, solve_pb2

_MAX_LABELS = 300_000


def _check_pair(pair: Any, argument: str) -> None:
    # A third item is a multigraph's key, or attributes.
    if not isinstance(pair, tuple | list | frozenset) or len(pair) not in (2, 3):
        raise ValueError(f"{argument}: {pair!r} is not an edge: expected a pair of nodes")


class NumberedGraph:
    """The caller's node objects, and the edges between their positions.

    `both_ends` is for a matrix or lists of neighbours, where an edge that is listed from both of
    its ends is no repeat. `notes` says what was dropped, ignored or assumed. With
    direction or capacities there is a `wiring`, and the edges are Links.
    """

    wiring: Wiring | None = None

    def __init__(
        self,
        nodes: Iterable[Hashable],
        edges: Iterable[tuple[Any, Any]],
        *,
        both_ends: bool = False,
        notes: Iterable[str] = (),
    ) -> None:
        self._index = {node: number for number, node in enumerate(nodes)}
        self._sources = []
        self._targets = []
        for source, target in edges:
            self._sources.append(self._index.setdefault(source, len(self._index)))
            self._targets.append(self._index.setdefault(target, len(self._index)))
        self.nodes: list[Any] = list(self._index)
        self.notes = list(notes)
        self._both_ends = both_ends
        if both_ends:
            listed = set(zip(self._sources, self._targets, strict=True))
            one_way = sum((target, source) not in listed for source, target in listed)
            if 0 < one_way < sum(source != target for source, target in listed):
                self.notes.append(DIRECTION_IGNORED)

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
        if (wiring := self.wiring) is None:
            return graph_pb2.Graph(indexed=indexed)
        return graph_pb2.Graph(
            indexed=indexed,
            directed=wiring.directed,
            reversed=wiring.reversed,
            two_way=sorted(wiring.two_way),
        )

    def wire(self, given: Any, *, directed: bool, reverse: bool, keep_parallel: bool) -> None:
        """Makes each edge one of its own. `given` is what the graph was made from."""
        undirected = hasattr(given, "is_directed") and not given.is_directed()
        if not directed and not undirected:
            self._settle_opposites()
        multigraph = keep_parallel and hasattr(given, "adj") and given.is_multigraph()
        two_way = range(len(self._sources)) if undirected else self._two_way()
        self.wiring = Wiring(
            self._sources,
            self._targets,
            directed,
            reverse,
            frozenset(two_way if directed else ()),
            keep_parallel,
            [key for _, _, key in given.edges(keys=True)] if multigraph else (),
        )

    def _two_way(self) -> Iterable[int]:
        """The positions of the edges that say that they have no direction."""
        return ()

    def _settle_opposites(self) -> None:
        """Without direction, two opposite edges may be one link or two parallel ones."""
        listed = Counter(e for e in zip(self._sources, self._targets, strict=True) if e[0] != e[1])
        paired = sum(min(count, listed[v, u]) for (u, v), count in listed.items())
        if self._both_ends:
            links = {(min(e), max(e)): max(n, listed[e[::-1]]) for e, n in listed.items()}
            kept = list(Counter(links).elements())
            self._sources, self._targets = [edge[0] for edge in kept], [edge[1] for edge in kept]
        elif paired and paired == listed.total():
            raise ValueError(
                "each edge has an opposite one, which may be the same link or a parallel one; "
                "list each link once, parallel ones in the same direction, or pass directed=True"
            )
        elif paired:
            self.notes.append(
                f"{WARNING}{paired:,} edges have an opposite one, and each counts as a parallel "
                "link with its own capacity; if they are the two ways of one link, use "
                "directed=True"
            )

    def link_at(self, position: int) -> Link:
        ends = [self.nodes[self._sources[position]], self.nodes[self._targets[position]]]
        keys = self.wiring.keys if self.wiring else ()
        return Link([*ends, keys[position]] if keys else ends, position)

    def links_named(self, edges: Iterable[Any], argument: str) -> list[list[Link]]:
        """For a graph with a wiring: what each stands for. Plain ends name all their links."""
        if (wiring := self.wiring) is None:
            raise TypeError("only a graph with direction or capacities has links")
        named = []
        for edge in edges:
            _check_pair(edge, argument)
            found = wiring.between(*self.node_list(tuple(edge)[:2], argument).indices)
            key = edge[2] if len(edge) == 3 and isinstance(edge[2], Hashable) else None
            if isinstance(edge, Link) and edge.position in found:
                found = [edge.position]
            elif key is not None and wiring.keys:
                found = [position for position in found if wiring.keys[position] == key]
            elif isinstance(edge, Link) and edge.position is not None and len(found) > 1:
                raise ValueError(f"{argument}: the Link {edge!r} is from another graph")
            if not found:
                raise ValueError(f"{argument}: {edge!r} is not an edge of the graph")
            named.append(list(map(self.link_at, found)))
        return named

    def by_position(self, values: Mapping[Any, Any], argument: str) -> dict[int | None, Any]:
        """For a graph with a wiring: the value of each link that a key names."""
        found: dict[int | None, Any] = {}
        named = self.links_named(values.keys(), argument)
        for links, (_, value) in zip(named, values.items(), strict=True):
            for link in links:
                if found.setdefault(link.position, value) != value:
                    raise ValueError(f"{argument} gives the edge {link!r} two values")
        return found

    def node_list(self, nodes: Iterable[Hashable], argument: str) -> graph_pb2.NodeList:
        if isinstance(nodes, str):
            raise TypeError(f"{argument} must be a collection of nodes, not the string {nodes!r}")
        try:
            return graph_pb2.NodeList(indices=[self._number(node) for node in nodes])
        except KeyError as error:
            raise ValueError(f"{argument}: {error.args[0]!r} is not a node of the graph") from None

    def _ends_of(self, edges: list[Any], argument: str) -> list[Any]:
        """A graph whose links have ids puts their ends in the place of those."""
        return edges

    def edge_list(self, edges: Iterable[Any], argument: str) -> graph_pb2.EdgeList:
        """The server checks that each pair is an edge."""
        if isinstance(edges, str):
            raise TypeError(f"{argument} must be a collection of edges, not the string {edges!r}")
        pairs = self._ends_of(list(edges), argument)
        positions = []
        if self.wiring:
            pairs = [link for links in self.links_named(pairs, argument) for link in links]
            positions = [link.position for link in pairs]
        for pair in pairs:
            _check_pair(pair, argument)
        ends = [self.node_list([tuple(pair)[end] for pair in pairs], argument) for end in (0, 1)]
        return graph_pb2.EdgeList(sources=ends[0], targets=ends[1], positions=positions)

    def objects(self, nodes: graph_pb2.NodeList) -> list[Any]:
        return [self.nodes[index] for index in nodes.indices]

    def pairs(self, edges: graph_pb2.EdgeList) -> list[tuple[Any, ...]]:
        if edges.positions:
            return list(map(self.link_at, edges.positions))
        return list(zip(self.objects(edges.sources), self.objects(edges.targets), strict=True))

    def edges(self) -> list[tuple[Any, Any]]:
        """As they were listed, repeats and loops included."""
        ends = zip(self._sources, self._targets, strict=True)
        return [(self.nodes[source], self.nodes[target]) for source, target in ends]

    def _keys(self, sources: Iterable[int], targets: Iterable[int]) -> set[int]:
        """One number for each pair of different nodes, the same in both directions."""
        size, ends = len(self.nodes), zip(sources, targets, strict=True)
        return {u * size + v if u < v else v * size + u for u, v in ends if u != v}

    @cached_property
    def loops_and_repeats(self) -> tuple[int, int]:
        """How many of the listed edges a simple graph lacks, for either reason."""
        ends = zip(self._sources, self._targets, strict=True)
        if self.wiring:
            loops = sum(source == target for source, target in ends)
            return loops, len(self._sources) - loops - len(self.wiring.positions)
        if self._both_ends:
            listed = Counter(ends)
            loops = sum(count for (u, v), count in listed.items() if u == v)
            extra = {frozenset(e): max(n, listed[e[::-1]]) - 1 for e, n in listed.items() if n > 1}
            return loops, sum(count for edge, count in extra.items() if len(edge) == 2)
        loops = sum(source == target for source, target in ends)
        return loops, len(self._sources) - loops - len(self._keys(self._sources, self._targets))

    def count_edges_besides(self, edges: graph_pb2.EdgeList) -> int:
        if wiring := self.wiring:
            return len(set(wiring.positions) - {wiring.firsts[each] for each in edges.positions})
        given = self._keys(edges.sources.indices, edges.targets.indices)
        return len(self._keys(self._sources, self._targets) - given)

    def count_unpaired(self) -> tuple[int, int]:
        """The listed edges that no opposite one pairs off with, and all of them."""
        listed = Counter(zip(self._sources, self._targets, strict=True))
        unpaired = sum(max(0, count - listed[v, u]) for (u, v), count in listed.items())
        return unpaired, len(self._sources)

    def count_each_edge_once_if_symmetric(self) -> int:
        """A matrix or a list of neighbours has each edge from both ends, and that is one edge.

        Gives the number of reversed edges that it dropped from a graph of any other form.
        """
        listed = Counter(zip(self._sources, self._targets, strict=True))
        if all(listed[target, source] == count for (source, target), count in listed.items()):
            kept = [edge for edge in listed.elements() if edge[0] < edge[1]]
            self._sources, self._targets = [edge[0] for edge in kept], [edge[1] for edge in kept]
            return 0 if self._both_ends else len(kept)
        return 0


def _with_keywords(note: str) -> str:
    return note.replace("--directed", "directed=True")


class FileGraph(NumberedGraph):
    """A graph that was read from files. Its nodes are strings, and 7 stands for "7".

    `notes` says what was dropped, ignored or assumed. `costs`, `edge_costs`, `weights` and
    `edge_probabilities` hold those that were asked for, and `lists` the sources and the like.
    """

    def __init__(self, read: dict[str, Any]) -> None:
        super().__init__(read["nodes"], (), notes=map(_with_keywords, read["notes"]))
        self._sources, self._targets = read["sources"], read["targets"]
        self.costs: dict[str, float] = {self.nodes[node]: cost for node, cost in read["costs"]}
        self.weights: dict[str, float] = {self.nodes[v]: w for v, w in read.get("weights", ())}
        self.edge_costs: list[tuple[tuple[str, ...], float]] = [
            ((self.nodes[u], self.nodes[v]), cost) for u, v, cost in read.get("edge_costs", ())
        ]
        self.edge_probabilities: list[float] = read.get("edge_probabilities", [])
        self.keeps_parallel: bool = read.get("keeps_parallel", False)
        if links := read.get("links"):
            self.wiring = Wiring(
                self._sources,
                self._targets,
                links["directed"],
                links["reversed"],
                frozenset(links["two_way"]),
                self.keeps_parallel,
            )
            priced = zip(links["priced"], self.edge_costs, strict=True)
            self.edge_costs = [(self.link_at(position), cost) for position, (_, cost) in priced]
        # Its supplies, capacities and reactances, if it was read with objective="served".
        self.flow = solve_pb2.Flow.FromString(b64decode(read["flow"])) if "flow" in read else None
        self.flow_notes: list[str] = read.get("flow_notes", [])
        self.lists: dict[str, list[Any]] = {
            key: list(map(self._entry, listed)) for key, listed in read.get("lists", {}).items()
        }
        # The sentence that says so, if a utility's file gave its own sources.
        self.own_supply: str = read.get("own_supply", "")
        self.details: dict[str, Any] = read.get("details", {})
        # The arguments of read_graph.
        self.origin: tuple[tuple[Any, ...], dict[str, Any]] | None = None
        self._dropped = read.get("self_loops_dropped", 0), read.get("repeats_dropped", 0)

    def _number(self, node: Hashable) -> int:
        return self._index[str(node)]

    def _entry(self, entry: int | list[int]) -> Any:
        """A node's number; or an edge's ends, and perhaps its position."""
        if isinstance(entry, int):
            return self.nodes[entry]
        return self.link_at(entry[2]) if entry[2:] else (self.nodes[entry[0]], self.nodes[entry[1]])

    @cached_property
    def loops_and_repeats(self) -> tuple[int, int]:
        """The reader has dropped them."""
        return self._dropped

    def _ends_of(self, edges: list[Any], argument: str) -> list[Any]:
        links = self.details.get("link_ids")
        if not links or not edges or not all(isinstance(edge, str | int) for edge in edges):
            return edges
        edges = list(map(str, edges))
        named: dict[str, list[tuple[str, ...]]] = {}
        for u, v, link, _, *position in links:
            ends = self.nodes[min(u, v)], self.nodes[max(u, v)]
            named.setdefault(link, []).append(self.link_at(position[0]) if position else ends)
        if unknown := set(edges) - named.keys():
            raise ValueError(f"{argument}: {min(unknown)!r} is not the id of a link")
        pairs = dict.fromkeys(pair for link in edges for pair in named[link])
        left_out = [link for link in named.keys() - set(edges) if pairs.keys() & named[link]]
        if left_out and argument != "protect":
            raise ValueError(f"{argument} lacks {min(left_out)!r}; parallel links go together")
        return list(pairs)
