"""A finished figure, and the frame that all figures share: panels, a legend and notes."""
from __future__ import annotations

import io
import math
import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.transforms import Bbox

from .style import INK, MUTED, Look, house_style

PANEL_SIZE = (4.6, 2.9)  # inches; at the width of one column of a paper, its text is still 7 points high


@dataclass(frozen=True)
class Chart:
    """A matplotlib figure with its words. A notebook shows it as a picture."""

    title: str
    caption: str
    figure: Figure

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the format that the name ends in, such as .pdf, .png or .svg."""
        Path(path).write_bytes(render(self, Path(path).suffix.lstrip(".").lower()))

    def _repr_png_(self) -> bytes:
        return render(self, "png", dpi=130)


def render(chart: Chart, kind: str, **options: Any) -> bytes:
    if kind == "pdf":
        options["metadata"] = {"CreationDate": None, "Title": chart.title}  # the same results give the same bytes
    output = io.BytesIO()
    with house_style():
        chart.figure.savefig(output, format=kind, **options)
    return output.getvalue()


def blank_figure(width: float, height: float) -> Figure:
    """Made without pyplot, which would need a display and keep every figure alive."""
    figure = Figure(figsize=(width, height))
    FigureCanvasAgg(figure)
    return figure


def panel_grid(titles: Sequence[str], size: tuple[float, float] = PANEL_SIZE, columns: int = 3,
               margin: float = 0) -> tuple[Figure, list[Any]]:
    """Panels on shared scales. `size` is that of a lone panel, and `margin` is added to the figure's width."""
    count = len(titles)
    columns = min(columns, count)
    rows = math.ceil(count / columns)
    width, height = size if count == 1 else (size[0] * 0.75, size[1] * 0.85)
    figure = blank_figure(width * columns + margin, height * rows + (0.3 if count > 1 else 0))
    panels: list[Any] = []
    for index, title in enumerate(titles):
        first = panels[0] if panels else None
        panel = figure.add_subplot(rows, columns, index + 1, sharex=first, sharey=first)
        panel.set_title(title)
        panel.tick_params(labelleft=index % columns == 0, labelbottom=index + columns >= count)
        panels.append(panel)
    return figure, panels


def label_axes(panels: Sequence[Any], across: str, up: str) -> None:
    if len(panels) == 1:
        panels[0].set(xlabel=across, ylabel=up)
    else:
        panels[0].figure.supxlabel(across, fontsize=9)
        panels[0].figure.supylabel(up, fontsize=9, x=0.008)


def say_empty(panel: Any, message: str) -> None:
    panel.text(0.5, 0.5, message, transform=panel.transAxes, ha="center", va="center", color=MUTED,
               bbox={"facecolor": "white", "edgecolor": "none"})


def legend_mark(label: str, look: Look, line: bool = False, **options: Any) -> Line2D:
    return Line2D([], [], label=label, color=look.colour, marker=look.marker, linestyle="-" if line else "", **options)


def finish(figure: Any, legend: Sequence[Any] = (), legend_title: str = "", note: str = "") -> None:
    """Lays the figure out once, growing it for a legend above the panels and a note below them."""
    width, height = figure.get_size_inches()
    above = below = 0.0
    if legend:
        for rows in range(1, len(legend) + 1):
            columns = math.ceil(len(legend) / rows)
            box = figure.legend(handles=legend, loc="upper center", ncol=columns, title=legend_title or None,
                                borderaxespad=0.2)
            extent = box.get_window_extent(figure.canvas.get_renderer())
            if extent.width <= figure.bbox.width * 0.98 or columns == 1:
                break
            box.remove()
        above = extent.height / figure.dpi + 0.04
    if note:
        below = 0.15 * (note.count("\n") + 1)
        figure.text(0.99, 0.04 / height, note, ha="right", va="bottom", fontsize=7, color=MUTED)
    total = height + above + below
    figure.set_size_inches(width, total)
    if figure._supxlabel is not None:
        figure._supxlabel.set_y((below + 0.05) / total)
    figure.tight_layout(pad=0.6, rect=(0, below / total, 1, 1 - above / total))


def label_points(panel: Any, marks: Iterable[tuple[float, float, float, str]]) -> None:
    """Each mark is x, y, its radius in points, and a label or "". Call this after `finish`.

    A label goes where it hides no mark and no other label, or is left out if there is no such place.
    """
    marks = list(marks)
    panel.apply_aspect()
    renderer = panel.figure.canvas.get_renderer()
    point = panel.figure.dpi / 72
    taken = [Bbox([panel.transData.transform((x, y))] * 2).padded(radius * point) for x, y, radius, _ in marks]
    sides = [(0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1)]
    for x, y, radius, label in (mark for mark in marks if mark[3]):
        text = panel.annotate(label, (x, y), (0, 0), textcoords="offset points", fontsize=7, color=INK, zorder=9,
                              bbox={"facecolor": "white", "edgecolor": "none", "alpha": 0.7, "pad": 0.3})
        for right, up in sides:
            text.set(position=(right * (radius + 1), up * (radius + 1)), ha=("center", "left", "right")[right],
                     va=("center", "bottom", "top")[up])
            extent = text.get_window_extent(renderer)
            inside = all(panel.bbox.padded(3 * point).contains(*corner) for corner in extent.corners())
            if inside and not extent.count_overlaps(taken):
                taken.append(extent)
                break
        else:
            text.remove()
