import json

from results import repeatable_files, table

CONFIG = "replications: 3\nsweep: {utilization: [0.6, 0.2, 0.4], solvers: [bs-pull, bs-push, exact, split]}\n"


def test_each_row_is_what_solve_gives_for_the_saved_instance(understudy, tmp_path):
    (tmp_path / "s.yaml").write_text(CONFIG)
    assert "* beyond the paper" in understudy("sweep", "s.yaml", "--out", "s", "--save-instances").stdout
    rows = table(tmp_path / "s", "sweep")
    assert len(rows) == 36 and len(list(tmp_path.glob("s/instances/*"))) == 9
    assert (rows.utilization - rows.target_utilization).between(0, 0.01).all()
    assert (rows.nearest_sync_hops <= rows.mean_sync_hops).all()
    assert (rows.beyond_paper == (rows.solver == "split")).all()
    for row in rows.itertuples():
        instance = f"s/instances/{row.scenario}-r{row.replication}.json"
        plan = json.loads(understudy("solve", instance, "--solver", row.solver, "--json").stdout)
        assert (plan["backups"], plan["unprotected"], plan["status"]) == (row.backups, row.unprotected, row.status)


def test_the_loads_are_one_network_filled_further(understudy, tmp_path):
    (tmp_path / "s.yaml").write_text(CONFIG)
    understudy("sweep", "s.yaml", "--out", "s", "--save-instances")
    low, middle, high, other = (json.loads((tmp_path / f"s/instances/{name}.json").read_text())
                                for name in ("S2-r0", "S3-r0", "S1-r0", "S1-r1"))
    assert low["links"] == high["links"] != other["links"] and len(low["links"]) == 55
    for less, more in ((low, middle), (middle, high)):
        for before, after in zip(less["nodes"], more["nodes"]):
            assert 20 <= before["slots"] == after["slots"] <= 50
            assert all(after["vnfs"][kind] >= count for kind, count in before["vnfs"].items())


def test_a_varied_sweep_has_the_same_bytes_in_shards(understudy, tmp_path):
    (tmp_path / "s.yaml").write_text(CONFIG + "vary: {backup.max_hops: [2, 3]}\n")
    understudy("sweep", "s.yaml", "--out", "whole", "--save-instances", "--jobs", 1)
    for index in range(2):
        understudy("sweep", "s.yaml", "--shard", f"{index}/2", "--save-instances")
    understudy("merge", *tmp_path.glob("results/s/shards/*"), "--out", "results/s")
    assert repeatable_files(tmp_path / "whole") == repeatable_files(tmp_path / "results/s")
    assert set(table(tmp_path / "whole", "comparisons").baseline) == {"bs-pull", "backup.max_hops=2"}


def test_a_load_that_cannot_be_reached_is_reported(understudy, tmp_path):
    (tmp_path / "s.yaml").write_text(CONFIG + "topology.bandwidth: 200Mbps\n")
    assert "could not fill" in understudy("sweep", "s.yaml", "--out", "s").stderr
    assert not table(tmp_path / "s", "sweep").query("scenario == 'S1'").reached_target.any()


def test_a_stopped_plan_that_a_pair_breaks_is_not_fully_protected(understudy, tmp_path):
    (tmp_path / "s.yaml").write_text("replications: 26\nbackup.tolerate: 2\nsweep.utilization: [0.7, 0.72, 0.74]\n"
                                     "vary: {sweep.work: [1, 20000]}\n")
    understudy("sweep", "s.yaml", "--out", "s")
    short, long = (rows.reset_index() for _, rows in table(tmp_path / "s", "sweep").groupby("sweep.work"))
    hopeless = short[long.status == "infeasible"]
    assert ((hopeless.status == "feasible") & (hopeless.unprotected == 0)).any()
    assert not hopeless.fully_protected.any()
    assert long[long.status == "optimal"].fully_protected.all()
    assert short[short.status == "feasible"].fully_protected.any()


def test_a_sweep_plans_for_groups_and_saves_them(understudy, tmp_path):
    (tmp_path / "c.yaml").write_text("replications: 1\nsweep.utilization: [0.3]\nbackup.reach: survivable\n"
                                     "failures.groups: [{nodes: [n0, n1, n2, n3, n4, n5, n6, n7]}]\n"
                                     "sweep.solvers: [split]\nvary: {backup.tolerate: [1, groups]}")
    assert "warning" not in understudy("sweep", "c.yaml", "--out", "out", "--save-instances").stderr
    single, racks = table(tmp_path / "out", "sweep").itertuples()
    assert racks.fully_protected == 1 and racks.backups > single.backups
    plan = json.loads(understudy("solve", "out/instances/v1-S1-r0.json", "--tolerate", "groups", "--json").stdout)
    assert (plan["backups"], plan["tolerate"]) == (racks.backups, "groups")
