"""From keyword arguments to a SolveRequest."""

import math
import operator
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, Literal, TypedDict

from k2ga._connection import Server
from k2ga._graphs import NumberedGraph
from k2ga.v1 import solve_pb2

DEFAULT_TIME_LIMIT = 10.0


class SolveOptions(TypedDict, total=False):
    """The keyword arguments of `solve` and `stream`, named after the command line's flags."""

    # HOST:PORT, or a Server for TLS and tokens. By default a local server.
    address: str | Server | None
    objective: Literal["pairs", "largest-component", "components"]
    # Stop at this objective; or with `fewest_nodes` and no k, reach it at the least cost.
    target: int
    fewest_nodes: bool
    protect: Iterable[Hashable]
    already_removed: Iterable[Hashable]
    # Nodes that are left out cost 1. With costs, k is the budget.
    costs: Mapping[Any, float]
    start: Iterable[Hashable]
    # Both in seconds.
    time_limit: float
    no_improvement: float
    work_limit: int
    algorithm: Literal["auto", "k2ga"]
    init: Literal["model", "degree", "random", "random-long"]
    # Fields of PaperParameters, for algorithm="k2ga".
    paper: Mapping[str, Any]
    seed: int
    threads: int
    model_version: int


def whole_number(name: str, value: Any) -> int:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if not hasattr(value, "__index__") or value < 0:
        raise ValueError(f"{name} is {value!r}; it must be a whole number that is not negative")
    return operator.index(value)


def _nanoseconds(name: str, seconds: float) -> int:
    if not 0 <= seconds <= 1e9:
        raise ValueError(f"{name} is {seconds!r}; it must be finite seconds, and not negative")
    return round(seconds * 1e9)


def _choice(argument: str, enum: str, value: str) -> Any:
    prefix = len(enum) + 1
    values = solve_pb2.DESCRIPTOR.enum_types_by_name[enum].values[1:]
    choices = {each.name[prefix:].lower().replace("_", "-"): each.number for each in values}
    if value not in choices:
        raise ValueError(f"{argument} is {value!r}; it must be one of {list(choices)}")
    return choices[value]


def set_budget(request: solve_pb2.SolveRequest, k: float) -> None:
    if request.HasField("costs"):
        request.cost_budget = k
    else:
        request.k = whole_number("k", k)


def _set_goal(request: solve_pb2.SolveRequest, k: float | None, options: SolveOptions) -> None:
    if options.get("fewest_nodes"):
        if k is not None or "target" not in options:
            raise ValueError("fewest_nodes needs a target, and no k")
        request.fewest_nodes_target = whole_number("target", options["target"])
        return
    if k is None:
        raise ValueError("give k, or fewest_nodes=True and a target")
    set_budget(request, k)
    if "target" in options:
        request.stop.target_objective = whole_number("target", options["target"])


def _set_costs(
    request: solve_pb2.SolveRequest, graph: NumberedGraph, costs: Mapping[Any, float]
) -> None:
    for node, cost in costs.items():
        if not math.isfinite(cost) or cost < 0:
            raise ValueError(f"the cost of {node!r} is {cost}; it must be finite and not negative")
    request.costs.nodes.CopyFrom(graph.node_list(costs, "costs"))
    request.costs.costs.extend(costs.values())


def make_request(
    graph: NumberedGraph, k: float | None, options: SolveOptions
) -> solve_pb2.SolveRequest:
    if unknown := options.keys() - SolveOptions.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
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
    if "costs" in options:
        _set_costs(request, graph, dict(options["costs"]))
    _set_goal(request, k, options)
    if "start" in options:
        request.starting_solutions.append(graph.node_list(options["start"], "start"))
    stop = request.stop
    stop.work_limit = whole_number("work_limit", options.get("work_limit", 0))
    if "time_limit" in options:
        stop.time_limit.FromNanoseconds(_nanoseconds("time_limit", options["time_limit"]))
    if "no_improvement" in options:
        patience = _nanoseconds("no_improvement", options["no_improvement"])
        stop.no_improvement_time.FromNanoseconds(patience)
    return request
