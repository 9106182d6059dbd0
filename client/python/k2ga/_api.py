"""The package's functions.

A graph is a file's path; a NetworkX or igraph graph; an adjacency matrix; a table of edges from
pandas, Arrow, NumPy or a dict; a mapping from nodes to their neighbours; or any iterable of edges.
The edges' weights are ignored, and without `directed=True` their direction.

Whatever a function returns has `notes`: what was dropped, ignored or assumed. Those that change the
figures are also an AssumptionWarning. A table that seems to hold something other than one edge a
row is refused, unless `check_table` is False.
"""

import asyncio
from collections import deque
from collections.abc import AsyncGenerator, Hashable, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import aclosing, closing
from dataclasses import replace
from typing import Any, Unpack, cast

from k2ga._amounts import amount, share, whole_number
from k2ga._chances import Probability
from k2ga._connection import Connection, Server
from k2ga._curves import Curve
from k2ga._errors import Error, Interrupted, check_direction_and_flow, too_old
from k2ga._estimates import Comparison
from k2ga._flows import FlowOptions, check_keywords
from k2ga._lists import Listed
from k2ga._loads import Network, columns_of, take_network
from k2ga._notes import NotedList
from k2ga._report import Inquiry
from k2ga._request import (
    SolveOptions,
    budget_of,
    choice,
    edge_costs,
    in_order,
    make_request,
    node_costs,
    set_start,
)
from k2ga._results import Candidate, Connectivity, Result, Solution, WeakPoint
from k2ga._shedding import Shedding
from k2ga._stream import SolveStream
from k2ga._sweeps import Sweep
from k2ga.v1 import service_pb2, solve_pb2


def stream(
    graph: Any, k: float | str | None = None, **options: Unpack[SolveOptions]
) -> SolveStream:
    """Like `solve`, but yields each better solution as it is found, and last the Result."""
    network, request = make_request(graph, k, options.copy())
    inquiry = Inquiry.of(network, request, ("solve", graph, k), options)
    return SolveStream(Connection(options.get("address")), inquiry)


def solve(graph: Any, k: float | str | None = None, **options: Unpack[SolveOptions]) -> Result:
    """Finds the k nodes or links whose removal harms a network most.

        k2ga.solve(graph, 10)                                # Fewest connected pairs.
        k2ga.solve(graph, "5%", objective="outbreak", probability=0.1)
        k2ga.solve("town.inp", 3, objective="supplied", remove_edges=True).save("report.html")

    Args:
        graph: A file's path; a NetworkX or igraph graph; a matrix; or a table or list of edges.
        k: How many to remove, or a share such as "5%". With `costs`, the budget.
        objective: "pairs" (the default), "supplied", "served", "outbreak", "intact",
            "largest-component", "components" or "pairs-within".
        directed, reverse_edges: Follow the arrows, or follow them backward.
        supplies, capacities, reactances, flow: For "served"; the demands are `weights`. By
            default, the attributes supply, capacity, reactance and demand.
        remove_edges: Remove links instead of nodes.
        sources: Where supply comes from, or an outbreak's first cases: nodes, a file's path, or
            text such as "type=reservoir". An EPANET or MATPOWER file has its own, and its demand.
        weights: What each node counts for: a dict, or the name of an attribute.
        costs: What each removal costs, likewise.
        probability: The chance that an edge infects, or that it works.
        distance: For "pairs-within", the most edges between two nodes that count as a pair.
        protect, already_removed, already_removed_edges: What may not go, and what is gone. They
            are given as `sources` is.
        target, fewest_nodes: Stop at an objective; or without k, reach it at the least cost.
        alternatives: Also look for up to so many really different answers.
        time_limit: Seconds, or such as "1m30s". By default 10.
        seed, work_limit: With both, the answer can be repeated.
        address: HOST:PORT, or a Server. By default one is started on this machine.

        SolveOptions lists the rarer ones too.

    Returns:
        A Result. `removed` is the answer, `lost` the harm it does, and `cuts` how. Printing it
        gives a summary, `plot()` a picture, and `save("report.html")` a page to forward.

    Raises:
        ValueError: The graph or an argument cannot be read, or is ambiguous.
        Error: The server refused or failed. Its `result` is the best answer so far, if any.
        Interrupted: Ctrl-C, likewise with a `result`.
    """
    return _result_of(stream(graph, k, **options))


def order(graph: Any, **options: Unpack[SolveOptions]) -> Result:
    """Finds the order of removal with the least area under the curve of the largest component.

    It is `solve` with `until`, by default "10%"; `stream` and the others take that too.
    """
    options.setdefault("until", "10%")
    return solve(graph, **options)


def sweep(graph: Any, budgets: Iterable[float | str], **options: Unpack[SolveOptions]) -> Sweep:
    """Solves for each budget, lowest first, by default for 2 s each.

    Each solve starts from the answer before it, so the objective never gets worse; an estimate
    may, within its error.
    """
    options.setdefault("time_limit", 2)
    network, request = make_request(graph, 0, options.copy())
    ordered = sorted({budget_of(request, network.graph, budget) for budget in budgets})
    inquiry = Inquiry.of(network, request, ("sweep", graph, ordered), options)
    results = Sweep()
    for budget in ordered:
        connection = Connection(options.get("address"))
        try:
            results[budget] = _result_of(SolveStream(connection, inquiry, budget))
        except (Error, Interrupted) as ending:
            ending.results = results
            raise
        set_start(request, network.graph, results[budget].removed)
    return results


def _result_of(solutions: SolveStream) -> Result:
    with solutions:
        try:
            return cast(Result, deque(solutions, maxlen=1)[0])
        except KeyboardInterrupt:
            raise Interrupted(solutions.best_so_far()) from None


async def stream_async(
    graph: Any, k: float | str | None = None, **options: Unpack[SolveOptions]
) -> AsyncGenerator[Solution, None]:
    """`stream` for asyncio. Cancelling the task, or closing the generator, cancels the solve."""
    loop = asyncio.get_running_loop()
    # A thread of its own: long solves must not use up the loop's few.
    thread = ThreadPoolExecutor(1)
    try:
        with await loop.run_in_executor(thread, lambda: stream(graph, k, **options)) as solutions:
            while solution := await loop.run_in_executor(thread, lambda: next(solutions, None)):
                yield solution
    finally:
        thread.shutdown(wait=False)


async def solve_async(
    graph: Any, k: float | str | None = None, **options: Unpack[SolveOptions]
) -> Result:
    """`solve` for asyncio."""
    async with aclosing(stream_async(graph, k, **options)) as solutions:
        results = [solution async for solution in solutions if isinstance(solution, Result)]
    return results[0]


def predict(
    graph: Any,
    k: int | str | None = None,
    *,
    source: Any = None,
    target: Any = None,
    check_table: bool = True,
    top: int | None = None,
    model_version: int = 0,
    address: str | Server | None = None,
) -> NotedList[Candidate]:
    """Ranks the nodes with the model alone, best first, for a budget of k (by default 10%)."""
    network = take_network(graph, columns_of(source, target), {"check_table": check_table})
    numbered = network.graph
    request = service_pb2.PredictCandidatesRequest(
        graph=numbered.to_proto(),
        k=whole_number("k", amount("k", k or 0, len(numbered.nodes), integral=True)),
        top=whole_number("top", top or 0),
        model_version=model_version,
    )
    with closing(Connection(address)) as connection:
        reply = connection.call("PredictCandidates", request, service_pb2.PredictCandidatesResponse)
    candidates = list(map(Candidate, numbered.objects(reply.nodes), reply.scores))
    return NotedList(candidates[:top], network.notes)


def _set_gone(request: service_pb2.EvaluateRequest, network: Network) -> None:
    graph, lists = network.graph, network.lists
    if (gone := graph.node_list(lists["already_removed"], "already_removed")).indices:
        request.already_removed.CopyFrom(gone)
    cut = graph.edge_list(lists["already_removed_edges"], "already_removed_edges")
    if cut.sources.indices:
        request.already_removed_edges.CopyFrom(cut)


def _set_chances(request: service_pb2.EvaluateRequest, network: Network, seed: int) -> None:
    request.keep_parallel |= network.keep_parallel and request.graph.directed
    if network.has_chances:
        request.probabilities.extend(network.probabilities)
        request.edge_probabilities.extend(network.edge_probabilities)
        request.keep_parallel = network.keep_parallel
        request.seed = whole_number("seed", seed)


def _ask(method: str, request: Any, address: str | Server | None) -> Any:
    try:
        with closing(Connection(address)) as connection:
            reply = connection.call(method, request, getattr(service_pb2, f"{method}Response"))
    except Error as error:
        if error.message.endswith(("a known objective", "unset without an order")):
            check_direction_and_flow(request, revision=0)
        raise
    check_direction_and_flow(request, reply.api_revision)
    return reply


def _ask_to_evaluate(
    request: service_pb2.EvaluateRequest, address: str | Server | None
) -> service_pb2.EvaluateResponse:
    reply: service_pb2.EvaluateResponse = _ask("Evaluate", request, address)
    gone = request.HasField("already_removed") or request.HasField("already_removed_edges")
    if gone and reply.api_revision < 3:
        raise too_old("nodes and edges that are gone already")
    if (request.probabilities or request.edge_probabilities) and reply.api_revision < 4:
        raise too_old("probabilities")
    return reply


def evaluate(
    graph: Any,
    remove: Iterable[Hashable] = (),
    *,
    objective: str | None = None,
    probability: Probability | Iterable[float | str] | None = None,
    keep_parallel: bool = False,
    samples: int = 0,
    seed: int = 0,
    remove_edges: bool = False,
    weights: Mapping[Any, float] | str | None = None,
    sources: Listed | None = None,
    distance: int | None = None,
    already_removed: Listed | None = None,
    already_removed_edges: Listed | None = None,
    source: Any = None,
    target: Any = None,
    check_table: bool = True,
    address: str | Server | None = None,
    **flow: Unpack[FlowOptions],
) -> Connectivity:
    """Counts what is left of the graph without the given nodes, or with `remove_edges` edges.

    With a `probability`, or a list of them, `comparisons` has the mean of the `objective` for each:
    "outbreak", or by default the pairs, or with sources the supply. The objectives "served" and
    "intact" are counted only if they are asked for.
    """
    if not isinstance(remove_edges, bool):
        raise TypeError("remove_edges is True or False; the edges go in `remove`")
    if distance == 0:
        raise ValueError("distance is 0; it must be at least 1")
    loads: dict[str, Any] = {"weights": weights, "sources": sources, "check_table": check_table}
    loads |= {"probability": probability, "keep_parallel": keep_parallel, "objective": objective}
    loads |= {"already_removed": already_removed, "already_removed_edges": already_removed_edges}
    check_keywords(flow)
    network = take_network(graph, columns_of(source, target), {**loads, **flow})
    request = service_pb2.EvaluateRequest(
        # With chances, the server's errors may have to name a node.
        graph=network.graph.to_proto(labels=network.has_chances),
        removed=None if remove_edges else network.graph.node_list(remove, "remove"),
        removed_edges=network.graph.edge_list(remove, "remove") if remove_edges else None,
        weights=network.weights,
        sources=network.sources,
        flow=network.flow,
        distance=whole_number("distance", distance or 0),
        samples=whole_number("samples", samples),
    )
    if network.has_chances or objective in ("outbreak", "served", "intact"):
        usual = "pairs" if network.sources is None else "supplied"
        request.objective = choice("objective", "Objective", objective or usual)
    elif objective is not None and (objective != "supplied" or network.sources is None):
        raise ValueError("objective goes with a probability; without one, every figure is counted")
    _set_chances(request, network, seed)
    _set_gone(request, network)
    reply = _ask_to_evaluate(request, address)
    if not reply.api_revision and (remove_edges or network.weights or network.sources):
        raise too_old()
    if distance and not reply.after.HasField("pairs_within"):
        raise too_old("distances")
    comparisons = list(map(Comparison.from_proto, reply.comparisons))
    left = Connectivity.from_proto(reply.after)
    shedding = (
        Shedding.from_proto(reply.shedding, network.graph) if reply.HasField("shedding") else None
    )
    return replace(left, notes=network.notes, comparisons=comparisons, shedding=shedding)


def evaluate_order(
    graph: Any,
    nodes: Iterable[Hashable],
    *,
    until: float | str = "10%",
    objective: str = "largest-component",
    probability: Probability | None = None,
    seed: int = 0,
    costs: Mapping[Any, float] | str | None = None,
    remove_edges: bool = False,
    keep_parallel: bool = False,
    weights: Mapping[Any, float] | str | None = None,
    sources: Listed | None = None,
    distance: int | None = None,
    already_removed: Listed | None = None,
    already_removed_edges: Listed | None = None,
    source: Any = None,
    target: Any = None,
    check_table: bool = True,
    address: str | Server | None = None,
    **flow: Unpack[FlowOptions],
) -> Curve:
    """Counts the curve of any order, as `order` does. One that ends too soon is an Error.

    With `remove_edges`, `nodes` holds edges. A result's `removed` serves in either case.
    """
    loads: dict[str, Any] = {
        "costs": costs,
        "weights": weights,
        "sources": sources,
        "check_table": check_table,
    }
    loads |= {
        "remove_edges": remove_edges,
        "keep_parallel": keep_parallel,
        "probability": probability,
        "objective": objective,
    }
    loads |= {"already_removed": already_removed, "already_removed_edges": already_removed_edges}
    check_keywords(flow)
    network = take_network(graph, columns_of(source, target), {**loads, **flow})
    request = service_pb2.EvaluateRequest(
        graph=network.graph.to_proto(),
        removed=None if remove_edges else network.graph.node_list(in_order(nodes), "nodes"),
        removed_edges=network.graph.edge_list(in_order(nodes), "nodes") if remove_edges else None,
        order=solve_pb2.OrderGoal(until=share("until", until)),
        objective=choice("objective", "Objective", objective),
        costs=None if remove_edges else node_costs(network),
        edge_costs=edge_costs(network) if remove_edges else None,
        keep_parallel=remove_edges and network.keep_parallel,
        weights=network.weights,
        sources=network.sources,
        flow=network.flow,
        distance=whole_number("distance", distance or 0),
    )
    _set_chances(request, network, seed)
    _set_gone(request, network)
    reply = _ask_to_evaluate(request, address)
    if not reply.HasField("curve"):
        raise too_old("orders")
    return replace(Curve.from_proto(reply.curve), notes=network.notes)


def weak_points(
    graph: Any,
    *,
    objective: str | None = None,
    weights: Mapping[Any, float] | str | None = None,
    sources: Listed | None = None,
    keep_parallel: bool = False,
    top: int | None = None,
    source: Any = None,
    target: Any = None,
    check_table: bool = True,
    address: str | Server | None = None,
    **flow: Unpack[FlowOptions],
) -> NotedList[WeakPoint]:
    """Each node and edge whose loss alone splits the graph, the most harmful first.

    The harm is in connected pairs, or with sources in supply, unless `objective` says otherwise.
    For "served" it is the N-1 ranking: each whose loss leaves less demand met.
    """
    loads = {
        "weights": weights,
        "sources": sources,
        "keep_parallel": keep_parallel,
        "check_table": check_table,
        "objective": objective,
    }
    check_keywords(flow)
    network = take_network(graph, columns_of(source, target), {**loads, **flow}, counts_edges=True)
    usual = "pairs" if network.sources is None else "supplied"
    request = service_pb2.FindWeakPointsRequest(
        graph=network.graph.to_proto(),
        objective=choice("objective", "Objective", objective or usual),
        weights=network.weights,
        sources=network.sources,
        flow=network.flow,
        keep_parallel=network.keep_parallel,
        top=whole_number("top", top or 0),
    )
    reply = _ask("FindWeakPoints", request, address)
    points = []
    for point in reply.points[:top]:
        first, *second = network.graph.objects(point.ends)
        edge: tuple[Any, ...] | None
        node, edge = (None, (first, second[0])) if second else (first, None)
        edge = network.graph.link_at(point.position) if point.HasField("position") else edge
        points.append(WeakPoint(node, edge, point.harm, point.cut_off))
    return NotedList(points, network.notes)
