"""Removal orders, beside MIND's published areas and beside the plain method in the same run."""

import math
from collections.abc import Sequence
from statistics import geometric_mean

import numpy as np
from scipy.integrate import simpson

from bench.baselines import Adjacency, Reinsertion, adjacency
from bench.common import make_parser, publish, table
from bench.instances import read_graph, read_table
from bench.solver import call


def largest_components(neighbours: Adjacency, order: Sequence[int]) -> list[int]:
    """After each removal, up to the first that is below a tenth of the nodes."""
    parts = Reinsertion(neighbours, list(order))
    largest = max(parts.size[parts.find(node)] for node in range(len(neighbours)))
    curve = []
    for node in reversed(order):
        curve.append(largest)
        parts.restore(node)
        largest = max(largest, parts.size[parts.find(node)])
    curve.reverse()
    end = next(i for i, size in enumerate(curve) if 10 * size < len(neighbours))
    return curve[: end + 1]


def order_by_reinsertion(neighbours: Adjacency, removed: list[int]) -> list[int]:
    """The reverse of always putting back the node that makes the smallest component."""
    parts = Reinsertion(neighbours, removed)
    place = {node: i for i, node in enumerate(removed)}
    joined = np.array([parts.joined_size(node) for node in removed], dtype=float)
    listed: dict[int, list[int]] = {}
    for node in removed:
        for root in parts.roots(node):
            listed.setdefault(root, []).append(place[node])
    borders = {root: np.array(places) for root, places in listed.items()}
    order = []
    for _ in removed:
        node = removed[int(joined.argmin())]
        beside = np.zeros(len(removed), dtype=bool)
        beside[[place[other] for other in neighbours[node] if other in parts.removed]] = True
        for root in parts.roots(node):
            joined[borders[root]] -= parts.size[root]
            beside[borders.pop(root)] = True
        parts.restore(node)
        borders[parts.find(node)] = np.flatnonzero(beside)
        joined[beside] += parts.size[parts.find(node)]
        joined[place[node]] = math.inf
        order.append(node)
    return order[::-1]


def main() -> None:
    parser = make_parser(__doc__)
    parser.add_argument("--time-limit", type=float, default=10, help="seconds")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--graphs", nargs="+", help="by default all")
    args = parser.parse_args()
    flags = ["--time-limit", args.time_limit, "--threads", 2, "--seed", args.seed]

    rows, ratios = [], []
    for case in read_table(args.shared / "order" / "instances.tsv"):
        path, nodes = args.shared / case["file"], int(case["nodes"])
        if args.graphs and path.name.split(".")[0] not in args.graphs:
            continue
        neighbours = adjacency(read_graph(path))
        # A number that no edge has is no node of the file, so shares are of the table's count.
        cap = math.ceil(nodes / 10) - 1
        neighbours += [[] for _ in range(nodes - len(neighbours))]
        listed = sum(map(bool, neighbours))
        result = call("order", path, "--until", (cap + 0.5) / listed, *flags)[-1]
        curve = largest_components(neighbours, list(map(int, result["nodes"])))
        if curve != result["largest_components"] or not math.isclose(
            result["area"], sum(curve) / listed
        ):
            raise ValueError(f"{path.name}: the recount differs from the reported curve")
        goal = ["--objective", "largest-component", "--fewest-nodes", "--target", cap]
        removed = list(map(int, call("solve", path, *goal, *flags)[-1]["nodes"]))
        plain = largest_components(neighbours, order_by_reinsertion(neighbours, removed))
        own, other = (float(simpson(each, dx=1)) / nodes for each in (curve, plain))
        mind = float(case["mind_area"])
        ratios.append((own / mind, own / other, sum(curve) / sum(plain)))
        figures = [f"{area:,.2f}" for area in (mind, other, own)]
        rows.append([path.name.split(".")[0], nodes, *figures, *(f"{r:.3f}" for r in ratios[-1])])
        print(rows[-1], flush=True)
    means = [f"{geometric_mean(column):.3f}" for column in zip(*ratios, strict=True)]
    rows.append(["geometric mean", *[None] * 4, *means])
    header = ["graph", "nodes", "MIND", "plain", "k2ga", "/ MIND", "/ plain", "/ plain, by `area`"]
    publish(table(header, rows), args.out / "order.md")


if __name__ == "__main__":
    main()
