"""The figures of a failure campaign."""
from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from ..drawing.arrangement import (MOST_NAMES, MOST_PANELS, MOST_SERIES, Arrangement, arrange_campaign, cut_note,
                                   levels, numeric_scale, varying)
from ..drawing.chart import Chart, blank_figure, finish, label_axes, label_points, legend_mark, panel_grid, say_empty
from ..drawing.estimates_plot import (MOST_ERROR_BARS, Measure, error_lengths, in_percent, interval_words, name_room,
                                      plot_estimates, scale_values)
from ..drawing.style import INK, MUTED, PALETTE, key_title, plain
from ..reading.results import Results, has_metric
from .chain_downtime import chain_downtime_chart
from .class_charts import class_charts
from .timeline import timeline_chart

_NO_HIT = "No chain was hit by a failure."
_SURVIVAL = Measure("Survival rate (% of chains hit)", percent=True, from_zero=False, if_empty=_NO_HIT)
_CAUSES = {"no_backup": "no backup", "backup_down": "backup down", "not_ready": "not ready",
           "backup_taken": "backup taken", "no_path": "no path", "no_bandwidth": "no bandwidth",
           "delay": "delay bound", "no_slot": "no slot"}
_CAUSE_COLOURS = dict(zip(_CAUSES, [PALETTE[index] for index in (5, 1, 0, 3, 2, 7, 8, 6)]))


def campaign_charts(results: Results) -> Iterator[tuple[str, Chart]]:
    backups = results.estimates("mean_backups")
    arrangement = arrange_campaign(backups, results.varied)
    intervals = interval_words(backups["n"], "replications")
    survival = results.estimates("survival_rate")
    survival_intervals = interval_words(survival["n"][survival["n"] > 0], "replications") if survival["n"].any() else ""

    yield "survival", Chart(
        "Survival", "Of the chains that lost a VNF, the share that recovered. A scenario in which none was hit has no "
        f"point. {survival_intervals}", plot_estimates(survival, arrangement, _SURVIVAL))
    yield "backups", Chart("Backups", f"Backups held, averaged over time. {intervals}",
                           plot_estimates(backups, arrangement, Measure("Mean backups (VMs)")))
    yield "sync-hops", Chart(
        "Synchronization distance", f"The mean distance from a protected VNF to its backup. {intervals}",
        plot_estimates(results.estimates("mean_sync_hops"), arrangement,
                       Measure("Sync distance (hops)", from_zero=False, if_empty="No VNF was protected.")))
    yield "survival-cost", Chart(
        "Survival against backup cost", "Each point is a scenario; up and to the left is better. The cost is that of "
        f"the backups' slots over the counted time, in the unit of slot_price. {survival_intervals}",
        _plot_trade_off(in_percent(survival), results.estimates("backup_cost"), arrangement))
    yield "losses", Chart(
        "Losses by cause", "The chains that were hit and did not recover; the error bar is that of their total. No "
        "backup can save a chain whose own source or destination failed, so those are counted apart. "
        f"{survival_intervals}", _plot_losses(results))
    yield from class_charts(results)
    for name, chart in [("chain-downtime", chain_downtime_chart(results)), ("timeline", timeline_chart(results))]:
        if chart is not None:
            yield name, chart


def _plot_trade_off(survival: pd.DataFrame, costs: pd.DataFrame, arrangement: Arrangement) -> Figure:
    key = arrangement.along
    values = levels(survival, key)
    joined = numeric_scale(key, values) is not None
    if not joined and arrangement.colour is None and 1 < len(values) <= MOST_SERIES:
        arrangement = replace(arrangement, colour=key)
    labelled = len(values) > 1 and arrangement.colour != key
    rank = survival[key].map({value: index for index, value in enumerate(values)})
    rows = survival.assign(cost=costs["mean"], rank=rank)
    parts = arrangement.panels(rows)
    crowded = len(values) > MOST_ERROR_BARS
    figure, panels = panel_grid([title for title, _ in parts[:MOST_PANELS]], (7, 4.6) if crowded else (4.6, 3.3),
                                arrangement.columns(rows))
    for panel, (_, part) in zip(panels, parts):
        for series in arrangement.series(rows, part):
            own = series.rows.dropna(subset=["mean"]).sort_values("rank")
            bars = panel.errorbar(own["cost"], own["mean"], error_lengths(own), error_lengths(costs.loc[own.index]),
                                  color=series.look.colour, marker=series.look.marker, elinewidth=0.6,
                                  linestyle="-" if joined else "", linewidth=0.9)
            for lines in bars.lines[2]:
                lines.set_alpha(0.2 if crowded else 0.55)
        panel.grid()
        if part["mean"].isna().all():
            say_empty(panel, _NO_HIT)
    for axis, shown, measure in [("x", costs, Measure("", from_zero=False)), ("y", rows, _SURVIVAL)]:
        # Many wide intervals would squeeze the points into a corner.
        scale_values(panels[0], axis, shown.assign(ci_low=shown["mean"], ci_high=shown["mean"]) if crowded else shown,
                     measure)
    panels[0].locator_params(axis="x", nbins=5)
    panels[0].xaxis.set_major_formatter("{x:,.10g}")
    label_axes(panels, "Backup cost of a replication (price units)", _SURVIVAL.label)
    labelled = labelled and rows["mean"].notna().any()
    notes = [cut_note(len(parts), MOST_PANELS, "panels"), f"Labels: {plain(key_title(key))}" if labelled else "",
             "Intervals may run off the axes." if crowded else ""]
    legend = [legend_mark(one.label, one.look, joined) for one in arrangement.series(rows, rows) if arrangement.colour]
    finish(figure, legend, arrangement.legend_title, "\n".join(filter(None, notes)))
    for panel, (_, part) in zip(panels, parts if labelled else []):
        points = part.dropna(subset=["mean"])
        named = points
        if joined and arrangement.colour and len(points):
            # Along a line the order is plain, so the labels of the widest line do for all.
            widest = points.groupby(arrangement.colour)["cost"].std().fillna(0).idxmax()
            named = points[points[arrangement.colour] == widest]
        named = named.sort_values("rank").iloc[::1 + len(named) // (12 if joined else MOST_NAMES)]
        label_points(panel, [(cost, mean, 3, plain(value, 20) if index in named.index else "")
                             for index, cost, mean, value in points[["cost", "mean", key]].itertuples(name=None)])
    return figure


def _plot_losses(results: Results) -> Figure:
    survival = results.estimates("survival_rate")
    note = cut_note(len(survival), MOST_NAMES, "scenarios")
    keys = varying(survival, results.varied) or ["scenario"]
    survival = survival.head(MOST_NAMES)
    lost = in_percent(survival.assign(mean=1 - survival["mean"], ci_low=1 - survival["ci_high"],
                                      ci_high=1 - survival["ci_low"]))
    hit = results.estimates("chains_hit")["mean"].head(MOST_NAMES)
    endpoint = results.estimates("lost_endpoint").head(MOST_NAMES)
    names = [", ".join(plain(cell, 48 // len(keys)) for cell in row) for row in survival[keys].to_numpy()]
    places = range(len(names))

    widths = [3.5, 1.7] if endpoint["mean"].any() else [3.8]
    figure = blank_figure(sum(widths) + name_room(names), 1.05 + len(names) * (0.3 if len(names) <= 12 else 0.16))
    panels = figure.subplots(1, len(widths), sharey=True, squeeze=False, gridspec_kw={"width_ratios": widths})[0]
    left = pd.Series(0.0, index=hit.index)
    legend = []
    for cause, label in _CAUSES.items():
        if not has_metric(results, f"lost_{cause}"):
            continue
        share = (100 * results.estimates(f"lost_{cause}")["mean"].head(MOST_NAMES) / hit).fillna(0)
        if share.any():
            panels[0].barh(places, share, 0.7, left=left, color=_CAUSE_COLOURS[cause])
            legend.append(Patch(color=_CAUSE_COLOURS[cause], label=label))
            left = left + share
    if not legend:
        say_empty(panels[0], "Every chain that was hit survived." if hit.any() else _NO_HIT)
    for panel, rows, label in zip(panels, (lost, endpoint), ("Chains lost (% of chains hit)",
                                                             "Lost with an endpoint\n(chains per replication)")):
        panel.errorbar(rows["mean"], places, xerr=error_lengths(rows), fmt="none", ecolor=INK, elinewidth=0.7,
                       capsize=1.5, capthick=0.7)
        scale_values(panel, "x", rows, Measure(label, percent=rows is lost, bars=True))
        panel.set_xlabel(label)
        panel.grid(axis="x")
    if len(panels) > 1:
        panels[1].barh(places, endpoint["mean"], 0.7, color="#BBBBBB")
        panels[1].locator_params(axis="x", nbins=4)
    for place in hit.index[hit == 0] if hit.any() else []:
        panels[0].text(0, place, " none hit", va="center", fontsize=7, color=MUTED)
    panels[0].set_yticks(places, names)
    panels[0].set_ylim(len(names) - 0.4, -0.6)
    if keys not in (["scenario"], ["case"]):
        panels[0].set_title(plain(", ".join(map(key_title, keys)), 55, 3), loc="left", fontsize=8)
    finish(figure, legend, note=note)
    return figure
