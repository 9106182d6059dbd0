"""What the calls return. Nodes are the caller's own objects."""

import html
import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import starmap, zip_longest
from typing import Any, NamedTuple, Self

from k2ga._curves import Baseline, Curve
from k2ga._estimates import Comparison, with_error
from k2ga._graphs import NumberedGraph
from k2ga.v1 import graph_pb2, solve_pb2

_SHOWN = 10
_TITLES = {
    "pairs": "connected pairs",
    "largest-component": "largest component",
    "pairs-within": "pairs within the distance",
}
_MEAN_TITLES = {
    "pairs": "mean connected pairs",
    "supplied": "mean supply",
    "outbreak": "mean outbreak",
}
_WEIGHTED_TITLES = {"pairs": "weighted pairs", "largest-component": "heaviest component"}


class Candidate(NamedTuple):
    """A node, and the model's probability that a good solution removes it."""

    node: Any
    score: float


class WeakPoint(NamedTuple):
    """A node, or else an edge, whose loss alone splits its component.

    `harm` is the change in the objective, and `cut_off` counts the nodes outside the largest piece.
    """

    node: Any
    edge: tuple[Any, Any] | None
    harm: float
    cut_off: int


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


@dataclass(frozen=True)
class Connectivity:
    """How connected a graph is. `largest_components` holds up to 100 sizes, largest first.

    The first three count nodes. The others are there with weights, sources and a distance.
    """

    connected_pairs: int
    components: int
    largest_components: list[int]
    weighted_pairs: float | None = None
    heaviest_components: list[float] = field(default_factory=list)
    supplied: float | None = None
    pairs_within: int | None = None
    # From `evaluate`, one for each probability. The figures above count every edge as live.
    comparisons: list[Comparison] = field(default_factory=list, kw_only=True)
    # What was dropped, ignored or assumed, if this is what `evaluate` returned.
    notes: list[str] = field(default_factory=list, kw_only=True, compare=False, repr=False)

    @property
    def largest_component(self) -> int:
        return max(self.largest_components, default=0)

    @classmethod
    def from_proto(cls, message: graph_pb2.Connectivity) -> Self:
        return cls(
            message.connected_pairs,
            message.components,
            list(message.largest_components),
            message.weighted_pairs if message.HasField("weighted_pairs") else None,
            list(message.heaviest_components),
            message.supplied if message.HasField("supplied") else None,
            message.pairs_within if message.HasField("pairs_within") else None,
        )


@dataclass(frozen=True)
class Solution:
    """Nodes to remove, their objective, and their cost or number.

    With `remove_edges` there are no nodes, and `removed_edges` holds pairs of them. With weights
    or chances the objective may be a float. It is exact unless it has a `standard_error`.
    """

    nodes: list[Any]
    objective: int | float
    cost: float
    elapsed_seconds: float
    solve_id: str
    removed_edges: list[tuple[Any, Any]] | None = field(default=None, kw_only=True)
    # No solution has a better objective, or with `fewest_nodes` a lower cost; and the most by which
    # this one can be worse than the best, as a share of the larger. None for an estimate.
    bound: int | float | None = field(default=None, kw_only=True)
    gap: float | None = field(default=None, kw_only=True)
    # For an order, whose nodes are in that order and which has no bound.
    curve: Curve | None = field(default=None, kw_only=True)
    # With chances, the objective is a mean over so many samples. Those of a Result are fresh ones.
    standard_error: float | None = field(default=None, kw_only=True)
    samples: int | None = field(default=None, kw_only=True)

    @property
    def area(self) -> float | None:
        return self.curve.area if self.curve else None

    @property
    def removed(self) -> list[Any]:
        """The nodes or the edges."""
        return self.nodes if self.removed_edges is None else self.removed_edges

    @property
    def final(self) -> bool:
        return isinstance(self, Result)


@dataclass(frozen=True)
class Result(Solution):
    """The final answer, with its nodes or edges by falling impact, unless it is an order.

    `impacts` tells how much worse the objective would be with each of them alone put back. If no
    server finished the solve, this is the last answer received: `impacts` is empty, and `before`
    and `after` are None. `notes` says what was dropped, ignored or assumed.
    """

    stop_reason: str
    impacts: dict[Any, int | float]
    before: Connectivity | None
    after: Connectivity | None
    seed: int
    model_version: int
    notes: list[str]
    objective_kind: str = "pairs"
    # For an order, by name: "degree", "adaptive degree" and "random", as far as there was time.
    baselines: dict[str, Baseline] = field(default_factory=dict, kw_only=True)
    # With chances. `before` and `after` count every edge as live.
    comparison: Comparison | None = field(default=None, kw_only=True)
    impact_standard_errors: dict[Any, float] = field(default_factory=dict, kw_only=True)

    def to_frame(self) -> Any:
        """A pandas table with the columns node, or source and target; rank; and impact.

        For an order, the curve's columns take the place of impact. Estimates add standard_error.
        """
        import pandas

        edges = self.removed_edges is not None
        rows = [(*(item if edges else [item]), rank, figure) for item, rank, figure in self._rows()]
        names = ["source", "target"] if edges else ["node"]
        frame = pandas.DataFrame(rows, columns=[*names, "rank", "impact"])
        errors = {} if self.standard_error is None else {"standard_error": self._errors()}
        if not (curve := self.curve):
            return frame.assign(**errors)
        figures: dict[str, Any] = {"objective": curve.objectives}
        if len(curve.pair_counts) == len(curve.objectives):
            figures = {
                "largest_component": curve.largest_components,
                "connected_pairs": curve.pair_counts,
            }
        return frame.drop(columns="impact").assign(
            cumulative_cost=curve.cumulative_costs, **figures, share=curve.shares, **errors
        )

    @property
    def _field(self) -> str:
        return "nodes" if self.removed_edges is None else "removed_edges"

    def _errors(self) -> list[float | None]:
        """Of the figures in `_rows`."""
        if self.curve and self.curve.standard_errors:
            return list(self.curve.standard_errors)
        return list(map(self.impact_standard_errors.get, self.removed))

    def _rows(self) -> list[tuple[Any, int, float | None]]:
        figures: Iterable[float | None] = map(self.impacts.get, self.removed)
        if self.curve:
            figures = self.curve.objectives
        return list(zip(self.removed, range(1, len(self.removed) + 1), figures, strict=True))

    def _report(self) -> tuple[list[str], list[tuple[str, str, str]]]:
        """Sentences, and the first rows of a table."""
        count, noun = len(self.removed), "node" if self.removed_edges is None else "edge"
        size = f"{count:,} {noun}{'s' * (count != 1)}"
        if self.cost != count:
            size += f" (cost {self.cost:.12g})"
        title = _TITLES.get(self.objective_kind, self.objective_kind)
        if self.after and self.after.weighted_pairs is not None:
            title = _WEIGHTED_TITLES.get(self.objective_kind, title)
        if self.standard_error is not None:
            title = _MEAN_TITLES.get(self.objective_kind, title)
        lines = [
            f"Removing {size} leaves {title}: {with_error(self.objective, self.standard_error)}. "
            f"Ended after {self.elapsed_seconds:.2f} s: {self.stop_reason}."
        ]
        if self.curve:
            others = (f"; {name} {each.area:.8g}" for name, each in self.baselines.items())
            lines.append(f"Area under the curve: {self.curve.area:.8g}{''.join(others)}.")
        if self.bound and self.gap:
            bound = with_error(self.bound, None)
            percent = math.ceil(self.gap * 1e4) / 100
            lines.append(
                f"That is at most {percent:g}% from the best possible; the bound is {bound}."
            )
        if self.comparison:
            lines += str(self.comparison).splitlines()
        elif self.before and self.after:
            was, now = self.before, self.after
            lines.append(
                f"Connected pairs {was.connected_pairs:,} -> {now.connected_pairs:,}; "
                f"largest component {was.largest_component:,} -> {now.largest_component:,}."
            )
        rows = [
            (str(rank), "" if impact is None else with_error(impact, error), repr(node))
            for (node, rank, impact), error in zip(
                self._rows()[:_SHOWN], self._errors(), strict=False
            )
        ]
        if count > _SHOWN:
            rows.append(("", "", f"and {count - _SHOWN:,} more in .{self._field}"))
        return lines + self.notes, [
            ("rank", "left" if self.curve else "impact", noun),
            *rows,
        ] if rows else []

    def __str__(self) -> str:
        lines, rows = self._report()
        return "\n".join(lines + [f"{rank:>6} {impact:>13}  {node}" for rank, impact, node in rows])

    def __repr__(self) -> str:
        shown = repr(self.removed[:_SHOWN]).removesuffix("]") + (
            ", ...]" if self.removed[_SHOWN:] else "]"
        )
        return (
            f"Result({self._field}={shown}, objective={self.objective}, "
            f"{f'standard_error={self.standard_error:.2g}, ' if self.standard_error else ''}"
            f"{f'area={self.area}, ' if self.curve else ''}"
            f"stop_reason={self.stop_reason!r})"
        )

    def _repr_html_(self) -> str:
        lines, rows = self._report()
        cells = ("".join(f"<td>{html.escape(cell)}</td>" for cell in row) for row in rows)
        table = "".join(f"<tr>{row}</tr>" for row in cells)
        return f"<p>{'<br>'.join(map(html.escape, lines))}</p><table>{table}</table>"


def read_response(
    message: solve_pb2.SolveResponse, graph: NumberedGraph, notes: Iterable[str] = ()
) -> Solution:
    """A Result has the client's `notes` before the server's."""
    result = message.result
    solution = result.solution if message.HasField("result") else message.solution
    nodes = graph.objects(solution.nodes)
    seconds = message.elapsed.ToNanoseconds() / 1e9
    edges = graph.pairs(solution.edges) if solution.HasField("edges") else None
    objective = objective_of(solution)
    curve = Curve.from_proto(solution.curve) if solution.HasField("curve") else None
    if not message.HasField("result"):
        return Solution(
            nodes,
            objective,
            solution.cost,
            seconds,
            message.solve_id,
            removed_edges=edges,
            curve=curve,
            **_bound_of(solution),
            **_errors_of(solution),
        )
    impacts = starmap(_figure, zip_longest(result.impacts, result.weighted_impacts))
    reason = solve_pb2.DESCRIPTOR.enum_types_by_name["StopReason"].values_by_number.get(
        result.stop_reason
    )
    kind = solve_pb2.DESCRIPTOR.enum_types_by_name["Objective"].values_by_number.get(
        max(result.objective, solve_pb2.OBJECTIVE_PAIRS)
    )
    whole = result.HasField("after")
    return Result(
        nodes,
        objective,
        solution.cost,
        seconds,
        message.solve_id,
        reason.name.removeprefix("STOP_REASON_").replace("_", " ").lower() if reason else "unknown",
        dict(zip(edges or nodes, impacts, strict=False)),
        Connectivity.from_proto(result.before) if whole else None,
        Connectivity.from_proto(result.after) if whole else None,
        result.seed,
        result.model_version,
        [*notes, *result.notes],
        kind.name.removeprefix("OBJECTIVE_").replace("_", "-").lower() if kind else "unknown",
        removed_edges=edges,
        curve=curve,
        baselines={each.name: Baseline.from_proto(each) for each in result.baselines},
        comparison=Comparison.from_proto(result.comparison)
        if result.HasField("comparison")
        else None,
        impact_standard_errors=dict(
            zip(edges or nodes, result.impact_standard_errors, strict=False)
        ),
        **_bound_of(solution),
        **_errors_of(solution),
    )
