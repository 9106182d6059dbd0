"""Budgets of 1 to 10% on large graphs with hubs: by time limit, without the model, and beside
another build."""

from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean, median_low

from bench.common import make_parser, publish, table
from bench.instances import read_graph, read_table
from bench.solver import BIN, solve_and_recount

VARIANTS = {"": "", "random": ", no model", "other": ", the other build"}


@dataclass(frozen=True)
class Column:
    seconds: float
    variant: str

    def title(self) -> str:
        return f"{self.seconds:g} s{VARIANTS[self.variant]}"


def column(text: str) -> Column:
    seconds, _, variant = text.partition(":")
    if variant not in VARIANTS:
        raise ValueError(variant)
    return Column(float(seconds), variant)


def main() -> None:
    parser = make_parser(__doc__)
    parser.add_argument("--table", choices=["middle", "budgets"], default="middle")
    parser.add_argument("--graphs", nargs="+", help="names; default all")
    parser.add_argument("--seeds", nargs="+", type=int, default=[1, 2, 3])
    parser.add_argument("--other", type=Path, help="the folder of another build's programs")
    parser.add_argument(
        "--columns",
        nargs="+",
        type=column,
        default=[column(text) for text in ("10", "3", "3:random")],
        help="seconds, followed by :random for no model or :other for the other build",
    )
    args = parser.parse_args()
    if not args.other and any(each.variant == "other" for each in args.columns):
        parser.error("a column of the other build needs --other")
    cases = read_table(args.shared / "large" / f"{args.table}.tsv")
    cases = [case for case in cases if not args.graphs or case["name"] in args.graphs]
    if not cases:
        parser.error(f"{args.table}.tsv has none of these graphs")

    rows, ratios = [], dict[Column, list[float]]()
    for case in cases:
        path = args.shared / "large" / f"{case['name']}.txt.gz"
        graph, k, reference = read_graph(path), int(case["k"]), int(case["reference"])
        values = dict[Column, list[int]]()
        # The columns take turns, so that a slow spell hits them alike.
        for seed in args.seeds:
            for each in args.columns:
                flags = ["--time-limit", each.seconds, "--seed", seed, "--threads", 2]
                flags += ["--init", "random"] if each.variant == "random" else []
                folder = args.other if each.variant == "other" else BIN
                result = solve_and_recount(path, graph, k, *flags, folder=folder)
                values.setdefault(each, []).append(result["objective"])
        row = [case["name"], k, reference]
        for each, found in values.items():
            ratios.setdefault(each, []).append(median_low(found) / reference)
            row.append(f"{ratios[each][-1]:.3f} ({max(found) / min(found) - 1:.0%})")
        rows.append(row)
        print(row, flush=True)
    rows.append(
        ["geometric mean", "", "", *(f"{geometric_mean(of):.3f}" for of in ratios.values())]
    )
    header = ["graph", "k", "reference", *(each.title() for each in ratios)]
    publish(table(header, rows), args.out / f"{args.table}_by_time.md")


if __name__ == "__main__":
    main()
