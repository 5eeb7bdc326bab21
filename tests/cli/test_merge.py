import os

import pytest
from results import SMALL, repeatable_files

STOP = "stop: {metric: utilization, half_width: 0.05, min_replications: 3}\n"


def run_shards(understudy, tmp_path, count, config):
    (tmp_path / "study.yaml").write_text(config)
    for index in range(count):
        understudy("run", "study.yaml", "--shard", f"{index}/{count}", "--out", f"s{index}")
    return [f"s{index}" for index in range(count)]


@pytest.mark.parametrize("count, extra", [(3, ""), (14, ""), (2, STOP)])
def test_merged_bytes_equal_a_single_run_and_can_be_resumed(understudy, tmp_path, count, extra):
    shards = run_shards(understudy, tmp_path, count, SMALL + "vary: {backup.max_hops: [1, 2]}\n" + extra)
    assert not (tmp_path / "s0/summary.csv").exists()
    understudy("run", "study.yaml", "--out", "single")
    understudy("merge", *reversed(shards), "--out", "merged")
    assert repeatable_files(tmp_path / "merged") == repeatable_files(tmp_path / "single")
    for out in ("single", "merged"):
        understudy("run", "study.yaml", "--out", out, "--resume", "--set", "replications=8")
    assert repeatable_files(tmp_path / "merged") == repeatable_files(tmp_path / "single")


def test_merge_names_every_bad_shard_and_writes_nothing(understudy, tmp_path):
    def refusal(*folders, out="merged"):
        message = understudy("merge", *folders, "--out", out, code=2).stderr
        assert not (tmp_path / "merged").exists()
        return message

    run_shards(understudy, tmp_path, 3, SMALL)
    understudy("run", "study.yaml", "--shard", "1/3", "--out", "reseeded", "--seed", 2)
    understudy("run", "study.yaml", "--shard", "1/2", "--out", "half")
    message = refusal("s0", "s0", "reseeded", "half", "nowhere")
    for problem in ("shard 0/3 is repeated", "reseeded is foreign to s0: seed was 1, and is now 2", "one of 2 shards",
                    "nowhere holds no results", "shard 1/3 is missing", "shard 2/3 is missing"):
        assert problem in message
    assert "both a shard and the --out folder" in refusal("s0", "s1", "s2", out="s1")
    os.truncate(tmp_path / "s2/state/journal", 2000)
    assert "s2 is unfinished" in refusal("s0", "s1", "s2")
    path = tmp_path / "s1/manifest.json"
    path.write_text(path.read_text().replace('"complete": true', '"complete": false'))
    assert "shard 1/3 in s1 is unfinished" in refusal("s0", "s1", "s2")
