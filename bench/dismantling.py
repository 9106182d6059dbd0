"""The fewest nodes that bring the largest component down to 1% of n, beside CoreHD."""

from bench.baselines import adjacency, core_hd
from bench.common import make_parser, publish, table
from bench.instances import read_graph
from bench.solver import call


def main() -> None:
    parser = make_parser(__doc__)
    parser.add_argument("--time-limit", type=float, default=60, help="seconds")
    args = parser.parse_args()
    names = ("powergrid", "grqc", "hepth", "condmat")
    paths = [args.shared / "benchmark" / f"{name}.txt" for name in names]

    paths += [args.shared / "large" / f"{name}.txt.gz" for name in ("com-amazon", "dimacs9-NY")]

    rows = []
    for path in paths:
        graph = read_graph(path)
        cap = graph.nodes // 100
        goal = ["--objective", "largest-component", "--fewest-nodes", "--target", cap]
        search = ["--time-limit", args.time_limit, "--threads", 2, "--seed", 1]
        nodes = set(map(int, call("solve", path, *goal, *search)[-1]["nodes"]))
        baseline = core_hd(adjacency(graph), cap)
        for removed in (nodes, baseline):
            if (largest := graph.component_sizes(removed).max()) > cap:
                raise ValueError(f"{path.name}: a component of {largest} is left; the cap is {cap}")
        gap = f"{len(nodes) / len(baseline) - 1:+.1%}"
        rows.append([path.name.split(".")[0], cap, len(nodes), len(baseline), gap])
        print(rows[-1], flush=True)
    publish(table(["graph", "cap", "k2ga", "CoreHD", "gap"], rows), args.out / "dismantling.md")


if __name__ == "__main__":
    main()
