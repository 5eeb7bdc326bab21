"""One backup problem, as a solver sees it."""
from __future__ import annotations

import operator
import os
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from .arrays import Wholes, wholes
from .engine import engine
from .files import write_whole

if TYPE_CHECKING:
    from .._engine import Problem


class Instance:
    """Nodes and types are indices. Arrays and the graph are your own copies: changing them changes no result."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem

    @staticmethod
    def load(path: str | os.PathLike[str]) -> Instance:
        """Reads the JSON or YAML that `understudy solve` takes."""
        return Instance(engine().Problem.load(os.fspath(path)))

    def save(self, path: str | os.PathLike[str]) -> None:
        write_whole(path, self._problem.json())

    @cached_property
    def vnfs(self) -> Wholes:
        """The VNFs to protect, by node and type."""
        return wholes(self._problem.vnfs()).reshape(self._problem.shape())

    @cached_property
    def running(self) -> Wholes:
        """The backups in force, by host and type."""
        return wholes(self._problem.running()).reshape(self._problem.shape())

    @cached_property
    def slots(self) -> Wholes:
        return wholes(self._problem.slots())

    @cached_property
    def free_slots(self) -> Wholes:
        """By node, the slots that a plan may fill, those of the running backups included."""
        return wholes(self._problem.free_slots())

    @cached_property
    def sizes(self) -> Wholes:
        """By type, the slots that one VM takes."""
        return wholes(self._problem.sizes())

    def hosts(self, node: int) -> Wholes:
        """The nodes that may hold this node's backups, nearest first."""
        return wholes(self._problem.hosts(operator.index(node)))

    @cached_property
    def graph(self) -> Any:
        """A NetworkX graph of all nodes and the links that work, each with its `delay_s`."""
        import networkx
        graph = networkx.empty_graph(len(self.node_ids))
        # Of parallel links, the quickest comes last and stays.
        graph.add_weighted_edges_from(sorted(self._problem.links(), key=lambda link: -link[2]), "delay_s")
        return graph

    @cached_property
    def rng(self) -> np.random.Generator:
        """Draws that depend on the seed, the replication and the plan's number alone."""
        return np.random.default_rng(self._problem.seed())

    @cached_property
    def node_ids(self) -> list[str]:
        return self._problem.node_ids()

    @cached_property
    def types(self) -> list[str]:
        return self._problem.types()

    @cached_property
    def groups(self) -> list[list[int]]:
        """The nodes that fail together."""
        return self._problem.groups()

    @property
    def tolerate(self) -> int | str:
        """1, 2 or `groups`."""
        text = self._problem.tolerate()
        return int(text) if text.isdigit() else text

    @property
    def start_cost(self) -> float:
        return self._problem.start_cost()

    def __repr__(self) -> str:
        return f"<Instance of {len(self.node_ids)} nodes, {len(self.types)} types and {self.vnfs.sum()} VNFs>"
