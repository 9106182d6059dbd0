"""From keyword arguments to a SolveRequest."""

import math
import os
from collections.abc import Hashable, Iterable, Mapping
from statistics import fmean
from typing import Any, Literal

from k2ga._amounts import amount, nanoseconds, share, whole_number
from k2ga._chances import Probability
from k2ga._connection import Server
from k2ga._flows import FlowOptions, check_keywords
from k2ga._graphs import NumberedGraph
from k2ga._inputs import is_path
from k2ga._links import Wiring
from k2ga._lists import Listed
from k2ga._loads import Network, columns_of, take_network
from k2ga._tables import Ends
from k2ga.v1 import solve_pb2

DEFAULT_TIME_LIMIT = 10.0
_MAX_LABEL_BYTES = 200


class SolveOptions(FlowOptions, total=False):
    """The keyword arguments of `solve` and `stream`, named after the command line's flags."""

    # HOST:PORT, or a Server for TLS and tokens. By default a local server.
    address: str | Server | None
    objective: Literal[
        "pairs",
        "largest-component",
        "components",
        "supplied",
        "pairs-within",
        "outbreak",
        "served",
        "intact",
    ]
    # The chance that an edge passes an infection; for "pairs" and "supplied", that it works. It is
    # a number, such as 0.15 or "15%"; the name of an edge attribute; or a dict by pairs of nodes.
    probability: Probability
    # For objective="pairs-within": the most edges between two nodes that count as a pair.
    distance: int
    # Instead of k: find an order of removal that ends below this share, such as "10%".
    until: float | str
    # Stop at this objective; or with `fewest_nodes` and no k, reach it at the least cost.
    target: Any
    # The columns that hold the ends of the edges. Beside `source`, `target` is the other column;
    # so to stop at an objective too, use the longer names.
    source: Any
    source_column: Any
    target_column: Any
    # False takes each row of a table in memory as one edge, even if it looks like something else.
    check_table: bool
    fewest_nodes: bool
    # Remove edges instead of nodes. `protect`, `costs` and `start` then take pairs of nodes.
    remove_edges: bool
    # An edge that the graph has twice is two, so cutting the connection costs both, and each
    # has its own chance.
    keep_parallel: bool
    # Nodes that are left out weigh 1. Text names a node attribute.
    weights: Mapping[Any, float] | str
    # Where supply comes from, for objective="supplied" or without limit for "served"; or the
    # first cases of an outbreak.
    # These four take a collection, a file's path, or text such as "type=reservoir".
    sources: Listed
    protect: Listed
    already_removed_edges: Listed
    already_removed: Listed
    # What is left out costs 1. With costs, k is the budget. Text names an attribute or a column.
    costs: Mapping[Any, float] | str
    start: Iterable[Hashable]
    # Also look for up to so many really different answers within 1% of the loss.
    alternatives: int
    # Both in seconds, or such as "1m30s".
    time_limit: float | str
    no_improvement: float | str
    work_limit: int
    # Stop when proven within this of the best possible: a share, or such as "1%".
    gap: float | str
    # Give most of the time to the bound and a proof.
    prove: bool
    algorithm: Literal["auto", "k2ga"]
    init: Literal["model", "degree", "random", "random-long"]
    # Fields of PaperParameters, for algorithm="k2ga".
    paper: Mapping[str, Any]
    seed: int
    threads: int
    model_version: int


def choice(argument: str, enum: str, value: str) -> Any:
    prefix = len(enum) + 1
    values = solve_pb2.DESCRIPTOR.enum_types_by_name[enum].values
    choices = {
        each.name[prefix:].lower().replace("_", "-"): each.number for each in values if each.number
    }
    if value not in choices:
        raise ValueError(f"{argument} is {value!r}; it must be one of {list(choices)}")
    return choices[value]


def _has_costs(request: solve_pb2.SolveRequest) -> bool:
    return request.HasField("costs") or request.remove_edges.HasField("costs")


def _whole_cost(request: solve_pb2.SolveRequest, wiring: Wiring | None) -> float:
    graph = request.graph.indexed
    if not request.HasField("remove_edges"):
        return graph.node_count - len(request.costs.costs) + math.fsum(request.costs.costs)
    costs = request.remove_edges.costs
    listed: dict[Hashable, list[float]] = {}
    if wiring:
        for position, cost in zip(costs.edges.positions, costs.costs, strict=True):
            listed.setdefault(wiring.firsts[position], []).append(cost)
        return math.fsum(fmean(listed.get(position, [1])) for position in wiring.positions)
    ends = zip(costs.edges.sources.indices, costs.edges.targets.indices, strict=True)
    for edge, cost in zip(map(frozenset, ends), costs.costs, strict=True):
        listed.setdefault(edge, []).append(cost)
    edges = map(frozenset, zip(graph.sources, graph.targets, strict=True))
    counted = list(edges) if request.remove_edges.keep_parallel else set(edges)
    return math.fsum(fmean(listed.get(edge, [1])) for edge in counted if len(edge) == 2)


def budget_of(request: solve_pb2.SolveRequest, graph: NumberedGraph, k: float | str) -> float:
    """A share is of the nodes or edges, or with costs of their total."""
    whole = _whole_cost(request, graph.wiring) if isinstance(k, str) else 0
    budget = amount("k", k, whole, integral=not _has_costs(request))
    return budget if _has_costs(request) else whole_number("k", budget)


def set_budget(request: solve_pb2.SolveRequest, budget: float) -> None:
    if _has_costs(request):
        request.cost_budget = budget
    else:
        request.k = int(budget)


def set_start(request: solve_pb2.SolveRequest, graph: NumberedGraph, start: Iterable[Any]) -> None:
    if request.HasField("remove_edges"):
        del request.remove_edges.starting_solutions[:]
        request.remove_edges.starting_solutions.append(graph.edge_list(start, "start"))
    else:
        del request.starting_solutions[:]
        request.starting_solutions.append(graph.node_list(start, "start"))


def in_order(nodes: Iterable[Hashable]) -> Iterable[Hashable]:
    if isinstance(nodes, set | frozenset | Mapping):
        raise TypeError(f"an order is a list of nodes, not a {type(nodes).__name__}")
    return nodes


def has_chances(request: solve_pb2.SolveRequest) -> bool:
    return request.HasField("probability") or len(request.edge_probabilities) > 0


def _set_chances(request: solve_pb2.SolveRequest, network: Network) -> None:
    if len(network.probabilities) > 1:
        raise ValueError(
            "probability lists several chances; a search takes one, and evaluate shows how its "
            "answer fares at others"
        )
    if network.probabilities:
        request.probability = network.probabilities[0]
    request.edge_probabilities.extend(network.edge_probabilities)
    request.keep_parallel = network.keep_parallel and (
        network.has_chances or request.graph.directed
    )


def _is_weighted(request: solve_pb2.SolveRequest) -> bool:
    weighted = request.HasField("weights") or request.HasField("flow")
    return weighted and request.objective != solve_pb2.OBJECTIVE_COMPONENTS


def _set_target(request: solve_pb2.SolveRequest, target: float | str, *, as_goal: bool) -> None:
    """A percentage goes to the server as it is, which alone knows what it is of, exactly."""
    percent = isinstance(target, str) and target.endswith("%")
    exact = percent or _is_weighted(request) or has_chances(request)
    value: Any
    try:
        value = amount("target", target, 100, integral=not exact)
        if not exact:
            value = whole_number("target", value)
    except ValueError as error:
        raise ValueError(f"{error}. To name a column with it, pass source= as well") from None
    if percent:
        goal, stop = "fewest_nodes_target_percent", "target_percent"
    elif exact and not (isinstance(value, int) and 0 <= value < 2**63):
        goal, stop, value = (
            "fewest_nodes_weighted_target",
            "weighted_target_objective",
            float(value),
        )
    else:
        goal, stop = "fewest_nodes_target", "target_objective"
    if as_goal:
        setattr(request, goal, value)
    else:
        setattr(request.stop, stop, value)


def _set_goal(
    request: solve_pb2.SolveRequest,
    graph: NumberedGraph,
    k: float | str | None,
    options: SolveOptions,
) -> None:
    if "until" in options:
        if k is not None or "target" in options or options.get("fewest_nodes"):
            raise ValueError("an order ends at `until`, and takes no k, target or fewest_nodes")
        request.order.until = share("until", options["until"])
        return
    if options.get("fewest_nodes"):
        if k is not None or "target" not in options:
            raise ValueError("fewest_nodes needs a target, and no k")
        _set_target(request, options["target"], as_goal=True)
        return
    if k is None:
        raise ValueError("give k, or fewest_nodes=True and a target")
    set_budget(request, budget_of(request, graph, k))
    if "target" in options:
        _set_target(request, options["target"], as_goal=False)


def node_costs(network: Network) -> solve_pb2.NodeCosts | None:
    if network.costs is None:
        return None
    nodes = network.graph.node_list([node for node, _ in network.costs], "costs")
    return solve_pb2.NodeCosts(nodes=nodes, costs=[cost for _, cost in network.costs])


def edge_costs(network: Network) -> solve_pb2.EdgeCosts | None:
    if network.costs is None:
        return None
    edges = network.graph.edge_list([edge for edge, _ in network.costs], "costs")
    return solve_pb2.EdgeCosts(edges=edges, costs=[cost for _, cost in network.costs])


def _set_choices(request: solve_pb2.SolveRequest, network: Network, options: SolveOptions) -> None:
    """What may be removed, and at what cost."""
    graph, protect = network.graph, network.lists["protect"]
    if options.get("remove_edges"):
        removal = request.remove_edges
        removal.keep_parallel = network.keep_parallel
        removal.protected_edges.CopyFrom(graph.edge_list(protect, "protect"))
        if (of_edges := edge_costs(network)) is not None:
            removal.costs.CopyFrom(of_edges)
    else:
        request.protected_nodes.CopyFrom(graph.node_list(protect, "protect"))
        if (of_nodes := node_costs(network)) is not None:
            request.costs.CopyFrom(of_nodes)
    cut = graph.edge_list(network.lists["already_removed_edges"], "already_removed_edges")
    if cut.sources.indices:
        request.already_removed_edges.CopyFrom(cut)
    if "start" in options:
        set_start(
            request, graph, in_order(options["start"]) if "until" in options else options["start"]
        )


def _take_columns(options: SolveOptions) -> Ends:
    if "source" in options:
        return columns_of(options.pop("source"), options.pop("target", None))
    return columns_of(options.pop("source_column", None), options.pop("target_column", None))


def _label_of(given: Any) -> str:
    name = os.path.basename(given) if is_path(given) else ""
    return name.encode(errors="replace")[:_MAX_LABEL_BYTES].decode(errors="ignore")


def make_request(
    given: Any, k: float | str | None, options: SolveOptions
) -> tuple[Network, solve_pb2.SolveRequest]:
    check_keywords(options, SolveOptions)
    network = take_network(
        given, _take_columns(options), {"remove_edges": False, "probability": None, **options}
    )
    graph = network.graph
    usual = "largest-component" if "until" in options else "pairs"
    request = solve_pb2.SolveRequest(
        graph=graph.to_proto(labels=True),
        objective=choice("objective", "Objective", options.get("objective", usual)),
        distance=whole_number("distance", options.get("distance", 0)),
        algorithm=choice("algorithm", "Algorithm", options.get("algorithm", "auto")),
        initialization=choice("init", "Initialization", options.get("init", "model")),
        paper=options.get("paper"),
        weights=network.weights,
        sources=network.sources,
        flow=network.flow,
        already_removed=graph.node_list(network.lists["already_removed"], "already_removed"),
        seed=whole_number("seed", options.get("seed", 0)),
        threads=whole_number("threads", options.get("threads", 0)),
        model_version=whole_number("model_version", options.get("model_version", 0)),
        label=_label_of(given),
        alternatives=whole_number("alternatives", options.get("alternatives", 0)),
        prove=bool(options.get("prove")),
    )
    _set_choices(request, network, options)
    _set_chances(request, network)
    _set_goal(request, graph, k, options)
    stop = request.stop
    stop.work_limit = whole_number("work_limit", options.get("work_limit", 0))
    stop.gap = share("gap", options.get("gap", 0))
    if "time_limit" in options:
        stop.time_limit.FromNanoseconds(nanoseconds("time_limit", options["time_limit"]))
    if "no_improvement" in options:
        patience = nanoseconds("no_improvement", options["no_improvement"])
        stop.no_improvement_time.FromNanoseconds(patience)
    return network, request
