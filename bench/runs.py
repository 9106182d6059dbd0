"""The record of one run, and the file that collects them."""

import json
from dataclasses import asdict, dataclass
from decimal import Decimal
from pathlib import Path

from bench.instances import Graph

Trace = list[tuple[float, int]]


@dataclass(frozen=True)
class Job:
    """What to run. `solver` is a peer's name or one of k2ga's algorithms."""

    graph: str
    solver: str
    seed: int
    time_limit: float
    target: int | None = None


@dataclass(frozen=True)
class Run:
    """What a job gave. `trace` holds (seconds, objective) for each improvement."""

    job: Job
    objective: int
    seconds: float
    trace: Trace
    nodes: list[int]

    def seconds_to_reach(self, objective: int) -> float | None:
        return next((seconds for seconds, value in self.trace if value <= objective), None)

    def objective_at(self, seconds: float) -> int | None:
        return min((value for at, value in self.trace if at <= seconds), default=None)

    def verify(self, graph: Graph, k: int, costs: dict[int, Decimal] | None = None) -> None:
        spent = sum(costs[node] if costs else 1 for node in set(self.nodes))
        if spent > k:
            raise ValueError(f"{self.job} spent {spent}; the budget is {k}")
        if (pairs := graph.connected_pairs(self.nodes)) != self.objective:
            raise ValueError(f"{self.job} reported {self.objective}; the recount is {pairs}")


def append_run(path: Path, run: Run) -> None:
    with path.open("a") as file:
        file.write(json.dumps(asdict(run)) + "\n")


def load_runs(path: Path) -> list[Run]:
    rows = map(json.loads, path.read_text().splitlines()) if path.exists() else []
    return [Run(**{**row, "job": Job(**row["job"])}) for row in rows]
