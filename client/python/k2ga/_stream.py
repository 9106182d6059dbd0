"""One solve's stream, which resumes on another replica when it loses its own."""

import threading
import time
from collections.abc import Iterator
from typing import Self

import grpc

from k2ga._connection import Connection, Error, to_error
from k2ga._graphs import NumberedGraph
from k2ga._request import DEFAULT_TIME_LIMIT
from k2ga._results import Solution, read_response
from k2ga.v1 import solve_pb2

_RETRY_PAUSE = 0.1


class SolveStream(Iterator[Solution]):
    """Yields strictly better solutions, and last a Result.

    Closing or dropping it cancels the solve. `close` may be called from any thread.
    """

    def __init__(
        self, connection: Connection, request: solve_pb2.SolveRequest, graph: NumberedGraph
    ) -> None:
        self._solve = _ResumingSolve(connection, request)
        self._messages = self._solve.run()
        self._graph = graph

    def __next__(self) -> Solution:
        return read_response(next(self._messages), self._graph)

    def close(self) -> None:
        self._solve.cancel()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


class _ResumingSolve:
    def __init__(self, connection: Connection, request: solve_pb2.SolveRequest) -> None:
        self._connection = connection
        self._request = request
        self._time_limit = DEFAULT_TIME_LIMIT
        if request.stop.HasField("time_limit"):
            self._time_limit = request.stop.time_limit.ToNanoseconds() / 1e9
        self._cancelled = threading.Event()
        self._first_arrival: float | None = None
        self._offset_ns = 0
        self._last_heard = time.monotonic()
        self._best: solve_pb2.SolveResponse | None = None
        self._result: solve_pb2.SolveResponse | None = None

    def cancel(self) -> None:
        self._cancelled.set()
        self._connection.close()

    def run(self) -> Iterator[solve_pb2.SolveResponse]:
        try:
            while not self._cancelled.is_set():
                error = None
                try:
                    yield from self._attempt()
                except grpc.RpcError as failure:
                    error = to_error(failure)
                except ValueError:  # gRPC's word for a channel that `cancel` has just closed.
                    if not self._cancelled.is_set():
                        raise
                if self._cancelled.is_set():
                    return
                if not self._should_resume(error):
                    yield self._conclude(error)
                    return
                self._cancelled.wait(_RETRY_PAUSE if error else 0)
                self._prepare_to_resume()
        finally:
            self._connection.close()

    def _attempt(self) -> Iterator[solve_pb2.SolveResponse]:
        for message in self._connection.open_stream(
            "Solve", self._request, solve_pb2.SolveResponse
        ):
            self._last_heard = time.monotonic()
            elapsed_ns = message.elapsed.ToNanoseconds() + self._offset_ns
            message.elapsed.FromNanoseconds(elapsed_ns)
            if self._first_arrival is None:
                self._first_arrival = self._last_heard - elapsed_ns / 1e9
            if message.HasField("result"):
                self._result = message
            elif message.HasField("solution") and self._improves(message.solution):
                self._best, self._result = message, None
                yield message
                self._last_heard = time.monotonic()  # The reader may have taken its time.

    def _improves(self, solution: solve_pb2.Solution) -> bool:
        if self._best is None:
            return True
        best = self._best.solution
        if self._request.HasField("fewest_nodes_target"):
            return solution.cost < best.cost
        if self._request.objective == solve_pb2.OBJECTIVE_COMPONENTS:
            return solution.objective > best.objective
        return solution.objective < best.objective

    def _should_resume(self, error: Error | None) -> bool:
        if self._result and self._result.result.stop_reason != solve_pb2.STOP_REASON_SHUTDOWN:
            return False
        if time.monotonic() - self._last_heard >= self._connection.server.patience:
            return False
        if error is None:
            return self._result is not None
        # A proxy resets the stream when its replica dies.
        reset = error.code == "INTERNAL" and "RST_STREAM" in error.message
        full = error.code == "RESOURCE_EXHAUSTED" and self._best is not None
        # gRPC cancels calls that arrive as its server closes.
        return error.code in ("UNAVAILABLE", "CANCELLED") or reset or full

    def _elapsed(self) -> float:
        return 0 if self._first_arrival is None else time.monotonic() - self._first_arrival

    def _prepare_to_resume(self) -> None:
        if self._first_arrival is None:
            return
        self._offset_ns = round(self._elapsed() * 1e9)
        left_ns = max(0, round(self._time_limit * 1e9) - self._offset_ns)
        self._request.stop.time_limit.FromNanoseconds(left_ns)
        if self._best:
            del self._request.starting_solutions[:]
            self._request.starting_solutions.append(self._best.solution.nodes)

    def _conclude(self, error: Error | None) -> solve_pb2.SolveResponse:
        if self._result is None:
            if self._best is None:
                raise error or Error("INTERNAL", "the stream ended without a result")
            result = solve_pb2.Result(
                solution=self._best.solution,
                stop_reason=solve_pb2.STOP_REASON_SHUTDOWN,
                seed=self._request.seed,
            )
            self._result = solve_pb2.SolveResponse(solve_id=self._best.solve_id, result=result)
            self._result.elapsed.FromNanoseconds(round(self._elapsed() * 1e9))
        if error:
            self._result.result.notes.append(f"This is the last answer received, since: {error}")
        return self._result
