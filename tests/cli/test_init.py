import re


def test_the_starter_runs_and_sweeps_without_a_warning(understudy, tmp_path):
    understudy("init")
    for command, table, settings in [("run", "runs.csv", ["--set", "duration=1d"]), ("sweep", "sweep.csv", [])]:
        done = understudy(command, "study.yaml", "--out", command, "--set", "replications=1", "--quiet", *settings)
        assert "study.yaml" not in done.stderr
        assert (tmp_path / command / table).exists()


def test_the_starter_works_with_a_file_as_its_comment_says(understudy, tmp_path):
    understudy("init", "own.yaml")
    text = re.sub(r"  generator:.*\n  nodes:.*\n  # file: \S+", "  file: net.csv", (tmp_path / "own.yaml").read_text())
    (tmp_path / "own.yaml").write_text(text)
    (tmp_path / "net.csv").write_text("source,target\na,b\n")
    assert "net.csv" in understudy("check", "own.yaml").stdout


def test_only_force_overwrites(understudy, tmp_path):
    config = tmp_path / "study.yaml"
    config.write_text("seed: 7\n")
    assert "--force" in understudy("init", code=2).stderr
    assert config.read_text() == "seed: 7\n"
    understudy("init", "--force")
    assert "vary:" in config.read_text()


def test_a_place_that_cannot_hold_the_file_is_named(understudy, tmp_path):
    assert "name of a file" in understudy("init", ".", "--force", code=2).stderr
    assert "nowhere: there is no such folder" in understudy("init", "nowhere/study.yaml", code=2).stderr
    assert not list(tmp_path.iterdir())
