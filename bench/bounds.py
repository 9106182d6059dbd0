"""Bounds and proofs on the standard graphs, beside HiGHS on the small ones."""

from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import geometric_mean

from bench.common import CORES, Server, make_parser, publish, table
from bench.compact_model import Outcome, solve_compact
from bench.instances import Instance, read_graph, read_instances
from bench.solver import call

CERTIFICATES = Path(__file__).parent / "certificates"
SMALL = 600


def best_known(instance: Instance) -> int:
    """Each certificate is recounted."""
    graph = read_graph(instance.path)
    files = CERTIFICATES.glob(f"{instance.name}.*.txt")
    counts = [graph.connected_pairs(map(int, file.read_text().split())) for file in files]
    return min([instance.published, *counts])


def solve(instance: Instance, flags: list[object]) -> Outcome:
    lines = call("solve", instance.path, "-k", instance.k, "--seed", 1, "--threads", 2, *flags)
    final, nodes = lines[-1], set(map(int, lines[-1]["nodes"]))
    if (
        len(nodes) > instance.k
        or read_graph(instance.path).connected_pairs(nodes) != final["objective"]
    ):
        raise ValueError(f"the answer for {instance.name} fails its recount")
    if max(line["bound"] for line in lines) > min(final["objective"], best_known(instance)):
        raise ValueError(f"a bound for {instance.name} passes a known solution")
    return Outcome(final["objective"], final["bound"], final["elapsed_seconds"])


def gap_of(outcome: Outcome) -> float:
    return 1 - outcome.bound / outcome.objective if outcome.objective else 1


def describe(outcome: Outcome | None) -> str | None:
    if outcome is None:
        return None
    return f"{gap_of(outcome):.1%}" if gap_of(outcome) else f"proven, {outcome.seconds:.1f} s"


def main() -> None:
    parser = make_parser(__doc__)
    parser.add_argument("--graphs", nargs="+", help="names; default all")
    parser.add_argument("--prove-below", type=float, default=0.25, help="the gap for a second run")
    parser.add_argument("--long-limit", type=float, default=60, help="seconds, for it and HiGHS")
    parser.add_argument("--no-peer", action="store_true")
    args = parser.parse_args()
    instances = [i for i in read_instances(args.shared) if not args.graphs or i.name in args.graphs]
    usual: dict[str, Outcome] = {}
    eager: dict[str, Outcome] = {}
    with Server() as server:
        for each in instances:
            usual[each.name] = solve(each, [*server.flags])
            if gap_of(usual[each.name]) < args.prove_below:
                eager[each.name] = solve(
                    each, [*server.flags, "--prove", "--time-limit", args.long_limit]
                )
            print(each.name, usual[each.name], eager.get(each.name), flush=True)
        peak = server.memory_mb()
    with ProcessPoolExecutor(CORES) as pool:
        small = [each for each in instances if each.nodes < SMALL and not args.no_peer]
        jobs = {
            e.name: pool.submit(solve_compact, read_graph(e.path), e.k, args.long_limit)
            for e in small
        }
    peer = {name: job.result() for name, job in jobs.items()}

    summary = "".join(
        f"- {title}: {sum(gap_of(outcome) == 0 for outcome in runs.values())} proven\n"
        for title, runs in (("10 s", usual), ("--prove", eager), ("HiGHS", peer))
    )
    for group in sorted({each.group for each in instances}):
        ratios = [
            (usual[e.name].objective or 0) / e.published for e in instances if e.group == group
        ]
        summary += f"- {group}, over `published`: geometric mean {geometric_mean(ratios):.4f}\n"
    rows = [
        [name, own.objective, own.bound, *map(describe, (own, eager.get(name), peer.get(name)))]
        for name, own in usual.items()
    ]
    header = ["graph", "objective", "bound", "gap", "`--prove`", "HiGHS"]
    publish(f"{summary}- peak: {peak} MB\n\n{table(header, rows)}", args.out / "bounds.md")


if __name__ == "__main__":
    main()
