"""From keyword arguments to a SolveRequest."""

import math
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, Literal, TypedDict

from k2ga._amounts import amount, nanoseconds, whole_number
from k2ga._connection import Server
from k2ga._files import read_graph
from k2ga._graphs import FileGraph, NumberedGraph
from k2ga._inputs import igraph_names, is_path, number_graph
from k2ga._tables import Ends
from k2ga.v1 import solve_pb2

DEFAULT_TIME_LIMIT = 10.0


class SolveOptions(TypedDict, total=False):
    """The keyword arguments of `solve` and `stream`, named after the command line's flags."""

    # HOST:PORT, or a Server for TLS and tokens. By default a local server.
    address: str | Server | None
    objective: Literal["pairs", "largest-component", "components"]
    # Stop at this objective; or with `fewest_nodes` and no k, reach it at the least cost.
    target: Any
    # The columns that hold the ends of the edges. Beside `source`, `target` is the other column;
    # so to stop at an objective too, use the longer names.
    source: Any
    source_column: Any
    target_column: Any
    fewest_nodes: bool
    protect: Iterable[Hashable]
    already_removed: Iterable[Hashable]
    # Nodes that are left out cost 1. With costs, k is the budget. Text names a node attribute.
    costs: Mapping[Any, float] | str
    start: Iterable[Hashable]
    # Both in seconds, or such as "1m30s".
    time_limit: float | str
    no_improvement: float | str
    work_limit: int
    algorithm: Literal["auto", "k2ga"]
    init: Literal["model", "degree", "random", "random-long"]
    # Fields of PaperParameters, for algorithm="k2ga".
    paper: Mapping[str, Any]
    seed: int
    threads: int
    model_version: int


def _choice(argument: str, enum: str, value: str) -> Any:
    prefix = len(enum) + 1
    values = solve_pb2.DESCRIPTOR.enum_types_by_name[enum].values[1:]
    choices = {each.name[prefix:].lower().replace("_", "-"): each.number for each in values}
    if value not in choices:
        raise ValueError(f"{argument} is {value!r}; it must be one of {list(choices)}")
    return choices[value]


def budget_of(request: solve_pb2.SolveRequest, k: float | str) -> float:
    """A share is of the nodes, or with costs of their total."""
    costs = request.costs.costs
    whole = request.graph.indexed.node_count - len(costs) + math.fsum(costs)
    priced = request.HasField("costs")
    budget = amount("k", k, whole, integral=not priced)
    return budget if priced else whole_number("k", budget)


def set_budget(request: solve_pb2.SolveRequest, budget: float) -> None:
    if request.HasField("costs"):
        request.cost_budget = budget
    else:
        request.k = int(budget)


def _target(request: solve_pb2.SolveRequest, target: int | str) -> int:
    nodes = request.graph.indexed.node_count
    whole = math.comb(nodes, 2) if request.objective == solve_pb2.OBJECTIVE_PAIRS else nodes
    try:
        return whole_number("target", amount("target", target, whole, integral=True))
    except ValueError as error:
        raise ValueError(f"{error}. To name a column with it, pass source= as well") from None


def _set_goal(
    request: solve_pb2.SolveRequest, k: float | str | None, options: SolveOptions
) -> None:
    if options.get("fewest_nodes"):
        if k is not None or "target" not in options:
            raise ValueError("fewest_nodes needs a target, and no k")
        request.fewest_nodes_target = _target(request, options["target"])
        return
    if k is None:
        raise ValueError("give k, or fewest_nodes=True and a target")
    set_budget(request, budget_of(request, k))
    if "target" in options:
        request.stop.target_objective = _target(request, options["target"])


def _set_costs(
    request: solve_pb2.SolveRequest, graph: NumberedGraph, costs: Mapping[Any, float]
) -> None:
    for node, cost in costs.items():
        if not hasattr(cost, "__float__") or not math.isfinite(cost) or cost < 0:
            raise ValueError(f"the cost of {node!r} is {cost}; it must be finite and not negative")
    request.costs.nodes.CopyFrom(graph.node_list(costs, "costs"))
    request.costs.costs.extend(costs.values())


def columns_of(source: Any, target: Any) -> Ends:
    if (source is None) != (target is None):
        raise ValueError("the source's and the target's column go together")
    return None if source is None else (source, target)


def _attribute(graph: Any, name: str) -> dict[Any, float]:
    """Of the nodes that have it."""
    if hasattr(graph, "adj"):
        values = dict(graph.nodes(data=name))
    elif hasattr(graph, "vs") and name in graph.vs.attributes():
        values = dict(zip(igraph_names(graph), graph.vs[name], strict=True))
    else:
        values = {}
    if not (costs := {node: value for node, value in values.items() if value is not None}):
        raise ValueError(f"costs is {name!r}, but no node has that attribute; pass a dict instead")
    return costs


def _take_graph(graph: Any, options: SolveOptions) -> NumberedGraph:
    """Takes the columns out of `options`, and puts costs that the graph holds into them."""
    if "source" in options:
        ends = columns_of(options.pop("source"), options.pop("target", None))
    else:
        ends = columns_of(options.pop("source_column", None), options.pop("target_column", None))
    if isinstance(name := options.get("costs"), str):
        if is_path(graph):
            source, target = ends or (None, None)
            graph, ends = read_graph(graph, source=source, target=target, costs=name), None
            del options["costs"]
        else:
            options["costs"] = _attribute(graph, name)
    if isinstance(graph, FileGraph) and graph.costs:
        options.setdefault("costs", graph.costs)
    return number_graph(graph, ends)


def make_request(
    given: Any, k: float | str | None, options: SolveOptions
) -> tuple[NumberedGraph, solve_pb2.SolveRequest]:
    if unknown := options.keys() - SolveOptions.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    graph = _take_graph(given, options)
    request = solve_pb2.SolveRequest(
        graph=graph.to_proto(labels=True),
        objective=_choice("objective", "Objective", options.get("objective", "pairs")),
        algorithm=_choice("algorithm", "Algorithm", options.get("algorithm", "auto")),
        initialization=_choice("init", "Initialization", options.get("init", "model")),
        paper=options.get("paper"),
        protected_nodes=graph.node_list(options.get("protect", ()), "protect"),
        already_removed=graph.node_list(options.get("already_removed", ()), "already_removed"),
        seed=whole_number("seed", options.get("seed", 0)),
        threads=whole_number("threads", options.get("threads", 0)),
        model_version=whole_number("model_version", options.get("model_version", 0)),
    )
    if (costs := options.get("costs")) is not None and not isinstance(costs, str):
        _set_costs(request, graph, dict(costs))
    _set_goal(request, k, options)
    if "start" in options:
        request.starting_solutions.append(graph.node_list(options["start"], "start"))
    stop = request.stop
    stop.work_limit = whole_number("work_limit", options.get("work_limit", 0))
    if "time_limit" in options:
        stop.time_limit.FromNanoseconds(nanoseconds("time_limit", options["time_limit"]))
    if "no_improvement" in options:
        patience = nanoseconds("no_improvement", options["no_improvement"])
        stop.no_improvement_time.FromNanoseconds(patience)
    return graph, request
