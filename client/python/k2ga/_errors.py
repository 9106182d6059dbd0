"""What the calls raise. A solve that is cut short still hands over what it had."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from k2ga._results import Result


class Error(Exception):
    """A call failed. `code` is gRPC's name for the reason, such as INVALID_ARGUMENT.

    `result` is the solve's best answer so far, if it had one, and `results` a sweep's finished
    budgets.
    """

    def __init__(self, code: str, message: str) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message
        self.result: Result | None = None
        self.results: dict[float, Result] = {}

    def __str__(self) -> str:
        return f"{self.message} ({self.code})"


def too_old(features: str = "weights, sources and edge removal") -> Error:
    return Error(
        "FAILED_PRECONDITION",
        f"the server is too old for {features}, and would ignore them",
    )


def check_direction_and_flow(request: Any, revision: int) -> None:
    """A server that does not know them would answer another question."""
    if revision < 6 and (request.graph.directed or request.HasField("flow")):
        raise too_old("capacities" if request.HasField("flow") else "direction")


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during `solve` or `sweep`, with `result` and `results` as in Error."""

    def __init__(self, result: "Result | None") -> None:
        super().__init__(result)
        self.result = result
        self.results: dict[float, Result] = {}

    def __str__(self) -> str:
        if self.result is None:
            return "the solve had no answer yet"
        shown = 50
        nodes = self.result.removed
        return (
            f"the best answer so far has the objective {self.result.objective} and removes "
            f"{nodes[:shown]}{' and more' if nodes[shown:] else ''}. It is this exception's "
            "`result`; at a prompt or in a notebook, sys.last_value.result"
        )
