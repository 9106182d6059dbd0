"""What the model is worth on the real-world graphs, and how fast it is."""

import argparse
import itertools
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import geometric_mean, median
from typing import Any

from bench.baselines import Adjacency, Reinsertion, adjacency
from bench.common import CORES, Server, generate, make_parser, publish, table
from bench.instances import Graph, Instance, read_graph, read_instances
from bench.solver import call, solve_and_recount

INITIALISATIONS = ("model", "degree", "random")
Result = dict[str, Any]


def record(ratios: list[float]) -> str:
    """The geometric mean of the ratios, then the wins, ties and losses."""
    counts = [sum(r < 1 for r in ratios), sum(r == 1 for r in ratios), sum(r > 1 for r in ratios)]
    return f"{geometric_mean(ratios):.4f} ({'/'.join(map(str, counts))})" if ratios else ""


def predicted(path: Path, k: int, version: int, server: Server) -> list[int]:
    """The 2k top-scored nodes."""
    flags = ["-k", k, "--top", 2 * k, "--model-version", version, *server.flags]
    return [int(each["node"]) for each in call("predict", path, *flags)[0]["candidates"]]


def repaired_pairs(graph: Graph, neighbours: Adjacency, top: list[int], k: int) -> int:
    """What is left connected once `top` is greedily reinserted down to k."""
    parts = Reinsertion(neighbours, top)
    return graph.connected_pairs(parts.run(parts.new_pairs, lambda _: len(parts.removed) > k, 0))


def rankings(instances: list[Instance], server: Server, _: argparse.Namespace) -> str:
    """The 2k top-scored nodes, reinserted down to k, against the same on degree."""
    versions = call("info", *server.flags)[0]["model_versions"]
    ratios: dict[int, list[float]] = {version: [] for version in versions}
    for each in instances:
        graph = read_graph(each.path)
        neighbours = adjacency(graph)
        tops = [sorted(range(graph.nodes), key=lambda v: -len(neighbours[v]))[: 2 * each.k]]
        tops += [predicted(each.path, each.k, version, server) for version in versions]
        values = [repaired_pairs(graph, neighbours, top, each.k) for top in tops]
        for version, value in zip(versions, values[1:], strict=True):
            ratios[version].append(value / values[0])
    return table(["model", "against degree"], ([v, record(r)] for v, r in ratios.items()))


def compare(results: list[list[Result]], others: list[list[Result]], key: str) -> str:
    """Both hold each graph's result for each seed. With several seeds, their range follows."""
    # A search may end, or be proven optimal, before its first population is complete.
    ratios = [
        [one[key] / other[key] for one, other in zip(ours, theirs, strict=True)]
        for ours, theirs in zip(results, others, strict=True)
        if all(key in result for result in ours + theirs)
    ]
    text = record([round(geometric_mean(of_graph), 12) for of_graph in ratios])
    by_seed = [geometric_mean(of_seed) for of_seed in zip(*ratios, strict=True)]
    return text + (f", {min(by_seed):.3f} to {max(by_seed):.3f}" if len(by_seed) > 1 else "")


def searches(instances: list[Instance], server: Server, args: argparse.Namespace) -> str:
    graphs = {each.name: read_graph(each.path) for each in instances}

    def solve(each: Instance, algorithm: str, limit: float, init: str) -> list[Result]:
        flags = ["--algorithm", algorithm, "--time-limit", limit, "--init", init]
        flags += ["--threads", args.threads, *server.flags]
        case = (each.path, graphs[each.name], each.k)
        return [solve_and_recount(*case, *flags, "--seed", seed) for seed in args.seeds]

    rows = []
    for algorithm, limit in itertools.product(args.algorithms, args.time_limits):
        # A graph's initialisations run one after another, so a slow spell hits them alike.
        with ThreadPoolExecutor(CORES // args.threads) as pool:
            futures = [
                [pool.submit(solve, each, algorithm, limit, init) for init in INITIALISATIONS]
                for each in instances
            ]
        model, *others = ([f.result() for f in of_init] for of_init in zip(*futures, strict=True))
        moments = {f"{limit:g} s": "objective"}
        if limit == max(args.time_limits):
            moments["first population"] = "first_population_objective"
        for moment, key in moments.items():
            rows.append([algorithm, moment, *(compare(model, other, key) for other in others)])
            print(rows[-1], flush=True)
    return table(["algorithm", "at", "model / degree", "model / random"], rows)


def speed(instances: list[Instance], _: Server, args: argparse.Namespace) -> str:
    astroph = next(each.path for each in instances if each.name == "astroph")
    small, large = (generate(nodes, 5 * nodes, args.out)[1] for nodes in (1000, 1_000_000))
    rows = []
    for version in args.versions or call("info")[0]["model_versions"]:
        for path, repeats in ((small, 25), (astroph, 5), (large, 3)):
            with Server("builtin") as builtin, Server("libtorch") as libtorch:
                times: dict[Server, list[float]] = {builtin: [], libtorch: []}
                # In turns, so that a slow spell hits both alike.
                for _repeat, server in itertools.product(range(repeats), times):
                    flags = ["--top", 10, "--model-version", version, *server.flags]
                    times[server].append(call("predict", path, *flags)[0]["elapsed_seconds"])
                cells = (f"{median(t):.4f} s, {each.memory_mb()} MB" for each, t in times.items())
                rows.append([path.stem, version, *cells])
    return table(["graph", "model", "builtin", "libtorch"], rows)


def main() -> None:
    parts = {part.__name__: part for part in (rankings, searches, speed)}
    parser = make_parser(__doc__)
    parser.add_argument("--parts", nargs="+", choices=parts, default=list(parts))
    parser.add_argument("--algorithms", nargs="+", default=["auto", "k2ga"])
    parser.add_argument("--time-limits", nargs="+", type=float, default=[1, 10], help="seconds")
    parser.add_argument("--versions", nargs="+", type=int, help="of `speed`; default all")
    parser.add_argument("--seeds", nargs="+", type=int, default=[1])
    parser.add_argument("--threads", type=int, choices=[1, 2], default=2, help="1: two at a time")
    args = parser.parse_args()
    instances = [each for each in read_instances(args.shared) if each.group == "real"]
    with Server() as server:
        for name in args.parts:
            publish(parts[name](instances, server, args), args.out / f"model-{name}.md")


if __name__ == "__main__":
    main()
