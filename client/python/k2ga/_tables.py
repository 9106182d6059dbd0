"""Tables of edges: frames, Arrow tables, dicts of columns, records and arrays."""

import csv
import io
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from k2ga._files import run_reader
from k2ga._graphs import NumberedGraph

Ends = tuple[Any, Any] | None

_PLAIN_NAMES = [("source", "target"), ("from", "to"), ("src", "dst"), ("u", "v")]
_SAMPLED_CELLS = 1_000_000
_LONGEST_CELL = 100


@dataclass(frozen=True)
class Table:
    """The columns' names, and a function that gives one column by its position."""

    names: Sequence[Any]
    column: Callable[[int], list[Any]]

    @classmethod
    def of_rows(cls, rows: Sequence[Sequence[Any]], names: Sequence[Any] = ()) -> "Table":
        width = min(map(len, rows), default=2)
        return cls(names or range(width), lambda position: [row[position] for row in rows])


def plainly_named(names: Sequence[Any]) -> list[tuple[int, int]]:
    """The pairs of columns whose names are among the few that need no second look."""
    lower = [str(name).strip().lower() for name in names]
    return [
        (lower.index(source), lower.index(target))
        for source, target in _PLAIN_NAMES
        if lower.count(source) == lower.count(target) == 1
    ]


def is_missing(value: Any) -> bool:
    return value is None or type(value).__name__ == "NAType" or bool(value != value)


def _cell(value: Any) -> str:
    if isinstance(value, float):
        return "" if value != value else repr(float(value))
    text = "" if value is None else " ".join(str(value).split())
    return text if len(text) <= _LONGEST_CELL else f"text {hash(text)}"


def _as_csv(table: Table) -> bytes:
    columns = []
    for position in range(len(table.names)):
        values = table.column(position)
        step = 1 + len(values) * len(table.names) // _SAMPLED_CELLS
        columns.append(list(map(_cell, values[::step])))
    text = io.StringIO()
    rows = [list(map(_cell, table.names)), *zip(*columns, strict=True)]
    csv.writer(text, quoting=csv.QUOTE_ALL).writerows(rows)
    return text.getvalue().encode(errors="replace")


def _by_the_readers_rules(table: Table) -> tuple[int, int] | None:
    """None if the reader is not installed."""

    def keywords(flags: re.Match[str]) -> str:
        source, target = (table.names[int(position) - 1] for position in flags.groups())
        return f"If {source!r} and {target!r} hold the nodes, pass {source=}, {target=}"

    try:
        flags = ["--format=csv", "--delimiter=,", "--header=yes", "--lone-nodes", "-"]
        read = run_reader(flags, _as_csv(table))
    except ValueError as error:
        cause = re.sub(r"^standard input: (line \d+: )?", "", str(error))
        cause = re.sub(r"If (\d+) and (\d+) hold the nodes, use \S+ \S+ \S+ \w+", keywords, cause)
        cause = cause.replace("--source-column and --target-column", "source= and target=")
        raise ValueError(f"cannot tell which of the columns hold the nodes: {cause}") from None
    return None if read is None else (read["columns"][0] - 1, read["columns"][1] - 1)


def _position(table: Table, keyword: str, name: Any) -> int:
    names = list(table.names)
    if names.count(name) != 1:
        raise ValueError(f"{keyword} is {name!r}; it must be one of the columns {names}")
    return names.index(name)


def _is_measurement(values: list[Any]) -> bool:
    return any(isinstance(value, float) and value % 1 > 0 for value in values)


def _choose_columns(table: Table, ends: Ends) -> tuple[int, int]:
    if ends is not None:
        source, target = _position(table, "source", ends[0]), _position(table, "target", ends[1])
        if source == target:
            raise ValueError("source and target name the same column")
        return source, target
    width = len(table.names)
    if width < 2:
        raise ValueError(f"a table of edges needs two columns, and this has {width}")
    named = plainly_named(table.names)
    if width == 2 and (
        named or _is_measurement(table.column(0)) == _is_measurement(table.column(1))
    ):
        return named[0] if named else (0, 1)
    if not table.column(0):
        return 0, 1
    if (chosen := _by_the_readers_rules(table) or next(iter(named), None)) is None:
        if width > 2 and list(table.names) == list(range(width)):
            return 0, 1
        raise ValueError(
            f"cannot tell which of the columns {list(table.names)} hold the nodes; "
            "pass source= and target="
        )
    return chosen


def from_table(table: Table, ends: Ends) -> NumberedGraph:
    sources, targets = map(table.column, _choose_columns(table, ends))
    graph = NumberedGraph((), zip(sources, targets, strict=True))
    graph.column = lambda name: table.column(_position(table, "costs", name))
    if any(map(is_missing, graph.nodes)):
        rows = enumerate(zip(sources, targets, strict=True))
        row = next(row for row, edge in rows if any(map(is_missing, edge)))
        raise ValueError(f"row {row} lacks a node")
    # One column of floats, for its weights or its gaps, makes floats of whole numbers.
    if all(isinstance(node, int | float) and node % 1 == 0 for node in graph.nodes):
        graph.nodes = [int(node) if isinstance(node, float) else node for node in graph.nodes]
    return graph
