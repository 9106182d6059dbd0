"""The table, plots and certificates of the standard suite."""

from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from statistics import median, median_low

from matplotlib.figure import Figure

from bench.common import table
from bench.instances import Instance
from bench.peers import PEER_THREADS
from bench.runs import Run

# For each graph and solver, its runs: one for each seed.
Runs = dict[str, dict[str, list[Run]]]
LARGE = 2000


def group(runs: list[Run]) -> Runs:
    """Where a job was run both in full and with an early stop, the full run counts."""
    chosen = {}
    for run in sorted(runs, key=lambda run: run.job.target is None):
        chosen[run.job.graph, run.job.solver, run.job.seed] = run
    grouped: Runs = defaultdict(lambda: defaultdict(list))
    for (graph, solver, _), run in sorted(chosen.items()):
        grouped[graph][solver].append(run)
    return grouped


def objective(runs: list[Run]) -> int:
    return median_low(run.objective for run in runs)


def speed_up(own: list[Run], by_solver: dict[str, list[Run]]) -> float | None:
    """The time that the better peer took to find its answer, over k2ga's time to match it."""
    peers = [by_solver[peer][0] for peer in PEER_THREADS if by_solver.get(peer)]
    if not peers:
        return None
    value, seconds = min((run.objective, run.seconds_to_reach(run.objective) or 0) for run in peers)
    return median(seconds / (run.seconds_to_reach(value) or float("inf")) for run in own)


def summarise(instances: list[Instance], runs: Runs, solver: str) -> str:
    def count(among: list[Instance], holds: Callable[[int, Instance], bool]) -> int:
        return sum(holds(objective(runs[each.name][solver]), each) for each in among)

    lines = []
    for name in sorted({each.group for each in instances}):
        among = [each for each in instances if each.group == name]
        worst = max(objective(runs[each.name][solver]) / each.published - 1 for each in among)
        lines.append(
            f"{name}, {len(among)} graphs: at or below `published` on "
            f"{count(among, lambda value, each: value <= each.published)}, strictly below on "
            f"{count(among, lambda value, each: value < each.published)}, at worst {worst:+.2%}"
        )
    for peer in PEER_THREADS:
        if among := [each for each in instances if runs[each.name].get(peer)]:
            gaps = [objective(runs[e.name][solver]) - objective(runs[e.name][peer]) for e in among]
            lines.append(
                f"against {peer} on {len(among)} graphs: better on {sum(gap < 0 for gap in gaps)}, "
                f"worse on {sum(gap > 0 for gap in gaps)}"
            )
    ratios = (speed_up(runs[e.name][solver], runs[e.name]) for e in instances if e.nodes >= LARGE)
    if known := [ratio for ratio in ratios if ratio is not None]:
        lines.append(
            f"the better peer's answer, on the {len(known)} graphs of {LARGE:,} nodes or more: "
            f"reached {median(known):.0f} times sooner (median)"
        )
    own = [run for each in instances for run in runs[each.name][solver]]
    lines.append(
        f"first answer after at most {max(run.trace[0][0] for run in own) * 1000:.0f} ms; final "
        f"answer at most {max(0, *(r.seconds - r.job.time_limit for r in own)) * 1000:.0f} ms late"
    )
    return "".join(f"- {line}\n" for line in lines)


def describe(instances: list[Instance], runs: Runs, solver: str) -> str:
    instances = [each for each in instances if runs[each.name].get(solver)]

    def peer_cell(peer_runs: list[Run] | None) -> str:
        if not peer_runs:
            return ""
        early = "*" if peer_runs[0].job.target is not None else ""
        return f"{peer_runs[0].objective:,} ({peer_runs[0].seconds:.0f}{early})"

    def row(each: Instance) -> list[object]:
        own = runs[each.name][solver]
        ratio = speed_up(own, runs[each.name])
        early = [median_low(run.objective_at(at) or 0 for run in own) for at in (1, 10)]
        seeds = f" ({len(own)} seeds)" if len(own) > 1 else ""
        return [
            each.name + seeds + ("*" if own[0].job.target is not None else ""),
            each.published,
            objective(own),
            f"{objective(own) / each.published - 1:+.2%}",
            *(f"{value / each.published - 1:+.1%}" for value in early),
            *(peer_cell(runs[each.name].get(peer)) for peer in PEER_THREADS),
            None if ratio is None else f"{ratio:.0f}" if ratio >= 10 else f"{ratio:.1f}",
        ]

    peers = [f"{peer} (s)" for peer in PEER_THREADS]
    header = ["graph", "published", solver, "difference", "at 1 s", "at 10 s", *peers, "sooner"]
    return summarise(instances, runs, solver) + "\n" + table(header, map(row, instances))


def plot(instances: list[Instance], runs: Runs, path: Path) -> None:
    columns = min(3, len(instances))
    rows = -(-len(instances) // columns)
    figure = Figure(figsize=(4 * columns, 2.9 * rows), layout="constrained")
    solvers = sorted({solver for each in instances for solver in runs[each.name]})
    for index, each in enumerate(instances):
        axes = figure.add_subplot(rows, columns, index + 1, xscale="log", title=each.name)
        for solver, (run, *_) in runs[each.name].items():
            times, values = zip(*run.trace, (run.seconds, run.objective), strict=True)
            ratios = [value / each.published for value in values]
            label = solver if solver in PEER_THREADS else f"k2ga ({solver})"
            colour = f"C{solvers.index(solver)}"
            axes.step(times, ratios, "o-", where="post", markevery=[-1], label=label, color=colour)
        axes.axhline(1, color="grey", linestyle=":", label="published")
        finals = [own[0].objective / each.published for own in runs[each.name].values()]
        low, high = min(1, *finals), max(1.02, *finals)
        axes.set(xlim=(0.01, None), ylim=(low - 0.1 * (high - low), high + 0.6 * (high - low)))
        axes.set(xlabel="seconds", ylabel="objective / published")
        if index == 0:
            axes.legend(fontsize="small")
    figure.savefig(path, dpi=90)


def keep_certificates(instances: list[Instance], runs: Runs, folder: Path) -> None:
    """Keeps each graph's best node set that is below `published`, as GRAPH.OBJECTIVE.txt."""
    folder.mkdir(parents=True, exist_ok=True)
    for each in instances:
        own = [
            run for name, of in runs[each.name].items() if name not in PEER_THREADS for run in of
        ]
        kept = {int(path.suffixes[0][1:]): path for path in folder.glob(f"{each.name}.*.txt")}
        best = min(own, key=lambda run: run.objective, default=None)
        if best and best.objective < min([each.published, *kept]):
            text = " ".join(map(str, best.nodes)) + "\n"
            (folder / f"{each.name}.{best.objective}.txt").write_text(text)
            for path in kept.values():
                path.unlink()
