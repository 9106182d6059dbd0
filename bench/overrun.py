"""How late a result comes, for every form of the problem, with and without starting solutions."""

from collections.abc import Iterator
from typing import Any

import grpc
import numpy as np

from bench.common import Server, make_parser, publish, table
from bench.instances import Graph, read_graph
from k2ga.v1 import solve_pb2

STARTS = 64
DISTANCE = 2


def forms(graph: Graph, k: int) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each objective and goal, plain and with costs and protected nodes; and the paper's search."""
    generator, n = np.random.default_rng(1), graph.nodes
    priced = {
        "costs": {"nodes": {"indices": range(n)}, "costs": generator.uniform(0.5, 2, n).tolist()},
        "protected_nodes": {"indices": generator.choice(n, n // 1000).tolist()},
    }
    targets = {"PAIRS": n * n // 200, "LARGEST_COMPONENT": n // 100, "COMPONENTS": n // 20}
    for name, target in targets.items():
        for goal, fields in {
            "k": {"cost_budget": k},
            "fewest": {"fewest_nodes_target": target},
        }.items():
            label = f"{name.lower()}, {goal}"
            plain: dict[str, Any] = {"objective": f"OBJECTIVE_{name}", **fields}
            yield label, plain
            yield f"{label}, costs", plain | priced
    others: dict[str, dict[str, Any]] = {
        "order": {"order": {}},
        "within": {"cost_budget": k, "objective": "OBJECTIVE_PAIRS_WITHIN", "distance": DISTANCE},
    }
    for label, plain in others.items():
        yield label, plain
        yield f"{label}, costs", plain | priced
    yield "paper", {"k": k, "algorithm": "ALGORITHM_K2GA"}


def recount(graph: Graph, result: solve_pb2.Result) -> int:
    if result.objective == solve_pb2.OBJECTIVE_PAIRS_WITHIN:
        return graph.pairs_within(result.solution.nodes.indices, DISTANCE)
    sizes = graph.component_sizes(list(result.solution.nodes.indices))
    if result.objective == solve_pb2.OBJECTIVE_COMPONENTS:
        return int(np.count_nonzero(sizes))
    if result.objective == solve_pb2.OBJECTIVE_LARGEST_COMPONENT:
        return int(max(sizes, default=0))
    return int((sizes * (sizes - 1) // 2).sum())


def measure(
    solve: Any, graph: Graph, k: int, limit: float, only: str
) -> dict[int, tuple[float, str]]:
    """For no starts and for many: the worst overrun in milliseconds, and its form."""
    sources, targets = graph.edges.T.tolist()
    base = solve_pb2.SolveRequest(
        graph={"indexed": {"node_count": graph.nodes, "sources": sources, "targets": targets}}
    )
    base.stop.time_limit.FromMicroseconds(round(limit * 1e6))
    # From empty to twice the budget, so that some are feasible and most need much repair.
    generator = np.random.default_rng(2)
    sizes = np.linspace(0, 2 * k, STARTS, dtype=int)
    starts = [
        {"indices": generator.choice(graph.nodes, size, replace=False).tolist()} for size in sizes
    ]
    late: dict[int, list[tuple[float, str]]] = {0: [], STARTS: []}
    for label, fields in forms(graph, k):
        for count in late if only in label else ():
            request = solve_pb2.SolveRequest(starting_solutions=starts[:count], **fields)
            request.MergeFrom(base)
            try:
                *_, last = solve(request.SerializeToString())
            except grpc.RpcError as refusal:
                if "Lower the distance" not in str(refusal):
                    raise
                print(f"{label}: refused as too large for the time", flush=True)
                continue
            if recount(graph, last.result) != last.result.solution.objective:
                raise RuntimeError(f"{label}: the objective is wrong")
            late[count].append((last.elapsed.ToMicroseconds() / 1e3 - limit * 1e3, label))
    return {count: max(runs) for count, runs in late.items() if runs}


def main() -> None:
    parser = make_parser(__doc__)
    parser.add_argument("--graphs", nargs="+", help="names; default all")
    parser.add_argument("--forms", default="", help="only those whose label holds this")
    parser.add_argument("--time-limit", type=float, default=1, help="seconds")
    parser.add_argument("--share", type=float, default=0.1, help="the budget, of the nodes")
    args = parser.parse_args()
    rows: list[list[object]] = []
    options = [("grpc.max_receive_message_length", -1)]
    with Server() as server, grpc.insecure_channel(server.address, options) as channel:
        method = "/k2ga.v1.CriticalNodeService/Solve"
        solve: Any = channel.unary_stream(method, None, solve_pb2.SolveResponse.FromString)
        for path in sorted((args.shared / "large").glob("*.txt.gz")):
            name = path.name.removesuffix(".txt.gz")
            if args.graphs and name not in args.graphs:
                continue
            graph = read_graph(path)
            worst = measure(
                solve, graph, int(args.share * graph.nodes), args.time_limit, args.forms
            )
            rows.append([name, *(f"{ms:.0f} ({label})" for ms, label in worst.values())])
            print(rows[-1], flush=True)
    header = ["graph", "worst overrun, ms", f"with {STARTS} starts"]
    publish(table(header, rows), args.out / "overrun.md")


if __name__ == "__main__":
    main()
