"""What the calls return. Nodes are the caller's own objects."""

from dataclasses import dataclass
from typing import Any, NamedTuple, Self

from k2ga._graphs import NumberedGraph
from k2ga.v1 import graph_pb2, solve_pb2


class Candidate(NamedTuple):
    """A node, and the model's probability that a good solution removes it."""

    node: Any
    score: float


@dataclass(frozen=True)
class Connectivity:
    """How connected a graph is. `largest_components` holds up to 100 sizes, largest first."""

    connected_pairs: int
    components: int
    largest_components: list[int]

    @property
    def largest_component(self) -> int:
        return max(self.largest_components, default=0)

    @classmethod
    def from_proto(cls, message: graph_pb2.Connectivity) -> Self:
        return cls(message.connected_pairs, message.components, list(message.largest_components))


@dataclass(frozen=True)
class Solution:
    """Nodes to remove, their exact objective, and their cost or number."""

    nodes: list[Any]
    objective: int
    cost: float
    elapsed_seconds: float
    solve_id: str

    @property
    def final(self) -> bool:
        return isinstance(self, Result)


@dataclass(frozen=True)
class Result(Solution):
    """The final answer, with its nodes by falling impact.

    `impacts` tells how much worse the objective would be with each node alone put back. If no
    server finished the solve, this is the last answer received: `impacts` is empty, and `before`
    and `after` are None.
    """

    stop_reason: str
    impacts: dict[Any, int]
    before: Connectivity | None
    after: Connectivity | None
    seed: int
    model_version: int
    notes: list[str]


def read_response(message: solve_pb2.SolveResponse, graph: NumberedGraph) -> Solution:
    result = message.result
    solution = result.solution if message.HasField("result") else message.solution
    nodes = graph.objects(solution.nodes)
    seconds = message.elapsed.ToNanoseconds() / 1e9
    if not message.HasField("result"):
        return Solution(nodes, solution.objective, solution.cost, seconds, message.solve_id)
    reason = solve_pb2.DESCRIPTOR.enum_types_by_name["StopReason"].values_by_number.get(
        result.stop_reason
    )
    whole = result.HasField("after")
    return Result(
        nodes,
        solution.objective,
        solution.cost,
        seconds,
        message.solve_id,
        reason.name.removeprefix("STOP_REASON_").replace("_", " ").lower() if reason else "unknown",
        dict(zip(nodes, result.impacts, strict=False)),
        Connectivity.from_proto(result.before) if whole else None,
        Connectivity.from_proto(result.after) if whole else None,
        result.seed,
        result.model_version,
        list(result.notes),
    )
