import json

import pandas as pd

SMALL = "replications: 6\nwarmup: 1d\nduration: 4d\nfailures: {uptime: {exponential: 3d}, model: independent}\n"


def table(folder, name):
    return pd.read_csv(folder / f"{name}.csv")


def manifest(folder):
    return json.loads((folder / "manifest.json").read_text())


def repeatable_files(folder):
    """Everything that must have the same bytes however the campaign was run."""
    paths = [*folder.glob("*.csv"), *folder.glob("instances/*"), folder / "config.yaml"]
    files = {str(path.relative_to(folder)): path.read_bytes() for path in paths if path.name != "timing.csv"}
    assert "summary.csv" in files
    return files
