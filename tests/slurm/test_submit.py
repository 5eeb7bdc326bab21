"""Needs a running Slurm: ./dev slurm starts one."""
import re
import subprocess
import time

CONFIG = "replications: 5\nwarmup: 1d\nduration: 5d\nvary: {backup.solver: [exact, bs-pull]}\n"


def wait_for_jobs():
    deadline = time.monotonic() + 180
    while subprocess.run(["squeue", "--noheader"], capture_output=True, check=True).stdout:
        assert time.monotonic() < deadline
        time.sleep(0.3)


def check_same_tables(folder, single):
    for name in ("runs.csv", "summary.csv", "comparisons.csv", "timeline.csv", "failures.csv", "config.yaml"):
        assert (folder / name).read_bytes() == (single / name).read_bytes()


def test_an_array_and_its_merge_give_the_bytes_of_one_run_under_any_folder_name(understudy, tmp_path):
    (tmp_path / "study.yaml").write_text(CONFIG)
    out = tmp_path / "it's $(touch escaped) %a \"*\"\n#SBATCH --bad"
    submit = ["submit", "study.yaml", "--shards", 3, "--out", out, "--sbatch=--time=5"]
    for flags in ([], ["--resume", "--set", "replications=7"], ["--force", "--seed", 2]):
        understudy(*submit, *flags)
        wait_for_jobs()
        understudy("run", "study.yaml", "--out", "single", *flags)
        check_same_tables(out, tmp_path / "single")
        assert "Results are in" in (out / "shards/merge.log").read_text()
    assert not list(tmp_path.rglob("escaped"))
    assert "--resume" in understudy(*submit, code=2).stderr
    assert "seed was 2" in understudy(*submit, "--resume", code=2).stderr


def test_the_merge_names_a_cancelled_shard_and_resume_completes_it(understudy, tmp_path):
    (tmp_path / "study.yaml").write_text(CONFIG)
    submit = ["submit", "study.yaml", "--shards", 3, "--out", "out"]
    array, merge = re.findall(r"Job (?:array )?(\d+)", understudy(*submit, "--sbatch=--hold").stdout)
    subprocess.run(["scancel", f"{array}_1"], check=True)
    subprocess.run(["scontrol", "release", f"{array}_0,{array}_2,{merge}"], check=True)
    wait_for_jobs()
    assert "shard 1/3 is missing" in (tmp_path / "out/shards/merge.log").read_text()
    understudy(*submit, "--resume")
    wait_for_jobs()
    understudy("run", "study.yaml", "--out", "single")
    check_same_tables(tmp_path / "out", tmp_path / "single")


def test_a_refusal_by_sbatch_is_reported(understudy, tmp_path):
    (tmp_path / "study.yaml").write_text(CONFIG)
    submit = ["submit", "study.yaml", "--shards", 2]
    assert "sbatch refused" in understudy(*submit, "--sbatch=--partition=absent", code=1).stderr
    understudy(*submit)  # nothing ran, so nothing needs --force
    wait_for_jobs()
    assert (tmp_path / "results/study/summary.csv").exists()
