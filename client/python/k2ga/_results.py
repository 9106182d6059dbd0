"""What the calls return. Nodes are the caller's own objects."""

import html
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

from k2ga._graphs import NumberedGraph
from k2ga.v1 import graph_pb2, solve_pb2

_SHOWN = 10
_TITLES = {"pairs": "connected pairs", "largest-component": "largest component"}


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
    objective_kind: str = "pairs"

    def to_frame(self) -> Any:
        """A pandas table with the columns node, rank and impact."""
        import pandas

        return pandas.DataFrame(self._rows(), columns=["node", "rank", "impact"])

    def _rows(self) -> list[tuple[Any, int, int | None]]:
        return [(node, rank, self.impacts.get(node)) for rank, node in enumerate(self.nodes, 1)]

    def _report(self) -> tuple[list[str], list[tuple[str, str, str]]]:
        """Sentences, and the first rows of a table."""
        count = len(self.nodes)
        size = f"{count:,} node{'s' * (count != 1)}"
        if self.cost != count:
            size += f" (cost {self.cost:.12g})"
        title = _TITLES.get(self.objective_kind, self.objective_kind)
        lines = [
            f"Removing {size} leaves {title}: {self.objective:,}. "
            f"Ended after {self.elapsed_seconds:.2f} s: {self.stop_reason}."
        ]
        if self.before and self.after:
            was, now = self.before, self.after
            lines.append(
                f"Connected pairs {was.connected_pairs:,} -> {now.connected_pairs:,}; "
                f"largest component {was.largest_component:,} -> {now.largest_component:,}."
            )
        rows = [
            (str(rank), "" if impact is None else f"{impact:,}", repr(node))
            for node, rank, impact in self._rows()[:_SHOWN]
        ]
        if count > _SHOWN:
            rows.append(("", "", f"and {count - _SHOWN:,} more in .nodes"))
        return lines + self.notes, [("rank", "impact", "node"), *rows] if rows else []

    def __str__(self) -> str:
        lines, rows = self._report()
        return "\n".join(lines + [f"{rank:>6} {impact:>13}  {node}" for rank, impact, node in rows])

    def __repr__(self) -> str:
        nodes = repr(self.nodes[:_SHOWN]).removesuffix("]") + (
            ", ...]" if self.nodes[_SHOWN:] else "]"
        )
        return (
            f"Result(nodes={nodes}, objective={self.objective}, stop_reason={self.stop_reason!r})"
        )

    def _repr_html_(self) -> str:
        lines, rows = self._report()
        cells = ("".join(f"<td>{html.escape(cell)}</td>" for cell in row) for row in rows)
        table = "".join(f"<tr>{row}</tr>" for row in cells)
        return f"<p>{'<br>'.join(map(html.escape, lines))}</p><table>{table}</table>"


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
    kind = solve_pb2.DESCRIPTOR.enum_types_by_name["Objective"].values_by_number.get(
        max(result.objective, solve_pb2.OBJECTIVE_PAIRS)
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
        kind.name.removeprefix("OBJECTIVE_").replace("_", "-").lower() if kind else "unknown",
    )
