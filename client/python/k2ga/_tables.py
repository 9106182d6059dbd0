"""Tables of edges: frames, Arrow tables, dicts of columns, records and arrays."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from k2ga._graphs import NumberedGraph
from k2ga._notes import DIRECTION_IGNORED, counted
from k2ga._table_text import AS_IT_IS, as_csv, read_table

Ends = tuple[Any, Any] | None

_PLAIN_NAMES = [("source", "target"), ("from", "to"), ("src", "dst"), ("u", "v")]
_ROWS_FOR_NAMES = 1000
_SAMPLED_CELLS = 1_000_000


@dataclass(frozen=True)
class Table:
    """The columns' names, and a function that gives one column by its position."""

    names: Sequence[Any]
    column: Callable[[int], list[Any]]

    @classmethod
    def of_rows(cls, rows: Sequence[Sequence[Any]], names: Sequence[Any] = ()) -> "Table":
        width = min(map(len, rows), default=2)
        return cls(names or range(width), lambda position: [row[position] for row in rows])


@dataclass(frozen=True)
class EdgeTable:
    """A table, and the two of its columns that hold the ends of the edges."""

    table: Table
    positions: tuple[int, int]
    named: bool  # Whether those were given, and not worked out.
    sources: list[Any]
    targets: list[Any]
    is_list_of_pairs: bool  # Whether it was given as a plain list of edges.


class TableGraph(NumberedGraph):
    """A graph with one edge for each row of a table."""

    def __init__(self, rows: EdgeTable) -> None:
        super().__init__((), zip(rows.sources, rows.targets, strict=True))
        self.rows = rows

    def column(self, name: Any, argument: str) -> list[Any]:
        return self.rows.table.column(_position(self.rows.table, argument, name))

    def turn_as_the_reader_would(self) -> None:
        """Of two columns such as customer and supplier, the names tell which is the source."""
        rows = self.rows
        names = list(rows.table.names)
        if rows.named or len(names) != 2 or plainly_named(names) or names == [0, 1]:
            return
        sample = as_csv(names, (rows.table.column(i)[:_ROWS_FOR_NAMES] for i in range(2)))
        reading = read_table(names, sample, AS_IT_IS)
        if reading and reading.columns == rows.positions[::-1]:
            turned = rows.positions[1], rows.positions[0]
            self.rows = replace(rows, positions=turned, sources=rows.targets, targets=rows.sources)
            self._sources, self._targets = self._targets, self._sources

    def _two_way(self) -> Iterable[int]:
        """As Gephi has it in the column Type, and others in a column directed."""
        names = {str(name).strip().lower(): name for name in self.other_columns()}
        if (kind := next((each for each in ("directed", "type") if each in names), None)) is None:
            return ()
        words = ["undirected", "mutual", *["false", "no", "0"] * (kind == "directed")]
        cells = enumerate(self.column(names[kind], kind))
        return [row for row, cell in cells if str(cell).lower() in words]

    def other_columns(self) -> list[Any]:
        """Those beside the ends, if they still have a row for each edge and can be told apart."""
        names, ends = list(self.rows.table.names), self.rows.positions
        if len(self.rows.sources) != len(self._sources) or len(set(names)) < len(names):
            return []
        return [name for position, name in enumerate(names) if position not in ends]

    def notes_on_columns(self, used: int) -> list[str]:
        names = list(self.rows.table.names)
        source, target = (names[position] for position in self.rows.positions)
        headed = names != list(range(len(names)))
        chosen = f"edges from columns {source!r} and {target!r}"
        if self.wiring and self.wiring.directed:
            chosen = f"source column {source!r}, target column {target!r}"
        notes = [chosen] * (headed or len(names) > 2)
        if further := len(names) - 2 - used:
            notes.append(f"{counted(further, 'further column')} (weights or other data) ignored")
        return notes + [DIRECTION_IGNORED] * headed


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


def _by_the_readers_rules(table: Table) -> tuple[int, int] | None:
    """None if the reader is not installed."""
    step = 1 + len(table.column(0)) * len(table.names) // _SAMPLED_CELLS
    text = as_csv(table.names, (table.column(i)[::step] for i in range(len(table.names))))
    if (reading := read_table(table.names, text, AS_IT_IS)) is None:
        return None
    if reading.refusal is None:
        return reading.columns[0], reading.columns[1]
    # The cause may be that no two columns do, as in a list of stops.
    wary = read_table(table.names, text) or reading
    cause = wary.refusal or reading.refusal
    if cause != reading.refusal:
        cause += ". check_table=False needs source= and target= here"
    raise ValueError(f"cannot tell which of the columns hold the nodes: {cause}")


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


def _refuse_collections(ends: list[Any]) -> None:
    for row, end in enumerate(ends):
        if not isinstance(end, Hashable):
            raise ValueError(
                f"row {row} has a {type(end).__name__} where one node should be. If it holds "
                "several nodes, give each a row of its own, as DataFrame.explode does; if it is "
                "one node, make it a tuple"
            ) from None


def from_table(table: Table, ends: Ends, *, is_list_of_pairs: bool = False) -> NumberedGraph:
    positions = _choose_columns(table, ends)
    sources, targets = map(table.column, positions)
    try:
        graph = TableGraph(
            EdgeTable(table, positions, ends is not None, sources, targets, is_list_of_pairs)
        )
    except TypeError:
        _refuse_collections(sources)
        _refuse_collections(targets)
        raise
    if any(map(is_missing, graph.nodes)):
        rows = enumerate(zip(sources, targets, strict=True))
        row = next(row for row, edge in rows if any(map(is_missing, edge)))
        raise ValueError(
            f"row {row} lacks a node; leave out such rows, as with dropna(). If pandas took a name "
            "such as NA for a gap, read the file with keep_default_na=False"
        )
    # One column of floats, for its weights or its gaps, makes floats of whole numbers.
    if all(isinstance(node, int | float) and node % 1 == 0 for node in graph.nodes):
        graph.nodes = [int(node) if isinstance(node, float) else node for node in graph.nodes]
    return graph
