import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env

import understudy
from understudy.gym import as_embedder

ID = "understudy/Embed-v0"


def policy(observation, mask):
    """Depends on all that it sees, refuses now and then, and sometimes ignores the mask."""
    draws = np.random.default_rng(observation.view(np.uint32))
    return draws.integers(len(mask)) if draws.random() < 0.1 else draws.choice(np.flatnonzero(mask))


def play(env, **reset):
    observation, _ = env.reset(**reset)
    steps = []
    while not steps or not steps[-1][3]:
        steps.append(env.step(policy(observation, env.action_masks())))
        observation = steps[-1][0]
        assert observation in env.observation_space
    return steps


@pytest.mark.filterwarnings("error")
def test_it_passes_gymnasiums_checker(small):
    check_env(gymnasium.make(ID, config=small))


@pytest.mark.parametrize("solver", ["exact", "mine.py:lucky"])
def test_an_episode_is_the_run_with_the_same_choices(solver, small):
    config = {**small, "backup.solver": solver, "replications": 2,
              "workload": {"lifetime": "6h", "utilization": 0.8}}
    runs = understudy.run(config, "out", set={"seed": 7, "embedder": as_embedder(policy)}).table("runs")
    assert runs[["refused_declined", "refused_no_slot", "refused_endpoint", "chains_hit"]].sum().min() > 0
    env = gymnasium.make(ID, config=config)
    for replication, seed in enumerate([7, None]):
        steps = play(env, seed=seed)
        row = runs.drop(columns=["scenario", "replication"]).iloc[replication]
        assert steps[-1][4]["metrics"] == pytest.approx(row.to_dict(), rel=1e-8, nan_ok=True)
        assert sum(step[1] for step in steps) == pytest.approx(row["profit"] - row["downtime_cost"], rel=1e-8)
        for part in "revenue", "chain_cost", "backup_cost", "profit", "downtime_cost":
            assert sum(step[4][part] for step in steps) == pytest.approx(row[part], rel=1e-8)
    with pytest.raises(gymnasium.error.ResetNeeded):
        env.step(0)


def test_a_worked_episode(tmp_path):
    (tmp_path / "net.csv").write_text("source,target\na,b\nb,c\n")
    (tmp_path / "requests.csv").write_text("arrival,source,destination,functions\n1h,a,c,nat > ids\n3h,a,b,nat\n")
    env = gymnasium.make(ID, config={
        "warmup": 0, "duration": "4h", "topology": {"file": "net.csv", "slots": 1, "slot_price": 2},
        "workload": {"arrivals": "trace", "file": "requests.csv", "lifetime": "1d"}, "backup.solver": "none",
        "failures.model": "none"})
    env.reset(seed=0)
    assert env.action_space.n == 4 and env.request.functions.tolist() == [2, 1]
    observation, reward, *_, info = env.step(1)
    assert (reward, info["outcome"], env.action_masks().tolist()) == (0, "placing", [True, False, True, True])
    assert observation.tolist() == pytest.approx([
        1, 0, 1, 1, 0, 1, 0, 0, 0, 1, 1, 1, 1 / 3, 0, 1 / 3, 1 / 2, 1 / 3, 0,
        1, 1, 0, 0.1 / 1.1, 1, 0.5, 0.5, 0, 1, 0, 0])
    # An hour earns 200, and costs two slots at 2, and 0.1 Gbps over two links at 5.
    _, reward, *_, info = env.step(2)
    assert (reward, info["outcome"], info["time_s"]) == (pytest.approx(2 * 195), "accepted", 3 * 3600)
    assert env.network.room.tolist() == [1, 0, 0]
    with pytest.raises(ValueError, match="from 0 to 3"):
        env.step(4)
    _, reward, terminated, truncated, info = env.step(3)
    assert (reward, terminated, truncated, info["outcome"]) == (pytest.approx(195), False, True, "declined")


def test_seeds_repeat_and_the_reward_can_be_replaced(small):
    env = gymnasium.make(ID, config=small, reward=lambda info: info["outcome"] == "accepted", set={"warmup": 0})
    first, again, other = (play(env, seed=seed) for seed in (1, 1, 2))
    assert [step[0].tobytes() for step in first] == [step[0].tobytes() for step in again]
    assert first[0][0].tobytes() != other[0][0].tobytes()
    assert sum(step[1] for step in first) == first[-1][4]["metrics"]["accepted"] > 0
    assert gymnasium.make(ID).reset()[1]["seed"] != gymnasium.make(ID).reset()[1]["seed"]


def test_vector_environments_agree_across_episodes(small):
    rewards = []
    for mode in "sync", "async":
        envs = gymnasium.make_vec(ID, 2, mode, config={**small, "warmup": 0, "duration": "5h"})
        envs.reset(seed=3)
        steps = [envs.step([mask.argmax() for mask in envs.call("action_masks")]) for _ in range(100)]
        envs.close()
        assert sum(step[3].sum() for step in steps) > 2
        rewards.append([step[1].tolist() for step in steps])
    assert rewards[0] == rewards[1]


def test_an_episode_with_no_request_ends_at_its_first_step_and_a_grid_is_refused():
    env = gymnasium.make(ID, config={"warmup": 0, "duration": "1ms", "workload.lifetime": "1ms",
                                     "workload.arrival_rate": "1/d"})
    env.reset(seed=0)
    assert env.action_masks().nonzero()[0].tolist() == [24] and env.step(24)[1:4] == (0, False, True)
    with pytest.raises(understudy.InputError, match="one scenario"):
        gymnasium.make(ID, config={"vary": {"seed": [1, 2]}})
