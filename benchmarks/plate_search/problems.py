"""Random plate problems. Each sets its limits around a random design, so that they bind."""

import math
from typing import Any

import numpy as np

from nozzle.plate import OptimizationRequest, SimulationRequest, simulate

FEATURES = ("least-coolant", "outlet", "profile", "ranges", "drills", "bounds", "layout")
REGIMES = ("pressure", "difference", "sliver", "mixed", "loose")


def random_request(
    rng: np.random.Generator,
    *,
    regime: str = "pressure",
    features: tuple[str, ...] = (),
    finest: int = 30,
    **fields: Any,
) -> OptimizationRequest:
    """A problem with up to `finest` rows and holes. Only a `mixed` one may have no solution."""

    def between(low: float, high: float) -> float:
        return math.exp(rng.uniform(math.log(low), math.log(high)))

    def micrometres(length: float) -> float:
        return math.floor(length * 1e6) / 1e6

    d = micrometres(between(3e-4, 5e-3))
    yn = micrometres(d * rng.uniform(4.05, 7.9))
    xn = micrometres(rng.uniform(max(5.05 * d, 0.63 * yn), 9.9 * d))
    rows, holes = round(between(2, 0.8 * finest)), round(between(5, 0.8 * finest))
    layout = str(rng.choice(["inline", "staggered"]))
    design = {"xn": xn, "yn": yn, "zn": micrometres(d * rng.uniform(1.05, 3)), "d": d}
    length, width = rows * (xn + 3e-7), holes * (yn + 3e-7)

    coolant, pressure = rng.uniform(280, 900), between(1.2e5, 4e6)
    gas, gas_htc = coolant + between(60, 1000), between(50, 6000)
    flux = between(0.02, 0.2) * pressure / math.sqrt(287 * coolant)
    conditions: dict[str, Any] = {
        "length": length,
        "width": width,
        "coolant_temperature": coolant,
        "inlet_pressure": pressure,
        "gas_temperature": gas,
        "gas_htc": gas_htc,
        "mass_flow": flux * min(rows, 8) * holes * math.pi / 4 * d * d,
        "discharge_coefficient": rng.uniform(0.6, 0.95),
        "wall_conductivity": between(10, 150),
        "wall_thickness": between(5e-4, 1e-2),
    }
    limits: dict[str, Any] = {
        "wall_temperature": gas * 2,
        "wall_temperature_difference": gas,
        "pressure_drop": pressure,
    }
    if "profile" in features:
        excess = (gas - coolant) * rng.uniform(0.5, 1.2, rng.integers(2, 9))
        conditions["gas_temperature"] = (coolant + excess).tolist()
        conditions["gas_htc"] = (gas_htc * rng.uniform(0.4, 2, rng.integers(2, 9))).tolist()
        for name in ("wall_temperature_basis", "wall_temperature_difference_basis"):
            limits[name] = str(rng.choice(["rms", "hottest_row"]))
    request: dict[str, Any] = {
        "conditions": conditions,
        "limits": limits,
        "wall_model": str(rng.choice(["conduction", "local"])),
        "wall_cells": fields.get("wall_cells"),
    }
    reference = simulate(SimulationRequest(**request, design=design | {"layout": layout}))
    wall, difference, drop = (c.value or c.limit for c in reference.constraints[:3])

    least = "least-coolant" in features
    if regime == "sliver":
        room = 1 + between(1e-4, 1e-2)
        limits["wall_temperature"] = coolant + (wall - coolant) * room
        limits["wall_temperature_difference"] = difference * room
        limits["pressure_drop"] = drop * between(1.001, 3)
    elif regime == "mixed":
        limits["wall_temperature"] = coolant + (wall - coolant) * rng.uniform(0.75, 1.2)
        limits["wall_temperature_difference"] = difference * rng.uniform(0.9, 1.4)
        limits["pressure_drop"] = drop * between(0.3, 10)
    else:
        if least:
            limits["wall_temperature"] = coolant + (wall - coolant) * rng.uniform(1, 1.05)
        if regime != "loose":
            limits["pressure_drop"] = drop * between(1, 10 if regime == "difference" else 4)
        if regime == "difference":
            limits["wall_temperature_difference"] = difference * rng.uniform(1, 1.05)
    if "outlet" in features:
        del conditions["mass_flow"]
        conditions["outlet_pressure"] = pressure - min(drop, limits["pressure_drop"])
    if "ranges" in features:
        profile = reference.profile
        limits["crossflow_range"] = max(profile.crossflow_ratio) <= 0.8
        limits["reynolds_range"] = min(profile.reynolds) >= 2500 and max(profile.reynolds) <= 7e4

    bounds = {
        "xn": [micrometres(length / finest), length / 2],
        "yn": [micrometres(width / finest), width / 5],
        "zn": [d / between(1, 4), d * between(3, 12)],
        "d": [d / between(1, 3), width / 2],
    }
    if "bounds" in features:
        for name, value in design.items():
            narrow = [value / between(1, 1.6), value * between(1, 1.6)]
            bounds[name] = [bounds[name], narrow, narrow, [value, value]][rng.integers(4)]
        if "outlet" in features:
            bounds["mass_flow"] = [reference.mass_flow * f for f in (0.5, between(1.001, 1.5))]
    if "drills" in features:
        request["drills"] = [d, *(micrometres(d * between(0.4, 2.5)) for _ in range(5))]
    if "layout" in features:
        request["layout"] = layout
    request |= {"bounds": bounds, "goal": "least-coolant" if least else "heat-transfer"}
    return OptimizationRequest(**request | fields)


def mixed_request(seed: int, finest: int = 30, **fields: Any) -> OptimizationRequest:
    """Each regime and pitch in turn, with each feature in three problems of ten."""
    rng = np.random.default_rng(seed)
    return random_request(
        rng,
        regime=REGIMES[seed % len(REGIMES)],
        features=tuple(name for name in FEATURES if rng.random() < 0.3),
        finest=finest,
        pitch=("even", "free")[seed % 2],
        **fields,
    )


def reliable_request(seed: int) -> OptimizationRequest:
    """A small problem that asks for reliability, with scatter in `d` and the correlation."""
    rng = np.random.default_rng(seed)
    features = tuple(name for name in FEATURES if name != "ranges" and rng.random() < 0.35)
    regime = ("pressure", "difference", "mixed")[seed % 3]
    pitch = ("even", "free")[seed % 2]
    request = random_request(rng, regime=regime, features=features, finest=10, pitch=pitch)
    tolerances = {"d": 0.015 * request.bounds.d[0], "nusselt_factor": 0.04}
    reliability = {"probability": float(rng.choice([0.9, 0.95, 0.99])), "tolerances": tolerances}
    return OptimizationRequest(**request.model_dump() | {"reliability": reliability})


def zoned_request(seed: int, finest: int = 12) -> OptimizationRequest:
    """For two or three zones, mostly under a gas that varies, and often a real part's."""
    rng = np.random.default_rng(seed)
    likely = {"least-coolant": 0.6, "profile": 0.8}
    features = tuple(name for name in FEATURES if rng.random() < likely.get(name, 0.25))
    regime = ("pressure", "mixed", "difference")[seed % 3]
    body = random_request(
        rng, regime=regime, features=features, finest=finest, wall_cells=2
    ).model_dump()
    conditions = body["conditions"]
    if rng.random() < 0.7:
        body["limits"]["wall_temperature_basis"] = "hottest_row"
    if rng.random() < 0.3:
        conditions["film_effectiveness"] = [0.3, 0.1, 0]
    if rng.random() < 0.3 and conditions["mass_flow"]:
        conditions["initial_crossflow"] = conditions["mass_flow"] * rng.uniform(0.05, 0.4)
        conditions["initial_crossflow_temperature"] = conditions["coolant_temperature"] + 15
    return OptimizationRequest(**body, zones=2 + seed % 2)
