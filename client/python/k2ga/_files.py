"""Reading files, through the `k2ga` program, so that there is one reader."""

import json
import os
import re
import subprocess
from collections.abc import Iterable
from typing import Any

from k2ga._graphs import FileGraph
from k2ga._notes import warn_of
from k2ga._programs import find_program

Path = str | os.PathLike[str]
_BAD_INPUT = 2


def run_reader(arguments: Iterable[str], data: bytes = b"") -> dict[str, Any] | None:
    """What `k2ga read --json` prints; None if there is no such program."""
    if (program := find_program("k2ga")) is None:
        return None
    done = subprocess.run([program, "read", "--json", *arguments], input=data, capture_output=True)
    if done.stderr.startswith(b"A subcommand is required"):  # Release 0.1 has no `read`.
        return None
    if done.returncode != 0:
        message = done.stderr.decode(errors="replace").split("k2ga: ", 1)[-1].strip()
        raise (ValueError if done.returncode == _BAD_INPUT else RuntimeError)(message)
    read: dict[str, Any] = json.loads(done.stdout)
    return read


def _flags(name: str, value: Any) -> list[str]:
    name = {"source": "source_column", "target": "target_column"}.get(name, name)
    flag = "--" + name.replace("_", "-")
    if isinstance(value, bool):
        if name in ("header", "comments"):
            return [flag, "yes" if value else "no"]
        return [flag] * value
    values = value if isinstance(value, list | tuple) else [value]
    return [f"{flag}={each}" for each in values if each is not None]


def _as_keyword(flag: re.Match[str]) -> str:
    name, value = flag[1].replace("-", "_"), flag[2]
    if name in (
        "two_mode",
        "lone_nodes",
        "keep_parallel",
        "drop_zones",
        "directed",
        "reverse_edges",
    ):
        return f"{name}=True{' ' + value if value else ''}"
    if name in ("header", "comments") and value in ("yes", "no"):
        return f"{name}={value == 'yes'}"
    if value is None or value in ("and", "or", "is", "names", "keeps", "cannot", "compares"):
        return f"{name}={' ' + value if value else ''}"
    return f"{name}={value if value.isdigit() else repr(value)}"


def read_graph(*files: Path, **options: Any) -> FileGraph:
    """Reads files as one graph, as the command line does.

    The keywords are its flags, such as `where="score>=700"`, `nodes="buses.csv"`, `two_mode=True`
    or `costs="attribute"`. Columns are counted from 1. With `objective="supplied"`, the file of a
    water network or a grid gives its own sources and demand; with "served", its capacities too.
    """
    graph = read_without_warning(*files, **options)
    warn_of(graph.notes)
    return graph


def read_without_warning(*files: Path, **options: Any) -> FileGraph:
    flags = [flag for name, value in options.items() for flag in _flags(name, value)]
    try:
        read = run_reader([*flags, "--", *(os.fspath(file) for file in files)])
    except ValueError as error:
        message, count = re.subn(
            r"--([a-z-]+)(?: ([\w,]*\w,*(?=[ .]|$)))?", _as_keyword, str(error)
        )
        raise ValueError(message + " (keywords of k2ga.read_graph)" * (count > 0)) from None
    if read is None:
        raise FileNotFoundError("reading a file needs the k2ga program, which was not found")
    graph = FileGraph(read)
    graph.origin = files, options
    return graph
