"""Draws estimates with their intervals against what was varied."""
from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from .arrangement import MOST_NAMES, MOST_PANELS, Arrangement, Series, cut_note, levels, numeric_scale
from .chart import PANEL_SIZE, finish, label_axes, legend_mark, panel_grid, say_empty
from .digits import estimate_texts
from .style import INK, SOLVER_KEYS, Look, key_title, looks, plain

ESTIMATE = ["mean", "ci_low", "ci_high"]
MOST_ERROR_BARS = 16  # on one line; more become a band


@dataclass(frozen=True)
class Measure:
    """What the value axis shows."""

    label: str
    percent: bool = False
    from_zero: bool = True
    log_seconds: bool = False
    bars: bool = False
    if_empty: str = "No value was measured."
    if_hollow: str = ""  # what a true cell in the column `hollow` means


def interval_words(counts: pd.Series, things: str) -> str:
    """A sentence for a caption, from the numbers of replications."""
    least, most = int(counts.min()), int(counts.max())
    if most < 2:
        return f"One {things[:-1]} gives no interval."
    return f"Intervals are 95 %, over {most if least == most else f'{least} to {most}'} {things}."


def error_lengths(rows: pd.DataFrame) -> Any:
    lengths = pd.concat([rows["mean"] - rows["ci_low"], rows["ci_high"] - rows["mean"]], axis=1).clip(lower=0)
    return lengths.to_numpy().T if lengths.notna().any(axis=None) else None


def in_percent(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.assign(**{column: rows[column] * 100 for column in ESTIMATE})


def scale_values(panel: Any, name: str, rows: pd.DataFrame, measure: Measure) -> None:
    """Sets the range and the ticks of the axis `x` or `y`."""
    axis, set_limits = getattr(panel, f"{name}axis"), getattr(panel, f"set_{name}lim")
    least, most = rows[ESTIMATE].min().min(), rows[ESTIMATE].max().max()
    if math.isnan(most):
        axis.set_ticks([])
    elif measure.log_seconds:
        getattr(panel, f"set_{name}scale")("log")
        set_limits(10 ** math.floor(math.log10(least / 1.1)), 10 ** math.ceil(math.log10(most * 1.1)))
        axis.set_major_locator(LogLocator(numticks=15))
        axis.set_major_formatter(FuncFormatter(lambda seconds, _: _duration(seconds)))
        axis.set_minor_formatter(NullFormatter())
    else:
        if measure.from_zero or least == most:
            least, most = 0, most or (100 if measure.percent else 1)
        margin = (most - least) * 0.04
        set_limits(least - (0 if measure.bars else margin), most + margin)
        axis.set_major_locator(MaxNLocator(8 if name == "y" else 6, steps=[1, 2, 5, 10]))


def plot_estimates(rows: pd.DataFrame, arrangement: Arrangement, measure: Measure,
                   ticks: Mapping[str, str] | None = None, along_label: str = "") -> Figure:
    """Lines for quantities, or for the evenly spaced `ticks`; for names, one row of points each."""
    rows = in_percent(rows) if measure.percent else rows
    values = levels(rows, arrangement.along)
    scale = numeric_scale(arrangement.along, values)
    upright = ticks is not None or scale is not None
    if not along_label and arrangement.along not in ("case", "class", "scenario"):
        along_label = key_title(arrangement.along)
    parts = arrangement.panels(rows)
    notes = [cut_note(len(parts), MOST_PANELS, "panels")]
    parts = parts[:MOST_PANELS]
    titles = [title for title, _ in parts]
    series_count = len(levels(rows, arrangement.colour))

    if upright:
        figure, panels = panel_grid(titles, columns=arrangement.columns(rows))
        places, log = _lay_out_axis(panels[0], values, arrangement.along, ticks)
        spread = min(0.1 * (series_count - 1), 0.45) * _least_gap(places, log)
    else:
        notes.append(cut_note(len(values), MOST_NAMES, "values"))
        places = {value: float(index) for index, value in enumerate(values[:MOST_NAMES])}
        names = [plain(value, 30, 2) for value in places]
        pitch = max(0.3 if len(places) <= 12 or any("\n" in name for name in names) else 0.17, 0.1 * series_count + 0.1)
        size = (PANEL_SIZE[0] - 0.8, 0.9 + pitch * len(places))
        figure, panels = panel_grid(titles, size, arrangement.columns(rows), name_room(names))
        panels[0].set_yticks(range(len(names)), names)
        panels[0].set_ylim(len(places) - 0.5, -0.5)
        log, spread = False, 0.7 * (series_count - 1) / series_count

    for panel, (_, part) in zip(panels, parts):
        for index, series in enumerate(arrangement.series(rows, part)):
            # Side by side, so that equal values and their intervals do not hide each other.
            shift = spread * (index / (series_count - 1) - 0.5) if series_count > 1 else 0
            at = series.rows[arrangement.along].map(places).astype(float)
            placed = series.rows.assign(at=at * math.exp(shift) if log else at + shift)
            series = series._replace(rows=placed.dropna(subset=["at"]).sort_values("at"))
            if upright:
                _draw_line(panel, series, measure)
            else:
                _draw_points(panel, series, arrangement.along)
                if series_count == 1:
                    _write_values(panel, series.rows, measure.percent)
        panel.grid(axis="y" if upright else "both")
        if part["mean"].isna().all():
            say_empty(panel, measure.if_empty)
    scale_values(panels[0], "y" if upright else "x", rows, measure)

    if upright:
        has_unit = scale is not None and scale.unit and (len(values) > 8 and not log)
        label_axes(panels, plain(along_label, 60) + (f" ({scale.unit})" if scale and has_unit else ""), measure.label)
    else:
        label_axes(panels, measure.label, plain(along_label, 12 + 4 * len(places), 2))
    if "hollow" in rows and (rows["hollow"] & rows["mean"].notna()).any():
        notes.append(f"Hollow: {measure.if_hollow}")
    legend = [legend_mark(one.label, one.look, upright) for one in arrangement.series(rows, rows) if arrangement.colour]
    finish(figure, legend, arrangement.legend_title, "\n".join(filter(None, notes)))
    return figure


def name_room(names: list[str]) -> float:
    """Inches for tick labels beside a panel."""
    return max(0.8, 0.3 + 0.07 * max(len(line) for name in names for line in name.split("\n")))


def _lay_out_axis(panel: Any, values: list[str], key: str,
                  ticks: Mapping[str, str] | None) -> tuple[dict[str, float], bool]:
    """Returns where each value lies, and whether the axis is logarithmic."""
    scale = None if ticks is not None else numeric_scale(key, values)
    if scale is None:
        shown = values[::math.ceil(len(values) / 8)]
        panel.set_xticks([values.index(value) for value in shown], [(ticks or {})[value] for value in shown])
        panel.set_xlim(-0.6, len(values) - 0.4)
        return {value: float(index) for index, value in enumerate(values)}, False
    places = scale.numbers
    least, most = min(places.values()), max(places.values())
    # Logarithmic, where that spreads the values much more evenly.
    log = 0 < least < most and (_least_gap(places, True) / math.log(most / least)
                                > 3 * _least_gap(places, False) / (most - least))
    if log:
        panel.set_xscale("log")
        panel.minorticks_off()
    linear = {value: math.log(place) if log else place for value, place in places.items()}
    span = linear[values[-1]] - linear[values[0]] or 1
    ends = [linear[values[0]] - span / 16, linear[values[-1]] + span / 16]
    panel.set_xlim([math.exp(end) if log else end for end in ends])
    if log or len(values) <= 8:
        room = span / 44 * max(4, *map(len, values))
        shown = values[:1]
        for value in values[1:]:
            if linear[value] - linear[shown[-1]] >= room:
                shown.append(value)
        panel.set_xticks([places[value] for value in shown], [plain(value) for value in shown])
    else:
        panel.xaxis.set_major_locator(MaxNLocator(6, integer=all(number % 1 == 0 for number in places.values())))
    return places, log


def _least_gap(places: Mapping[str, float], log: bool) -> float:
    """Between neighbours, but at most a seventh of the axis, so that a shifted point stays at its tick."""
    at = sorted({math.log(place) if log else place for place in places.values()})
    return min([(at[-1] - at[0]) / 7 or 1.0, *(right - left for left, right in zip(at, at[1:]))])


def _draw_line(panel: Any, series: Series, measure: Measure) -> None:
    rows, (colour, marker) = series.rows, series.look
    crowded = len(rows) > MOST_ERROR_BARS
    if measure.bars:
        panel.bar(rows["at"], rows["mean"], 0.65, color="#B8B2D6")
        marker = ""
    if crowded:
        panel.fill_between(rows["at"], rows["ci_low"], rows["ci_high"], color=colour, alpha=0.18, linewidth=0)
    panel.errorbar(rows["at"], rows["mean"], None if crowded else error_lengths(rows), color=colour, marker=marker,
                   linestyle="" if measure.bars else "-", elinewidth=0.8, capsize=2, capthick=0.8,
                   markersize=2.5 if crowded else 4.5)
    if "hollow" in rows:
        hollow = rows[rows["hollow"]]
        panel.plot(hollow["at"], hollow["mean"], linestyle="", marker=marker, color=colour, markerfacecolor="white",
                   markersize=4 if crowded else 6, markeredgewidth=0.8, zorder=3)


def _draw_points(panel: Any, series: Series, key: str) -> None:
    rows = series.rows
    groups: list[tuple[Look, pd.DataFrame]] = [(series.look, rows)]
    if key in SOLVER_KEYS:
        groups = [(look, rows.iloc[[index]]) for index, look in enumerate(looks(key, list(rows[key])))]
    for look, part in groups:
        panel.errorbar(part["mean"], part["at"], xerr=error_lengths(part), color=look.colour, marker=look.marker,
                       linestyle="", elinewidth=0.8, capsize=2, capthick=0.8)


def _write_values(panel: Any, rows: pd.DataFrame, percent: bool) -> None:
    """In the right margin, since points close to each other cannot be read off the axis."""
    for at, texts in zip(rows["at"], estimate_texts(rows[ESTIMATE].to_numpy(), percent)):
        panel.text(1.02, at, texts[0], transform=panel.get_yaxis_transform(), va="center", fontsize=8, color=INK)


def _duration(seconds: float) -> str:
    factor, unit = next((pair for pair in [(1, "s"), (1e-3, "ms"), (1e-6, "µs")] if seconds >= pair[0] * 0.99),
                        (1e-9, "ns"))
    return f"{seconds / factor:g} {unit}"
