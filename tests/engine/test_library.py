"""`run`, `sweep`, `solve` and `verify` against the commands."""
import json
import pickle
import re
import subprocess
import sys
from datetime import timedelta
from importlib import import_module, metadata
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import understudy as library


@pytest.mark.parametrize("experiment", ["run", "sweep"])
def test_a_study_has_the_bytes_of_the_plain_program(experiment, small, understudy, command, tables, capfd):
    Path("study.json").write_text(json.dumps(small))
    understudy(experiment, "study.json", "--out", "plain", "--set", "vary.backup.max_hops=[1, 2]")
    command(experiment, "study.json", "--out", "pip", "--set", "vary.backup.max_hops=[1, 2]")
    perform = getattr(library, experiment)
    from_path = perform("study.json", set={"vary.backup.max_hops": range(1, 3)}, jobs=1)
    assert from_path.folder == Path("results/study") and from_path.varied == ["backup.max_hops"]
    assert "8/8 replications" in capfd.readouterr().err
    perform({**small, "warmup": timedelta(days=1), "vary": {"backup.max_hops": np.array([1, 2])}}, "dict", quiet=True)
    assert capfd.readouterr().err == ""
    assert tables("plain") == tables("pip") == tables("results/study") == tables("dict")
    assert Path("plain/config.yaml").read_text() == Path("results/study/config.yaml").read_text()


def test_errors_and_warnings_have_the_commands_words(small, understudy):
    Path("bad.yaml").write_text("seed: 1\nbackup: {solver: exat}\n")
    with pytest.raises(library.InputError) as raised:
        library.run("bad.yaml")
    assert understudy("run", "bad.yaml", code=2).stderr == f"understudy: {raised.value}\n"
    for config, options, words in [
        ({"backup": {"solvr": 1}}, {}, "^config: unknown key 'backup.solvr'"),
        ({"duration": float("nan")}, {}, "^config: duration"),
        ({"seed": object()}, {}, "seed: a object cannot"),
        ([], {}, "a path or a dict"),
        ({}, {"jobs": 0}, "--jobs"),
        ({}, {"resume": True, "force": True}, "give one of the two"),
    ]:
        with pytest.raises(library.InputError, match=words):
            library.run(config, **options)
    assert not Path("results").exists()
    with pytest.warns(UserWarning, match="without effect") as caught:
        library.run({**small, "workload.peak": "3h"}, "out")
    assert caught[0].filename == __file__
    with pytest.raises(library.InputError, match="holds results already"):
        library.run(small, "out")


def test_a_graph_is_saved_with_the_results_and_repeats_them(small, understudy, tables):
    graph = nx.grid_2d_graph(2, 3)
    nx.set_node_attributes(graph, np.int64(9), "slots")
    nx.set_edge_attributes(graph, "3ms", "delay")
    seen = []

    def look(instance):
        seen.append(instance)
        return library.solve(instance)
    library.run({**small, "topology": graph, "failures": {"model": "none"}, "backup.solver": look}, "looked", jobs=1)
    assert seen[-1].node_ids == [str(node) for node in graph] and set(seen[-1].slots) == {9}
    assert nx.utils.graphs_equal(seen[-1].graph, nx.Graph(
        (a, b, {"delay_s": 0.003}) for a, b in nx.convert_node_labels_to_integers(graph).edges))

    library.run(small, "first", set={"topology": graph, "topology.nodes": 24})
    understudy("run", "first/config.yaml", "--out", "again")
    assert tables("first") == tables("again")
    graph.add_edge((0, 0), (1, 2), delay="1ms")
    with pytest.raises(library.InputError, match="cannot resume: topology.file"):
        library.run(small, "first", set={"topology": graph, "topology.nodes": 24}, resume=True)
    assert len(list(Path("first/inputs").iterdir())) == 1
    with pytest.raises(library.InputError):
        library.run({"topology": graph, "seed": -1}, "never/made")
    assert not Path("never").exists()


def test_an_instance_shows_its_file(line):
    instance = library.Instance.load(line)
    instance.save("saved.json")
    for copy in instance, pickle.loads(pickle.dumps(instance)), library.Instance.load("saved.json"):
        assert (copy.node_ids, copy.types, copy.groups) == (list("abcd"), ["fw", "nat"], [[0, 3]])
        assert copy.vnfs.tolist() == [[2, 0], [0, 0], [3, 1], [0, 0]]
        assert copy.running.tolist() == [[0, 0], [1, 0], [0, 0], [0, 0]]
        assert (copy.free_slots.tolist(), copy.sizes.tolist()) == ([2, 6, 2, 5], [1, 2])
        assert (copy.hosts(np.int32(2)).tolist(), copy.tolerate, copy.start_cost) == ([3, 1], 1, 0.5)
    with pytest.raises(IndexError, match="no node -1"):
        instance.hosts(-1)


@pytest.mark.parametrize("solver, tolerate", [("exact", 1), ("bs-push", 1), ("split", 2), ("split", "groups")])
def test_solve_and_verify_print_what_the_commands_do(solver, tolerate, line, understudy):
    def timeless(text):
        return re.sub('"seconds": .*', "", text)
    plan = pickle.loads(pickle.dumps(library.solve(line, solver, tolerate=tolerate)))
    printed = understudy("solve", line, "--solver", solver, "--tolerate", tolerate, "--json").stdout
    assert timeless(plan.to_json()) == timeless(printed)
    assert (plan.pools.sum(), plan.status) == (json.loads(printed)["backups"], json.loads(printed)["status"])
    plan.save("plan.json")
    verdict = library.verify(library.Instance.load(line), plan, tolerate=tolerate)
    assert verdict == library.verify(line, "plan.json", tolerate=tolerate) == pickle.loads(pickle.dumps(verdict))
    assert verdict.to_json() == understudy("verify", line, "plan.json", "--tolerate", tolerate, "--json",
                                           code=0 if verdict.holds else 1).stdout


def test_the_worked_optimum_and_bare_pools(line):
    plan = library.solve(line)
    # Three fw on b, of which two must start, and a nat of two slots that must start: 3 + 1 + 2 + 1.
    assert (plan.pools[:, 0].tolist(), plan.backups, plan.unprotected, plan.cost) == ([0, 3, 0, 0], 4, 0, 7)
    assert library.verify(line, plan.pools).holds
    verdict = library.verify(line, [[0, 0], [2, 1], [0, 0], [0, 0]])
    assert not verdict.holds and verdict.first_break == {"failed": ["c"], "type": "fw", "vnfs": 3, "backups": 2}
    with pytest.raises(library.InputError, match="shape"):
        library.verify(line, [1, 2])
    plan.assignments[0, 0] = 4
    with pytest.raises(library.InputError, match="does not have"):
        library.verify(line, plan)


def test_the_package_is_typed_and_versioned_and_its_command_draws(small, command):
    assert command("--version").stdout == f"understudy {metadata.version('understudy')}\n"
    assert {"py.typed", "_engine.pyi"} <= {file.name for file in metadata.files("understudy")}
    assert all(getattr(library, name) for name in library.__all__)
    library.run(small, "out")
    assert Path(command("report", "out").stdout.strip()).name == "report.html"


def test_the_stubs_declare_what_the_engine_has():
    engine = import_module("understudy._engine")
    stubs = Path(engine.__file__).with_name("_engine.pyi").read_text()
    owners = [engine, *(value for value in vars(engine).values() if isinstance(value, type))]
    offered = {name for owner in owners for name in vars(owner) if not name.startswith("_")}
    assert offered == set(re.findall(r"(?:def|class) ([a-zA-Z]\w*)", stubs)) | {"commit"}


def test_without_the_engine_the_package_says_how_to_get_it(root):
    done = subprocess.run([sys.executable, "-B", "-c", "import understudy; understudy.run({})"], text=True,
                          capture_output=True, env={"PYTHONPATH": str(root / "analysis")})
    assert "has no engine" in done.stderr and "pip install" in done.stderr
