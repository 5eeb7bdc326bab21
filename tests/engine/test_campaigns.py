"""Plug-ins that a config names, through the commands."""
import hashlib
import json
import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import understudy as library


@pytest.fixture
def study(small):
    Path("study.json").write_text(json.dumps({
        **small, "record": ["timeline", "chains"], "sweep.solvers": ["bs-pull", "mine.py:lucky"],
        "cases": {"ours": {}, "theirs": {"embedder": "mine.py:Anywhere"}},
        "vary": {"backup.solver": ["bs-pull", "./mine.py:lucky"]}}))
    return "study.json"


@pytest.mark.parametrize("experiment", ["run", "sweep"])
def test_jobs_shards_and_the_saved_config_give_the_same_bytes(experiment, study, command, understudy, tables):
    first = command(experiment, study, "--out", "one", "--jobs", 1, "--quiet")
    assert f"running the code in {Path('mine.py').absolute()}" in first.stderr and "mine.py:lucky" in first.stdout
    understudy(experiment, "one/config.yaml", "--out", "three", "--jobs", 3)  # the plain program hands over
    for shard in 0, 1:
        # Where the files lie does not matter.
        Path(f"node{shard}").mkdir()
        for file in study, "mine.py":
            shutil.copy(file, f"node{shard}")
        command(experiment, f"node{shard}/{study}", "--out", f"shard{shard}", "--shard", f"{shard}/2")
        shutil.rmtree(f"node{shard}")
    understudy("merge", "shard0", "shard1", "--out", "merged")
    assert tables("one") == tables("three") == tables("merged")
    results = library.load("merged")
    assert set(results.table("summary")["backup.solver"]) == {"bs-pull", "./mine.py:lucky"}
    figure = library.charts(results)["backups"].figure
    assert any("mine.py:lucky" in text.get_text() for text in figure.findobj(lambda part: hasattr(part, "get_text")))


def test_only_the_commands_that_run_a_plugin_import_it(study, command, understudy):
    with open("mine.py", "a") as file:
        file.write("open('imported', 'w').close()\n")
    command("run", study, "--out", "out")
    Path("imported").unlink()
    for run in command, understudy:
        run("check", study)
        run("merge", "out", "--out", "merged", "--force")
    command("report", "out")
    assert library.load("out").manifest["inputs"] == [
        {"path": str(Path("mine.py").absolute()), "sha256": hashlib.sha256(Path("mine.py").read_bytes()).hexdigest()}]
    assert not Path("imported").exists()
    with open("mine.py", "a") as file:
        file.write("# edited\n")
    assert "mine.py have changed" in command("run", study, "--out", "out", "--resume", code=2).stderr


def test_a_failure_keeps_the_finished_replications_and_says_how_to_see_it_again(small, understudy):
    Path("study.json").write_text(json.dumps({**small, "vary": {"backup.solver": ["exact", "mine.py:broken"]}}))
    error = understudy("run", "study.json", "--out", "out", "--jobs", 1, code=1).stderr
    assert "the plug-in mine.py:broken failed in scenario backup.solver=mine.py:broken, replication 0, at time" in error
    assert "in broken\n" in error and "ZeroDivisionError" in error and "answers.py" not in error
    again = subprocess.run(error.partition("To see it again: ")[2], shell=True, capture_output=True, text=True)
    assert again.returncode == 1 and "ZeroDivisionError" in again.stderr
    assert "1/8 replications" in understudy("run", "study.json", "--out", "out", "--resume", code=1).stderr
    assert "at load S1" in understudy("sweep", "study.json", "--set", "sweep.solvers=[mine.py:broken]", code=1).stderr


def test_solve_takes_a_plugin_and_keeps_its_prints_out_of_the_json(line, understudy):
    Path("loud.py").write_text("import mine\ndef f(instance):\n print('hi')\n return mine.optimum(instance)\n")
    done = understudy("solve", line, "--solver", "loud.py:f", "--json")
    assert (json.loads(done.stdout)["solver"], json.loads(done.stdout)["backups"]) == ("loud.py:f", 4)
    assert "running the code in" in done.stderr


def test_the_plain_program_finds_the_engine_or_says_how_to_get_one(study, understudy, root):
    error = understudy("run", study, code=1, env={**os.environ, "UNDERSTUDY_PYTHON": "/bin/false"}).stderr
    assert "pip install ." in error and not Path("results").exists()
    assert "must be a plain file" in understudy("run", "/dev/stdin", input="embedder: mine.py:Anywhere", code=2).stderr
    understudy("run", study, env={**os.environ, "PYTHONPATH": str(root / "analysis")})
    assert "passed from Python" in understudy("run", study, "--set", "vary=null", "--set", "backup.solver=python:f",
                                              code=2).stderr


def test_submitted_jobs_run_plugins_with_no_help_from_the_environment(study, understudy, tables):
    Path("bin").mkdir()
    Path("bin/sbatch").write_text("#!/bin/sh\necho 7\n")
    Path("bin/sbatch").chmod(0o755)
    path = f"{Path('bin').absolute()}:{os.environ['PATH']}"
    understudy("submit", study, "--shards", 2, "--out", "out", env={"PATH": path})
    for script, task in ("shard", 0), ("shard", 1), ("merge", 0):
        subprocess.run(["/bin/sh", Path(f"out/shards/{script}.sh").absolute()], cwd="/", check=True,
                       env={"SLURM_ARRAY_TASK_ID": str(task), "SLURM_CPUS_PER_TASK": "2"})
    understudy("run", study, "--out", "whole")
    assert tables("out") == tables("whole")


def interrupt(words, when):
    with subprocess.Popen(words, stderr=subprocess.PIPE, text=True) as process:
        while not Path(when).exists():
            assert process.poll() is None, process.stderr.read()
            time.sleep(0.01)
        process.send_signal(signal.SIGINT)
        try:
            return process.communicate(timeout=100)[1]
        finally:
            process.kill()


@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize("front", ["library", "command"])
def test_ctrl_c_stops_a_plugin_that_hangs_and_the_folder_resumes(front, jobs, small, tables):
    Path("study.json").write_text(json.dumps({**small, "replications": 6, "backup.solver": "mine.py:Sleepy"}))
    if front == "library":
        words = [sys.executable, "-c", f"import understudy; understudy.run('study.json', 'out', jobs={jobs})"]
        assert interrupt(words, "asleep").count("KeyboardInterrupt") == 1
    else:
        words = ["understudy", "run", "study.json", "--out", "out", "--jobs", str(jobs)]
        assert "--resume" in interrupt(words, "asleep")
    Path("awake").touch()
    library.run("study.json", "out", resume=True)
    library.run("study.json", "whole")
    assert tables("out") == tables("whole")


def test_ctrl_c_stops_the_engine_itself():
    code = "import understudy; understudy.run({'duration': '1000y', 'record': []}, 'out')"
    assert interrupt([sys.executable, "-c", code], "out/state/journal").count("KeyboardInterrupt") == 1
