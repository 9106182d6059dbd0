"""Large graphs: time to the first answer, memory, and the objective beside METIS."""

import subprocess
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from bench.common import CORES, Server, generate, generate_roads, make_parser, publish, table
from bench.runs import Job
from bench.separators import run_recursion
from bench.solver import BIN, run_k2ga


def time_reading(path: Path) -> str:
    """From the start of `k2ga info` to its line about what it read, and to its end."""
    start = time.perf_counter()
    command = [str(BIN / "k2ga"), "info", str(path)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        assert process.stderr
        line = process.stderr.readline().decode().strip()
        read = time.perf_counter() - start
    total = time.perf_counter() - start
    return f"{line} That took {read:.1f} s, and the whole command {total:.1f} s.\n"


def main() -> None:
    parser = make_parser(__doc__)
    parser.add_argument("--time-limit", type=float, default=30, help="seconds")
    parser.add_argument("--sizes", nargs="+", type=int, default=[100_000, 1_000_000], help="nodes")
    args = parser.parse_args()
    graphs = [generate_roads(nodes, args.out) for nodes in args.sizes]
    graphs += [generate(nodes, 5 * nodes, args.out) for nodes in args.sizes]
    cases = [(graph, path, k) for graph, path in graphs for k in (100, graph.nodes // 10)]

    rows: list[list[object]] = []
    for graph, path, k in cases:
        job = Job(path.stem, "auto", 1, args.time_limit)
        with Server() as server:
            run = run_k2ga(job, path, k, server.flags)
            memory = server.memory_mb()
        run.verify(graph, k)
        times = [f"{run.trace[0][0]:.3f}", f"{run.seconds:.2f}"]
        rows.append([job.graph, k, *times, memory, run.objective])
        print(rows[-1], flush=True)
    with ProcessPoolExecutor(CORES) as pool:
        futures = [pool.submit(run_recursion, graph, k) for graph, _, k in cases]
        for row, future in zip(rows, futures, strict=True):
            row.append("{:,} ({:.0f})".format(*future.result()))

    _, path = generate(2_000_000, 10_000_000, args.out)
    reading = time_reading(path)
    header = ["graph", "k", "first (s)", "final (s)", "peak MB", "k2ga", "METIS (s)"]
    publish(table(header, rows) + "\n" + reading, args.out / "scale.md")


if __name__ == "__main__":
    main()
