"""The notes of a call: what became of the graph, and what was filled in for it."""

from collections.abc import Iterable
from typing import Any

from k2ga._graphs import NumberedGraph
from k2ga._notes import WARNING, counted

GONE_DEMAND = "The demand of the nodes that are gone already is left out."


def notes_on_dropped(repeats: int) -> list[str]:
    return [f"{counted(repeats, 'repeated or reversed edge')} dropped"] * (repeats > 0)


def notes_on_edges(graph: NumberedGraph, keep_parallel: bool) -> list[str]:
    """For a graph in memory, what the reader says of a file's loops and repeats."""
    loops, repeats = graph.loops_and_repeats
    notes = [f"{counted(loops, 'self-loop')} dropped"] if loops else []
    if (wiring := graph.wiring) and wiring.directed:
        way = "directed from target to source" if wiring.reversed else "directed"
        undirected = f"{WARNING}the graph gives its edges no direction, so each leads both ways"
        both = len(wiring.two_way)
        way += f", but for {both:,} that lead both ways" * (both > 0)
        notes.insert(0, undirected if 0 < both == len(wiring.sources) else way)
        if repeats:
            return [*notes, f"{counted(repeats, 'repeated edge')} dropped"]
    if keep_parallel:
        return [*notes, "parallel edges kept"]
    return notes + notes_on_dropped(repeats)


def notes_on_repeats(graph: NumberedGraph) -> list[str]:
    """For a call whose figures count edges, and that does not keep parallel ones."""
    if graph.loops_and_repeats[1] == 0:
        return []
    return [
        f"{WARNING}A repeated edge counts once; if those are parallel edges, use "
        "keep_parallel=True."
    ]


def notes_on_opposites(graph: NumberedGraph) -> list[str]:
    """With parallel edges kept, a table of both directions that lacks a few rows counts twice."""
    unpaired, listed = graph.count_unpaired()
    note = (
        f"{WARNING}all but {unpaired} of the rows have an opposite one, and each counts as a "
        "parallel edge; if the two are one edge, list it once"
    )
    return [note] * (0 < 20 * unpaired <= listed)


def notes_on_weights(graph: NumberedGraph, weighed: Iterable[Any]) -> list[str]:
    others = len(graph.nodes) - len(set(graph.node_list(weighed, "weights").indices))
    note = f"{WARNING}Without a weight, so weighing 1: {counted(others, 'node')}."
    return [note] * (others > 0)


def notes_on_demands(demands: list[tuple[Any, float]] | None) -> list[str]:
    if demands is None:
        return [f"{WARNING}Each node has a demand of 1; weights= gives others."]
    idle = len([node for node, demand in demands if demand == 0])
    return [f"Without a demand, so drawing nothing: {counted(idle, 'node')}."] * (idle > 0)


def notes_on_node_costs(graph: NumberedGraph, priced: Iterable[Any]) -> list[str]:
    others = len(graph.nodes) - len(set(graph.node_list(priced, "costs").indices))
    return [f"{WARNING}Without a cost, so costing 1: {counted(others, 'node')}."] * (others > 0)


def notes_on_edge_costs(graph: NumberedGraph, priced: Iterable[Any], unpriced: int) -> list[str]:
    """`unpriced` counts the edges among `priced` that were given the cost 1 for lack of one."""
    others = unpriced + graph.count_edges_besides(graph.edge_list(priced, "costs"))
    return [f"{WARNING}Without a cost, so costing 1: {counted(others, 'edge')}."] * (others > 0)
