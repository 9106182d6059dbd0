"""Runs solvers on the field's standard graphs. An interrupted run resumes where it stopped."""

import itertools
from concurrent.futures import ProcessPoolExecutor, as_completed
from pathlib import Path

from bench import report
from bench.common import CORES, make_parser, publish
from bench.instances import Instance, read_costs, read_graph, read_instances
from bench.peers import PEER_THREADS, run_peer
from bench.runs import Job, Run, append_run, load_runs
from bench.solver import run_k2ga


def run_job(job: Job, instance: Instance) -> Run:
    graph = read_graph(instance.path)
    if job.solver in PEER_THREADS:
        run = run_peer(job, graph, instance.k)
    else:
        flags = ["--costs", str(instance.costs)] if instance.costs else []
        run = run_k2ga(job, instance.path, instance.k, flags)
    run.verify(graph, instance.k, read_costs(instance.costs) if instance.costs else None)
    return run


def run_missing(jobs: list[Job], instances: dict[str, Instance], results: Path) -> None:
    done = {run.job for run in load_runs(results)}
    for solver, group in itertools.groupby(jobs, key=lambda job: job.solver):
        with ProcessPoolExecutor(CORES // PEER_THREADS.get(solver, CORES)) as pool:
            futures = [
                pool.submit(run_job, job, instances[job.graph]) for job in group if job not in done
            ]
            for future in as_completed(futures):
                run = future.result()
                append_run(results, run)
                print(f"{run.job}: {run.objective} in {run.seconds:.2f} s", flush=True)


def write_report(instances: list[Instance], limit: float, out: Path, certificates: Path) -> None:
    """Of all runs so far with this time limit, those of earlier commands included."""
    runs = report.group([r for r in load_runs(out / "runs.jsonl") if r.job.time_limit == limit])
    instances = [each for each in instances if runs[each.name]]
    for solver in {
        solver for each in instances for solver in runs[each.name]
    } - PEER_THREADS.keys():
        publish(report.describe(instances, runs, solver), out / f"{solver}-{limit:g}s.md")
        report.plot(instances, runs, out / f"objective-{limit:g}s.png")
    report.keep_certificates(instances, runs, certificates)


def main() -> None:
    parser = make_parser(__doc__)
    parser.add_argument("--graphs", nargs="+", help="names, 'real' or 'synthetic'; default all")
    parser.add_argument("--solvers", nargs="*", default=["auto", *PEER_THREADS])
    parser.add_argument("--seeds", nargs="+", type=int, default=[1])
    parser.add_argument("--time-limits", nargs="+", type=float, default=[60.0], help="seconds")
    parser.add_argument("--stop-at-published", action="store_true", help="marked * in the table")
    parser.add_argument("--certificates", type=Path, default=Path(__file__).parent / "certificates")
    parser.add_argument("--costs", action="store_true", help="with node costs, and without peers")
    args = parser.parse_args()
    if args.costs:
        args.solvers = [solver for solver in args.solvers if solver not in PEER_THREADS]
        args.out = args.certificates = args.out / "costs"

    instances = {
        instance.name: instance for instance in read_instances(args.shared, costs=args.costs)
    }
    chosen = []
    for word in args.graphs or ["real", "synthetic"]:
        matches = [each for each in instances.values() if word in (each.name, each.group)]
        if not matches:
            parser.error(f"no graph or set is named {word}")
        chosen += matches
    jobs = [
        Job(each.name, solver, seed, limit, each.published if args.stop_at_published else None)
        for solver, limit, seed, each in itertools.product(
            args.solvers, args.time_limits, args.seeds, chosen
        )
    ]
    args.out.mkdir(parents=True, exist_ok=True)
    run_missing(jobs, instances, args.out / "runs.jsonl")
    for limit in args.time_limits:
        write_report(chosen, limit, args.out, args.certificates)


if __name__ == "__main__":
    main()
