"""Draws all figures of some results or of a plan, and writes them with their page."""
from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from ..drawing.chart import Chart, render
from ..drawing.style import house_style
from ..figures.campaign_charts import campaign_charts
from ..figures.plan_charts import plan_charts
from ..figures.sweep_charts import sweep_charts
from ..reading.plans import read_plans
from ..reading.results import Results, ResultsError, load
from . import page
from .report_folder import locked, replace_report
from .sections import claims_section, classes_section, config_section, plan_section, summary_section


def charts(results: Results) -> dict[str, Chart]:
    """The report's figures, by the names of their files."""
    with house_style():
        if results.command == "sweep":
            return dict(sweep_charts(results, read_plans(results)))
        return dict(campaign_charts(results))


def write_report(results: Results, out: str | os.PathLike[str] | None = None, *, force: bool = False) -> Path:
    """Writes figures/ and report.html into `out`, by default the results folder, and returns the page's path.

    It replaces an earlier report. With `force` it also overwrites files of the same names that no report wrote.
    """
    folder = results.folder if out is None else Path(out)
    if folder.resolve() != results.folder.resolve():
        _refuse_other_results(folder)
    with locked(folder):
        sections = [("Summary", summary_section(results)), ("Classes", classes_section(results)),
                    ("Config", config_section(results))]
        sections = [(title, body) for title, body in sections if body]
        subtitle = "A failure campaign."
        if results.command == "sweep":
            sections.insert(0, ("The paper's claims", claims_section(read_plans(results), results.varied)))
            subtitle = "A sweep: networks filled to each load, and planned by each solver."
        files = _files(results.folder.resolve().name, subtitle, charts(results).items(), sections)
        if load(results.folder).manifest != results.manifest:
            raise ResultsError(f"{results.folder}: the results have changed since they were opened; try again")
        replace_report(folder, files, force)
    return folder / "report.html"


def write_plan_report(plan: Mapping[str, Any], out: str, force: bool) -> Path:
    folder = Path(out)
    _refuse_other_results(folder)
    with locked(folder), house_style():
        replace_report(folder, _files(plan["name"], f"A backup plan for {plan['instance']}.", plan_charts(plan),
                                      [("Summary", plan_section(plan))]), force)
    return folder / "report.html"


def _refuse_other_results(folder: Path) -> None:
    if (folder / "manifest.json").exists():
        raise ResultsError(f"{folder}: it holds other results, which this report is not about; choose another --out")


def _files(title: str, subtitle: str, figures: Iterable[tuple[str, Chart]],
           sections: Sequence[tuple[str, str]]) -> dict[str, bytes]:
    files = {}
    pictures = []
    for name, chart in figures:
        files[f"figures/{name}.pdf"] = render(chart, "pdf")
        png = files[f"figures/{name}.png"] = render(chart, "png")
        pictures.append(page.picture(name, chart.title, chart.caption, png, chart.figure.get_figwidth()))
    document = page.document(title, subtitle, [("Figures", page.gallery(pictures)), *sections])
    return {**files, "report.html": document.encode(errors="replace")}
