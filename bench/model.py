"""What the model is worth on the real-world graphs, and how fast it is."""

import argparse
from statistics import geometric_mean, median
from typing import Any

from bench.baselines import Reinsertion, adjacency
from bench.common import Server, generate, make_parser, publish, table
from bench.instances import Instance, read_graph, read_instances
from bench.solver import call

INITIALISATIONS = ("model", "degree", "random")


def record(ratios: list[float]) -> str:
    """The geometric mean of the ratios, then the wins, ties and losses."""
    counts = [sum(r < 1 for r in ratios), sum(r == 1 for r in ratios), sum(r > 1 for r in ratios)]
    return f"{geometric_mean(ratios):.4f} ({'/'.join(map(str, counts))})" if ratios else ""


def rankings(instances: list[Instance], server: Server, _: argparse.Namespace) -> str:
    """The 2k top-scored nodes, reinserted down to k, against the same on degree."""
    versions = call("info", *server.flags)[0]["model_versions"]
    ratios: dict[int, list[float]] = {version: [] for version in versions}
    for each in instances:
        graph = read_graph(each.path)
        neighbours = adjacency(graph)
        tops = [sorted(range(graph.nodes), key=lambda v: -len(neighbours[v]))[: 2 * each.k]]
        for version in versions:
            flags = ["-k", each.k, "--top", 2 * each.k, "--model-version", version, *server.flags]
            tops.append(
                [int(c["node"]) for c in call("predict", each.path, *flags)[0]["candidates"]]
            )
        values = []
        for top in tops:
            parts = Reinsertion(neighbours, top)
            nodes = parts.run(parts.new_pairs, lambda _: len(parts.removed) > each.k, 0)  # noqa: B023
            values.append(graph.connected_pairs(nodes))
        for version, value in zip(versions, values[1:], strict=True):
            ratios[version].append(value / values[0])
    return table(["model", "against degree"], ([v, record(r)] for v, r in ratios.items()))


def searches(instances: list[Instance], server: Server, args: argparse.Namespace) -> str:
    def solve(each: Instance, *flags: object) -> dict[str, Any]:
        fixed = ["-k", each.k, "--seed", 1, "--threads", 2, *server.flags]
        last = call("solve", each.path, *flags, *fixed)[-1]
        if read_graph(each.path).connected_pairs(map(int, last["nodes"])) != last["objective"]:
            raise ValueError(f"{each.name}: the recount differs")
        return last

    rows = []
    for algorithm in args.algorithms:
        for limit in args.time_limits:
            flags = ["--algorithm", algorithm, "--time-limit", limit]
            runs = [
                [solve(e, *flags, "--init", init) for init in INITIALISATIONS] for e in instances
            ]
            moments = {f"{limit:g} s": "objective"}
            if limit == max(args.time_limits):
                moments["first population"] = "first_population_objective"
            for moment, key in moments.items():
                # A search may end, or be proven optimal, before its first population is complete.
                values = [[r[key] for r in three] for three in runs if all(key in r for r in three)]
                against = [record([three[0] / three[i] for three in values]) for i in (1, 2)]
                rows.append([algorithm, moment, *against])
                print(rows[-1], flush=True)
    return table(["algorithm", "at", "model / degree", "model / random"], rows)


def speed(instances: list[Instance], _: Server, args: argparse.Namespace) -> str:
    astroph = next(each.path for each in instances if each.name == "astroph")
    small, large = (generate(nodes, 5 * nodes, args.out)[1] for nodes in (1000, 1_000_000))
    rows = []
    for version in call("info")[0]["model_versions"]:
        for path, repeats in ((small, 9), (astroph, 3), (large, 1)):
            with Server() as server:
                flags = ["--top", 10, "--model-version", version, *server.flags]
                times = [
                    call("predict", path, *flags)[0]["elapsed_seconds"] for _ in range(repeats)
                ]
                rows.append([path.stem, version, f"{median(times):.3f}", server.memory_mb()])
    return table(["graph", "model", "seconds", "peak MB"], rows)


def main() -> None:
    parts = {part.__name__: part for part in (rankings, searches, speed)}
    parser = make_parser(__doc__)
    parser.add_argument("--parts", nargs="+", choices=parts, default=list(parts))
    parser.add_argument("--algorithms", nargs="+", default=["auto", "k2ga"])
    parser.add_argument("--time-limits", nargs="+", type=float, default=[1, 10], help="seconds")
    args = parser.parse_args()
    instances = [each for each in read_instances(args.shared) if each.group == "real"]
    with Server() as server:
        for name in args.parts:
            publish(parts[name](instances, server, args), args.out / f"model-{name}.md")


if __name__ == "__main__":
    main()
