"""Find the nodes whose removal fragments a network most.

>>> result = k2ga.solve(graph, k=10)
>>> result.nodes, result.objective

Without an address, a local server is started on first use and ends with this process.
"""

from k2ga._api import (
    evaluate,
    evaluate_order,
    order,
    predict,
    solve,
    solve_async,
    stream,
    stream_async,
    sweep,
    weak_points,
)
from k2ga._connection import Server
from k2ga._curves import Baseline, Curve
from k2ga._cuts import Cut
from k2ga._errors import Error, Interrupted
from k2ga._estimates import Comparison, Estimate, Outlook
from k2ga._files import read_graph
from k2ga._graphs import FileGraph
from k2ga._links import Link
from k2ga._notes import AssumptionWarning, NotedList
from k2ga._request import SolveOptions
from k2ga._results import Candidate, Connectivity, Result, Solution, WeakPoint
from k2ga._shedding import Shedding
from k2ga._stream import SolveStream
from k2ga._sweeps import Sweep
from k2ga._version import __version__

__all__ = [
    "AssumptionWarning",
    "Baseline",
    "Candidate",
    "Comparison",
    "Connectivity",
    "Curve",
    "Cut",
    "Error",
    "Estimate",
    "FileGraph",
    "Interrupted",
    "Link",
    "NotedList",
    "Outlook",
    "Result",
    "Server",
    "Shedding",
    "Solution",
    "SolveOptions",
    "SolveStream",
    "Sweep",
    "WeakPoint",
    "__version__",
    "evaluate",
    "evaluate_order",
    "order",
    "predict",
    "read_graph",
    "solve",
    "solve_async",
    "stream",
    "stream_async",
    "sweep",
    "weak_points",
]
