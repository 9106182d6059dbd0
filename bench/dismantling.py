"""The fewest nodes that bring the largest component down to a cap, beside CoreHD."""

from statistics import median_low

from bench.baselines import adjacency, core_hd
from bench.common import make_parser, publish, table
from bench.instances import read_graph, read_table
from bench.solver import call


def main() -> None:
    parser = make_parser(__doc__)
    parser.add_argument("--time-limit", type=float, default=60, help="seconds")
    parser.add_argument("--seeds", nargs="+", type=int, default=[1, 2, 3])
    args = parser.parse_args()

    rows = []
    for case in read_table(args.shared / "large" / "dismantling.tsv"):
        path, cap, reference = args.shared / case["file"], int(case["cap"]), int(case["reference"])
        graph = read_graph(path)
        flags = ["--objective", "largest-component", "--fewest-nodes", "--target", cap]
        flags += ["--time-limit", args.time_limit, "--threads", 2]
        results = [call("solve", path, *flags, "--seed", seed)[-1] for seed in args.seeds]
        sets = [set(map(int, result["nodes"])) for result in results]
        baseline = set(core_hd(adjacency(graph), cap))
        for removed in (*sets, baseline):
            if (largest := graph.component_sizes(removed).max()) > cap:
                raise ValueError(f"{path.name}: a component of {largest} is left; the cap is {cap}")
        counts = sorted(map(len, sets))
        own = [median_low(counts), f"{counts[0]:,} to {counts[-1]:,}"]
        rows.append([path.name.split(".")[0], cap, reference, *own, len(baseline)])
        print(rows[-1], flush=True)
    header = ["graph", "cap", "reference", "k2ga", "seeds", "CoreHD"]
    publish(table(header, rows), args.out / "dismantling.md")


if __name__ == "__main__":
    main()
