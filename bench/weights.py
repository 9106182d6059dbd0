"""Whether weights cost any quality: the cases of budgets.tsv with every weight about 1,000."""

from pathlib import Path
from statistics import geometric_mean, median_low

import numpy as np

from bench.common import Server, make_parser, publish, table
from bench.instances import Graph, read_graph, read_table
from bench.solver import call

# Equal weights are divided out, so the second kind is what tests the weighted search.
KINDS = {"none": None, "1,000": (1000, 1000), "999 to 1,001": (999, 1001)}


def solve_weighted(graph: Graph, kind: str, folder: Path, flags: list[object]) -> int:
    """Recounts the objective, and gives the answer's unweighted pairs."""
    weights = np.ones(graph.nodes, dtype=np.int64)
    if span := KINDS[kind]:
        weights = np.random.default_rng(1).integers(*span, graph.nodes, endpoint=True)
        (path := folder / "weights.txt").write_text(
            "".join(f"{v} {weights[v]}\n" for v in np.unique(graph.edges))
        )
        flags = [*flags, "--weights", path]
    final = call("solve", *flags)[-1]
    removed = list(map(int, final["nodes"]))
    if graph.weighted_pairs(removed, weights) != final["objective"]:
        raise ValueError(f"the answer to {flags} fails its recount")
    return graph.connected_pairs(removed)


def main() -> None:
    parser = make_parser(__doc__)
    parser.add_argument("--graphs", nargs="+", help="names; default all")
    parser.add_argument("--seeds", nargs="+", type=int, default=[1, 2, 3])
    parser.add_argument("--kinds", nargs="+", choices=list(KINDS)[1:], default=list(KINDS)[1:])
    parser.add_argument("--time-limit", type=float, default=10, help="seconds")
    args = parser.parse_args()
    args.out.mkdir(parents=True, exist_ok=True)
    rows: list[list[object]] = []
    ratios: dict[str, list[float]] = {kind: [] for kind in args.kinds}
    with Server() as server:
        for case in read_table(args.shared / "large" / "budgets.tsv"):
            if args.graphs and case["name"] not in args.graphs:
                continue
            graph = read_graph(path := args.shared / "large" / f"{case['name']}.txt.gz")
            flags = [
                path,
                "-k",
                case["k"],
                "--time-limit",
                args.time_limit,
                *server.flags,
                "--seed",
            ]
            medians = {
                kind: median_low(
                    solve_weighted(graph, kind, args.out, [*flags, seed]) for seed in args.seeds
                )
                for kind in ("none", *args.kinds)
            }
            for kind, found in ratios.items():
                found.append(medians[kind] / medians["none"])
            rows.append(
                [case["name"], int(case["k"]), f"{medians['none'] / int(case['reference']):.3f}"]
            )
            rows[-1] += [f"{found[-1]:.3f}" for found in ratios.values()]
            print(rows[-1], flush=True)
    rows.append(
        ["geometric mean", None, None, *(f"{geometric_mean(r):.3f}" for r in ratios.values())]
    )
    publish(
        table(["graph", "k", "none, over reference", *args.kinds], rows), args.out / "weights.md"
    )


if __name__ == "__main__":
    main()
