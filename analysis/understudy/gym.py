"""Registers `understudy/Embed-v0`, a Gymnasium environment in which an agent is the embedder."""
from __future__ import annotations

import operator
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .running.configs import Config, open_study
from .running.graph_files import GraphFiles
from .running.request import Network, Request
from .running.voice import Voice

try:
    import gymnasium
except ModuleNotFoundError as error:
    raise ModuleNotFoundError("understudy.gym needs Gymnasium, the extra 'gym': pip install gymnasium") from error

if TYPE_CHECKING:
    from ._engine import Episode, Offer

__all__ = ["EmbedEnv", "as_embedder"]

Observation = NDArray[np.float32]
Mask = NDArray[np.bool_]

_SEEDS = 10**15 + 1  # those that a config can name


class EmbedEnv(gymnasium.Env):  # type: ignore[misc]
    """An episode is one replication. An action is the host of the next function; the last one refuses the request."""

    metadata: dict[str, Any] = {"render_modes": []}

    def __init__(self, config: Config | None = None, *, set: Mapping[str, Any] | None = None,
                 reward: Callable[[dict[str, Any]], float] | None = None, render_mode: None = None) -> None:
        """`reward` maps a step's `info` to its reward."""
        voice = Voice(quiet=True)
        with tempfile.TemporaryDirectory() as folder:
            graphs = GraphFiles(Path(folder))
            self._study = open_study({} if config is None else config, set or {}, False, graphs, voice)
        # An episode is meant to start empty.
        voice.warnings = [warning for warning in voice.warnings if "warmup: " not in warning]
        voice.finish(stacklevel=1)
        features, self._actions = self._study.sizes_of_spaces()
        self.observation_space = gymnasium.spaces.Box(0, 1, (features,), np.float32)
        self.action_space = gymnasium.spaces.Discrete(self._actions)
        self._reward = reward
        self._seed: int | None = None
        self._replication = -1
        self._episode: Episode | None = None
        self._mask = bytearray(self._actions - 1) + b"\1"

    def reset(self, *, seed: int | None = None,
              options: dict[str, Any] | None = None) -> tuple[Observation, dict[str, Any]]:
        """With a seed, starts replication 0 of the run that has this seed; without one, the next replication."""
        super().reset(seed=seed)
        if seed is not None or self._seed is None:
            self._seed = int(self.np_random.integers(_SEEDS)) if seed is None else seed % _SEEDS
            self._replication = -1
        self._replication += 1
        self._episode = None
        self._episode = self._study.start_episode(self._seed, self._replication)
        return self._observe(self._episode), {"seed": self._seed, "replication": self._replication}

    def step(self, action: int) -> tuple[Observation, float, bool, bool, dict[str, Any]]:
        episode = self._episode
        if episode is None:
            raise gymnasium.error.ResetNeeded("call reset() before the first step, and after the last")
        action = operator.index(action)
        if not 0 <= action < self._actions:
            raise ValueError(f"an action is from 0 to {self._actions - 1}, not {action}")
        self._episode = None  # an exception would leave it between two events
        outcome, time_s, revenue, chain_cost, backup_cost, downtime_cost, is_over = episode.act(action)
        profit = revenue - chain_cost - backup_cost
        info: dict[str, Any] = {"outcome": outcome, "time_s": time_s, "revenue": revenue, "chain_cost": chain_cost,
                                "backup_cost": backup_cost, "profit": profit, "downtime_cost": downtime_cost}
        if is_over:
            info["metrics"] = episode.metrics()
        else:
            self._episode = episode
        reward = profit - downtime_cost if self._reward is None else float(self._reward(info))
        return self._observe(episode), reward, False, is_over, info

    def action_masks(self) -> Mask:
        """By action: the nodes that have room and can be reached, and refusing, which is always allowed."""
        return np.frombuffer(self._mask.copy(), np.bool_)

    @property
    def request(self) -> Request | None:
        """The one being placed, as a plug-in would get it; None at the end."""
        offer = self._offer()
        return None if offer is None else Request(offer)

    @property
    def network(self) -> Network | None:
        """As that request found it."""
        offer = self._offer()
        return None if offer is None else Network(offer)

    def _offer(self) -> Offer | None:
        return None if self._episode is None else self._episode.offer()

    def _observe(self, episode: Episode) -> Observation:
        features, self._mask = episode.observe()
        return np.frombuffer(features, np.float32)


def as_embedder(policy: Callable[[Observation, Mask], Any],
                name: str | None = None) -> Callable[[Request, Network], list[int] | None]:
    """A plug-in that shows `policy(observation, mask)` what the environment would, and takes its actions."""
    def embed(request: Request, network: Network) -> list[int] | None:
        functions, nodes = request._offer.shape()
        hosts: list[int] = []
        for _ in range(functions):
            features, mask = request._offer.observe(hosts)
            action = operator.index(policy(np.frombuffer(features, np.float32), np.frombuffer(mask, np.bool_)))
            if not 0 <= action <= nodes:
                raise ValueError(f"an action is from 0 to {nodes}, not {action}")
            if action == nodes:
                return None
            hosts.append(action)
        return hosts

    embed.__name__ = name or str(getattr(policy, "__name__", "policy"))
    return embed


# Without the usual wrappers, which would hide `action_masks`. The environment enforces the order of calls itself.
gymnasium.register("understudy/Embed-v0", entry_point="understudy.gym:EmbedEnv", order_enforce=False,
                   disable_env_checker=True)
