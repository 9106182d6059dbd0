"""Whom to vaccinate: beside degree, Collective Influence and NetShield, and checked by EoN."""

import argparse
from functools import cache
from pathlib import Path
from statistics import geometric_mean, median
from typing import Any

import networkx as nx
import numpy as np

from bench.baselines import adjacency, remove_by_degree
from bench.common import Server, generate, make_parser, publish, table
from bench.instances import read_graph, read_table
from bench.solver import call
from bench.vaccination import collective_influence, mean_outbreak, net_shield

graph_of = cache(read_graph)


def solve(
    path: Path, k: int, probability: float, seconds: float, *flags: object
) -> list[dict[str, Any]]:
    question = ["-k", k, "--objective", "outbreak", "--probability", probability]
    return call("solve", path, *question, "--time-limit", seconds, "--threads", 2, *flags)


def recount(
    path: Path, probability: float, result: dict[str, Any], samples: int
) -> tuple[float, float]:
    """The mean and its error, and by how many of both errors the result's own figure differs."""
    mean, error = mean_outbreak(graph_of(path), probability, map(int, result["nodes"]), samples)
    return mean, (result["objective"] - mean) / float(np.hypot(error, result["standard_error"]))


def against_peers(args: argparse.Namespace) -> str:
    rows, misses, plans = [], [], args.out / "plans"
    plans.mkdir(parents=True, exist_ok=True)
    ratios: dict[str, list[float]] = {}
    for case in read_table(args.shared / "outbreak" / "instances.tsv"):
        path, k, chance = args.shared / case["file"], int(case["k"]), float(case["probability"])
        graph, means = graph_of(path), {}
        for seconds in args.time_limits:
            results = [solve(path, k, chance, seconds, "--seed", seed)[-1] for seed in args.seeds]
            if any(len(set(result["nodes"])) > k for result in results):
                raise ValueError(f"{case}: over the budget")
            for seed, result in zip(args.seeds, results, strict=True):
                name = f"{path.name.partition('.')[0]}-{chance}-{seconds:g}s-{seed}.txt"
                (plans / name).write_text("\n".join(result["nodes"]))
            counted = [recount(path, chance, result, args.samples) for result in results]
            means[f"k2ga, {seconds:g} s"] = median(mean for mean, _ in counted)
            misses += [miss for _, miss in counted]
        if not args.no_peers:
            peers = {
                "adaptive degree": remove_by_degree(adjacency(graph), k),
                "Collective Influence": collective_influence(graph, k),
                "NetShield": net_shield(graph, k),
                "NetShield+": net_shield(graph, k, batch=max(1, k // 50)),
            }
            for name, nodes in peers.items():
                means[name] = mean_outbreak(graph, chance, nodes, args.samples)[0]
        means["fewest pairs"] = float(case["released"])
        reference = float(case["reference"])
        for name, mean in means.items():
            ratios.setdefault(name, []).append(mean / reference)
        figures = (
            f"{mean:,.4g}" if mean < 1000 else f"{mean:,.0f}"
            for mean in (reference, *means.values())
        )
        rows.append([path.name.partition(".")[0], chance, k, *figures])
        print(rows[-1], flush=True)
    rows.append(
        ["over the reference", "", "", "", *(f"{geometric_mean(r):.3f}" for r in ratios.values())]
    )
    spread = float(np.sqrt(np.mean(np.square(misses))))
    return table(["graph", "P", "k", "reference", *ratios], rows) + (
        f"\nk2ga's own figures differ from the recounts by {spread:.2f} standard errors (root mean "
        f"square), and by {max(map(abs, misses)):.1f} at most.\n"
    )


def against_simulator(args: argparse.Namespace) -> str:
    """EoN spreads the infection step by step, and knows nothing of components."""
    import EoN

    path, k, chance, runs = args.shared / "benchmark" / "openflights.txt", 37, 0.1, 200_000
    graph, result = graph_of(path), solve(path, k, chance, 2)[-1]
    left = nx.empty_graph(graph.nodes)
    left.add_edges_from(graph.edges.tolist())
    left.remove_nodes_from(map(int, result["nodes"]))
    firsts = np.random.default_rng(1).integers(graph.nodes, size=runs).tolist()

    def infected(first: int) -> int:
        _, _, _, recovered = EoN.basic_discrete_SIR(left, chance, initial_infecteds=[first])
        return int(recovered[-1])

    sizes = np.array([infected(first) if first in left else 0 for first in firsts])
    comparison = result["comparison"]
    large, after = sizes >= comparison["large_outbreak"], comparison["after"]
    own = [(after["objective"], after["standard_error"])]
    own += [(after["large_outbreak_chance"], after["large_outbreak_standard_error"])]
    simulated = [(each.mean(), each.std() / runs**0.5) for each in (sizes, large)]
    rows = [
        [name, *(f"{mean:.4g} ± {error:.2g}" for mean, error in figures)]
        for name, figures in (("k2ga", own), ("EoN", simulated))
    ]
    return table(["", "mean outbreak", "chance of a large one"], rows)


def at_scale(args: argparse.Namespace) -> str:
    _, path = generate(1_000_000, 5_000_000, args.out)
    rows = []
    for chance, seconds in ((0.15, 2), (0.15, 10), (0.6, 2), (0.6, 10)):
        with Server() as server:
            first, *_, last = solve(path, 50_000, chance, seconds, *server.flags)
            times = [f"{line['elapsed_seconds']:.2f} s" for line in (first, last)]
            figures = [
                f"{line['objective']:,.0f} ± {line['standard_error']:.0f}" for line in (first, last)
            ]
            rows.append(
                [
                    chance,
                    f"{seconds} s",
                    times[0],
                    figures[0],
                    times[1],
                    figures[1],
                    server.memory_mb(),
                ]
            )
    return table(
        [
            "P",
            "limit",
            "first answer",
            "its outbreak",
            "result",
            "its outbreak",
            "server's peak MB",
        ],
        rows,
    )


def main() -> None:
    parts = {"peers": against_peers, "simulator": against_simulator, "scale": at_scale}
    parser = make_parser(__doc__)
    parser.add_argument("--parts", nargs="+", choices=parts, default=list(parts))
    parser.add_argument("--time-limits", nargs="+", type=float, default=[10, 1])
    parser.add_argument("--seeds", nargs="+", type=int, default=[1, 2, 3])
    parser.add_argument("--samples", type=int, default=2000, help="for each recount")
    parser.add_argument("--no-peers", action="store_true")
    args = parser.parse_args()
    for part in args.parts:
        publish(parts[part](args), args.out / f"outbreak-{part}.md")


if __name__ == "__main__":
    main()
