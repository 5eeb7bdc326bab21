import json

import pytest
from instances import PATH, ring, save


def pool(host, count, kind="firewall"):
    return {"host": host, "type": kind, "count": count}


@pytest.fixture
def verify(understudy, tmp_path):
    def run(plan, *args, instance=PATH, code=0):
        return understudy("verify", save(tmp_path, instance), save(tmp_path, plan, "plan.json"), *args, code=code)
    return run


@pytest.mark.parametrize("tolerate", [1, 2])
def test_reads_and_scores_what_solve_prints(understudy, verify, tmp_path, tolerate):
    instance = ring(12, 3, 1)
    text = understudy("solve", save(tmp_path, instance), "--tolerate", tolerate, "--json").stdout
    done = verify(text, "--tolerate", tolerate, "--json", instance=instance)
    plan, verdict = json.loads(text), json.loads(done.stdout)
    assert (verdict["holds"], verdict["failure_sets"], done.stderr) == (True, 12 if tolerate == 1 else 78, "")
    for key in ("backups", "unprotected", "broken_sets", "mean_sync_hops", "sync_bandwidth_mbps", "extra_sync_links"):
        assert verdict[key] == plan[key]


def test_pools_alone_are_enough(verify):
    text = verify({"pools": [pool("b", 2), pool("c", 1)]}).stdout
    assert "The plan holds" in text and "1.20 hops" in text


def test_names_the_first_node_that_breaks_it(verify):
    text = verify({"pools": [pool("b", 1)]}, code=1).stdout
    assert "when a fails, there are backups for only 1 of 3 firewall VNFs" in text
    assert "3 tried, 2 break it" in text and "3 of 5 VNFs" in text


def test_names_the_first_pair_that_breaks_it(verify):
    plan = {"pools": [pool("b", 3)]}
    assert "when a and b fail" in verify(plan, "--tolerate", 2, code=1).stdout
    verdict = json.loads(verify(plan, "--tolerate", 2, "--json", code=1).stdout)
    assert verdict["first_break"] == {"failed": ["a", "b"], "type": "firewall", "vnfs": 3, "backups": 0}
    assert (verdict["broken_sets"], verdict["unprotected"]) == (3, 0)


def test_an_overfull_host_fails_though_no_failure_breaks_it(verify):
    text = verify({"pools": [pool("b", 3), pool("b", 6, "nat")]}, code=1).stdout
    assert "b holds 9 backups but has 8 free slots" in text


def test_assignments_are_checked_if_given(verify):
    assignments = [pool("b", 3) | {"node": "a"}, pool("a", 2) | {"node": "c"}]
    text = verify({"pools": [pool("b", 3)], "assignments": assignments}, code=1).stdout
    assert "are assigned to a, which has no pool" in text and "when c fails" in text


def test_a_wrong_total_is_pointed_out(verify):
    assert "gives backups as 2, but the count is 3" in verify({"backups": 2, "pools": [pool("b", 3)]}).stderr


@pytest.mark.parametrize("plan, message", [
    ("", "expected a map with pools"),
    ({}, "'pools' is missing"),
    ({"pools": [], "asignments": []}, "did you mean 'assignments'"),
    ({"pools": [pool("z", 1)]}, "plan.json:4: host: unknown node 'z'"),
    ({"pools": [pool("a", 1, "ids")]}, "unknown type 'ids'"),
    ({"pools": [pool("a", -1)]}, "count: '-1'"),
    ({"pools": [{"host": "a", "type": "nat"}]}, "'count' is missing"),
    ('{"pools": [', "plan.json:"),
])
def test_bad_plan(verify, plan, message):
    assert message in verify(plan, code=2).stderr


# The failure of hub cuts leaf off.
LEAF = {"types": ["firewall"], "links": [["a", "hub"], ["a", "b"], ["b", "hub"], ["hub", "leaf"]],
        "nodes": [{"id": "a", "slots": 2}, {"id": "b", "slots": 2}, {"id": "leaf", "slots": 2},
                  {"id": "hub", "slots": 2, "vnfs": {"firewall": 2}}]}


@pytest.mark.parametrize("assigned", [False, True])
def test_stranded_backups_are_a_note_or_a_break(verify, assigned):
    plan = {"pools": [pool("leaf", 1), pool("a", 1)]}
    if assigned:
        plan["assignments"] = [own | {"node": "hub"} for own in plan["pools"]]
    noted = verify(plan, instance=LEAF).stdout
    assert "survives" not in noted and "cut off the backups of 1 VNF;" in noted
    verdict = json.loads(verify(plan, "--json", instance=LEAF | {"reach": "survivable"}, code=1).stdout)
    assert (verdict["stranded"], verdict["unprotected"], verdict["faults"]) == (1, 1, [])
    assert verdict["first_break"]["failed"] == ["hub"]
    assert "survives" in verify({"pools": [pool("a", 2)]}, instance=LEAF).stdout


def test_groups(verify):
    instance = LEAF | {"groups": [["a", "b", "hub"]]}
    broken = verify({"pools": [pool("a", 2)]}, "--tolerate", "groups", instance=instance, code=1).stdout
    assert "when a, b and hub fail, there are backups for only 0 of 2 firewall VNFs" in broken
    held = verify({"pools": [pool("leaf", 2)]}, "--tolerate", "groups", instance=instance).stdout
    assert "5 tried, 0 break it" in held
