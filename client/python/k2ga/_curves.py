"""What an order of removal leaves, step by step."""

from dataclasses import dataclass, field
from typing import Self

from k2ga.v1 import solve_pb2


@dataclass(frozen=True)
class Curve:
    """Each list has an entry for each removal.

    `objectives` are what is left, and `shares` those over the whole: all nodes, their weight or
    their pairs. `area` is the sum of the shares, each times what its removal costs. With weights,
    sources, a distance or chances, `largest_components` and `pair_counts` are empty.
    """

    area: float
    largest_components: list[int]
    pair_counts: list[int]
    cumulative_costs: list[float]
    shares: list[float]
    objectives: list[float] = field(default_factory=list, kw_only=True)
    # With chances: those of `objectives`, and the most that the area's can be.
    standard_errors: list[float] = field(default_factory=list, kw_only=True)
    area_standard_error: float | None = field(default=None, kw_only=True)
    # What was dropped, ignored or assumed, if this is what `evaluate_order` returned.
    notes: list[str] = field(default_factory=list, kw_only=True, compare=False, repr=False)

    @classmethod
    def from_proto(cls, message: solve_pb2.Curve) -> Self:
        largest, pairs = list(message.largest_components), list(message.connected_pairs)
        values: list[float] = list(
            message.figures
            or (pairs if message.objective == solve_pb2.OBJECTIVE_PAIRS else largest)
        )
        costs = list(message.costs or map(float, range(1, len(values) + 1)))
        shares = [value / (message.whole_figure or message.whole) for value in values]
        return cls(
            message.area,
            largest,
            pairs,
            costs,
            shares,
            objectives=values,
            standard_errors=list(message.standard_errors),
            area_standard_error=message.area_standard_error if message.samples else None,
        )


@dataclass(frozen=True)
class Baseline:
    """The area of a usual way to order the nodes, and up to 501 points of its curve to draw."""

    area: float
    removed_count: int
    cumulative_costs: list[float]
    shares: list[float]
    area_standard_error: float | None = None  # With chances.

    @classmethod
    def from_proto(cls, message: solve_pb2.Baseline) -> Self:
        error = message.area_standard_error if message.HasField("area_standard_error") else None
        return cls(
            message.area, message.removed_count, list(message.costs), list(message.shares), error
        )
