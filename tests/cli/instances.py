"""Instances for the tests of solve and verify."""
import copy
import json
import random

# a and c each reach b and one another; b has the most room.
PATH = {"max_hops": 2, "types": ["firewall", "nat"],
        "nodes": [{"id": "a", "slots": 8, "vnfs": {"firewall": 3}}, {"id": "b", "slots": 8, "vnfs": {}},
                  {"id": "c", "slots": 4, "vnfs": {"firewall": 2}}],
        "links": [["a", "b"], ["b", "c"]]}


def path_with(**changes):
    """A key whose value is None is removed."""
    return {key: value for key, value in (copy.deepcopy(PATH) | changes).items() if value is not None}


def ring(nodes, most, seed, types=("firewall", "nat"), slots=12):
    """A ring with a chord at every other node, and up to `most` VNFs of each type on a node."""
    draw = random.Random(seed)
    ids = [f"n{index}" for index in range(nodes)]
    return {"types": list(types),
            "nodes": [{"id": name, "slots": slots, "vnfs": {kind: draw.randint(0, most) for kind in types}}
                      for name in ids],
            "links": [[ids[index - 1], name] for index, name in enumerate(ids)]
            + [[name, draw.choice(ids)] for name in ids[::2]]}


def save(folder, document, name="instance.json"):
    (folder / name).write_text(document if isinstance(document, str) else json.dumps(document, indent=1))
    return name
