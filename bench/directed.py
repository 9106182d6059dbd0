"""Directed graphs: orders beside TAD, outbreaks beside GreedyReplace, and a million nodes."""

import argparse
from statistics import geometric_mean

import numpy as np

from bench.arrows import Digraph
from bench.common import Server, generate, make_parser, publish, save, table
from bench.instances import Graph, read_table
from bench.solver import call

SAMPLES = 4000


def orders(args: argparse.Namespace, flags: list[object]) -> str:
    rows, ratios = [], []
    for case in read_table(args.shared / "directed" / "instances.tsv"):
        if args.only not in case["name"]:
            continue
        path = args.shared / "directed" / f"{case['name']}.txt.gz"
        graph = Digraph(int(case["nodes"]), np.loadtxt(path, dtype=np.int64))
        listed = len(np.unique(graph.arcs))
        result = call(
            "order",
            path,
            "--directed",
            "--until",
            1.5 / listed,
            "--time-limit",
            f"{args.time_limit}s",
            *flags,
        )[-1]
        figure = graph.robustness([int(node) for node in result["nodes"]])
        ratios.append(figure / float(case["tad"]))
        rows.append(
            [
                case["name"],
                graph.nodes,
                case["adaptive_degree"],
                case["tad"],
                f"{figure:.6f}",
                f"{ratios[-1]:.3f}",
            ]
        )
        print(*rows[-1], sep="\t", flush=True)
    header = ["graph", "nodes", "adaptive degree", "TAD", "k2ga", "ratio"]
    return (
        table(header, rows)
        + f"\nThe geometric mean of the ratios is {geometric_mean(ratios):.3f}.\n"
    )


def outbreaks(args: argparse.Namespace, flags: list[object]) -> str:
    rows = []
    for case in read_table(args.shared / "outbreak" / "sources.tsv"):
        if args.only not in case["name"]:
            continue
        path, first = (
            args.shared / "outbreak" / (case["name"] + end) for end in (".tsv.gz", ".sources.txt")
        )
        listed = np.loadtxt(path, skiprows=1)
        graph = Digraph(int(listed[:, :2].max()) + 1, listed[:, :2].astype(np.int64))
        result = call(
            "solve",
            path,
            "-k",
            case["k"],
            "--directed",
            "--objective",
            "outbreak",
            "--probability",
            "probability",
            "--sources",
            first,
            "--time-limit",
            "2s",
            *flags,
        )[-1]
        removed, starts = (
            [int(node) for node in result["nodes"]],
            np.loadtxt(first, dtype=int).tolist(),
        )
        random = np.random.default_rng(1)
        sizes = np.array(
            [
                graph.reached(starts, removed, random.random(len(listed)) < listed[:, 2])
                for _ in range(SAMPLES)
            ]
        )
        mean, error = sizes.mean(), sizes.std(ddof=1) / SAMPLES**0.5
        if len(removed) > int(case["k"]) or abs(mean - result["objective"]) > 5 * np.hypot(
            error, result["standard_error"]
        ):
            raise ValueError(
                f"{path.name}: {result['objective']} was reported; the recount is {mean}"
            )
        rows.append(
            [
                case["name"],
                int(case["k"]),
                case["greedy_replace"],
                int(case["seconds"]),
                f"{mean:.2f} ± {error:.2f}",
            ]
        )
        print(*rows[-1], sep="\t", flush=True)
    return table(["graph", "k", "GreedyReplace", "its seconds", "k2ga, 2 s"], rows)


def million(args: argparse.Namespace, flags: list[object]) -> str:
    """A power-law graph whose edges each get a random direction."""
    plain, _ = generate(1_000_000, 4_000_000, args.out)
    graph = Digraph(plain.nodes, np.random.default_rng(1).permuted(plain.edges, axis=1))
    _, path = save(Graph(graph.nodes, graph.arcs), args.out / "directed-million.txt")
    by_degree = np.argsort(-np.bincount(graph.arcs.ravel())).tolist()
    starts = list(range(100))
    questions = {
        "pairs": ([], graph.strong_pairs),
        "largest-component": ([], lambda removed: graph.strong_sizes(removed).max()),
        "supplied": (
            ["--sources", ",".join(map(str, starts))],
            lambda removed: graph.reached([s for s in starts if s not in removed], removed),
        ),
        "intact": ([], lambda removed: graph.nodes - graph.reached(removed, ())),
    }
    rows = []
    for objective, k in (
        ("pairs", 100),
        ("pairs", 50_000),
        ("largest-component", 50_000),
        ("supplied", 50),
        ("intact", 5),
    ):
        more, recount = questions[objective]
        result = call(
            "solve", path, "-k", k, "--directed", "--objective", objective, *more, *flags
        )[-1]
        if recount([int(node) for node in result["nodes"]]) != result["objective"]:
            raise ValueError(f"{objective}: the recount differs")
        rows.append(
            [
                objective,
                k,
                int(recount(by_degree[:k])),
                result["objective"],
                f"{result['elapsed_seconds']:.2f}",
            ]
        )
        print(*rows[-1], sep="\t", flush=True)
    return table(["objective", "k", "by degree", "k2ga", "seconds, of 10"], rows)


def main() -> None:
    parts = {"orders": orders, "outbreaks": outbreaks, "million": million}
    parser = make_parser(__doc__)
    parser.add_argument("--parts", nargs="+", choices=parts, default=list(parts))
    parser.add_argument("--only", default="", help="the graphs whose names hold this")
    parser.add_argument("--time-limit", type=float, default=10, help="seconds for an order")
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    with Server() as server:
        for part in args.parts:
            flags: list[object] = [*server.flags, "--threads", 2, "--seed", args.seed]
            publish(parts[part](args, flags), args.out / f"directed-{part}.md")


if __name__ == "__main__":
    main()
