"""The load that grids shed, against known values and beside HiGHS on Wood's model."""

import argparse
import math
from pathlib import Path
from typing import Any

from bench.common import Server, make_parser, publish, table
from bench.grids import Grid, read_grid, shed_by_pandapower, shed_by_wood
from bench.instances import read_table
from bench.solver import call

# The table's figures have one decimal.
SLACK = 0.051


def solve(path: Path, grid: Grid, k: int, flow: str, *flags: object) -> list[dict[str, Any]]:
    """The solutions and the result, which has been recounted. Each has its `shed`."""
    lines = call(
        "solve",
        path,
        "-k",
        k,
        "--remove-edges",
        "--objective",
        "served",
        "--flow",
        flow,
        "--threads",
        2,
        *flags,
    )
    for line in lines:
        line["shed"] = grid.demands.sum() - line["objective"]
    removed = [int(row) - 1 for row in lines[-1]["removed_edge_ids"]]
    recount = grid.shed(removed, dc=flow == "dc")
    if len(removed) > k or not math.isclose(recount, lines[-1]["shed"], rel_tol=1e-6, abs_tol=1e-3):
        raise ValueError(
            f"{path.name}, k = {k}: {lines[-1]['shed']} was reported; the recount is {recount}"
        )
    return lines


def when(lines: list[dict[str, Any]], shed: float) -> str:
    reached = [line["elapsed_seconds"] for line in lines if line["shed"] >= shed - SLACK]
    return f"{reached[0]:.2f}" if reached else "missed"


def against_known(args: argparse.Namespace, server: Server) -> str:
    rows = []
    for case in read_table(args.shared / "grids" / "instances.tsv"):
        if args.only not in case["case"]:
            continue
        path, k = args.shared / "grids" / f"{case['case']}.m.gz", int(case["k"])
        grid = read_grid(path)
        flags = [
            *server.flags,
            "--seed",
            args.seed,
            "--time-limit",
            "10s" if len(grid.demands) > 1000 else "2s",
        ]
        transport, dc = (solve(path, grid, k, flow, *flags) for flow in ("transport", "dc"))
        optimum, last = float(case["transport"]), transport[-1]
        if grid.demands.sum() - last["bound"] < optimum - SLACK:
            raise ValueError(f"{path.name}, k = {k}: the bound is false")
        proof = f"{last['elapsed_seconds']:.2f}" if last["bound"] == last["objective"] else "none"
        wood = None
        if args.patience > 0:
            shed, proven, seconds = shed_by_wood(grid, k, args.patience)
            wood = (
                f"{seconds:.2f}"
                if proven and abs(shed - optimum) <= SLACK
                else f"{shed:,.1f}, no proof"
            )
        rows.append(
            [
                case["case"],
                k,
                f"{last['shed']:,.1f}",
                when(transport, optimum),
                proof,
                wood,
                f"{float(case['dc']):,.1f}",
                f"{dc[-1]['shed']:,.1f}",
                when(dc, float(case["dc"])),
            ]
        )
        print(*rows[-1], sep="\t", flush=True)
    header = [
        "case",
        "k",
        "transport, MW",
        "optimum, s",
        "proof, s",
        "HiGHS, s",
        "DC, known",
        "k2ga",
        "reached, s",
    ]
    return table(header, rows)


def against_pandapower(args: argparse.Namespace, server: Server) -> str:
    """The removals leave the grid in one piece, since pandapower wants a slack bus in each."""
    path = args.shared / "grids" / "pglib_opf_case24_ieee_rts__api.m.gz"
    rows = []
    for removed in ([7, 23], [18, 23], [18, 21, 23], [18, 20, 21, 23]):
        counted = call(
            "evaluate",
            path,
            "--remove-edges",
            "--objective",
            "served",
            "--remove",
            ",".join(map(str, removed)),
            *server.flags,
        )
        peer = shed_by_pandapower(path, [row - 1 for row in removed])
        rows.append(
            [" ".join(map(str, removed)), f"{counted[-1]['shedding']['shed']:.3f}", f"{peer:.3f}"]
        )
    return table(["branches out", "k2ga, MW", "pandapower, MW"], rows)


def on_other_cases(args: argparse.Namespace, server: Server) -> str:
    rows = []
    for path in args.cases:
        grid = read_grid(path)
        for k in (3, 10):
            flags = [*server.flags, "--seed", args.seed]
            transport, dc = (solve(path, grid, k, flow, *flags)[-1] for flow in ("transport", "dc"))
            proven = transport["bound"] == transport["objective"]
            rows.append(
                [
                    path.name,
                    len(grid.demands),
                    k,
                    f"{transport['shed']:,.1f}{' (proven)' * proven}",
                    f"{transport['elapsed_seconds']:.2f}",
                    f"{dc['shed']:,.1f}",
                    f"{dc['elapsed_seconds']:.2f}",
                ]
            )
            print(*rows[-1], sep="\t", flush=True)
    return table(["case", "buses", "k", "transport, MW", "s", "DC, MW", "s"], rows)


def main() -> None:
    parts = {"known": against_known, "pandapower": against_pandapower, "others": on_other_cases}
    parser = make_parser(__doc__)
    parser.add_argument("--parts", nargs="+", choices=parts, default=list(parts))
    parser.add_argument("--only", default="", help="the known cases whose names hold this")
    parser.add_argument("--cases", nargs="+", type=Path, default=[], help="other MATPOWER files")
    parser.add_argument("--patience", type=float, default=60, help="HiGHS's seconds; 0 for none")
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    with Server() as server:
        for part in args.parts:
            publish(parts[part](args, server), args.out / f"served-{part}.md")


if __name__ == "__main__":
    main()
