"""The results of a sweep."""

import os
from pathlib import Path
from typing import Any

from k2ga._plots import draw_curves
from k2ga._report import CannotRenderError, kind_of, render
from k2ga._results import Result


class Sweep(dict[float, Result]):
    """A Result for each budget, lowest first."""

    def to_frame(self) -> Any:
        """A pandas table with a row for each budget."""
        import pandas

        columns = ["objective", "lost", "cost", "removed", "stop_reason"]
        if any(result.standard_error is not None for result in self.values()):
            columns.append("standard_error")
        rows = [[k, *(getattr(result, name) for name in columns)] for k, result in self.items()]
        return pandas.DataFrame(rows, columns=["budget", *columns])

    def plot(self, ax: Any = None) -> Any:
        """Draws the objective against the budget with matplotlib, and returns the axes."""
        title = next((result.title for result in self.values()), "")
        figures = [result.objective for result in self.values()]
        return draw_curves({"k2ga": (list(self), figures)}, ("budget", title), ax)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the report as .html, the curve as .svg, or the figures as .csv or .json."""
        text = self._render(kind_of(path, ("html", "svg", "csv", "json")))
        Path(path).write_text(text, encoding="utf-8", newline="")

    def _render(self, kind: str) -> str:
        return render(kind, (result._answer for result in self.values()), as_sweep=True)

    def _repr_html_(self) -> str | None:
        try:
            return self._render("fragment")
        except CannotRenderError:
            return None
