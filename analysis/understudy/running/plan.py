"""What `solve` and `verify` return."""
from __future__ import annotations

import os
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from .arrays import Wholes, wholes
from .files import write_whole

if TYPE_CHECKING:
    from .._engine import Answer


class Plan:
    """A solver's answer. Where `ilp` gives no plan, all but `solver` and `status` are None."""

    solver: str
    status: str
    pools: Wholes | None = None
    """Backups, by host and type."""
    assignments: Wholes | None = None
    """Rows of node, type, host and count."""
    backups: int | None = None
    unprotected: int | None = None
    cost: float | None = None

    def __init__(self, answer: Answer, shape: tuple[int, int]) -> None:
        self.solver, self.status, exists, pools, assignments, backups, unprotected, cost = answer.fields()
        if exists:
            self.pools = wholes(pools).reshape(shape)
            self.assignments = wholes(assignments).reshape(-1, 4)
            self.backups, self.unprotected, self.cost = backups, unprotected, cost
        # The text takes longer to make than most plans do, so it waits until it is needed.
        self._source: Answer | str = answer

    def to_json(self) -> str:
        """What `understudy solve --json` prints."""
        return self._source if isinstance(self._source, str) else self._source.json()

    def save(self, path: str | os.PathLike[str]) -> None:
        write_whole(path, self.to_json())

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_source": self.to_json()}

    def __repr__(self) -> str:
        return f"<Plan by {self.solver}: {self.status}, {self.backups} backups, {self.unprotected} unprotected>"


@dataclass(frozen=True)
class Verdict:
    """The fields of `understudy verify --json`."""

    holds: bool
    tolerate: int | str
    failure_sets: int
    broken_sets: int
    first_break: dict[str, Any] | None
    backups: int
    unprotected: int
    stranded: int
    cost: float
    mean_sync_hops: float | None
    mean_sync_delay_s: float | None
    sync_bandwidth_mbps: float
    extra_sync_links: int
    faults: list[str]
    _text: str = field(repr=False, compare=False)

    def to_json(self) -> str:
        """What `understudy verify --json` prints."""
        return self._text
