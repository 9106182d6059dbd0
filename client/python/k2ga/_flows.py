"""Direction and capacities: from a call's keywords to the graph's wiring and the request's Flow."""

import copy
import csv
import math
import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal, TypedDict

from k2ga._attributes import attributes_of
from k2ga._graphs import FileGraph, NumberedGraph
from k2ga._tables import is_missing
from k2ga.v1 import solve_pb2

_OF_A_FLOW = ("flow", "supplies", "capacities", "reactances")
_MODELS = {"transport": solve_pb2.FLOW_MODEL_TRANSPORT, "dc": solve_pb2.FLOW_MODEL_DC}


class FlowOptions(TypedDict, total=False):
    """The keyword arguments for direction, and for objective="served"."""

    # Each edge leads from its source to its target; or with the second, the other way.
    directed: bool
    reverse_edges: bool
    # By default "dc" if there are reactances.
    flow: Literal["transport", "dc"]
    # The most that each node supplies: a dict, or an attribute's name. The demands are `weights`.
    supplies: Mapping[Any, float] | str | os.PathLike[str]
    # For each edge: likewise, or one number for all. A capacity may be math.inf, and the reactance
    # of a link whose flow can be set at will is "free". With a graph's file, these may be files.
    capacities: Mapping[Any, float] | float | str | os.PathLike[str]
    reactances: Mapping[Any, float | str] | float | str | os.PathLike[str]


def check_keywords(options: Mapping[str, Any], known: type = FlowOptions) -> None:
    if unknown := options.keys() - known.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")


def is_served(options: Mapping[str, Any]) -> bool:
    served = options.get("objective") == "served"
    if not served and (given := [key for key in _OF_A_FLOW if options.get(key) is not None]):
        raise ValueError(f'{given[0]} goes with objective="served" only')
    return served


def is_directed(options: Mapping[str, Any]) -> bool:
    return bool(options.get("directed") or options.get("reverse_edges"))


def flags_for_reader(options: Mapping[str, Any], folder: Path) -> dict[str, Any]:
    """What a file is to be read with. Supplies in a dict become a table in the folder.

    Amounts of links in a dict are left to `with_amounts_of_links`.
    """
    flags = {key: True for key in ("directed", "reverse_edges") if options.get(key)}
    if not is_served(options):
        return flags
    given = {key: options[key] for key in _OF_A_FLOW if options.get(key) is not None}
    sources = options.get("sources")
    if sources is not None and not isinstance(sources, str | os.PathLike):
        if "supplies" in given:
            raise ValueError("give supplies, or sources without a limit, but not both")
        if not (unlimited := dict.fromkeys(sources, math.inf)):
            raise ValueError("sources is empty; it must name at least one node")
        given["supplies"] = unlimited
    for key, value in given.items():
        if hasattr(value, "items"):
            given[key] = _as_table(folder / "supplies.csv", value) if key == "supplies" else 1.0
        elif isinstance(value, int | float):
            given[key] = float(value)  # A whole number could be that of a column.
    return {**flags, **given, "objective": "served"}


def _as_table(path: Path, amounts: Mapping[Any, Any]) -> Path:
    with path.open("w", newline="", encoding="utf-8") as file:
        table = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC)
        table.writerow(["node", "supply"])
        table.writerows((str(node), amount) for node, amount in amounts.items())
    return path


def _number(noun: str, owner: Any, value: Any) -> float:
    if noun == "reactance" and isinstance(value, str) and value == "free":
        return math.nan
    if is_missing(value):
        advice = "; math.inf is no limit" * (noun == "capacity")
        raise ValueError(f"the {noun} of {owner!r} is missing{advice}")
    number = float(value) if hasattr(value, "__float__") else math.nan
    if math.isfinite(number) if noun == "reactance" else number >= 0:
        return number
    rule = 'finite, or "free"' if noun == "reactance" else "zero or more"
    raise ValueError(f"the {noun} of {owner!r} is {value!r}; it must be {rule}")


class Attributes:
    """Those of a graph in memory, and which of them were taken without being named."""

    def __init__(self, given: Any, graph: NumberedGraph) -> None:
        self._given, self._graph = given, graph
        self.taken: list[str] = []

    def _tables(self, pattern: str) -> Any:
        return attributes_of(self._given, self._graph, pattern, pattern)

    def called(self, noun: str, *, of_edges: bool) -> str | None:
        """The graph's own spelling of the attribute."""
        name: str | None = next(iter(self._tables(noun)[of_edges]), None)
        self.taken += [name] if name else []
        return name

    def values(self, name: str, keyword: str, *, of_edges: bool) -> dict[int, Any]:
        if not (rows := self._tables(re.escape(name))[of_edges].get(name)):
            kind = "edge" if of_edges else "node"
            raise ValueError(f"{keyword} is {name!r}, but no {kind} has that attribute")
        return dict(rows)


def _of_links(keyword: str, value: Any, graph: NumberedGraph, own: Attributes) -> list[float]:
    """One for each listed edge."""
    noun = {"capacities": "capacity", "reactances": "reactance"}[keyword]
    edges = graph.edges()
    amounts: Mapping[Any, Any]
    if isinstance(value, str):
        amounts = own.values(value, keyword, of_edges=True)
    elif hasattr(value, "items"):
        amounts = graph.by_position(value, keyword)
    else:
        amounts = dict.fromkeys(range(len(edges)), value)
    return [
        0 if edge[0] == edge[1] else _number(noun, edge, amounts.get(position))
        for position, edge in enumerate(edges)
    ]


def with_amounts_of_links(graph: FileGraph, options: Mapping[str, Any]) -> solve_pb2.Flow | None:
    """The flow that was read, with the capacities and reactances that the call has in dicts."""
    flow = copy.deepcopy(graph.flow)
    for keyword in ("capacities", "reactances"):
        if hasattr(amounts := options.get(keyword), "items"):
            getattr(flow, keyword)[:] = _of_links(keyword, amounts, graph, Attributes(None, graph))
    return flow


def _set_supplies(flow: solve_pb2.Flow, value: Any, graph: NumberedGraph, own: Attributes) -> None:
    if value is None:
        raise ValueError(
            'objective="served" needs supplies: a dict, or an attribute of the nodes. For supply '
            "without a limit, give sources"
        )
    if isinstance(value, str):
        rows = own.values(value, "supplies", of_edges=False).items()
        value = {graph.nodes[node]: amount for node, amount in rows if not is_missing(amount)}
    flow.nodes.CopyFrom(graph.node_list(value.keys(), "supplies"))
    flow.supplies.extend(_number("supply", node, amount) for node, amount in value.items())


def flow_of(graph: NumberedGraph, own: Attributes, options: Mapping[str, Any]) -> solve_pb2.Flow:
    """For a graph in memory. What is not given comes from the attribute of that name."""
    model, supplies, capacities, reactances = map(options.get, _OF_A_FLOW)
    if model is not None and model not in _MODELS:
        raise ValueError(f"flow is {model!r}; it must be one of {list(_MODELS)}")
    flow = solve_pb2.Flow()
    if options.get("sources") is None:
        supplies = own.called("supply", of_edges=False) if supplies is None else supplies
        _set_supplies(flow, supplies, graph, own)
    elif supplies is not None:
        raise ValueError("give supplies, or sources without a limit, but not both")
    if capacities is None and (capacities := own.called("capacity", of_edges=True)) is None:
        raise ValueError(
            'objective="served" needs capacities: an attribute of the edges, a dict, or one number '
            'for all. Without capacities, use objective="supplied"'
        )
    flow.capacities.extend(_of_links("capacities", capacities, graph, own))
    if reactances is None and model != "transport":
        reactances = own.called("reactance", of_edges=True)
    if model is not None and (model == "dc") == (reactances is None):
        raise ValueError('flow="dc" needs reactances, and flow="transport" takes none')
    if reactances is not None and is_directed(options):
        raise ValueError(
            'under DC flow, power takes a line either way; pass flow="transport", or no direction'
        )
    flow.model = _MODELS["transport" if reactances is None else "dc"]
    if reactances is not None:
        flow.reactances.extend(_of_links("reactances", reactances, graph, own))
    return flow
