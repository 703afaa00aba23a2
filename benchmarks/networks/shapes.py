"""Networks of a given size and shape, as the `network` of a request."""

import math
import random
from itertools import pairwise

GAS = {"gas_constant": 287.0, "gamma": 1.4, "viscosity": 3e-5}


def _network(paths: list[tuple[str, str, float]]) -> dict:
    """Orifices along (from, to, area), between the boundaries `supply` and `exit`."""
    given = {
        "supply": {"pressure": 1e6, "temperature": 600},
        "exit": {"pressure": 7e5, "temperature": 1200},
    }
    names = dict.fromkeys(name for path in paths for name in path[:2])
    return {
        "gas": GAS,
        "nodes": [{"id": name, **given.get(name, {})} for name in names],
        "elements": [
            {"id": f"e{i}", "type": "orifice", "from": a, "to": b, "area": area, "cd": 0.8}
            for i, (a, b, area) in enumerate(paths)
        ],
    }


def ladder(size: int) -> dict:
    """Two manifolds joined by rungs, fed at one end and drained at the other."""
    rungs, spare = divmod(size, 3)
    rail = 1e-4 * math.sqrt(rungs)
    feed = ["supply", *(f"c{i}" for i in range(spare)), *(f"a{i}" for i in range(rungs))]
    drain = [*(f"b{i}" for i in range(rungs)), "exit"]
    paths = [(a, b, rail) for a, b in pairwise(feed)]
    paths += [(f"a{i}", f"b{i}", 1e-4 / rungs) for i in range(rungs)]
    return _network(paths + [(a, b, rail) for a, b in pairwise(drain)])


def grid(size: int) -> dict:
    """A square mesh, fed at one corner and drained at the opposite one."""
    side = round(math.sqrt(size / 2) + 0.5)
    paths = [("supply", "0,0", 4e-4), (f"{side - 1},{side - 1}", "exit", 4e-4)]
    for i in range(side):
        for j in range(side - 1):
            paths += [(f"{i},{j}", f"{i},{j + 1}", 1e-4), (f"{j},{i}", f"{j + 1},{i}", 1e-4)]
    return _network(paths)


def tree(size: int) -> dict:
    """A passage that forks again and again, with a hole at each tip."""
    nodes = 2 * size // 3
    paths = [("supply", "1", 2e-3)]
    paths += [(str(i // 2), str(i), 2e-3 / i) for i in range(2, nodes + 1)]
    return _network(paths + [(str(i), "exit", 1e-3 / i) for i in range(nodes // 2 + 1, nodes + 1)])


def hub(size: int) -> dict:
    """One plenum that feeds every branch, and one that collects them."""
    paths = [("supply", "plenum", 1e-3), ("collector", "exit", 1e-3)]
    for i in range(size // 2 - 1):
        area = 1e-3 / size * (1 + i % 7)
        paths += [("plenum", str(i), area), (str(i), "collector", 1e-3 / size)]
    return _network(paths)


def heated_grid(size: int) -> dict:
    """The grid in real air, heated at every node, so that flows and temperatures are coupled."""
    network = grid(size)
    for node in network["nodes"]:
        if "pressure" not in node:
            node["heat"] = 1e4 / size
    return network | {"gas": None}


SHAPES = {shape.__name__: shape for shape in (ladder, grid, tree, hub, heated_grid)}


def tangled(size: int) -> dict:
    """A chain with more links between random nodes, and gases of many temperatures that mix."""
    rng, count = random.Random(1), size * 2 // 5
    names = ["supply", *map(str, range(count - 2)), "exit"]
    pairs = [*pairwise(names), *(rng.sample(names[1:-1], 2) for _ in range(size - count + 1))]
    network = _network([(a, b, rng.uniform(1e-5, 1e-4)) for a, b in pairs])
    for node in network["nodes"][50:-1:100]:
        node |= {"pressure": rng.uniform(7e5, 1e6), "temperature": rng.uniform(500, 900)}
    return network
