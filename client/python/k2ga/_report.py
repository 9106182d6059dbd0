"""Results as text, pages and files, made by the `k2ga` program so that every client agrees."""

import json
import os
import reprlib
import subprocess
from base64 import b64encode
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from k2ga._attributes import Details
from k2ga._inputs import is_path
from k2ga._loads import Network
from k2ga._programs import find_program
from k2ga._request import set_budget
from k2ga.v1 import solve_pb2


class CannotRenderError(RuntimeError):
    """There is no `k2ga` program of this release, or the result has lost its graph."""


@dataclass(frozen=True)
class Inquiry:
    """What was asked. The solves of a sweep share one."""

    network: Network
    request: solve_pb2.SolveRequest
    details: Details
    weights: str  # The name of their attribute, if they have one.
    call: str

    @classmethod
    def of(
        cls,
        network: Network,
        request: solve_pb2.SolveRequest,
        call: tuple[str, Any, Any],
        options: Mapping[str, Any],
    ) -> "Inquiry":
        """`call` is the function's name, its graph and its budget."""
        function, given, budget = call
        brief = reprlib.Repr()
        brief.maxstring = brief.maxother = 1000
        brief.maxlist = brief.maxtuple = brief.maxset = brief.maxfrozenset = brief.maxdict = 100
        words = [repr(os.fspath(given)) if is_path(given) else "graph"]
        words += [] if budget is None else [brief.repr(budget)]
        # An address may hold a token.
        words += [f"{k}={brief.repr(v)}" for k, v in options.items() if k != "address"]
        weights = network.demand if options.get("weights") is None else options["weights"]
        text = f"k2ga.{function}({', '.join(words)})"
        return cls(
            network,
            request,
            Details(given, network.graph),
            weights if isinstance(weights, str) else "",
            text + '  # "..." stands for what is too long to show.' * ("..." in text),
        )


@dataclass(frozen=True)
class Answer:
    """A result's message. `budget` is its own within a sweep."""

    inquiry: Inquiry
    message: solve_pb2.SolveResponse
    budget: float | None = None


def _encoded(message: Any) -> str:
    return b64encode(message.SerializeToString()).decode()


def render(kind: str, answers: Iterable[Answer | None], *, as_sweep: bool = False) -> str:
    """`kind` is a format that `k2ga render` takes."""
    listed = list(answers)
    known = [answer for answer in listed if answer is not None]
    if not known or len(known) < len(listed):
        raise CannotRenderError("a result that was copied or unpickled does not have its graph")
    inquiry, request = known[0].inquiry, solve_pb2.SolveRequest()
    request.CopyFrom(inquiry.request)
    if known[0].budget is not None:
        set_budget(request, known[0].budget)
    bundle = {
        "request": _encoded(request),
        "results": [
            {"message": _encoded(each.message)} | ({"budget": each.budget} if as_sweep else {})
            for each in known
        ],
        "names": [str(node) for node in inquiry.network.graph.nodes],
        "details": inquiry.details.to_json(),
        "notes": inquiry.network.notes,
        "weights": inquiry.weights,
        "command": inquiry.call,
    }
    if (program := find_program("k2ga")) is None:
        raise CannotRenderError("this needs the k2ga program, which was not found")
    text = json.dumps(bundle, ensure_ascii=False).encode(errors="replace")
    done = subprocess.run([program, "render", kind], input=text, capture_output=True)
    if done.returncode != 0:
        raise CannotRenderError(done.stderr.decode(errors="replace").strip())
    return done.stdout.decode(errors="replace")


def kind_of(path: str | os.PathLike[str], offered: Iterable[str]) -> str:
    kind = Path(path).suffix.lower().removeprefix(".")
    if kind not in (kinds := list(offered)):
        raise ValueError(f"{os.fspath(path)!r} must end in one of .{', .'.join(kinds)}")
    return kind
