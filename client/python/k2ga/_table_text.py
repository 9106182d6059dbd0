"""Asks the `k2ga` program about a table in memory, so that tables and files follow one set of
rules."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from k2ga._files import run_reader

# With this the program takes a table for edges, whatever else it may look like.
AS_IT_IS = "--format=csv"
# Starts the name that the program is given for a node that is a tuple.
STAND_IN = "python_tuple_"
_KEPT_AT_EACH_END = 100  # Of a long cell.
_ADVICE_IN_PYTHON = [
    (r"^standard input: (line \d+: )?", ""),
    (r"--source-column and --target-column", "source= and target="),
    (r"--format (csv|tsv|edgelist)", "check_table=False"),
    (r"--format adjlist", "a dict from each node to its neighbours"),
    (r"--two-mode", "a different prefix on the names in each of the two columns"),
    (r"(?<=') --where", " and"),
    (r"to [a-z ]+, use --where", "keep only the rows with"),
    (r"--where", "only the rows with"),
    (r", and a table of nodes to --nodes", ""),
]


@dataclass(frozen=True)
class Reading:
    """The program's refusal; or else the positions of the ends, and its notes."""

    refusal: str | None
    columns: tuple[int, ...] = ()
    notes: Sequence[str] = ()


def _cell(value: Any) -> str:
    if isinstance(value, float):
        return "" if value != value else repr(float(value))
    if isinstance(value, tuple | frozenset):  # One node, whose commas separate nothing.
        return f"{STAND_IN}{abs(hash(repr(value)))}"
    # Lines within a cell list things, as semicolons do.
    text = "" if value is None else " ".join("; ".join(str(value).strip().splitlines()).split())
    if len(text) <= 2 * _KEPT_AT_EACH_END:
        return text
    # Its two ends still show what it is, such as a line on a map.
    return f"{text[:_KEPT_AT_EACH_END]}{abs(hash(text))}{text[-_KEPT_AT_EACH_END:]}"


def as_csv(names: Sequence[Any], columns: Iterable[Iterable[Any]]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_ALL)
    writer.writerow(" ".join(str(name).split()) for name in names)
    writer.writerows(zip(*(map(_cell, column) for column in columns), strict=True))
    return text.getvalue().encode(errors="replace")


def _in_python(refusal: str, names: Sequence[Any]) -> str:
    def keywords(flags: re.Match[str]) -> str:
        source, target = (names[int(position) - 1] for position in flags.groups())
        return f"If {source!r} and {target!r} hold the nodes, pass {source=}, {target=}"

    refusal = re.sub(r"If (\d+) and (\d+) hold the nodes, use \S+ \S+ \S+ \w+", keywords, refusal)
    for flag, advice in _ADVICE_IN_PYTHON:
        refusal = re.sub(flag, advice, refusal)
    return refusal


def read_table(names: Sequence[Any], text: bytes, *flags: str) -> Reading | None:
    """None if the program is not installed."""
    try:
        read = run_reader([*flags, "--header=yes", "--delimiter=,", "--lone-nodes", "-"], text)
    except ValueError as error:
        return Reading(_in_python(str(error), names))
    if read is None:
        return None
    return Reading(None, tuple(column - 1 for column in read["columns"]), read["notes"])
