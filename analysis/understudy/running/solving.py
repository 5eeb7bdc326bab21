"""`solve` and `verify`."""
from __future__ import annotations

import json
import os

from numpy.typing import ArrayLike

from .answers import pool_bytes
from .arrays import NotCounts, count_bytes
from .errors import InputError
from .instance import Instance
from .plan import Plan, Verdict
from .plugins import Plugin, PluginLoader


def solve(instance: Instance | str | os.PathLike[str], solver: str | Plugin | None = None, *,
          tolerate: int | str | None = None, work: int | str | None = None, time_limit: float | str | None = None,
          seed: int | None = None) -> Plan:
    """Plans backups, as `understudy solve` does. For an instance from a run, what is not given is as in that run."""
    problem = _opened(instance)._problem
    loader = PluginLoader()
    name = loader.adopt(solver) if callable(solver) else _flag(solver)
    answer = problem.solve(name, _flag(tolerate), _flag(time_limit), _flag(work), _flag(seed), loader)
    return Plan(answer, problem.shape())


def verify(instance: Instance | str | os.PathLike[str], plan: Plan | ArrayLike | os.PathLike[str], *,
           tolerate: int | str | None = None) -> Verdict:
    """Tries a `Plan`, a plan's file, or pools by host and type against every failure, as `understudy verify` does."""
    problem = _opened(instance)._problem
    if isinstance(plan, (str, os.PathLike)):
        text = problem.verify_file(os.fspath(plan), _flag(tolerate))
        return Verdict(**json.loads(text), _text=text)
    try:
        pools = pool_bytes(plan.pools if isinstance(plan, Plan) else plan, problem.shape())
        assignments = _assignment_bytes(plan, *problem.shape()) if isinstance(plan, Plan) else None
    except NotCounts as fault:
        raise InputError(f"plan: {fault}") from None
    text = problem.verify_arrays(pools, assignments, _flag(tolerate))
    return Verdict(**json.loads(text), _text=text)


def _assignment_bytes(plan: Plan, nodes: int, types: int) -> bytes | None:
    rows = plan.assignments
    if rows is None:
        return None
    data = count_bytes(rows, (len(rows), 4), "assignments", "rows of node, type, host and count")
    if (rows[:, :3] >= (nodes, types, nodes)).any():
        raise NotCounts("its assignments name a node or a type that the instance does not have")
    return data


def _opened(instance: Instance | str | os.PathLike[str]) -> Instance:
    return instance if isinstance(instance, Instance) else Instance.load(instance)


def _flag(value: object) -> str | None:
    return None if value is None else str(value)
