"""The standard compact model of the critical node problem, solved by HiGHS.

It is that of Veremyev, Boginski and Pasiliao (2014): x(i, j) >= x(m, j) - y(i) for each neighbour m
of i, with leaves fixed as kept. Each pair takes these rows from its end of lower degree.
"""

import importlib
import itertools
import math
import time
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.sparse import coo_array

from bench.instances import Graph


@dataclass(frozen=True)
class Outcome:
    """`objective` is recounted, and None without a solution."""

    objective: int | None
    bound: int
    seconds: float


def rows_of(neighbours: list[set[int]]) -> tuple[Any, list[int]]:
    """The matrix and each row's lower bound. The first n columns are y."""
    n = len(neighbours)
    pairs = itertools.combinations(range(n), 2)
    column = {frozenset(pair): n + number for number, pair in enumerate(pairs)}
    terms: list[tuple[int, int, int]] = []
    least: list[int] = []
    for pair, own in column.items():
        i, j = sorted(pair, key=lambda node: len(neighbours[node]))
        if j in neighbours[i]:
            terms += [(len(least), each, 1) for each in (own, i, j)]
            least.append(1)
            continue
        for m in neighbours[i]:
            row = len(least)
            terms += [(row, own, 1), (row, i, 1), (row, column[frozenset((m, j))], -1)]
            least.append(0)
    rows, columns, values = np.array(terms).T
    return coo_array((values, (rows, columns)), shape=(len(least), n + len(column))).tocsr(), least


def solve_compact(graph: Graph, k: int, time_limit: float) -> Outcome:
    """On one thread. Building the model is not timed."""
    highspy = importlib.import_module("highspy")
    n = graph.nodes
    neighbours: list[set[int]] = [set() for _ in range(n)]
    for u, v in graph.edges.tolist():
        neighbours[u].add(v)
        neighbours[v].add(u)
    matrix, least = rows_of(neighbours)
    count = matrix.shape[1]
    most = np.ones(count)
    most[:n] = [len(own) != 1 or len(neighbours[min(own)]) == 1 for own in neighbours]

    solver = highspy.Highs()
    options = {"output_flag": False, "threads": 1, "time_limit": time_limit, "mip_rel_gap": 0.0}
    for name, value in (options | {"mip_abs_gap": 0.99}).items():
        solver.setOptionValue(name, value)
    solver.addVars(count, np.zeros(count), most)
    solver.changeColsCost(count - n, np.arange(n, count), np.ones(count - n))
    solver.changeColsIntegrality(n, np.arange(n), [highspy.HighsVarType.kInteger] * n)
    solver.addRow(0, k, n, np.arange(n), np.ones(n))
    upper = np.full(len(least), highspy.kHighsInf)
    solver.addRows(len(least), least, upper, matrix.nnz, matrix.indptr, matrix.indices, matrix.data)
    start = time.perf_counter()
    solver.run()
    seconds = time.perf_counter() - start
    solution = solver.getSolution()
    removed = np.flatnonzero(np.array(solution.col_value[:n]) > 0.5).tolist()
    found = solution.value_valid and len(removed) <= k
    bound = math.ceil(max(0, solver.getInfo().mip_dual_bound) - 1e-6)
    return Outcome(graph.connected_pairs(removed) if found else None, bound, seconds)
