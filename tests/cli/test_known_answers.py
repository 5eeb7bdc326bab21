"""Generated instances whose answers come from a separate implementation of the heuristics, and from HiGHS."""
import json
from pathlib import Path

import pytest

INSTANCES = Path(__file__).parent / "fixtures"

# (unprotected, backups) of bs-pull, bs-push and the optimum
ANSWERS = {
    "paper-u55-t4a": [(0, 54), (0, 58), (0, 51)],
    "paper-u75-t8a": [(27, 113), (20, 126), (7, 111)],
    "paper-u85-t6b": [(141, 111), (158, 107), (97, 122)],
    "random-n40-h1-u35": [(76, 280), (77, 285), (50, 291)],
}


def solve(understudy, name, solver):
    plan = json.loads(understudy("solve", INSTANCES / f"{name}.json", "--solver", solver, "--json").stdout)
    return plan, (plan["unprotected"], plan["backups"])


@pytest.mark.parametrize("name", ANSWERS)
def test_small_instance(understudy, name):
    pull, push, optimum = ANSWERS[name]
    assert solve(understudy, name, "bs-pull")[1] == pull
    assert solve(understudy, name, "bs-push")[1] == push
    assert optimum <= solve(understudy, name, "search")[1] < pull
    plan, score = solve(understudy, name, "exact")
    assert (score, plan["status"], plan["lower_bound"]) == (optimum, "optimal", optimum[1])


def test_large_instance(understudy):
    name, annealed = "large-n200-u35", 275  # the best of a separate annealer's long run
    assert solve(understudy, name, "bs-pull")[1] == (0, 308)
    assert solve(understudy, name, "bs-push")[1] == (0, 354)
    searched = solve(understudy, name, "search")[1]
    assert searched <= (0, annealed * 1.03)
    plan, score = solve(understudy, name, "exact")
    assert score <= searched and plan["status"] == "feasible"
    assert 0.75 * annealed < plan["lower_bound"] < score[1]
