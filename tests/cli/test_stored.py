"""What an earlier release stored must open whole. Never regenerate these samples; add new ones beside them."""
import json
import shutil
from pathlib import Path

import pandas as pd
from results import manifest, table

STORED = Path(__file__).parent / "stored" / "format-1"


def test_an_unfinished_campaign_resumes_with_its_own_rows(understudy, tmp_path):
    shutil.copytree(STORED / "unfinished", tmp_path / "out")
    assert "3/4 replications" in understudy("run", "out/config.yaml", "--out", "out", "--resume").stderr
    expected = pd.read_csv(STORED / "unfinished-runs.csv")
    resumed = table(tmp_path / "out", "runs")
    assert len(resumed) == 4 and manifest(tmp_path / "out")["complete"]
    pd.testing.assert_frame_equal(resumed.head(3)[expected.columns], expected, check_dtype=False)


def test_shards_merge_and_their_instances_and_plans_open(understudy, tmp_path):
    understudy("merge", STORED / "shard-0", STORED / "shard-1", "--out", "out")
    stored = pd.concat([table(STORED / f"shard-{index}", "sweep") for index in range(2)], ignore_index=True)
    pd.testing.assert_frame_equal(table(tmp_path / "out", "sweep")[stored.columns], stored, check_dtype=False)
    verdict = json.loads(understudy("verify", "out/instances/S1-r0.json", STORED / "plan.json", "--json").stdout)
    assert verdict["holds"] and verdict["backups"] == stored.backups[0]
