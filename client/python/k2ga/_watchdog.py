"""Notices a server that has gone silent."""

import math
import threading
from collections.abc import Callable
from typing import Self

_TICK = 0.25


class Watchdog:
    """Calls `on_silence` once if a wait lasts longer than it was allowed to.

    It counts ticks and not the clock, so a process that was suspended does not blame its server.
    """

    def __init__(self, on_silence: Callable[[], object]) -> None:
        self._on_silence = on_silence
        self._closed = threading.Event()
        self._ticked = 0.0
        self._due = math.inf
        self.fired = False

    def allow(self, seconds: float) -> None:
        self._due = self._ticked + seconds

    def pause(self) -> None:
        self._due = math.inf

    def _watch(self) -> None:
        while not self._closed.wait(_TICK):
            self._ticked += _TICK
            if self._ticked >= self._due:
                self.fired = True
                self._on_silence()
                return

    def __enter__(self) -> Self:
        threading.Thread(target=self._watch, daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self._closed.set()
