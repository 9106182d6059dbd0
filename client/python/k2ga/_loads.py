"""The graph of a call, with the costs, weights, sources and chances that go with it."""

import math
import tempfile
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from k2ga import _assumptions, _chances, _flows
from k2ga._files import read_graph
from k2ga._graphs import FileGraph, NumberedGraph
from k2ga._inputs import igraph_names, is_path, number_graph
from k2ga._lists import LISTS, read_lists, spelled_lists
from k2ga._notes import DIRECTION_IGNORED, UNNAMED_OBJECTIVE, WEIGHTS_IGNORED, warn_of
from k2ga._table_checks import check_table
from k2ga._tables import Ends, TableGraph, is_missing
from k2ga.v1 import graph_pb2, solve_pb2

Amounts = list[tuple[Any, Any]]


@dataclass(frozen=True)
class Network:
    """Costs are of nodes or of edges, as the call removes."""

    graph: NumberedGraph
    costs: Amounts | None
    weights: graph_pb2.NodeWeights | None
    sources: graph_pb2.NodeList | None
    keep_parallel: bool
    notes: list[str]
    # Either the chances that all edges share, or one for each edge, or neither.
    probabilities: list[float]
    edge_probabilities: list[float]
    # For each of LISTS, its nodes or edges.
    lists: dict[str, Any]
    demand: str  # The attribute that gave the weights, if they are a utility's own.
    flow: solve_pb2.Flow | None

    @property
    def has_chances(self) -> bool:
        return bool(self.probabilities or self.edge_probabilities)


def columns_of(source: Any, target: Any) -> Ends:
    if (source is None) != (target is None):
        raise ValueError("the source's and the target's column go together")
    return None if source is None else (source, target)


def _node_attribute(graph: Any, name: str) -> Iterable[tuple[Any, Any]]:
    if hasattr(graph, "adj"):
        return list(graph.nodes(data=name))
    if hasattr(graph, "vs") and name in graph.vs.attributes():
        return zip(igraph_names(graph), graph.vs[name], strict=True)
    return ()


def _edge_attribute(
    given: Any, graph: NumberedGraph, name: str, argument: str = "costs"
) -> Amounts:
    if hasattr(given, "adj"):
        return [((u, v), value) for u, v, value in given.edges(data=name)]
    if hasattr(given, "es") and name in given.es.attributes():
        return list(zip(graph.edges(), given.es[name], strict=True))
    if isinstance(graph, TableGraph):
        return list(zip(graph.edges(), graph.column(name, argument), strict=True))
    return []


def _amounts(noun: str, value: Any, given: Any, graph: NumberedGraph, of_edges: bool) -> Amounts:
    """From a mapping, a Series or the name of an attribute. None stands where that is absent."""
    if isinstance(value, str):
        found = _edge_attribute(given, graph, value) if of_edges else _node_attribute(given, value)
        if of_edges and graph.wiring:
            found = [(graph.link_at(position), each) for position, (_, each) in enumerate(found)]
        found = [(key, amount) for key, amount in found if not of_edges or key[0] != key[1]]
        if all(is_missing(amount) for _, amount in found):
            kind = "edge" if of_edges else "node"
            raise ValueError(
                f"{noun}s is {value!r}, but no {kind} has that attribute; pass a dict instead"
            )
        amounts = found
    else:
        amounts = list(dict(value).items())
        if of_edges and graph.wiring:
            named = graph.links_named([edge for edge, _ in amounts], f"{noun}s")
            amounts = [
                (link, each)
                for links, (_, each) in zip(named, amounts, strict=True)
                for link in links
            ]
    for key, amount in amounts:
        if amount is None and isinstance(value, str):
            continue
        if not hasattr(amount, "__float__") or not math.isfinite(amount) or amount < 0:
            raise ValueError(
                f"the {noun} of {key!r} is {amount}; it must be finite and not negative"
            )
    return amounts


def _filled(amounts: Amounts | None) -> Amounts | None:
    """An edge that is left out would take the cost of one that is parallel to it."""
    return amounts and [(key, 1 if amount is None else amount) for key, amount in amounts]


def _listed_chances(probability: Any, given: Any, graph: NumberedGraph) -> _chances.Listed | None:
    """None unless the call gives each edge its own."""
    if not _chances.is_for_each_edge(probability):
        return None
    if not isinstance(probability, str):
        return _chances.from_mapping(probability, graph)
    if isinstance(graph, FileGraph):
        raise ValueError(
            f"read the graph with probability={probability!r}, and leave that out here"
        )
    return _edge_attribute(given, graph, probability, "probability")


def _notes_on_graph(
    graph: NumberedGraph, keep_parallel: bool, options: Mapping[str, Any], taken: list[str]
) -> list[str]:
    """What `read_graph` would note of a file, for a graph in memory."""
    costs = options.get("costs")
    used = {costs} if options.get("remove_edges") and isinstance(costs, str) else set()
    if _chances.names_attribute(options.get("probability")):
        used.add(options["probability"])
    used |= set(taken) | {
        name for key in ("capacities", "reactances") if isinstance(name := options.get(key), str)
    }
    notes = [note for note in graph.notes if note != WEIGHTS_IGNORED or "weight" not in used]
    if isinstance(graph, TableGraph):
        notes += graph.notes_on_columns(len(used))
    if _flows.is_directed(options):
        notes = [note for note in notes if note != DIRECTION_IGNORED]
    return notes + _assumptions.notes_on_edges(graph, keep_parallel)


def _notes_on_amounts(
    graph: NumberedGraph, weights: Amounts | None, costs: Amounts | None, of_edges: bool
) -> list[str]:
    notes = []
    if weights is not None:
        notes += _assumptions.notes_on_weights(graph, (n for n, w in weights if w is not None))
    if costs is not None and of_edges:
        unpriced = sum(cost is None for _, cost in costs)
        notes += _assumptions.notes_on_edge_costs(graph, (edge for edge, _ in costs), unpriced)
    elif costs is not None:
        notes += _assumptions.notes_on_node_costs(graph, (n for n, c in costs if c is not None))
    return notes


def _lists_of(given: Any, graph: NumberedGraph, options: Mapping[str, Any]) -> dict[str, Any]:
    """`options` lacks those that were read with the file."""
    lists = {key: options.get(key) for key in LISTS}
    if spelled := spelled_lists(options, of_file=isinstance(graph, FileGraph)):
        lists |= read_lists(spelled, given, graph, of_edges=bool(options.get("remove_edges")))
    if not isinstance(graph, FileGraph):
        return lists
    read = {key: listed for key, listed in graph.lists.items() if listed and lists[key] is None}
    if graph.flow is not None:
        if options.get("objective") != "served":
            raise ValueError("the graph was read with objective='served'; give that here too")
    elif graph.own_supply and options.get("objective") not in (None, "supplied"):
        raise ValueError("the graph was read with objective='supplied'; read it without")
    return lists | read


def _read(given: Any, ends: Ends, options: Mapping[str, Any]) -> tuple[FileGraph, dict[str, Any]]:
    """Reads a path, or a FileGraph again if the call needs that. Also gives the options left."""
    named: dict[str, Any] = spelled_lists(options, of_file=True)
    of_edges = {"remove_edges": bool(options.get("remove_edges"))}
    with tempfile.TemporaryDirectory() as folder:
        flags = _flows.flags_for_reader(options, Path(folder))
        if isinstance(given, FileGraph):
            files, before = given.origin or ((), {})
            flags |= named | of_edges if named else {}
            if any(before.get(key) != value for key, value in flags.items()):
                given = read_graph(*files, **before | flags)
        else:
            named |= {
                key: options[key]
                for key in ("costs", "weights")
                if isinstance(options.get(key), str)
            }
            if _chances.names_attribute(options.get("probability")):
                named["probability"] = options["probability"]
            if options.get("objective") == "supplied" and options.get("sources") is None:
                flags["objective"] = "supplied"
            flags |= named | of_edges | {"keep_parallel": bool(options.get("keep_parallel"))}
            source, target = ends or (None, None)
            given = read_graph(given, source=source, target=target, **flags)
    # Sources in a list have become supplies.
    used = [*named, "sources"] if "supplies" in flags else named
    return given, {**options, **dict.fromkeys(used)}


def _demands(graph: NumberedGraph, weights: Amounts | None) -> Amounts | None:
    """A table of loads leaves out the junctions, which draw nothing."""
    if weights is None:
        return None
    listed = graph.objects(graph.node_list([node for node, _ in weights], "weights"))
    demands = dict(zip(listed, (weight or 0 for _, weight in weights), strict=True))
    return [(node, demands.get(node, 0)) for node in graph.nodes]


def _wire(
    given: Any, graph: NumberedGraph, options: Mapping[str, Any], named: dict[str, Any]
) -> tuple[solve_pb2.Flow | None, list[str]]:
    """Gives the flow, and the attributes that were taken unasked. One may be `named["weights"]`."""
    served, directed = _flows.is_served(options), _flows.is_directed(options)
    if isinstance(graph, FileGraph):
        return _flows.with_amounts_of_links(graph, options), []
    if directed and isinstance(graph, TableGraph):
        graph.turn_as_the_reader_would()
    if served or directed:
        reverse, parallel = (bool(options.get(key)) for key in ("reverse_edges", "keep_parallel"))
        graph.wire(given, directed=directed, reverse=reverse, keep_parallel=parallel or served)
    if not served:
        return None, []
    attributes = _flows.Attributes(given, graph)
    if named["weights"] is None:
        named["weights"] = attributes.called("demand", of_edges=False)
    return _flows.flow_of(graph, attributes, options), attributes.taken


def take_network(
    given: Any, ends: Ends, options: Mapping[str, Any], *, counts_edges: bool = False
) -> Network:
    """Of `options`, this reads costs, weights, the LISTS, the FlowOptions, probability,
    remove_edges, keep_parallel, objective and check_table.

    It warns of the notes that change figures. With `counts_edges`, remove_edges or chances, merging
    parallel edges is one of those.
    """
    served, directed = _flows.is_served(options), _flows.is_directed(options)
    if is_path(given):
        (given, options), ends = _read(given, ends, options), None
    elif isinstance(given, FileGraph) and (served or directed):
        given, options = _read(given, ends, options)
    named = {key: options.get(key) for key in ("costs", "weights")}
    of_edges = bool(options.get("remove_edges"))
    keep_parallel = served or bool(options.get("keep_parallel"))
    probability = options.get("probability")
    common = _chances.common_chances(probability)
    graph = number_graph(given, ends)
    if isinstance(graph, TableGraph) and options.get("check_table", True):
        graph.notes += check_table(graph.rows, graph.nodes)
    flow, taken = _wire(given, graph, options, named)
    costs, weights = (
        None
        if (value := named.get(f"{noun}s")) is None
        else _amounts(noun, value, given, graph, edges)
        for noun, edges in (("cost", of_edges), ("weight", False))
    )
    listed, own = _listed_chances(probability, given, graph), []
    lists, demand = _lists_of(given, graph, options), ""
    if isinstance(graph, FileGraph):
        if probability is None and "probability" in options:
            own = graph.edge_probabilities
        if keep_parallel and not graph.keeps_parallel:
            raise ValueError("this graph has lost its parallel edges; read it with keep_parallel")
        if (
            costs is None
            and "remove_edges" in options
            and (graph.costs if of_edges else graph.edge_costs)
        ):
            raise ValueError("the graph was read with costs, but with another remove_edges")
        keep_parallel = graph.keeps_parallel
        costs = (graph.edge_costs or list(graph.costs.items()) or None) if costs is None else costs
        # read_graph has warned of the file's own notes.
        told, notes = graph.notes, list(graph.flow_notes)
        if served:
            notes += [graph.own_supply] if graph.own_supply else []
        elif graph.own_supply and options.get("sources") is None:
            notes.append(graph.own_supply if weights is None else "The sources are the file's own.")
        if graph.own_supply and weights is None:
            demand = graph.details["utility"]["demand"]
        weights = (list(graph.weights.items()) or None) if weights is None else weights
    else:
        told, notes = [], _notes_on_graph(graph, keep_parallel, options, taken)
        if taken:
            notes.append(f"Attributes taken for what they say: {', '.join(map(repr, taken))}.")
        if (
            keep_parallel
            and not graph.wiring
            and not hasattr(given, "adj")
            and not hasattr(given, "es")
        ):
            notes += _assumptions.notes_on_opposites(graph)
            notes += _assumptions.notes_on_dropped(graph.count_each_edge_once_if_symmetric())
    if listed is not None:
        name = probability if isinstance(probability, str) else ""
        own = _chances.edge_chances(name, listed, graph)
    if served:
        weights = _demands(graph, weights)
        notes += [] if demand else _assumptions.notes_on_demands(weights)
        if lists["already_removed"] is not None and _assumptions.GONE_DEMAND not in notes:
            notes.append(_assumptions.GONE_DEMAND)
    # A file's costs are of no concern to a call that takes none.
    notes += _notes_on_amounts(
        graph, weights, costs if "remove_edges" in options else None, of_edges
    )
    if (counts_edges or of_edges or common or own) and not keep_parallel:
        notes += _assumptions.notes_on_repeats(graph)
    if (common or own) and options.get("objective") is None and lists["sources"] is None:
        notes.append(UNNAMED_OBJECTIVE)
    warn_of(notes)
    costs, weights, sources = _filled(costs), _filled(weights), lists["sources"]
    return Network(
        graph,
        costs,
        None
        if weights is None
        else graph_pb2.NodeWeights(
            nodes=graph.node_list([node for node, _ in weights], "weights"),
            weights=[weight for _, weight in weights],
        ),
        None if sources is None else graph.node_list(sources, "sources"),
        keep_parallel,
        told + notes,
        common,
        own,
        {key: () if each is None else each for key, each in lists.items()},
        demand,
        flow,
    )
