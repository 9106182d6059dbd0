"""Pairs within a distance, against published values and beside PyCNP and CNDetector."""

import argparse
from statistics import median

from bench.common import make_parser, publish, table
from bench.instances import Graph, read_graph, read_table
from bench.peers import PEER_THREADS, run_peer_apart
from bench.runs import Job, Run
from bench.solver import run_k2ga

Case = dict[str, str]
# The cases that the peers run too are those with k = 15 and these distances.
LARGER = {"cond-mat", "PGPgiantcompo", "hep-th", "power", "S.Cerevisae", "email"}
PEER_DISTANCES = {"3", "4"}


def recount(run: Run, graph: Graph, case: Case) -> Run:
    pairs = graph.pairs_within(run.nodes, int(case["distance"]))
    if len(run.nodes) > int(case["k"]) or pairs != run.objective:
        raise ValueError(f"{run.job} reported {run.objective}; the recount is {pairs}")
    return run


def solve(
    case: Case, solver: str, seconds: float, target: int | None, args: argparse.Namespace
) -> Run | None:
    """Nothing if a peer has no answer long after its time limit."""
    path = args.shared / "distance" / f"{case['name']}.txt.gz"
    graph, k, distance = read_graph(path), int(case["k"]), int(case["distance"])
    job = Job(case["name"], solver, args.seed, seconds, target)
    if solver in PEER_THREADS:
        run = run_peer_apart(job, graph, k, distance, args.patience)
    else:
        run = run_k2ga(job, path, k, ["--objective", "pairs-within", "--distance", str(distance)])
    return run and recount(run, graph, case)


def against_published(cases: list[Case], args: argparse.Namespace) -> str:
    """Each run stops on reaching the published value."""
    rows, misses = [], []
    for optimal, title, seconds in (("yes", "proven optima", 10), ("no", "open cases", 60)):
        times, below = [], 0
        chosen = [case for case in cases if case["optimal"] == optimal]
        for case in chosen:
            published = int(case["published"])
            run = solve(case, "auto", seconds, published, args)
            assert run
            print(*case.values(), run.objective, f"{run.seconds:.2f}", flush=True)
            if run.objective < published and optimal == "yes":
                raise ValueError(f"{run.job} is below a proven optimum")
            below += run.objective < published
            if run.objective <= published:
                times.append(run.seconds)
            else:
                misses.append(f"Missed: {' '.join(case.values())}, with {run.objective:,}.\n")
        spread = [f"{median(times):.2f} s", f"{max(times):.2f} s"] if times else [None, None]
        rows.append([title, f"{seconds} s", len(chosen), len(times), below, *spread])
    header = ["", "limit", "cases", "reached", "passed", "median time", "longest"]
    return table(header, rows) + "".join(misses)


def against_peers(cases: list[Case], args: argparse.Namespace) -> str:
    rows = []
    for case in cases:
        if case["name"] in LARGER and case["k"] == "15" and case["distance"] in PEER_DISTANCES:
            runs = [
                solve(case, name, args.time_limit, None, args) for name in ("auto", *PEER_THREADS)
            ]
            cells = [f"{run.objective:,} ({run.seconds:.0f} s)" if run else "none" for run in runs]
            rows.append([case["name"], int(case["distance"]), int(case["published"]), *cells])
            print(rows[-1], flush=True)
    return table(["graph", "distance", "published", "k2ga", "PyCNP", "CNDetector"], rows)


def main() -> None:
    parts = {"published": against_published, "peers": against_peers}
    parser = make_parser(__doc__)
    parser.add_argument("--parts", nargs="+", choices=parts, default=list(parts))
    parser.add_argument("--time-limit", type=float, default=10, help="seconds, beside the peers")
    parser.add_argument("--patience", type=float, default=30, help="seconds until a peer is ended")
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    cases = read_table(args.shared / "distance" / "instances.tsv")
    for part in args.parts:
        publish(parts[part](cases, args), args.out / f"distance-{part}.md")


if __name__ == "__main__":
    main()
