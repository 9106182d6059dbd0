"""The usual greedy methods for large graphs, in plain Python and with no code of the solver's."""

import heapq
from collections.abc import Callable

import numpy as np

from bench.instances import Graph

Adjacency = list[list[int]]


def adjacency(graph: Graph) -> Adjacency:
    ends = np.unique(np.concatenate([graph.edges, graph.edges[:, ::-1]]) @ [graph.nodes, 1])
    sources, targets = np.divmod(ends, graph.nodes)
    sources, targets = sources[sources != targets], targets[sources != targets]
    rows = np.split(targets, np.searchsorted(sources, np.arange(1, graph.nodes)))
    return [row.tolist() for row in rows]


def remove_by_degree(neighbours: Adjacency, count: int, *, core: bool = False) -> list[int]:
    """Adaptive highest degree; with `core`, within the 2-core, which is CoreHD's first stage."""
    degree = [len(row) for row in neighbours]
    gone = [False] * len(degree)
    least = 2 if core else 0

    def drop(stack: list[int]) -> None:
        while stack:
            node = stack.pop()
            if gone[node]:
                continue
            gone[node] = True
            for other in neighbours[node]:
                degree[other] -= 1
                if degree[other] < least:
                    stack.append(other)

    drop([node for node, value in enumerate(degree) if value < least])
    heap = [(-value, node) for node, value in enumerate(degree)]
    heapq.heapify(heap)
    removed: list[int] = []
    while heap and len(removed) < count:
        value, node = heapq.heappop(heap)
        if gone[node] or degree[node] == 0:
            continue
        if -value > degree[node]:
            heapq.heappush(heap, (-degree[node], node))
        else:
            removed.append(node)
            drop([node])
    return removed


def break_trees(neighbours: Adjacency, removed: list[int], cap: int) -> list[int]:
    """CoreHD's second stage: the fewest further nodes that cut a forest into parts up to `cap`."""
    seen = [False] * len(neighbours)
    for node in removed:
        seen[node] = True
    size = [1] * len(neighbours)
    cuts = []
    for root in range(len(neighbours)):
        order = [] if seen[root] else [(root, root)]
        seen[root] = True
        for node, _ in order:
            for other in neighbours[node]:
                if not seen[other]:
                    seen[other] = True
                    order.append((other, node))
        for node, parent in reversed(order):
            if size[node] > cap:
                cuts.append(node)
            elif node != root:
                size[parent] += size[node]
    return cuts


class Reinsertion:
    """Puts removed nodes back, cheapest first. A cost is refreshed when it comes up as least."""

    def __init__(self, neighbours: Adjacency, removed: list[int]) -> None:
        self.neighbours = neighbours
        self.removed = set(range(len(neighbours)))
        self.parent = list(range(len(neighbours)))
        self.size = [1] * len(neighbours)
        for node in sorted(self.removed - set(removed)):
            self.restore(node)

    def find(self, node: int) -> int:
        while self.parent[node] != node:
            self.parent[node] = self.parent[self.parent[node]]
            node = self.parent[node]
        return node

    def roots(self, node: int) -> set[int]:
        return {self.find(other) for other in self.neighbours[node] if other not in self.removed}

    def restore(self, node: int) -> None:
        roots = self.roots(node) | {node}
        largest = max(roots, key=self.size.__getitem__)
        self.size[largest] = sum(self.size[root] for root in roots)
        for root in roots:
            self.parent[root] = largest
        self.removed.remove(node)

    def joined_size(self, node: int) -> int:
        return 1 + sum(self.size[root] for root in self.roots(node))

    def new_pairs(self, node: int) -> int:
        sizes = [1, *(self.size[root] for root in self.roots(node))]
        return (sum(sizes) ** 2 - sum(size * size for size in sizes)) // 2

    def run(
        self, cost: Callable[[int], int], go_on: Callable[[int], bool], slack: float
    ) -> list[int]:
        """A cost that has risen by less than `slack` counts as current."""
        heap = sorted((cost(node), node) for node in self.removed)
        while heap:
            stale, node = heapq.heappop(heap)
            if (current := cost(node)) > stale * (1 + slack):
                heapq.heappush(heap, (current, node))
            elif go_on(current):
                self.restore(node)
        return sorted(self.removed)


def core_hd(neighbours: Adjacency, cap: int) -> list[int]:
    """CoreHD with greedy reinsertion (Zdeborova, Zhang and Zhou, 2016)."""
    removed = remove_by_degree(neighbours, len(neighbours), core=True)
    parts = Reinsertion(neighbours, removed + break_trees(neighbours, removed, cap))
    return parts.run(parts.joined_size, lambda size: size <= cap, 0)
