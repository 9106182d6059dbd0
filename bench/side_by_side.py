"""This build beside another, on a sample of the standard, budgets, order and distance suites."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path
from statistics import geometric_mean, median
from typing import Any

from bench.baselines import adjacency
from bench.common import make_parser, publish, table
from bench.instances import read_graph
from bench.order import largest_components
from bench.solver import BIN, call

graph_of = cache(read_graph)


@dataclass(frozen=True)
class Case:
    suite: str
    file: str  # Within the shared folder.
    seconds: float
    k: int = 0  # With neither this nor a target, the case is an order.
    target: int = 0
    distance: int = 0
    largest: bool = False

    def flags(self) -> list[object]:
        flags: list[object] = ["-k", self.k] if self.k else []
        if self.target:
            flags += ["--fewest-nodes", "--target", self.target]
        if self.distance:
            flags += ["--objective", "pairs-within", "--distance", self.distance]
        if self.largest:
            flags += ["--objective", "largest-component"]
        return flags


CASES = [
    Case("standard", "benchmark/ErdosRenyi_n941.txt", 2, 140),
    Case("standard", "benchmark/WattsStrogatz_n1000.txt", 2, 200),
    Case("standard", "benchmark/Hamilton3000a.txt", 2, 300),
    Case("standard", "benchmark/hepth.txt", 3, 988),
    Case("standard", "benchmark/condmat.txt", 3, 2313),
    Case("standard", "benchmark/powergrid.txt", 2, 200, largest=True),
    Case("budgets", "large/dimacs9-NY.txt.gz", 3, 100),
    Case("budgets", "large/geometric100k.txt.gz", 2, 1000),
    Case("budgets", "large/web-NotreDame.txt.gz", 4, 1000),
    Case("budgets", "large/gridkit-north_america.txt.gz", 1, 50),
    Case("order", "order/web-EPA.txt.gz", 2),
    Case("order", "order/opsahl-openflights.txt.gz", 2),
    Case("order", "large/gridkit-north_america.txt.gz", 3),
    Case("order", "order/loc-brightkite.txt.gz", 3),
    Case("distance", "distance/email.txt.gz", 1, 15, distance=5),
    Case("distance", "distance/PGPgiantcompo.txt.gz", 2, 15, distance=4),
    Case("distance", "distance/power.txt.gz", 2, 400, distance=4),
    Case("distance", "distance/cond-mat.txt.gz", 3, 500, distance=3),
    Case("distance", "distance/hep-th.txt.gz", 3, target=40_000, distance=3),
]


def recount(case: Case, path: Path, result: dict[str, Any]) -> float:
    """What the case minimises, counted from the result's nodes alone."""
    graph, nodes = graph_of(path), [int(node) for node in result["nodes"]]
    if not case.flags():
        if largest_components(adjacency(graph), nodes) != result["largest_components"]:
            raise ValueError(f"{case}: the curve differs")
        return float(result["area"])
    if case.distance:
        left = graph.pairs_within(nodes, case.distance)
    else:
        left = max(graph.component_sizes(nodes)) if case.largest else graph.connected_pairs(nodes)
    if left != result["objective"] or (left > case.target if case.target else len(nodes) > case.k):
        raise ValueError(f"{case}: the recount differs")
    return len(nodes) if case.target else left


def main() -> None:
    parser = make_parser(__doc__)
    parser.add_argument("other", type=Path, help="the folder of the other build's programs")
    parser.add_argument("--suites", nargs="+", default=sorted({case.suite for case in CASES}))
    parser.add_argument("--seeds", nargs="+", type=int, default=[1, 2, 3])
    args = parser.parse_args()
    rows, ratios = [], dict[str, list[float]]()
    for case in (case for case in CASES if case.suite in args.suites):
        path = args.shared / case.file
        command = ["solve" if case.flags() else "order", path, *case.flags()]
        command += ["--time-limit", case.seconds, "--threads", 2]
        ours, theirs = list[float](), list[float]()
        # The builds take turns, so that a slow spell hits both.
        for seed in args.seeds:
            for folder, found in ((BIN, ours), (args.other, theirs)):
                found.append(recount(case, path, call(*command, "--seed", seed, folder=folder)[-1]))
        ratio = median(ours) / median(theirs)
        ratios.setdefault(case.suite, []).append(ratio)
        question = " ".join(map(str, [path.name.partition(".")[0], *case.flags()]))
        spreads = (f"{max(found) / min(found) - 1:.1%}" for found in (ours, theirs))
        rows.append([case.suite, question, f"{median(ours):.10g}", f"{ratio:.4f}", *spreads])
        print(rows[-1], flush=True)
    means = [f"- {suite}: {geometric_mean(each):.4f}\n" for suite, each in ratios.items()]
    header = ["suite", "case", "median", "over the other's", "spread", "the other's spread"]
    publish("".join(means) + "\n" + table(header, rows), args.out / "side_by_side.md")


if __name__ == "__main__":
    main()
