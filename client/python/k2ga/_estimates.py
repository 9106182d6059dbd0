"""Means over samples, for a network whose edges are live by chance."""

import math
from dataclasses import dataclass
from typing import NamedTuple, Self

from k2ga.v1 import solve_pb2


def with_error(mean: float, standard_error: float | None) -> str:
    """Both to the second digit of the error. An exact figure stands alone."""
    if not standard_error:
        return f"{mean:,}" if isinstance(mean, int) else f"{mean:,.15g}"
    decimals = 1 - math.floor(math.log10(standard_error))
    both = (f"{round(each, decimals):,.{max(0, decimals)}f}" for each in (mean, standard_error))
    return " ± ".join(both)


class Estimate(NamedTuple):
    """The true mean is seldom more than two standard errors away. With 0 it is exact."""

    mean: float
    standard_error: float
    samples: int

    def __str__(self) -> str:
        return with_error(self.mean, self.standard_error)


class Outlook(NamedTuple):
    """What one removal leaves. The chance is there for an outbreak."""

    objective: Estimate
    large_outbreak_chance: Estimate | None

    def __str__(self) -> str:
        if (chance := self.large_outbreak_chance) is None:
            return str(self.objective)
        if chance.mean in (0, 1):
            return f"{self.objective}, large in {'every' if chance.mean else 'no'} sample"
        percent = with_error(100 * chance.mean, 100 * chance.standard_error)
        return f"{self.objective}, large in {percent}%"


def _outlook(message: solve_pb2.Outlook) -> Outlook:
    objective, large = (
        Estimate(each.mean, each.standard_error, each.samples)
        for each in (message.objective, message.large_outbreak_chance)
    )
    return Outlook(objective, large if message.HasField("large_outbreak_chance") else None)


@dataclass(frozen=True)
class Comparison:
    """A removal beside none, and beside simple rules such as "degree" and "random" at its cost.

    `probability` is None where each edge has its own. An outbreak is large if it infects
    `large_outbreak` nodes or more.
    """

    probability: float | None
    before: Outlook
    after: Outlook
    baselines: dict[str, Outlook]
    large_outbreak: int | None

    @classmethod
    def from_proto(cls, message: solve_pb2.Comparison) -> Self:
        return cls(
            message.probability if message.HasField("probability") else None,
            _outlook(message.before),
            _outlook(message.after),
            {each.name: _outlook(each) for each in message.baselines},
            message.large_outbreak or None,
        )

    def __str__(self) -> str:
        rows = {"nothing removed": self.before, "this removal": self.after, **self.baselines}
        lines = [f"  {name}: {outlook}" for name, outlook in rows.items()]
        chance = "the edges' own chances" if self.probability is None else self.probability
        large = f" (large is {self.large_outbreak:,} or more)" if self.large_outbreak else ""
        return "\n".join([f"The mean at {chance}{large}:", *lines])
