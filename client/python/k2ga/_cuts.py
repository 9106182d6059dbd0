"""An answer as groups that work together."""

from dataclasses import dataclass
from typing import Any, Self

from k2ga._graphs import NumberedGraph
from k2ga.v1 import solve_pb2


@dataclass(frozen=True)
class Cut:
    """Removed nodes or edges that together cut off `pieces` pieces of the network.

    `cut_off` is the weight of those, or without weights their nodes; `heaviest` has up to ten of
    the nodes, with their weights. `stand_ins` has for each of `removed` up to ten others, any one
    of which would do the same in its place.
    """

    removed: list[Any]
    cut_off: float
    cut_off_nodes: int
    pieces: int
    heaviest: dict[Any, float]
    stand_ins: dict[Any, list[Any]]

    @classmethod
    def from_proto(cls, cut: solve_pb2.Cut, answer: list[Any], graph: NumberedGraph) -> Self:
        members = [answer[position] for position in cut.members]
        others = (graph.pairs(each.edges) or graph.objects(each.nodes) for each in cut.stand_ins)
        return cls(
            members,
            cut.cut_off,
            cut.cut_off_nodes,
            cut.pieces,
            dict(zip(graph.objects(cut.heaviest), cut.heaviest_weights, strict=True)),
            dict(zip(members, others, strict=False)),
        )
