"""Runs PyCNP and CNDetector with their default settings."""

import importlib
import multiprocessing
import time
from typing import Any

from bench.instances import Graph
from bench.runs import Job, Run, Trace

# The threads that each peer searches on.
PEER_THREADS = {"pycnp": 1, "cndetector": 2}


def run_peer(job: Job, graph: Graph, k: int, distance: int | None = None) -> Run:
    """Times the whole solve call, since a peer may overrun its limit by minutes."""
    peer: Any = importlib.import_module(job.solver)
    model = peer.Model()
    for node in range(graph.nodes):
        model.add_node(node)
    for u, v in graph.edges.tolist():
        model.add_edge(u, v)

    trace: Trace = []
    start = time.perf_counter()

    def record(objective: float) -> None:
        if objective < (trace[-1][1] if trace else float("inf")):
            trace.append((time.perf_counter() - start, int(objective)))

    class Stop(peer.MaxRuntime):  # type: ignore[misc]
        def __call__(self, objective: float) -> bool:
            record(objective)
            reached = job.target is not None and objective <= job.target
            return reached or bool(super().__call__(objective))

    options: dict[str, Any] = (
        {"problem_type": "CNP"} if job.solver == "pycnp" else {"thread_count": 2}
    )
    if distance is not None and job.solver == "pycnp":
        # The only one of its searches that takes a distance.
        search = peer.MemeticSearchParams(search="BCLS", reduce_params={"search": "BCLS"})
        options = {
            "problem_type": "DCNP",
            "hop_distance": distance,
            "memetic_search_params": search,
        }
    elif distance is not None:
        options |= {"problem": "DCNP", "distance": distance}
    result = model.solve(
        budget=k, stopping_criterion=Stop(job.time_limit), seed=job.seed, display=False, **options
    )
    record(result.best_obj_value)
    seconds = time.perf_counter() - start
    return Run(job, int(result.best_obj_value), seconds, trace, sorted(result.best_solution))


def run_peer_apart(job: Job, graph: Graph, k: int, distance: int, patience: float) -> Run | None:
    """In a process of its own, which is ended if it has not answered after `patience` seconds."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        try:
            return pool.apply_async(run_peer, (job, graph, k, distance)).get(patience)
        except multiprocessing.TimeoutError:
            return None
