"""Lists of nodes or links that are given as the command line takes them: a file, or as text."""

import json
import os
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from k2ga._attributes import attributes_of
from k2ga._files import read_graph, read_without_warning
from k2ga._graphs import FileGraph, NumberedGraph
from k2ga._inputs import is_path
from k2ga._links import Link

# A collection; or a file, ATTRIBUTE=VALUE, or for a graph from a file names with commas between.
Listed = Iterable[Any] | str | os.PathLike[str]
LISTS = ("sources", "protect", "already_removed", "already_removed_edges")


def spelled_lists(options: Mapping[str, Any], *, of_file: bool) -> dict[str, str]:
    """Those of the lists that the reader has to work out. In memory, bare names go in a list."""
    return {
        key: os.fspath(options[key])
        for key in LISTS
        if is_path(value := options.get(key))
        and (of_file or not isinstance(value, str) or "=" in value or os.path.isfile(value))
    }


def _as_node_link(given: Any, graph: NumberedGraph) -> dict[str, Any]:
    nodes: list[dict[str, str]] = [{} for _ in graph.nodes]
    links: list[dict[str, Any]] = [{} for _ in graph.edges()]
    for owners, table in zip((nodes, links), attributes_of(given, graph, ".*", ".*"), strict=True):
        for name, rows in table.items():
            for owner, value in rows:
                owners[owner][name] = str(value)
    for node, each in zip(graph.nodes, nodes, strict=True):
        each["id"] = str(node)
    for (source, target), each in zip(graph.edges(), links, strict=True):
        each.update(source=str(source), target=str(target))
    for position, link in enumerate(links if graph.wiring else ()):
        link["directed"] = graph.wiring is not None and not graph.wiring.leads_both_ways(position)
    return {"nodes": nodes, "links": links}


def read_lists(
    spelled: Mapping[str, str], given: Any, graph: NumberedGraph, *, of_edges: bool
) -> dict[str, list[Any]]:
    """For a graph that is in memory already, which the reader is shown as a file."""
    if len(set(map(str, graph.nodes))) < len(graph.nodes):
        raise ValueError(f"{min(spelled)} is text, but some nodes are spelled alike; pass a list")
    if isinstance(graph, FileGraph) and graph.origin:
        files, options = graph.origin
        read = read_graph(*files, **{**options, **spelled, "remove_edges": of_edges})
        return {key: read.lists[key] for key in spelled}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "graph.json")
        path.write_text(json.dumps(_as_node_link(given, graph)))
        if graph.wiring:  # With these, parallel and opposite edges stay apart and keep their order.
            apart = {"directed": True, "keep_parallel": True}
            read = read_without_warning(path, remove_edges=of_edges, **spelled, **apart)
        else:
            read = read_graph(path, remove_edges=of_edges, **spelled)
    own = {str(node): node for node in graph.nodes}
    wired = graph.edges() if graph.wiring else []
    unlooped = [position for position, (u, v) in enumerate(wired) if u != v]

    def own_entry(entry: Any) -> Any:
        if isinstance(entry, Link):
            return graph.link_at(unlooped[entry.position or 0])
        return own[entry] if isinstance(entry, str) else (own[entry[0]], own[entry[1]])

    return {key: list(map(own_entry, read.lists[key])) for key in spelled}
