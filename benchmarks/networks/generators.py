"""Seeded random looped networks, from plausible to far harsher than any engine's."""

import math
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from pydantic import ValidationError

from nozzle.network.elements import TYPES

_DRAWN = ("orifice", "pipe", "loss", "labyrinth", "characteristic", "jet_plate", "vortex")
"""The types whose plainest forms `random_element` draws over a wide range."""


@dataclass(frozen=True)
class Family:
    """What a random network is drawn from. Every one has a solution, bar the heat's effects."""

    about: str
    nodes: tuple[int, int] = (4, 40)
    loops: float = 0.6
    """Extra elements for each node."""
    decades: float = 2
    """The spread of areas."""
    ratio: tuple[float, float] = (1.05, 3)
    """The highest boundary pressure over the lowest."""
    temperatures: tuple[float, float] = (500, 1300)
    vortices: float = 0.1
    sources: float = 0.1
    """The share of nodes with a given inflow; half of those are heated."""
    types: tuple[str, ...] = _DRAWN[:-1]
    examples: float = 0
    """The share of elements that are the `EXAMPLES` of any type in the registry, resized."""
    looped_work: bool = False
    """Whether a rotor may work between inner nodes, where a loop can heat its gas without end."""


FAMILIES = {
    "mixed": Family("seven types, adiabatic"),
    "registry": Family("every form of every type, with work only at boundaries", examples=0.8),
    "orifices": Family("orifices alone", types=("orifice",), vortices=0, sources=0),
    "looped": Family("the same, with work on closed loops", examples=0.8, looped_work=True),
    "choked": Family("pressure ratios up to 300", ratio=(3, 300)),
    "decades": Family("areas over seven decades", decades=7),
    "creeping": Family("pressures within 1e-9 to 1e-3", ratio=(1 + 1e-9, 1.001), vortices=0),
    "pumped": Family("a third vortices", ratio=(1.0001, 1.3), vortices=0.35),
    "sparse": Family("few loops, many dead legs", loops=0.1, sources=0.02),
    "extreme": Family(
        "all of these, from 250 to 1,800 K",
        decades=6,
        ratio=(1 + 1e-6, 100),
        temperatures=(250, 1800),
        vortices=0.2,
    ),
    "large": Family("100 to 400 nodes", nodes=(100, 400)),
}


def random_network(seed: int, family: Family) -> dict:
    """The `network` of a request. Elements are drawn in either direction."""
    rng = np.random.default_rng(seed)
    inner, boundaries = int(rng.integers(*family.nodes)), int(rng.integers(2, 6))
    top = _log_uniform(rng, 3e5, 4e6)
    ratio = 1 + _log_uniform(rng, *(value - 1 for value in family.ratio))
    nodes = [{"id": f"n{i}"} for i in range(inner)] + [
        {
            "id": f"b{i}",
            "pressure": top / ratio ** (i if i < 2 else rng.random()),
            "temperature": rng.uniform(*family.temperatures),
        }
        for i in range(boundaries)
    ]
    smallest = 1e-3 / 10**family.decades
    for node in nodes[:inner]:
        if rng.random() < family.sources:
            flow = smallest * top * 1e-3 * rng.uniform(0.01, 1)
            node |= {"mass_flow": flow, "temperature": rng.uniform(*family.temperatures)}
            if rng.random() < 0.5:
                node["heat"] = flow * 1e3 * rng.uniform(-30, 150)

    pairs = [(int(rng.integers(i)), i) for i in range(1, inner)]
    pairs += [(int(rng.integers(inner)), inner + i) for i in range(boundaries)]
    for _ in range(1 + int(family.loops * inner)):
        pairs.append(tuple(rng.choice(len(nodes), 2, replace=False).tolist()))
    group = [min(i, inner) for i in range(len(nodes))]
    elements = []
    for i, pair in enumerate(pairs):
        a, b = pair if rng.random() < 0.5 else pair[::-1]
        kind = str(rng.choice(family.types))
        draw = random_element
        if rng.random() < family.vortices and group[a] != group[b]:
            kind = "vortex"
        elif family.examples and rng.random() < family.examples:
            allowed = [name for name, of in TYPES.items() if of.RESISTS or group[a] != group[b]]
            kind, draw = str(rng.choice(allowed)), resized_example
        if not TYPES[kind].RESISTS:
            old, new = group[a], group[b]
            group = [new if value == old else value for value in group]
        ends = {"id": f"e{i}", "type": kind, "from": nodes[a]["id"], "to": nodes[b]["id"]}
        elements.append(ends | draw(rng, kind, _log_uniform(rng, smallest, 1e-3)))
        if draw is resized_example and max(a, b) < inner and not family.looped_work:
            stages = TYPES[kind].model_validate(elements[-1]).stages()
            if any(stage.lossless and stage.gains for stage in stages):
                kind = "pipe" if TYPES[kind].RESISTS else "vortex"
                elements[-1] = ends | {"type": kind} | random_element(rng, kind, smallest)
    if family.examples:
        _relate(rng, elements, inner + boundaries - 1)
    gas = {"gas_constant": 287.0, "gamma": rng.uniform(1.25, 1.67)} if seed % 2 else None
    return {"gas": gas, "nodes": nodes, "elements": elements}


def _relate(rng: np.random.Generator, elements: list[dict], tree: int) -> None:
    """Let some elements name others, and shut a few of those that only close loops."""
    for i, element in enumerate(elements):
        fields = TYPES[element["type"]].FIELDS
        for name in (name for name, field in fields.items() if field.kind == "element"):
            others = [
                other["id"]
                for other in elements
                if other["type"] in fields[name].choices
                and (name != "passage" or element["from"] in (other["from"], other["to"]))
            ]
            if others and rng.random() < 0.5:
                changed = {key: v for key, v in element.items() if key not in fields[name].excludes}
                with suppress(ValidationError):
                    changed[name] = str(rng.choice(others))
                    TYPES[element["type"]].model_validate(changed)
                    elements[i] = element = changed
        if i >= tree and rng.random() < 0.05:
            element["shut"] = True


def random_element(rng: np.random.Generator, kind: str, area: float) -> dict:
    """The properties of an element of about this area."""
    diameter = math.sqrt(4 * area / math.pi)
    cd = rng.uniform(0.5, 0.95)
    if kind == "orifice":
        return {"area": area, "cd": cd}
    if kind == "loss":
        return {"diameter": diameter, "zeta": _log_uniform(rng, 0.05, 30)}
    if kind == "pipe":
        length, roughness = _log_uniform(rng, 1, 1000), _log_uniform(rng, 1e-6, 0.03)
        return {
            "diameter": diameter,
            "length": length * diameter,
            "roughness": roughness * diameter,
        }
    if kind == "labyrinth":
        fins = int(rng.integers(1, 9))
        return {"area": area, "fins": fins, "cd": cd, "carry_over": rng.uniform(1, 1.6)}
    if kind == "characteristic":
        ratios = 1 + np.cumsum(rng.uniform(0.01, 0.4, 5))
        flows = np.cumsum(np.sort(rng.random(5))[::-1] if rng.random() < 0.7 else rng.random(5))
        flows *= 0.03 * area / flows[-1]
        return {"pressure_ratio": ratios.tolist(), "flow_function": flows.tolist()}
    if kind == "jet_plate":
        rows, holes = rng.integers(2, 12, 2).tolist()
        d = max(diameter / math.sqrt(rows * holes), 2e-5)
        xn, yn, zn = d * rng.uniform(5, 10), d * rng.uniform(4, 8), d * rng.uniform(1, 3)
        size = {"length": max(xn * (rows + 0.3), 5e-4), "width": max(yn * (holes + 0.3), 5e-4)}
        return size | {"xn": xn, "yn": yn, "zn": zn, "d": d, "cd": cd}
    radii = rng.uniform(0.15, 0.3, 2).tolist()
    return {
        "kind": str(rng.choice(["forced", "free"])),
        "radius_from": radii[0],
        "radius_to": radii[1],
        "rpm": rng.uniform(1000, 12000),
        "swirl_ratio": rng.uniform(0.3, 1),
    }


def resized_example(rng: np.random.Generator, kind: str, area: float) -> dict:
    """One of a type's examples, with its lengths scaled as from an area of 1 cm2 to this one."""
    model = TYPES[kind]
    scale = math.sqrt(area / 1e-4) if model.RESISTS else 1
    factors = {"m": scale, "m2": scale**2}
    return {
        name: value * factors[unit] if (unit := model.FIELDS[name].unit) in factors else value
        for name, value in model.EXAMPLES[rng.integers(len(model.EXAMPLES))].items()
    }


def _log_uniform(rng: np.random.Generator, low: float, high: float) -> float:
    return math.exp(rng.uniform(math.log(low), math.log(high)))
