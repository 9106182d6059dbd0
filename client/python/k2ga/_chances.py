"""From the `probability` of a call to the fields of its request."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from k2ga._graphs import NumberedGraph
from k2ga._tables import is_missing

Probability = float | str | Mapping[Any, float]
# For each edge as the graph lists it, its ends and what is given as its chance.
Listed = list[tuple[tuple[Any, Any], Any]]


def _number(value: Any) -> float | None:
    try:
        if isinstance(value, str) and value.strip().endswith("%"):
            return float(value.strip().removesuffix("%")) / 100
        return None if isinstance(value, bool) else float(value)
    except (TypeError, ValueError):
        return None


def names_attribute(probability: Any) -> bool:
    return isinstance(probability, str) and _number(probability) is None


def is_for_each_edge(probability: Any) -> bool:
    return names_attribute(probability) or hasattr(probability, "items")


def chance(subject: str, value: Any) -> float:
    """Of a number from 0 to 1, or text such as "15%"."""
    number = _number(value)
    if number is not None and 0 <= number <= 1:
        return number
    advice = ", or a percentage such as '15%'"
    if number is not None and 1 < number <= 100 and "%" not in str(value):
        advice = f". If that is a percentage, write '{number:g}%' or {number / 100:g}"
    raise ValueError(f"{subject} is {value!r}; it must be from 0 to 1{advice}")


def common_chances(probability: Any) -> list[float]:
    """Of one chance for all edges, or several; none if each edge has its own."""
    if probability is None or is_for_each_edge(probability):
        return []
    several = isinstance(probability, Iterable) and not isinstance(probability, str)
    chances = [chance("probability", each) for each in (probability if several else [probability])]
    if not chances:
        raise ValueError("probability is empty; it needs a chance from 0 to 1")
    return chances


def from_mapping(mapping: Mapping[Any, float], graph: NumberedGraph) -> Listed:
    """The keys are pairs of nodes, in either order unless the graph is directed."""
    if wiring := graph.wiring:
        by_position = graph.by_position(mapping, "probability")
        return list(zip(graph.edges(), map(by_position.get, wiring.firsts), strict=True))
    keys = graph.edge_list(mapping.keys(), "probability")
    by_ends: dict[frozenset[Any], Any] = {}
    for edge, (_, value) in zip(graph.pairs(keys), mapping.items(), strict=True):
        if by_ends.setdefault(frozenset(edge), value) != value and not is_missing(value):
            raise ValueError(
                f"probability gives the edge {edge!r} two values; for parallel edges, name an "
                "attribute instead"
            )
    edges = graph.edges()
    if unknown := by_ends.keys() - set(map(frozenset, edges)):
        raise ValueError(f"probability: {tuple(unknown.pop())!r} is not an edge of the graph")
    return [(edge, by_ends.get(frozenset(edge))) for edge in edges]


def _in_percent(name: str, listed: Listed) -> bool:
    named = any(word in name.lower() for word in ("%", "percent", "pct"))
    return named or any(isinstance(value, str) and "%" in value for _, value in listed)


def edge_chances(name: str, listed: Listed, graph: NumberedGraph) -> list[float]:
    """One for each edge that the graph has now. `name` is that of their attribute, if any."""
    if name and all(is_missing(value) for _, value in listed):
        raise ValueError(
            f"probability is {name!r}, which is neither a number from 0 to 1 nor an attribute of "
            "the edges; a dict from edges to chances serves too"
        )
    in_percent = _in_percent(name, listed)
    by_edge = defaultdict[tuple[Any, Any], list[float]](list)
    for edge, value in listed:
        subject = f"the probability of {edge!r}"
        if edge[0] != edge[1] and is_missing(value):
            raise ValueError(f"{subject} is missing; every edge needs one")
        by_edge[edge].append(0 if edge[0] == edge[1] else chance(subject, value))
        if in_percent and by_edge[edge][-1] > 0 and "%" not in str(value):
            raise ValueError(
                f"{subject} is {value}, among percentages, so it may mean {value}%; give every "
                "value a % sign, or neither the values nor their name"
            )
    edges = graph.edges()
    if len(edges) < len(listed):
        # Each edge was listed from both of its ends, and has been kept from one.
        for (u, v), chances in by_edge.items():
            if sorted(chances) != sorted(by_edge.get((v, u), chances)):
                raise ValueError(f"the probability of {(u, v)!r} differs in its two directions")
    unused = {edge: iter(chances) for edge, chances in by_edge.items()}
    return [next(unused[edge]) for edge in edges]
