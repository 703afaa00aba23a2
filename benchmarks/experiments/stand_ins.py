"""Synthetic stand-ins for CFD: our model, bent in ways that the correction does not assume.

The correction is a plane in logarithms with a smooth bend. No stand-in has that form. The first
three families were used to choose its constants, and the last three were held out.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from nozzle.plate import OptimizationRequest, SimulationRequest, optimize, simulate, simulate_many

TUNING = ("waves", "discharge", "peak")
HELD_OUT = ("martin", "regimes", "rough")
WALLS = ("wall_temperature_rms", "wall_temperature_max", "wall_temperature_difference_rms")


def random_plate(rng: np.random.Generator, goal: str) -> OptimizationRequest:
    """A vane or a test bench of some size, flow and limit on the drop; some with drills."""
    case = str(rng.choice(["industrial", "industrial", "laboratory"]))
    size, flow, drop = (0.05, 0.01, 40_400) if case == "industrial" else (0.125, 0.012, 8110)
    length, width = size * rng.uniform(0.7, 1.5, 2)
    flow *= length * width / size**2 * rng.uniform(0.7, 1.4)
    request: dict[str, Any] = {
        "case": case,
        "conditions": {"length": round(length, 3), "width": round(width, 3), "mass_flow": flow},
        "limits": {
            "pressure_drop": round(drop * rng.uniform(0.4, 1.3)),
            "wall_temperature_difference": 80,
        },
    }
    if rng.random() < 0.25:
        request["drills"] = (size * np.arange(0.01, 0.04, 0.002)).round(5).tolist()
    if goal == "least-coolant":
        wall = optimize(OptimizationRequest(**request)).simulation.wall_temperature_rms
        request["limits"]["wall_temperature"] = wall + (15 if case == "industrial" else 3)
    return OptimizationRequest(**request, goal=goal)


@dataclass(frozen=True)
class StandIn:
    family: str
    seed: int
    goal: str = "heat-transfer"
    strength: float = 1.0
    """The power to which its factors on Nu and on the drop are raised."""

    def rng(self, stream: int) -> np.random.Generator:
        return np.random.default_rng([(TUNING + HELD_OUT).index(self.family), self.seed, stream])

    @cached_property
    def plate(self) -> OptimizationRequest:
        return random_plate(self.rng(0), self.goal)

    @cached_property
    def bounds(self) -> dict[str, tuple[float, float]]:
        return optimize(self.plate).bounds

    def run(self, design: Any, mass_flow: float | None = None) -> dict[str, float]:
        """The outputs of one design. Raises ValueError if it is impossible or chokes."""
        sizes = dict(design)
        flow = mass_flow or self.plate.conditions.mass_flow
        staggered = np.array([sizes.pop("layout") == "staggered"])
        arrays = self.run_many(
            *(np.array([sizes[n]]) for n in ("xn", "yn", "zn", "d")), staggered, flow
        )
        outputs = {name: float(arrays[name][0]) for name in ("htc_rms", "pressure_drop", *WALLS)}
        if not all(map(math.isfinite, outputs.values())):
            raise ValueError("the flow chokes, or the design is impossible")
        return outputs

    def allows(self, design: Any, outputs: dict[str, float]) -> bool:
        """Whether a design with these outputs is feasible."""
        plate = self.plate
        request = SimulationRequest(conditions=plate.conditions, limits=plate.limits, design=design)
        geometry = all(limit.satisfied for limit in simulate(request).constraints[3:])
        return geometry and bool(self.excess(outputs).max() <= 0)

    def excess(self, outputs: dict[str, Any]) -> Any:
        """By how much of each limit the wall, the difference across it and the drop are over."""
        limits = self.plate.limits
        return np.array([
            outputs["wall_temperature_rms"] / limits.wall_temperature - 1,
            outputs["wall_temperature_difference_rms"] / limits.wall_temperature_difference - 1,
            outputs["pressure_drop"] / limits.pressure_drop - 1,
        ])  # fmt: skip

    def run_many(self, xn: Any, yn: Any, zn: Any, d: Any, staggered: Any, flow: Any) -> dict:
        conditions = self.plate.conditions
        rows, holes = (
            np.floor(conditions.length / xn + 1e-9),
            np.floor(conditions.width / yn + 1e-9),
        )
        viscosity = 1.8e-5 * (conditions.coolant_temperature / 293) ** 0.7
        reynolds = 4 * flow / (np.pi * d * np.maximum(rows * holes, 1) * viscosity)
        bend = getattr(self, f"_{self.family}")
        nusselt, drop, cd = bend(self.rng(1), xn / d, yn / d, zn / d, reynolds, rows, staggered)
        cd = np.clip(conditions.discharge_coefficient * cd, 0.3, 1)
        arrays = simulate_many(
            self.plate,
            *(xn, yn, zn, d, np.where(staggered, "staggered", "inline")),
            conditions={"mass_flow": flow, "discharge_coefficient": cd},
            nusselt_factor=np.clip(nusselt, 0.2, 5) ** self.strength,
            skip_impossible=True,
        )
        outputs = {name: getattr(arrays, name) for name in ("htc_rms", *WALLS)}
        return outputs | {"pressure_drop": arrays.pressure_drop * drop**self.strength}

    # Each family gives factors on Nu, on the drop and on the discharge coefficient.

    @staticmethod
    def _waves(rng: Any, x: Any, y: Any, z: Any, re: Any, rows: Any, staggered: Any) -> tuple:
        """Products of waves in the ratios."""
        a, p = rng.uniform(0.04, 0.1, 3), rng.uniform(0, 2 * np.pi, 5)
        nusselt = (
            1 + a[0] * np.sin(x / 2.5 + p[0]) * np.cos(z + p[1]) + a[1] * np.sin(y / 1.5 + p[2])
        )
        drop = 1 + a[2] * np.sin(1.5 * z + p[3]) * np.cos(y / 2 + p[4])
        return rng.uniform(0.8, 1.15) * nusselt, rng.uniform(0.85, 1.3) * drop, 1.0

    @staticmethod
    def _discharge(rng: Any, x: Any, y: Any, z: Any, re: Any, rows: Any, staggered: Any) -> tuple:
        """A discharge coefficient that falls with crossflow, and Nu that saturates with Re."""
        crossflow = 0.785 * rows / (y * z)
        cd = 1 - rng.uniform(0.05, 0.25) * np.tanh(crossflow) - rng.uniform(0, 3) / np.sqrt(re)
        nusselt = rng.uniform(0.95, 1.25) * re / (re + rng.uniform(300, 2000))
        nusselt *= 1 - rng.uniform(-0.15, 0.25) * crossflow / (1 + crossflow)
        return nusselt * (1 + rng.uniform(0, 0.15) * staggered), 1.0, cd

    @staticmethod
    def _peak(rng: Any, x: Any, y: Any, z: Any, re: Any, rows: Any, staggered: Any) -> tuple:
        """A best gap and pitch that the correlation does not know, and friction in the gap."""
        away = ((z - rng.uniform(1.3, 2.8)) / 0.9) ** 2 + ((x - rng.uniform(5, 11)) / 4) ** 2
        nusselt = rng.uniform(0.75, 1) * (1 + rng.uniform(0.1, 0.25) * np.exp(-away))
        return nusselt, rng.uniform(0.9, 1.1) + rng.uniform(0.5, 3) * rows * x / (y * z) ** 3, 1.0

    @staticmethod
    def _martin(rng: Any, x: Any, y: Any, z: Any, re: Any, rows: Any, staggered: Any) -> tuple:
        """The shape of Martin's correlation for jets with no crossflow, mixed into ours."""

        def shape(area: Any, z: Any) -> Any:
            root = np.sqrt(area)
            gap = (1 + (z * root / 0.6) ** 6) ** -0.05
            return gap * root * (1 - 2.2 * root) / (1 + 0.2 * (z - 6) * root)

        area, weight = np.pi / 4 / np.maximum(x * y, 8), rng.uniform(0.3, 0.8)
        ratio = shape(area, z) / shape(0.02, 2) * (area / 0.02) ** -0.55 * (re / 1e4) ** -0.06
        nusselt = rng.uniform(0.8, 1.1) * (1 - weight + weight * ratio * (1 + rows / (4 * y * z)))
        return nusselt, 1.0, rng.uniform(0.85, 1.1) * (1 - 0.25 / (1 + 2 * z * z))

    @staticmethod
    def _regimes(rng: Any, x: Any, y: Any, z: Any, re: Any, rows: Any, staggered: Any) -> tuple:
        """A sharp change of regime with the gap, and kinks in the pitches."""
        step = np.tanh((z - rng.uniform(1.5, 2.8)) / 0.2)
        nusselt = rng.uniform(0.8, 1.15) * (1 + rng.uniform(-0.06, 0.06) * step)
        nusselt *= 1 - rng.uniform(0, 0.04) * abs(y - rng.uniform(4.5, 7.5))
        nusselt *= 1 + rng.uniform(-0.05, 0.12) * staggered
        drop = rng.uniform(0.85, 1.25) * (1 + rng.uniform(0, 0.04) * np.maximum(8 - x, 0))
        return nusselt, drop * (1 - rng.uniform(0, 0.05) * step), 1.0

    @staticmethod
    def _rough(rng: Any, x: Any, y: Any, z: Any, re: Any, rows: Any, staggered: Any) -> tuple:
        """A random network of ramps in everything, with a ripple such as remeshing leaves."""
        inputs = np.broadcast_arrays(
            x / 5 - 2, y / 2 - 3, z - 2, re / 1e4 - 1, rows / 10 - 1, staggered
        )
        ramps = np.clip(
            np.stack(inputs, -1) @ rng.normal(0, 0.6, (6, 12)) + rng.normal(size=12), -1, 1
        )
        nusselt, drop = np.moveaxis(np.exp(ramps @ rng.normal(0, 0.03, (12, 2))), -1, 0)
        ripple = 1 + 0.002 * np.sin(40 * z + 17 * y)
        return rng.uniform(0.8, 1.1) * nusselt * ripple, rng.uniform(0.9, 1.25) * drop * ripple, 1.0
