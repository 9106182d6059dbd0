"""One solve's stream, which resumes on another replica when it loses its own."""

import copy
import threading
import time
from collections.abc import Iterator
from typing import Any, Self, cast

import grpc

from k2ga._connection import Connection, to_error
from k2ga._errors import Error, check_direction_and_flow, too_old
from k2ga._notes import warn_of
from k2ga._report import Answer, Inquiry
from k2ga._request import DEFAULT_TIME_LIMIT, has_chances, set_budget
from k2ga._responses import objective_of, read_response
from k2ga._results import Result, Solution
from k2ga._watchdog import Watchdog
from k2ga.v1 import solve_pb2

_RETRY_PAUSE = 0.1
_MAX_STARTS = 64
_RECENT: tuple[Any, ...] = ("weights", "remove_edges", "already_removed_edges")
_SHUTDOWN = solve_pb2.STOP_REASON_SHUTDOWN
# A server sends progress twice a second, but a large message may be on its way over a slow link.
_SILENCE_ALLOWED = 5.0
_SLOWEST_BYTES_PER_SECOND = 100_000


class SolveStream(Iterator[Solution]):
    """Yields strictly better solutions, and last a Result.

    Closing or dropping it cancels the solve. `close` may be called from any thread.
    """

    def __init__(
        self, connection: Connection, inquiry: Inquiry, budget: float | None = None
    ) -> None:
        """With a `budget` it is one solve of a sweep, and leaves the shared request as it is."""
        request = inquiry.request
        if budget is not None:
            set_budget(request := copy.deepcopy(request), budget)
        self._solve = _ResumingSolve(connection, request)
        self._messages = self._solve.run()
        self._inquiry, self._budget = inquiry, budget

    def __next__(self) -> Solution:
        try:
            message = next(self._messages)
        except Error as error:
            error.result = self._read(self._solve.salvage(solve_pb2.STOP_REASON_FAILED, error))
            raise
        warn_of(message.result.notes)
        return read_response(Answer(self._inquiry, message, self._budget))

    def best_so_far(self) -> Result | None:
        """The last answer as a Result, for a caller who has stopped reading."""
        return self._read(self._solve.salvage(solve_pb2.STOP_REASON_STOPPED))

    def _read(self, message: solve_pb2.SolveResponse | None) -> Result | None:
        if message is None:
            return None
        return cast(Result, read_response(Answer(self._inquiry, message, self._budget)))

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
        self._heard = False  # In the current attempt.
        self._lost_at: float | None = None
        self._overtime = False
        self._own_starts = copy.deepcopy(self._starts()[: _MAX_STARTS - 1])
        self._best: solve_pb2.SolveResponse | None = None
        self._result: solve_pb2.SolveResponse | None = None

    def _starts(self) -> Any:
        request = self._request
        return (
            request.remove_edges if request.HasField("remove_edges") else request
        ).starting_solutions

    def cancel(self) -> None:
        self._cancelled.set()
        self._connection.close()

    def run(self) -> Iterator[solve_pb2.SolveResponse]:
        try:
            while not self._cancelled.is_set():
                error = None
                try:
                    yield from self._attempt()
                except Error as failure:
                    error = failure
                except ValueError:  # gRPC's word for a channel that `cancel` has just closed.
                    if not self._cancelled.is_set():
                        raise
                if self._cancelled.is_set():
                    return
                if self._result and self._result.result.stop_reason != _SHUTDOWN:
                    yield self._result
                    return
                if not self._is_lost(error):
                    raise error or Error("INTERNAL", "the stream ended without a result")
                if self._out_of_patience():
                    if (last := self.salvage(_SHUTDOWN, error)) is None:
                        raise cast(Error, error)
                    yield last
                    return
                self._cancelled.wait(_RETRY_PAUSE if error else 0)
                self._prepare_to_resume()
        finally:
            self._connection.close()

    def _attempt(self) -> Iterator[solve_pb2.SolveResponse]:
        self._heard = False
        request = self._connection.serialise(self._request)
        in_transit = len(request)
        call = self._connection.open_stream("Solve", request, solve_pb2.SolveResponse)
        # A caller with no patience has no other server to go to, so it waits for this one.
        with Watchdog(lambda: self._connection.server.patience > 0 and call.cancel()) as watchdog:
            try:
                while True:
                    watchdog.allow(_SILENCE_ALLOWED + in_transit / _SLOWEST_BYTES_PER_SECOND)
                    if (message := next(call, None)) is None:
                        return
                    watchdog.pause()
                    self._check_revision(message.api_revision)
                    if message.HasField("solution"):
                        in_transit = message.ByteSize()
                    if self._receive(message):
                        yield message
            except grpc.RpcError as failure:
                in_percent = self._request.HasField("fewest_nodes_target_percent")
                if in_percent and (failure.details() or "").startswith("no goal is set"):
                    raise too_old("targets in percent") from None
                if (failure.details() or "").endswith("a known objective"):
                    raise too_old("this objective") from None
                if not watchdog.fired or failure.code() != grpc.StatusCode.CANCELLED:
                    raise to_error(failure) from None
        self._connection.reconnect()
        raise Error("UNAVAILABLE", f"the server at {self._connection.server.address} went silent")

    def _check_revision(self, revision: int) -> None:
        if revision < 1 and any(map(self._request.HasField, _RECENT)):
            raise too_old()
        if revision < 3 and self._request.stop.HasField("target_percent"):
            raise too_old("targets in percent")
        if revision < 4 and has_chances(self._request):
            raise too_old("probabilities")
        if revision < 5 and self._request.alternatives:
            raise too_old("alternatives")
        check_direction_and_flow(self._request, revision)

    def _receive(self, message: solve_pb2.SolveResponse) -> bool:
        """Whether it is a better solution."""
        self._heard = True
        elapsed_ns = message.elapsed.ToNanoseconds() + self._offset_ns
        message.elapsed.FromNanoseconds(elapsed_ns)
        if self._first_arrival is None:
            self._first_arrival = time.monotonic() - elapsed_ns / 1e9
        if message.HasField("result"):
            self._result = message
        elif message.progress.HasField("bound") and self._best:
            self._best.solution.bound = message.progress.bound
        elif message.HasField("solution") and self._improves(message.solution):
            self._best, self._result = message, None
            return True
        return False

    def _improves(self, solution: solve_pb2.Solution) -> bool:
        if self._best is None:
            return True
        best = self._best.solution
        if self._request.HasField("order"):
            return solution.curve.area < best.curve.area
        if self._request.WhichOneof("goal") not in ("k", "cost_budget"):
            return solution.cost < best.cost
        if self._request.objective == solve_pb2.OBJECTIVE_COMPONENTS:
            return solution.objective > best.objective
        return bool(objective_of(solution) < objective_of(best))

    def _is_lost(self, error: Error | None) -> bool:
        """Whether the attempt ended in a way that another server can make up for."""
        if error is None:
            return self._result is not None
        # A proxy resets the stream when its replica dies, and a server when its buffers are full.
        reset = error.code in ("INTERNAL", "RESOURCE_EXHAUSTED") and "RST_STREAM" in error.message
        full = error.code == "RESOURCE_EXHAUSTED" and self._best is not None and not self._heard
        # gRPC cancels calls that arrive as its server closes.
        return error.code in ("UNAVAILABLE", "CANCELLED") or reset or full

    def _out_of_patience(self) -> bool:
        # Past the time limit, servers that answer and then vanish must not keep the solve alive.
        if self._lost_at is None or (self._heard and not self._overtime):
            self._lost_at = time.monotonic()
        return time.monotonic() - self._lost_at >= self._connection.server.patience

    def _elapsed(self) -> float:
        return 0 if self._first_arrival is None else time.monotonic() - self._first_arrival

    def _prepare_to_resume(self) -> None:
        if self._first_arrival is None:
            return
        self._offset_ns = round(self._elapsed() * 1e9)
        left_ns = max(0, round(self._time_limit * 1e9) - self._offset_ns)
        self._request.stop.time_limit.FromNanoseconds(left_ns)
        self._overtime = left_ns == 0
        if self._best:
            # The caller's own starts stay, since the lost server may not have got to them.
            best = self._best.solution
            del self._starts()[:]
            self._starts().extend(
                [best.edges if best.HasField("edges") else best.nodes, *self._own_starts]
            )

    def salvage(
        self, reason: "solve_pb2.StopReason", error: Error | None = None
    ) -> solve_pb2.SolveResponse | None:
        """The best that is known when no server finishes the solve."""
        last = solve_pb2.SolveResponse()
        if self._result:
            last.CopyFrom(self._result)
        elif self._best:
            last.solve_id = self._best.solve_id
            last.elapsed.FromNanoseconds(round(self._elapsed() * 1e9))
            last.result.solution.CopyFrom(self._best.solution)
            last.result.seed = self._request.seed
            last.result.objective = self._request.objective
        else:
            return None
        last.result.stop_reason = reason
        if error:
            last.result.notes.append(f"This is the last answer received, since: {error}")
        return last
