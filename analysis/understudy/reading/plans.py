"""The plans of a sweep."""
from __future__ import annotations

import pandas as pd

from .results import Results

# The solvers that go on until they have a proof or reach a limit.
_PROVERS = ("exact", "ilp", "ilp-tight", "split")


def read_plans(results: Results) -> pd.DataFrame:
    """sweep.csv with each plan's `wall_s`, and `stopped` where a solver reached its limit without a proof."""
    keys = ["scenario", *results.varied, "replication", "solver"]
    needed = ["target_utilization", "backups", "unprotected", "mean_sync_hops", "fully_protected", "status",
              "beyond_paper"]
    plans = pd.concat(results.chunks("sweep", keys + needed)).merge(
        pd.concat(results.chunks("timing", [*keys, "wall_s"])), on=keys, how="left")
    return plans.assign(stopped=plans["solver"].isin(_PROVERS) & plans["status"].isin(["feasible", "unknown"]))
