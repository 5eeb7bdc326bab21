import os
import re
import resource
import shutil
import signal
import subprocess
import time

import pytest
from results import SMALL, manifest, repeatable_files, table

LONGER = SMALL.replace("replications: 6", "replications: 40") + "sample_interval: 2min\nvary: {seed: [1, 2]}\n"
ENDLESS = "{duration: 1000y, record: [], replications: 2}"


@pytest.fixture(scope="module")
def unbroken(binary, tmp_path_factory):
    folder = tmp_path_factory.mktemp("unbroken")
    (folder / "study.yaml").write_text(LONGER)
    subprocess.run([binary, "run", "study.yaml", "--out", "out", "--quiet"], cwd=folder, check=True)
    return folder / "out"


@pytest.fixture
def start(binary, tmp_path):
    started = []

    def launch(*flags, config=LONGER):
        (tmp_path / "study.yaml").write_text(config)
        started.append(subprocess.Popen([binary, "run", "study.yaml", "--out", "out", "--jobs", "2", *flags],
                                        cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True))
        return started[-1]
    yield launch
    for process in started:
        process.kill()
        process.communicate()


def size(path):
    try:
        return path.stat().st_size
    except FileNotFoundError:
        return -1


def wait_until(process, condition):
    while not condition() and process.poll() is None:
        time.sleep(0.0002)


def check_nothing_partial(out, unbroken):
    for path in out.glob("*.csv"):
        assert path.name == "timing.csv" or path.read_bytes() == (unbroken / path.name).read_bytes()
    if (out / "manifest.json").exists() and manifest(out)["complete"]:
        assert repeatable_files(out) == repeatable_files(unbroken)


def test_kills_at_many_points_lose_only_what_was_in_flight(start, unbroken, tmp_path):
    out, whole = tmp_path / "out", size(unbroken / "state/journal")
    points = [lambda: True, out.exists, (out / "manifest.json").exists]
    points += [lambda part=part: size(out / "state/journal") > whole * part / 20 for part in range(20)]
    points += [(out / name).exists for name in ("runs.csv.part", "failures.csv", "timeline.csv", "summary.csv")]
    killed = 0
    for point in points:
        process = start("--resume")
        wait_until(process, point)
        process.kill()
        killed += process.wait() == -signal.SIGKILL
        check_nothing_partial(out, unbroken)
    assert killed > 10
    assert start("--resume").wait() == 0
    assert repeatable_files(out) == repeatable_files(unbroken) and not list(out.glob("*.part"))
    assert size(out / "state/journal") < whole * (1 + 2 * killed / 80)


def test_kills_during_force_never_mix_two_campaigns(start, understudy, unbroken, tmp_path):
    out = tmp_path / "out"
    for point in (lambda: not (out / "runs.csv").exists(), lambda: size(out / "state/journal") < 0,
                  lambda: "replications: 40" in (out / "config.yaml").read_text()):
        assert start("--force", config=SMALL).wait() == 0
        process = start("--force")
        wait_until(process, point)
        process.kill()
        process.wait()
        if start("--resume").wait() == 2:
            assert not manifest(out)["complete"] and start("--force").wait() == 0
        assert repeatable_files(out) == repeatable_files(unbroken)


@pytest.mark.parametrize("sign", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_exits_130_and_keeps_what_was_finished(start, unbroken, tmp_path, sign):
    process = start()
    wait_until(process, lambda: size(tmp_path / "out/state/journal") > size(unbroken / "state/journal") / 8)
    process.send_signal(sign)
    assert "--resume" in process.communicate()[1] and process.returncode == 130
    assert not manifest(tmp_path / "out")["complete"]
    assert "go on with --resume" in start().communicate()[1]
    assert int(re.search(r"(\d+)/80", start("--resume").communicate()[1]).group(1)) > 0
    assert repeatable_files(tmp_path / "out") == repeatable_files(unbroken)


def test_a_second_process_is_locked_out_and_a_long_replication_can_be_interrupted(start, understudy, tmp_path):
    process = start(config=ENDLESS)
    wait_until(process, (tmp_path / "out/state/journal").exists)
    for flag in ("--resume", "--force"):
        assert "another process" in understudy("run", "study.yaml", "--out", "out", flag, code=2).stderr
    process.send_signal(signal.SIGINT)
    assert process.wait() == 130


def test_a_failing_write_is_reported_and_can_be_resumed(understudy, unbroken, tmp_path):
    (tmp_path / "study.yaml").write_text(LONGER)
    out = tmp_path / "out"

    def run_with_file_limit(limit):
        done = understudy("run", "study.yaml", "--out", "out", "--resume", code=1,
                          preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)))
        assert "cannot write out/" in done.stderr and not list(out.glob("*.part"))
        check_nothing_partial(out, unbroken)

    for limit in (100, 5000, 1_000_000, size(unbroken / "state/journal") - 10_000):
        run_with_file_limit(limit)
    understudy("run", "study.yaml", "--out", "out", "--resume")
    os.remove(out / "timeline.csv")
    run_with_file_limit(1_000_000)  # now it is a table that does not fit
    assert not manifest(out)["complete"]
    understudy("run", "study.yaml", "--out", "out", "--resume")
    assert repeatable_files(out) == repeatable_files(unbroken)


def test_resume_adds_replications(understudy, unbroken, tmp_path):
    (tmp_path / "study.yaml").write_text(LONGER)
    understudy("run", "study.yaml", "--out", "out", "--set", "replications=7")
    first = table(tmp_path / "out", "timing")
    assert "\n14/80" in "\n" + understudy("run", "study.yaml", "--out", "out", "--resume").stderr
    assert repeatable_files(tmp_path / "out") == repeatable_files(unbroken)
    assert list(table(tmp_path / "out", "timing").query("replication < 7").wall_s) == list(first.wall_s)


def test_too_many_added_replications_can_be_taken_back(start, understudy, tmp_path):
    out = tmp_path / "out"
    assert start(config=SMALL).wait() == 0
    before = repeatable_files(out)
    process = start("--resume", "--set", "replications=600000", config=SMALL)
    wait_until(process, lambda: not (out / "runs.csv").exists())
    process.kill()
    process.wait()
    understudy("run", "study.yaml", "--out", "out", "--resume")
    assert repeatable_files(out) == before
    shutil.rmtree(out / "state")
    assert "journal is missing" in understudy("run", "study.yaml", "--out", "out", "--resume", code=2).stderr
    assert repeatable_files(out) == before


def test_resume_names_what_changed_and_touches_nothing(understudy, tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "in/net.csv").write_text("source,target\na,b\nb,c\n")
    (tmp_path / "in/study.yaml").write_text(SMALL + "topology.file: net.csv\n")
    understudy("run", "in/study.yaml", "--out", "out")
    before = repeatable_files(tmp_path / "out")
    for flags, message in ((["--set", "backup.max_hops=3"], "backup.max_hops was 2, and is now 3"),
                           (["--set", "replications=5"], "replications was 6, and is now 5"),
                           (["--shard", "0/2"], "--shard was 0/1")):
        assert message in understudy("run", "in/study.yaml", "--out", "out", "--resume", *flags, code=2).stderr
    assert "the command was run" in understudy("sweep", "in/study.yaml", "--out", "out", "--resume", code=2).stderr
    shutil.copytree(tmp_path / "in", tmp_path / "moved")
    (tmp_path / "in/net.csv").write_text("source,target\na,b\na,c\n")
    assert "net.csv have changed" in understudy("run", "in/study.yaml", "--out", "out", "--resume", code=2).stderr
    assert repeatable_files(tmp_path / "out") == before and manifest(tmp_path / "out")["complete"]
    understudy("run", "moved/study.yaml", "--out", "out", "--resume")


def test_force_removes_only_our_files(understudy, tmp_path):
    (tmp_path / "study.yaml").write_text(SMALL + "sweep.utilization: [0.2]\n")
    out = tmp_path / "out"
    understudy("sweep", "study.yaml", "--out", "out", "--save-instances")
    assert "--force" in understudy("run", "study.yaml", "--out", "out", code=2).stderr
    theirs = ["notes.txt", "mine.csv", "instances/mine.json", "timeline.csv"]
    for name in theirs:
        (out / name).write_text("mine")
    assert "timeline.csv: no manifest" in understudy("run", "study.yaml", "--out", "out", "--force", code=2).stderr
    understudy("run", "study.yaml", "--out", "out", "--force", "--set", "record=[]")
    assert all((out / name).read_text() == "mine" for name in theirs)
    assert not (out / "sweep.csv").exists() and os.listdir(out / "instances") == ["mine.json"]

    (tmp_path / "summary.csv").write_text("mine")
    understudy("run", "study.yaml", "--out", ".", "--force", code=2)
    assert sorted(os.listdir(tmp_path)) == ["out", "study.yaml", "summary.csv"]
