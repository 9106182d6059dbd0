"""From a solve's messages to Solution and Result."""

from itertools import starmap, zip_longest
from typing import Any

from k2ga._curves import Baseline, Curve
from k2ga._cuts import Cut
from k2ga._estimates import Comparison
from k2ga._graphs import NumberedGraph
from k2ga._report import Answer
from k2ga._results import ANSWER, Connectivity, Result, Solution
from k2ga._shedding import Shedding
from k2ga.v1 import solve_pb2


def _figure(whole: int, weighted: float | None) -> Any:
    """An int where that is exact."""
    return whole if weighted is None or float(whole) == weighted else weighted


def objective_of(solution: solve_pb2.Solution) -> Any:
    weighted = solution.HasField("weighted_objective")
    return _figure(solution.objective, solution.weighted_objective if weighted else None)


def _bound_of(solution: solve_pb2.Solution) -> dict[str, Any]:
    if not solution.HasField("bound"):
        return {}
    figure, bound = (
        solution.cost if solution.bounds_cost else objective_of(solution),
        solution.bound,
    )
    if float(figure) == bound:
        return {"bound": figure, "gap": 0.0}
    gap = abs(figure - bound) / max(figure, bound)
    return {"bound": int(bound) if bound.is_integer() else bound, "gap": gap}


def _errors_of(solution: solve_pb2.Solution) -> dict[str, Any]:
    if not solution.HasField("standard_error"):
        return {}
    return {"standard_error": solution.standard_error, "samples": solution.samples}


def _solution_fields(
    solution: solve_pb2.Solution, message: solve_pb2.SolveResponse, graph: NumberedGraph
) -> dict[str, Any]:
    return {
        "nodes": graph.objects(solution.nodes),
        "objective": objective_of(solution),
        "cost": solution.cost,
        "elapsed_seconds": message.elapsed.ToNanoseconds() / 1e9,
        "solve_id": message.solve_id,
        "removed_edges": graph.pairs(solution.edges) if solution.HasField("edges") else None,
        "curve": Curve.from_proto(solution.curve) if solution.HasField("curve") else None,
        **_bound_of(solution),
        **_errors_of(solution),
    }


def read_response(answer: Answer) -> Solution:
    """A Result has the client's notes before the server's."""
    message, network = answer.message, answer.inquiry.network
    result, graph = message.result, network.graph
    if not message.HasField("result"):
        return Solution(**_solution_fields(message.solution, message, graph))
    fields = _solution_fields(result.solution, message, graph)
    removed = fields["removed_edges"] or fields["nodes"]
    impacts = starmap(_figure, zip_longest(result.impacts, result.weighted_impacts))
    reason = solve_pb2.DESCRIPTOR.enum_types_by_name["StopReason"].values_by_number.get(
        result.stop_reason
    )
    kind = solve_pb2.DESCRIPTOR.enum_types_by_name["Objective"].values_by_number.get(
        max(result.objective, solve_pb2.OBJECTIVE_PAIRS)
    )
    whole = result.HasField("after")
    initial = (
        result.weighted_initial_objective if result.HasField("weighted_initial_objective") else None
    )
    read = Result(
        **fields,
        stop_reason=reason.name.removeprefix("STOP_REASON_").replace("_", " ").lower()
        if reason
        else "unknown",
        impacts=dict(zip(removed, impacts, strict=False)),
        before=Connectivity.from_proto(result.before) if whole else None,
        after=Connectivity.from_proto(result.after) if whole else None,
        seed=result.seed,
        model_version=result.model_version,
        notes=[*network.notes, *result.notes],
        objective_kind=kind.name.removeprefix("OBJECTIVE_").replace("_", "-").lower()
        if kind
        else "unknown",
        baselines={each.name: Baseline.from_proto(each) for each in result.baselines},
        comparison=Comparison.from_proto(result.comparison)
        if result.HasField("comparison")
        else None,
        impact_standard_errors=dict(zip(removed, result.impact_standard_errors, strict=False)),
        cuts=[Cut.from_proto(cut, removed, graph) for cut in result.cuts],
        baseline_objective=result.baseline_objective
        if result.HasField("baseline_objective")
        else None,
        alternatives=[
            Solution(**_solution_fields(other, message, graph)) for other in result.alternatives
        ],
        shedding=Shedding.from_proto(result.shedding, graph)
        if result.HasField("shedding")
        else None,
        next_worst=[
            Solution(**_solution_fields(other, message, graph)) for other in result.next_worst
        ],
        initial_objective=_figure(result.initial_objective, initial) if whole else None,
    )
    vars(read)[ANSWER] = answer
    return read
