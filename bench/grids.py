"""Power grids for the benchmarks and the tests: reading, generating, and counting the load shed."""

import gzip
import importlib
import re
import time
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linprog
from scipy.sparse import coo_array

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Grid:
    """Buses and branches by their rows in the file, from 0. A branch out of service has no ends."""

    demands: Floats
    supplies: Floats
    ends: dict[int, tuple[int, int]]
    ratings: Floats
    reactances: Floats

    def shed(self, removed: Iterable[int], *, dc: bool) -> float:
        """By SciPy's linear programs. The variables are generation, load, angles and flows."""
        n, lines = len(self.demands), sorted(self.ends.keys() - set(removed))
        terms = [(bus, bus, 1.0) for bus in range(n)] + [(bus, n + bus, -1.0) for bus in range(n)]
        for i, line in enumerate(lines):
            (a, b), flow = self.ends[line], 3 * n + i
            terms += [(a, flow, -1), (b, flow, 1)]
            if dc:
                terms += [
                    (n + i, flow, self.reactances[line]),
                    (n + i, 2 * n + a, -1),
                    (n + i, 2 * n + b, 1),
                ]
        rows, columns, values = zip(*terms, strict=True)
        matrix = coo_array((values, (rows, columns)), shape=(n + len(lines), 3 * n + len(lines)))
        bounds = [(0, most) for most in (*self.supplies, *self.demands)] + [(None, None)] * n
        bounds += [(-self.ratings[line], self.ratings[line]) for line in lines]
        costs = np.zeros(len(bounds))
        costs[n : 2 * n] = -1
        solved = linprog(costs, A_eq=matrix, b_eq=np.zeros(matrix.shape[0]), bounds=bounds)
        if not solved.success:
            raise RuntimeError(solved.message)
        return float(self.demands.sum() + solved.fun)


def matpower_tables(path: Path) -> dict[str, Floats]:
    data = path.read_bytes()
    text = re.sub(
        "%.*", "", (gzip.decompress(data) if path.suffix == ".gz" else data).decode("latin-1")
    )
    return {
        name: np.array([row.split() for row in re.split("[;\n]", body) if row.strip()], dtype=float)
        for name, body in re.findall(r"mpc\.(bus|gen|branch)\s*=\s*\[([^\]]*)", text)
    }


def read_grid(path: Path) -> Grid:
    """By the rules in docs/served.md."""
    tables = matpower_tables(path)
    buses, branches = tables["bus"], tables["branch"]
    row_of = {number: row for row, number in enumerate(buses[:, 0])}
    supplies = np.maximum(-buses[:, 2], 0)
    for bus, status, most in tables["gen"][:, [0, 7, 8]]:
        supplies[row_of[bus]] += max(most, 0) * (status > 0)
    return Grid(
        np.maximum(buses[:, 2], 0),
        supplies,
        {i: (row_of[row[0]], row_of[row[1]]) for i, row in enumerate(branches) if row[10] > 0},
        np.where(branches[:, 5] == 0, np.inf, branches[:, 5]),
        branches[:, 3] * np.where(branches[:, 8] == 0, 1, branches[:, 8]),
    )


def shed_by_wood(grid: Grid, k: int, time_limit: float) -> tuple[float, bool, float]:
    """The most that k branches shed in transport, whether that is proven, and HiGHS's seconds.

    Wood's model (1993) picks a cut, and pays for those of its branches that it does not remove.
    """
    highspy = importlib.import_module("highspy")
    model = highspy.Highs()
    options = {"output_flag": False, "threads": 2, "time_limit": time_limit, "mip_rel_gap": 0.0}
    for name, value in options.items():
        model.setOptionValue(name, value)
    is_beyond = [
        model.addBinary(obj=supply - demand)
        for supply, demand in zip(grid.supplies, grid.demands, strict=True)
    ]
    removals = []
    for line, (a, b) in grid.ends.items():
        removals.append(model.addBinary())
        paid = model.addVariable(obj=min(grid.ratings[line], grid.demands.sum()))
        model.addConstr(is_beyond[a] - is_beyond[b] <= paid + removals[-1])
        model.addConstr(is_beyond[b] - is_beyond[a] <= paid + removals[-1])
    model.addConstr(model.qsum(removals) <= k)
    began = time.monotonic()
    model.run()
    proven = model.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return -model.getObjectiveValue(), proven, time.monotonic() - began


def shed_by_pandapower(path: Path, removed: Iterable[int]) -> float:
    """By its DC optimal power flow, with every load a controllable one that is worth 1 a MW."""
    pandapower = importlib.import_module("pandapower")
    tables: dict[str, Any] = matpower_tables(path)
    tables["branch"][list(removed), 10] = 0
    tables["bus"][:, 4] = tables["branch"][:, 9] = tables["gen"][:, 9] = 0  # Shunts, shifts, Pmin.
    tables["branch"] = tables["branch"][tables["branch"][:, 10] > 0]
    from_ppc = importlib.import_module("pandapower.converter.pypower").from_ppc
    net = from_ppc({"version": "2", "baseMVA": 100.0, **tables})
    demand = net.load.p_mw.sum()
    net.load = net.load.assign(
        controllable=True, min_p_mw=0.0, max_p_mw=net.load.p_mw, min_q_mvar=0.0, max_q_mvar=0.0
    )
    for kind in ("line", "trafo"):
        net[kind]["max_loading_percent"] = 100.0
    for load in net.load.index:
        pandapower.create_poly_cost(net, load, "load", cp1_eur_per_mw=-1)
    pandapower.rundcopp(net)
    return float(demand - net.res_load.p_mw.sum())
