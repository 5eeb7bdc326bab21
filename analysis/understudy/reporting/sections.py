"""The tables of a report."""
from __future__ import annotations

import shlex
from collections import Counter
from collections.abc import Mapping
from itertools import islice
from typing import Any

import pandas as pd

from ..drawing.arrangement import MOST_PANELS, cut_note
from ..drawing.digits import estimate_texts
from ..drawing.estimates_plot import ESTIMATE
from ..reading.claims import judge_claims, variants
from ..reading.results import Results, class_estimates
from . import page
from .page import Cell

_MOST_ROWS = 1000

# By command: each metric with its heading. A heading in % is that of a share.
_METRICS = {
    "sweep": {"utilization": "Utilization (%)", "vnfs": "VNFs", "backups": "Backups", "unprotected": "Unprotected VNFs",
              "fully_protected": "Fully protected (%)", "mean_sync_hops": "Sync distance (hops)",
              "proven": "Proven (%)"},
    "run": {"survival_rate": "Survival (%)", "chains_hit": "Chains hit", "lost_endpoint": "Endpoint losses",
            "mean_backups": "Backups", "mean_unprotected": "Unprotected VNFs", "mean_sync_hops": "Sync distance (hops)",
            "availability": "Availability (%)", "mean_recovery_s": "Recovery (s)", "acceptance_rate": "Accepted (%)"},
}
_CLASS_METRICS = {"arrivals": "Requests", "acceptance_rate": "Accepted (%)", "survival_rate": "Survival (%)",
                  "availability": "Availability (%)", "sla_rate": "Within target (%)"}


def summary_section(results: Results) -> str:
    metrics = _METRICS[results.command]
    keys = [*results.varied, "scenario", "solver"] if results.command == "sweep" else results.varied or ["scenario"]
    base = results.estimates("vnfs" if results.command == "sweep" else "arrivals")
    return _estimates_table(base, keys, {title: results.estimates(metric) for metric, title in metrics.items()},
                            "summary.csv")


def classes_section(results: Results) -> str:
    """Empty if there are no classes."""
    estimates = class_estimates(results)
    if not estimates:
        return ""
    return _estimates_table(estimates["arrivals"], [*results.varied, "class"],
                            {title: estimates[metric] for metric, title in _CLASS_METRICS.items()}, "class-summary.csv")


def _estimates_table(base: pd.DataFrame, keys: list[str], estimates: Mapping[str, pd.DataFrame], source: str) -> str:
    shown = base.head(_MOST_ROWS)
    columns = [[Cell(cell) for cell in shown[key]] for key in keys]
    columns.append([Cell(str(count)) for count in shown["n"]])
    for title, all_rows in estimates.items():
        rows = all_rows.head(_MOST_ROWS)
        texts = estimate_texts(rows[ESTIMATE].to_numpy() * (100 if "%" in title else 1), "%" in title)
        columns.append([Cell(mean, " to ".join(interval) + (f" (n = {count})" if 0 < count < whole else ""))
                        for (mean, *interval), count, whole in zip(texts, rows["n"], shown["n"])])
    note = "Means, each above its 95 % interval; one replication gives none. A dash is a value that does not exist."
    return (page.paragraph(f"{note} {source} has every metric. {cut_note(len(base), _MOST_ROWS, 'rows')}")
            + page.table([*keys, "n", *estimates], zip(*columns), len(keys)))


def claims_section(plans: pd.DataFrame, varied: list[str]) -> str:
    parts = page.paragraph(
        "The claims of Aidi, Zhani and Elkhatib (CNSM 2018), which are about 24 nodes, 55 links and 2 hops, judged on "
        "these networks. The thresholds are ours. An instance is one network at one load. A proven plan of exact, "
        "ilp-tight or ilp stands for the ILP's optimum, and split takes no part. A network is undecided, and left out "
        "of the share, if the verdict needs a proof that no solver finished. "
        + cut_note(len(plans[varied].drop_duplicates()) if varied else 1, MOST_PANELS, "variants"))
    for setting, part in islice(variants(plans, varied), MOST_PANELS):
        rows = []
        for _, claim in judge_claims(part).groupby("claim", sort=False):
            overall, *loads = claim.itertuples()
            by_load = ", ".join(f"{load.scenario}:\xa0{load.holds}/{load.judged}" for load in loads)
            share = Cell("undecided" if overall.undecided else "not measured")
            if overall.judged:
                undecided = f", {overall.undecided} undecided" if overall.undecided else ""
                share = Cell(estimate_texts([[100 * overall.share]], percent=True)[0][0] + " %",
                             f"{overall.holds} of {overall.judged}{undecided}")
            rows.append([Cell(overall.claim, overall.criterion), Cell(overall.measured, by_load), share])
        parts += page.heading(", ".join(f"{key} = {value}" for key, value in setting.items()))
        parts += page.table(["Claim and criterion", "Measured, and networks where it holds at each load",
                             "Networks where it holds at every load"], rows, 2)
    return parts


def config_section(results: Results) -> str:
    manifest = results.manifest
    return (page.paragraph(f"Made by understudy {manifest['version']}, commit {manifest['commit']}, with:")
            + page.listing(shlex.join(map(str, manifest["command_line"])))
            + page.paragraph("The config, with its defaults filled in:") + page.listing(manifest["config"]))


def plan_section(plan: Mapping[str, Any]) -> str:
    verdict, nodes = plan["verdict"], plan["nodes"]
    hops = verdict["mean_sync_hops"]
    totals = [len(nodes), sum(sum(node["vnfs"]) for node in nodes), verdict["backups"], verdict["unprotected"],
              "–" if hops is None else f"{hops:.2f}"]
    parts = page.paragraph("Recounted against single failures, as 'understudy verify' does.")
    parts += page.table(["Nodes", "VNFs", "Backups", "Unprotected VNFs", "Sync distance (hops)"],
                        [[Cell(str(total)) for total in totals]], 0)
    served: Counter[tuple[int, int]] = Counter()
    for _, kind, host, vnfs in plan["assignments"] or []:
        served[host, kind] += vnfs
    rows = [[Cell(nodes[host]["id"], nodes[host].get("label", "")), Cell(plan["types"][kind]), Cell(str(backups)),
             Cell("–" if plan["assignments"] is None else str(served[host, kind]))]
            for host, kind, backups in plan["pools"][:_MOST_ROWS]]
    return (parts + page.heading("Pools") + page.paragraph(cut_note(len(plan["pools"]), _MOST_ROWS, "pools"))
            + page.table(["Host", "Type", "Backups", "VNFs served"], rows, 2))
