"""Trains MaskablePPO to embed chains, then judges it beside `random` and `racheg` on a seed that it never saw.

It needs `pip install sb3-contrib`, which brings PyTorch.
"""
import argparse
from functools import partial
from typing import Any

import gymnasium
import torch
from sb3_contrib import MaskablePPO
from stable_baselines3.common.vec_env import DummyVecEnv

import understudy
from understudy.gym import Mask, Observation, as_embedder

# Slots are dear enough for their prices to matter, and each replication has other links, slots and prices.
CONFIG = {
    "topology": {"nodes": 12, "link_price": 1},
    "workload": {"revenue": 4, "bandwidth": "1Gbps", "lifetime": {"exponential": "4h"}, "downtime_price": 1},
    "failures": {"model": "independent", "scope": "server"},
    "record": [],
}
ENVIRONMENTS = 8
TRAINING_SEED = 1000  # the environments take this one and the next
JUDGING_SEED = 1


def scaled_reward(info: dict[str, Any]) -> float:
    """The usual reward, brought near 1 for the network's sake."""
    return float(info["profit"] - info["downtime_cost"]) / 20


def train(steps: int) -> Any:
    make = partial(gymnasium.make, "understudy/Embed-v0", config={**CONFIG, "warmup": 0, "duration": "1d"},
                   reward=scaled_reward)
    model = MaskablePPO("MlpPolicy", DummyVecEnv([make] * ENVIRONMENTS), n_steps=512, batch_size=512, n_epochs=4,
                        learning_rate=1e-3, gamma=0.995, seed=TRAINING_SEED)
    return model.learn(steps)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--steps", type=int, default=500_000)
    parser.add_argument("--out", default="results/ppo")
    args = parser.parse_args()
    torch.set_num_threads(1)
    model = train(args.steps)

    def ppo(observation: Observation, mask: Mask) -> int:
        return int(model.predict(observation, action_masks=mask, deterministic=True)[0])

    judging = {"seed": JUDGING_SEED, "replications": 20, "warmup": "1d", "duration": "2d",
               "vary.embedder": ["random", as_embedder(ppo), "racheg"]}
    results = understudy.run(CONFIG, args.out, set=judging, force=True)
    for table in results.table("summary"), results.table("comparisons"):
        chosen = table[table["metric"].isin(["profit", "acceptance_rate"])]
        print(chosen.drop(columns="scenario").to_string(index=False))


if __name__ == "__main__":
    main()
