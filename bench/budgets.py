"""Small budgets on large graphs, beside recursive METIS separators."""

from concurrent.futures import ProcessPoolExecutor
from statistics import geometric_mean, median_low

from bench.common import CORES, Server, make_parser, publish, renumber, table
from bench.instances import read_graph, read_table
from bench.runs import Job
from bench.separators import SEPARATORS, run_recursion
from bench.solver import run_k2ga


def main() -> None:
    parser = make_parser(__doc__)
    parser.add_argument("--graphs", nargs="+", help="names; default all")
    parser.add_argument("--seeds", nargs="+", type=int, default=[1, 2, 3])
    parser.add_argument("--time-limits", nargs="+", type=float, default=[10, 2], help="seconds")
    parser.add_argument("--renumber", action="store_true", help="shuffle nodes and edges first")
    parser.add_argument("--peers", nargs="*", choices=SEPARATORS, default=["METIS"])
    args = parser.parse_args()
    cases = read_table(args.shared / "large" / "budgets.tsv")
    cases = [case for case in cases if not args.graphs or case["name"] in args.graphs]
    if not cases:
        parser.error("budgets.tsv has none of these graphs")
    inputs = {}
    for name in {case["name"] for case in cases}:
        path = args.shared / "large" / f"{name}.txt.gz"
        graph = read_graph(path)
        inputs[name] = renumber(graph, args.out / f"{name}.txt") if args.renumber else (graph, path)

    rows: list[list[object]] = []
    ratios: dict[float, list[float]] = {limit: [] for limit in args.time_limits}
    with Server() as server:
        for case in cases:
            (graph, path), k, reference = (
                inputs[case["name"]],
                int(case["k"]),
                int(case["reference"]),
            )
            rows.append([case["name"], k, reference])
            for limit in args.time_limits:
                jobs = [Job(case["name"], "auto", seed, limit) for seed in args.seeds]
                runs = [run_k2ga(job, path, k, server.flags) for job in jobs]
                for run in runs:
                    run.verify(graph, k)
                values = [run.objective for run in runs]
                ratios[limit].append(median_low(values) / reference)
                rows[-1] += [f"{ratios[limit][-1]:.4f}", f"{max(values) / min(values) - 1:.1%}"]
            print(rows[-1], flush=True)

    header = ["graph", "k", "reference"]
    header += [title for limit in args.time_limits for title in (f"{limit:g} s", "spread")]
    for peer in args.peers:
        header.append(f"{peer} (s)")
        graphs, budgets = zip(*((inputs[c["name"]][0], int(c["k"])) for c in cases), strict=True)
        with ProcessPoolExecutor(CORES) as pool:
            results = pool.map(run_recursion, graphs, budgets, [peer] * len(cases))
            for row, case, (value, seconds) in zip(rows, cases, results, strict=True):
                row.append(f"{value / int(case['reference']):.3f} ({seconds:.0f})")
    summary = "".join(
        f"- {limit:g} s: at or below `reference` on {sum(r <= 1 for r in of)} of {len(of)}, "
        f"at worst {max(of):.3f}, geometric mean {geometric_mean(of):.3f}\n"
        for limit, of in ratios.items()
    )
    publish(summary + "\n" + table(header, rows), args.out / "budgets.md")


if __name__ == "__main__":
    main()
