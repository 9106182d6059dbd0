"""The attributes of a graph in memory, for lists that select by them and for pictures."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from k2ga._graphs import FileGraph, NumberedGraph
from k2ga._tables import TableGraph, is_missing

# For each name, the positions of the nodes or edges that have it, with their values.
Attributes = dict[str, list[tuple[int, Any]]]

# More than the reader takes for labels, coordinates, ids and shapes; it has the last word.
_SHOWN_OF_NODES = r"label|name|x|y|pos.*|.*coord.*|lat.*|lon.*|lng|easting|northing|geometry"
_SHOWN_OF_EDGES = r".*(id|name)|label|geometry|wkt"


def _from_rows(rows: Iterable[Mapping[Any, Any]], pattern: str) -> Attributes:
    table: Attributes = {}
    wanted: dict[Any, bool] = {}
    for position, row in enumerate(rows):
        for name, value in row.items():
            if name not in wanted:
                wanted[name] = bool(re.fullmatch(pattern, str(name), re.IGNORECASE))
            if wanted[name]:
                table.setdefault(str(name), []).append((position, value))
    return table


def _from_columns(names: Iterable[Any], column: Any, pattern: str) -> Attributes:
    return {
        str(name): list(enumerate(column(name)))
        for name in names
        if re.fullmatch(pattern, str(name), re.IGNORECASE)
    }


def attributes_of(
    given: Any, graph: NumberedGraph, of_nodes: str, of_edges: str
) -> tuple[Attributes, Attributes]:
    """Of the nodes and of the edges, those whose names match each pattern."""
    if hasattr(given, "adj"):
        return (
            _from_rows((row for _, row in given.nodes(data=True)), of_nodes),
            _from_rows((row for _, _, row in given.edges(data=True)), of_edges),
        )
    if hasattr(given, "get_edgelist"):
        return (
            _from_columns(given.vs.attributes(), given.vs.__getitem__, of_nodes),
            _from_columns(given.es.attributes(), given.es.__getitem__, of_edges),
        )
    if isinstance(graph, TableGraph):
        return {}, _from_columns(graph.other_columns(), lambda n: graph.column(n, ""), of_edges)
    return {}, {}


def _as_text(value: Any) -> str:
    """A position is a pair of numbers, and a merged street has a list of names."""
    value = value.tolist() if hasattr(value, "tolist") else value
    return ", ".join(map(str, value)) if isinstance(value, tuple | list) else str(value)


class Details:
    """What a report shows of the graph, as it was at the time of the call."""

    def __init__(self, given: Any, graph: NumberedGraph) -> None:
        self._read = graph.details if isinstance(graph, FileGraph) else None
        self._tables = attributes_of(given, graph, _SHOWN_OF_NODES, _SHOWN_OF_EDGES)

    def may_name_links(self) -> bool:
        return bool(self._read["link_ids"] if self._read else self._tables[1])

    def to_json(self) -> dict[str, Any]:
        return self._read or {
            kind: {
                name: [(owner, _as_text(value)) for owner, value in rows if _is_set(value)]
                for name, rows in table.items()
            }
            for kind, table in zip(("nodes", "edges"), self._tables, strict=True)
        }


def _is_set(value: Any) -> bool:
    return hasattr(value, "__len__") or not is_missing(value)
