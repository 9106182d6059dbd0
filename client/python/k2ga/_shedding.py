"""Who goes without, for objective="served"."""

from dataclasses import dataclass
from typing import Any, Self

from k2ga._graphs import NumberedGraph
from k2ga.v1 import solve_pb2


@dataclass(frozen=True)
class Shedding:
    """The demand that is not met: `shed_before` with nothing removed, and `shed` in all after.

    `nodes` has what each node lacks, most first. The total is fixed, but it may be shared out in
    other ways too. `at_limit` has the full links that hold back supply, with their capacities.
    Voltage, stability and cascades are not modelled.
    """

    flow: str
    demand: float
    shed_before: float
    shed: float
    nodes: dict[Any, float]
    at_limit: dict[Any, float]

    @classmethod
    def from_proto(cls, message: solve_pb2.Shedding, graph: NumberedGraph) -> Self:
        return cls(
            "dc" if message.model == solve_pb2.FLOW_MODEL_DC else "transport",
            message.demand,
            message.shed_before,
            message.shed,
            dict(zip(graph.objects(message.nodes), message.amounts, strict=True)),
            dict(zip(graph.pairs(message.limiting), message.capacities, strict=True)),
        )
