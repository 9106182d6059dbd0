"""What a call dropped, ignored or assumed, in the words of the command line."""

import inspect
import warnings
from collections.abc import Iterable
from typing import TypeVar

_Item = TypeVar("_Item")

DIRECTION_IGNORED = "direction ignored (see directed=True)"
WEIGHTS_IGNORED = "weights ignored"  # Those of the edges.
UNNAMED_OBJECTIVE = (
    'Counting connected pairs over links that may fail; for an infection, use objective="outbreak".'
)
# A note that starts with this is a warning too.
WARNING = "warning: "


class AssumptionWarning(UserWarning):
    """The figures rest on something that the caller did not say, such as a missing weight of 1."""


class NotedList(list[_Item]):
    """A list that also has `notes`: what was dropped, ignored or assumed to make it."""

    def __init__(self, items: Iterable[_Item] = (), notes: Iterable[str] = ()) -> None:
        super().__init__(items)
        self.notes = list(notes)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def notes_on_edge_weights(weighted: bool) -> list[str]:
    return [WEIGHTS_IGNORED] if weighted else []


def warn_of(notes: Iterable[str]) -> None:
    """Warns of those that change figures, at the line that called into the package."""
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    for note in notes:
        if note.startswith(WARNING):
            warnings.warn(note.removeprefix(WARNING), AssumptionWarning, stacklevel=level)
