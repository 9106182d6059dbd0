"""What the model is worth on large graphs: to a solve, and alone."""

import itertools
from dataclasses import dataclass, field
from pathlib import Path
from statistics import geometric_mean, median, median_low

from bench.baselines import adjacency
from bench.common import Server, make_parser, publish, table
from bench.instances import Graph, read_graph, read_instances, read_table
from bench.model import INITIALISATIONS, predicted, repaired_pairs
from bench.solver import call, solve_and_recount


@dataclass
class Case:
    name: str
    path: Path
    k: int
    # For a time limit and an initialisation, each seed's objective.
    objectives: dict[tuple[float, str], list[int]] = field(default_factory=dict)
    # The time limits at which a solve skipped the model or ended before it did.
    skipped: set[float] = field(default_factory=set)

    def median(self, limit: float, init: str) -> int:
        return median_low(self.objectives[limit, init])


def read_cases(shared: Path) -> list[Case]:
    """Those of budgets.tsv, and the five largest standard graphs."""
    large = shared / "large"
    rows = read_table(large / "budgets.tsv")
    cases = [Case(row["name"], large / f"{row['name']}.txt.gz", int(row["k"])) for row in rows]
    standard = sorted(read_instances(shared), key=lambda each: -each.nodes)[:5]
    return cases + [Case(each.name, each.path, each.k) for each in standard]


def solve(case: Case, graph: Graph, limit: float, init: str, seed: int, server: Server) -> None:
    flags = ["--time-limit", limit, "--init", init, "--seed", seed, "--threads", 2]
    result = solve_and_recount(case.path, graph, case.k, *flags, *server.flags)
    case.objectives.setdefault((limit, init), []).append(result["objective"])
    if init == "model" and not result.get("model_version"):
        case.skipped.add(limit)


def main() -> None:
    parser = make_parser(__doc__)
    parser.add_argument("--graphs", nargs="+", help="names; default all")
    parser.add_argument("--seeds", nargs="+", type=int, default=[1, 2, 3, 4, 5])
    parser.add_argument("--time-limits", nargs="+", type=float, default=[2, 10], help="seconds")
    args = parser.parse_args()
    cases = [c for c in read_cases(args.shared) if not args.graphs or c.name in args.graphs]
    if not cases:
        parser.error("no case has one of these graphs")
    versions = call("info")[0]["model_versions"][-2:]
    shortest, longest = min(args.time_limits), max(args.time_limits)
    pairings = list(itertools.product(args.time_limits, INITIALISATIONS[1:]))
    header = [f"{limit:g} s, over {init}" for limit, init in pairings]
    header += [f"`predict`, model {version}" for version in versions]
    header.append(f"random, {longest:g} s over {shortest:g} s")

    ratios, rows = [], []
    with Server() as server:
        for case in cases:
            graph = read_graph(case.path)
            # The initialisations take turns, so that a slow spell hits them alike.
            for limit, seed, init in itertools.product(
                args.time_limits, args.seeds, INITIALISATIONS
            ):
                solve(case, graph, limit, init, seed, server)
            own = [
                case.median(limit, "model") / case.median(limit, init) for limit, init in pairings
            ]
            neighbours = adjacency(graph)
            for version in versions:
                top = predicted(case.path, case.k, version, server)
                pairs = repaired_pairs(graph, neighbours, top, case.k)
                own.append(pairs / case.median(longest, "model"))
            own.append(case.median(longest, "random") / case.median(shortest, "random"))
            ratios.append(own)
            skipped = ", ".join(f"{limit:g} s" for limit in sorted(case.skipped))
            rows.append([case.name, case.k, *(f"{ratio:.3f}" for ratio in own), skipped])
            print(rows[-1], case.objectives, flush=True)
    for title, mean in (("median", median), ("geometric mean", geometric_mean)):
        rows.append([title, "", *(f"{mean(of):.3f}" for of in zip(*ratios, strict=True)), ""])
    publish(table(["graph", "k", *header, "no model at"], rows), args.out / "guidance.md")


if __name__ == "__main__":
    main()
