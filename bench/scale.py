"""Large graphs: time to the first answer, memory, and the objective beside a greedy baseline."""

import subprocess
import time
from pathlib import Path

from bench.baselines import adjacency, degree_with_reinsertion
from bench.common import Server, generate, make_parser, publish, table
from bench.instances import read_graph
from bench.runs import Job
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
    parser.add_argument("--time-limit", type=float, default=60, help="seconds")
    args = parser.parse_args()
    large = [args.shared / "large" / f"{name}.txt.gz" for name in ("com-amazon", "dimacs9-NY")]
    cases = [(read_graph(path), path, [1, 10]) for path in large]
    cases += [(*generate(nodes, 5 * nodes, args.out), [10]) for nodes in (100_000, 1_000_000)]

    rows = []
    for graph, path, shares in cases:
        neighbours = adjacency(graph)
        for share in shares:
            k = graph.nodes * share // 100
            job = Job(path.name.split(".")[0], "auto", 1, args.time_limit)
            with Server() as server:
                run = run_k2ga(job, path, k, server.flags)
                memory = server.memory_mb()
            run.verify(graph, k)
            baseline = degree_with_reinsertion(graph, neighbours, k)
            times = [f"{run.trace[0][0]:.3f}", f"{run.seconds:.2f}"]
            gap = f"{run.objective / baseline - 1:+.1%}"
            rows.append([job.graph, f"{share}%", *times, memory, run.objective, baseline, gap])
            print(rows[-1], flush=True)

    _, path = generate(2_000_000, 10_000_000, args.out)
    reading = time_reading(path)
    header = ["graph", "k", "first (s)", "final (s)", "peak MB", "k2ga", "greedy", "gap"]
    publish(table(header, rows) + "\n" + reading, args.out / "scale.md")


if __name__ == "__main__":
    main()
