"""What the calls return. Nodes are the caller's own objects."""

import csv
import io
import json
import os
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple, Self

from k2ga._curves import Baseline, Curve
from k2ga._cuts import Cut
from k2ga._estimates import Comparison, with_error
from k2ga._links import Link
from k2ga._plots import draw_curves, draw_picture
from k2ga._report import Answer, CannotRenderError, kind_of, render
from k2ga._shedding import Shedding
from k2ga.v1 import graph_pb2

_SHOWN = 10
ANSWER = "_message_and_inquiry"  # No field, so that `asdict` and `==` pass it over.
_TITLES = {
    "pairs": "connected pairs",
    "largest-component": "largest component",
    "pairs-within": "pairs within the distance",
    "served": "demand served",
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
    edge: tuple[Any, ...] | None
    harm: float
    cut_off: int


@dataclass(frozen=True)
class Connectivity:
    """How connected a graph is. `largest_components` holds up to 100 sizes, largest first.

    The first three count nodes. The others are there with weights, sources and a distance, or for
    their objective. In a directed graph, pairs and components are strong ones.
    """

    connected_pairs: int
    components: int
    largest_components: list[int]
    weighted_pairs: float | None = None
    heaviest_components: list[float] = field(default_factory=list)
    supplied: float | None = None
    pairs_within: int | None = None
    served: float | None = field(default=None, kw_only=True)
    intact: float | None = field(default=None, kw_only=True)
    # From `evaluate`, for objective="served".
    shedding: Shedding | None = field(default=None, kw_only=True)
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
            served=message.served if message.HasField("served") else None,
            intact=message.intact if message.HasField("intact") else None,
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
    removed_edges: list[tuple[Any, ...]] | None = field(default=None, kw_only=True)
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
    # The answer in groups that work together, those that cut off most first. Not for an order.
    cuts: list[Cut] = field(default_factory=list, kw_only=True)
    # The objective if the budget went to the highest degrees, where there was time to count it.
    baseline_objective: float | None = field(default=None, kw_only=True)
    alternatives: list[Solution] = field(default_factory=list, kw_only=True)
    # For "served": who goes without, and the worst cases that follow the alternatives.
    shedding: Shedding | None = field(default=None, kw_only=True)
    next_worst: list[Solution] = field(default_factory=list, kw_only=True)
    # The objective with nothing removed. None if no server finished the solve.
    initial_objective: int | float | None = field(default=None, kw_only=True)

    def __getstate__(self) -> dict[str, Any]:
        """A copy leaves the graph behind, so it cannot be drawn or saved."""
        return {key: value for key, value in vars(self).items() if key != ANSWER}

    @property
    def _answer(self) -> Answer | None:
        return vars(self).get(ANSWER)

    @property
    def title(self) -> str:
        """What `objective` counts."""
        title = _TITLES.get(self.objective_kind, self.objective_kind)
        if self.standard_error is not None:
            return _MEAN_TITLES.get(self.objective_kind, title)
        if self.after and self.after.weighted_pairs is not None:
            return _WEIGHTED_TITLES.get(self.objective_kind, title)
        return title

    @property
    def lost(self) -> int | float | None:
        """By how much the removal changes the objective. None if no server finished the solve."""
        if self.comparison:
            return self.comparison.before.objective.mean - self.objective
        if self.initial_objective is None:
            return None
        lost = self.initial_objective - self.objective
        return -lost if self.objective_kind == "components" else lost

    @property
    def removed_edge_ids(self) -> list[str] | None:
        """The ids of the removed links, parallel ones each, where the graph names its links."""
        ids: list[str] | None = json.loads(render("json", [self._answer])).get("removed_edge_ids")
        return ids

    @property
    def frequencies(self) -> dict[Any, int]:
        """For each node or edge, how many of this answer and its alternatives have it."""
        answers = [self, *self.alternatives]
        return dict(Counter(item for each in answers for item in each.removed).most_common())

    def plot(self, ax: Any = None) -> Any:
        """Draws the network, or an order's curve, with matplotlib. Returns the axes."""
        if not self.curve:
            return draw_picture(json.loads(render("picture", [self._answer])), ax)
        orders: dict[str, Curve | Baseline] = {"k2ga": self.curve, **self.baselines}
        curves = {name: (each.cumulative_costs, each.shares) for name, each in orders.items()}
        return draw_curves(curves, ("removed", f"{self.title}, as a share"), ax)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the report as .html, its picture as .svg, or the answer as .csv, .json or .txt.

        A .geojson or .graphml file has the graph with the answer, its coordinates and its labels.
        """
        kind = kind_of(path, ("html", "svg", "csv", "json", "txt", "geojson", "graphml"))
        Path(path).write_text(render(kind, [self._answer]), encoding="utf-8", newline="")

    def to_frame(self) -> Any:
        """A pandas table with the columns node, or source and target; rank; and impact.

        For an order, the curve's columns take the place of impact. Estimates add standard_error,
        links that have an id add that, and Links their position.
        """
        import pandas

        edges = self.removed_edges is not None
        rows = [
            (*(item[:2] if edges else [item]), rank, figure) for item, rank, figure in self._rows()
        ]
        names = ["source", "target"] if edges else ["node"]
        frame = pandas.DataFrame(rows, columns=[*names, "rank", "impact"])
        errors: dict[str, list[Any]] = {}
        if self.standard_error is not None:
            errors["standard_error"] = self._errors()
        if any(isinstance(edge, Link) for edge in self.removed):
            errors["position"] = [edge.position for edge in self.removed]
        if edges and (ids := self._ids_by_edge()):
            errors["id"] = ids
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

    def _ids_by_edge(self) -> list[str]:
        """Parallel links share an entry. Empty if there are none, or the graph is not at hand."""
        if not self._answer or not self._answer.inquiry.details.may_name_links():
            return []
        try:
            rows = csv.DictReader(io.StringIO(render("csv", [self._answer]), newline=""))
        except CannotRenderError:
            return []
        # The apostrophe keeps an id text in a spreadsheet.
        return [row["id"].removeprefix("'") for row in rows if "id" in row]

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

    def __str__(self) -> str:
        try:
            summary = render("text", [self._answer]).rstrip()
        except CannotRenderError:
            figure = with_error(self.objective, self.standard_error)
            summary = (
                f"Removing {len(self.removed):,} leaves {self.title}: {figure}. "
                f"Ended after {self.elapsed_seconds:.2f} s: {self.stop_reason}.\n{self!r}"
            )
        return "\n".join([summary, *self.notes])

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

    def _repr_html_(self) -> str | None:
        try:
            return render("fragment", [self._answer])
        except CannotRenderError:
            return None
