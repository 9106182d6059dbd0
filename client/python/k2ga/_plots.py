"""Pictures in matplotlib, which is imported only when one is asked for."""

from collections.abc import Mapping
from typing import Any

_FIGURE_INCHES = 9
_POINTS_PER_INCH = 72


def _new_axes(size: tuple[float, float]) -> Any:
    try:
        from matplotlib import pyplot
    except ImportError:
        raise ImportError("plot() needs matplotlib; save() writes .svg without it") from None
    return pyplot.subplots(figsize=size, layout="constrained")[1]


def draw_picture(picture: Mapping[str, Any], axes: Any = None) -> Any:
    """`picture` is what `k2ga render picture` prints, in pixels from the top left."""
    width, height = picture["width"], picture["height"]
    axes = axes or _new_axes((_FIGURE_INCHES, _FIGURE_INCHES * height / width))
    from matplotlib import collections, patches, patheffects

    axes.set(xlim=(0, width), ylim=(height, 0), aspect="equal")
    axes.set_axis_off()
    box = axes.get_window_extent()
    points = min(box.width / width, box.height / height) * _POINTS_PER_INCH / axes.figure.dpi
    for stroke in picture["strokes"]:
        style = {"colors": stroke["colour"], "linewidths": stroke["width"] * points}
        axes.add_collection(collections.LineCollection(stroke["paths"], capstyle="round", **style))
    marks = [
        patches.Rectangle((x - radius, y - radius), 2 * radius, 2 * radius, color=colour, lw=0)
        if kind == "square"
        else patches.Circle((x, y), radius, color=colour, fill=kind == "disc", lw=kind == "ring")
        for x, y, radius, colour, kind in picture["marks"]
    ]
    if marks:
        axes.add_collection(collections.PatchCollection(marks, match_original=True, zorder=3))
    halo = [patheffects.withStroke(linewidth=3, foreground="white")]
    size = 0.9 * picture["font_size"] * points  # Its usual font is wider than a browser's.
    for x, y, text, colour in picture["texts"]:
        axes.text(x, y, text, color=colour, size=size, path_effects=halo, parse_math=False)
    return axes


def draw_curves(
    curves: Mapping[str, tuple[list[float], list[float]]], titles: tuple[str, str], axes: Any = None
) -> Any:
    """Each curve has its x and its y, and `titles` names the two."""
    axes = axes or _new_axes((7, 4))
    for name, (x, y) in curves.items():
        axes.plot(x, y, marker="o" if len(x) <= 50 else "", label=name)
    axes.set(xlabel=titles[0], ylabel=titles[1], ylim=(0, None))
    if len(curves) > 1:
        axes.legend()
    return axes
