"""Link removal, beside METIS, KaHIP and Leiden."""

import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import median_low

import numpy as np

from bench.common import CORES, Server, make_parser, publish, table
from bench.instances import Graph, read_graph
from bench.partitioners import PARTITIONERS, best_for_each, pairs_without
from bench.solver import call

GRAPHS = {
    "dimacs9-NY": "large/dimacs9-NY.txt.gz",
    "gridkit-north_america": "large/gridkit-north_america.txt.gz",
    "powergrid": "benchmark/powergrid.txt",
}


def read_simple(path: Path) -> Graph:
    graph = read_graph(path)
    edges = np.unique(np.sort(graph.edges, axis=1), axis=0)
    return Graph(graph.nodes, edges[edges[:, 0] != edges[:, 1]])


def solve_links(graph: Graph, path: Path, k: int, flags: list[object]) -> int:
    """The objective, recounted."""
    final = call("solve", path, "-k", k, "--remove-edges", "--threads", 2, *flags)[-1]
    removed = np.sort(np.array(final["removed_edges"], dtype=np.int64).reshape(-1, 2), axis=1)
    cut = np.isin(graph.edges @ [graph.nodes, 1], removed @ [graph.nodes, 1])
    if not cut.sum() == len(removed) <= k or pairs_without(graph, cut) != final["objective"]:
        raise ValueError(f"the answer for {path.name} and k = {k} fails its recount")
    return int(final["objective"])


def run_peer(path: Path, peer: str, budgets: list[int]) -> tuple[dict[int, int], float]:
    start = time.perf_counter()
    return best_for_each(read_simple(path), peer, budgets), time.perf_counter() - start


def main() -> None:
    parser = make_parser(__doc__)
    parser.add_argument("--graphs", nargs="+", choices=GRAPHS, default=list(GRAPHS))
    parser.add_argument("--budgets", nargs="+", type=int, default=[10, 100, 1000])
    parser.add_argument("--seeds", nargs="*", type=int, default=[1, 2, 3])
    parser.add_argument("--time-limit", type=float, default=10, help="seconds")
    parser.add_argument("--peers", nargs="*", choices=PARTITIONERS, default=list(PARTITIONERS))
    args = parser.parse_args()
    paths = {name: args.shared / GRAPHS[name] for name in args.graphs}
    with ProcessPoolExecutor(CORES) as pool:
        peers = {
            (name, peer): pool.submit(run_peer, path, peer, args.budgets)
            for name, path in paths.items()
            for peer in args.peers
        }
    rows: list[list[object]] = []
    with Server() as server:
        for name, path in paths.items():
            graph = read_simple(path)
            for k in args.budgets:
                flags = [*server.flags, "--time-limit", f"{args.time_limit}s", "--seed"]
                values = [solve_links(graph, path, k, [*flags, seed]) for seed in args.seeds]
                own = [median_low(values), max(values)] if values else [None, None]
                theirs = [peers[name, peer].result()[0][k] for peer in args.peers]
                rows.append([name, k, *own, *theirs])
                print(rows[-1], flush=True)
    times = "".join(
        f"- {peer}, {name}: {job.result()[1]:.0f} s\n" for (name, peer), job in peers.items()
    )
    publish(
        table(["graph", "k", "k2ga", "worst seed", *args.peers], rows) + "\n" + times,
        args.out / "links.md",
    )


if __name__ == "__main__":
    main()
