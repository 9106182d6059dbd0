"""The edges of a graph with direction or capacities, where two nodes may have several."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self


class Link(tuple[Any, ...]):
    """An edge's source and target, and its key if a NetworkX multigraph keeps parallel ones.

    It equals that plain tuple, but not a parallel Link: `position` is its place among the graph's
    edges, from 0, which for a table in memory is its row.
    """

    position: int | None

    def __new__(cls, ends: Iterable[Any], position: int | None = None) -> Self:
        link = super().__new__(cls, ends)
        link.position = position
        return link

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Link) and self.position != other.position:
            return False
        return tuple.__eq__(self, other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return tuple.__hash__(self)


@dataclass(frozen=True)
class Wiring:
    """How the listed edges lead. Nodes are numbers here."""

    sources: Sequence[int]
    targets: Sequence[int]
    directed: bool
    reversed: bool
    two_way: frozenset[int]  # The positions of a directed graph's edges that have no direction.
    keeps_parallel: bool
    keys: Sequence[Hashable] = ()  # Of a multigraph's edges.

    def leads_both_ways(self, position: int) -> bool:
        return not self.directed or position in self.two_way

    @cached_property
    def firsts(self) -> Sequence[int]:
        """For each edge, its own position or that of the edge which it repeats."""
        if self.keeps_parallel:
            return range(len(self.sources))
        seen: dict[Hashable, int] = {}
        return [
            seen.setdefault(frozenset(ends) if self.leads_both_ways(position) else ends, position)
            for position, ends in enumerate(zip(self.sources, self.targets, strict=True))
        ]

    @cached_property
    def positions(self) -> list[int]:
        """Those of the edges that count: no loops and no repeats."""
        rows = enumerate(zip(self.firsts, self.sources, self.targets, strict=True))
        return [position for position, (first, u, v) in rows if first == position and u != v]

    @cached_property
    def _by_ends(self) -> dict[tuple[int, int], list[int]]:
        table = defaultdict[tuple[int, int], list[int]](list)
        for position in self.positions:
            source, target = self.sources[position], self.targets[position]
            table[source, target].append(position)
            if self.leads_both_ways(position):
                table[target, source].append(position)
        return dict(table)

    def between(self, source: int, target: int) -> list[int]:
        """The positions of all edges that lead from the one node to the other."""
        return self._by_ends.get((source, target), [])
