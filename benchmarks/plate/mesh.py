"""Compare the wall's default mesh with a converged one, on synthetic plates that are hard on it."""

import argparse
from typing import Any

import numpy as np

from nozzle.plate import SimulationRequest, simulate

_CONVERGED = 1000


def _profile(rng: np.random.Generator, length: float, low: float, high: float) -> Any:
    """A constant, a wavy line, a narrow peak or a step."""
    a, b = sorted(rng.uniform(low, high, 2).tolist())
    at, half = rng.uniform(0.2, 0.8) * length, 10 ** rng.uniform(-1.8, -0.8) * length
    return [
        b,
        rng.uniform(low, high, rng.integers(2, 12)).tolist(),
        {"x": [0, at - half, at, at + half, length], "values": [a, a, b, a, a]},
        {"x": [0, at, at + 1e-6, length], "values": [a, a, b, b][:: rng.choice([-1, 1])]},
    ][rng.integers(4)]


def mesh_error(seed: int) -> tuple[float, int]:
    """The default mesh's peak less a converged mesh's, in K, and its cells a row."""
    rng = np.random.default_rng(seed)
    zones = [
        {"rows": int(rng.integers(1, 5)), "holes_per_row": 10, "xn": rng.uniform(5, 15) * d, "d": d}
        for d in rng.uniform(6.5e-4, 1e-3, rng.integers(1, 5)).tolist()
    ]
    length = sum(zone["rows"] * zone["xn"] for zone in zones)
    request = {
        "case": "industrial",
        "design": {"zn": 0.0019, "zones": zones},
        "limits": {"wall_temperature_basis": "hottest_row"},
        "wall_model": "local" if rng.random() < 0.2 else "conduction",
        "conditions": {
            "length": length,
            "mass_flow": rng.uniform(3e-4, 2e-3) * sum(zone["rows"] for zone in zones),
            "gas_temperature": _profile(rng, length, 1150, 1800),
            "gas_htc": _profile(rng, length, 500, 4000),
            "film_effectiveness": _profile(rng, length, 0, 0.5) if rng.random() < 0.3 else 0,
            "wall_thickness": 10 ** rng.uniform(-3.3, -2.3),
            "wall_conductivity": rng.uniform(12, 40),
        },
    }
    usual = simulate(SimulationRequest(**request))
    converged = simulate(SimulationRequest(**request, wall_cells=_CONVERGED))
    return usual.wall_temperature_max - converged.wall_temperature_max, usual.wall_cells


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plates", type=int, default=1000)
    parser.add_argument("--first-seed", type=int, default=0)
    options = parser.parse_args()
    seeds = range(options.first_seed, options.first_seed + options.plates)
    errors, cells = np.abs([mesh_error(seed) for seed in seeds]).T
    print("| Plates | Median error, K | Worst, K | Over 1 K | Median cells a row |")
    print("|---|---|---|---|---|")
    print(
        f"| {errors.size} | {np.median(errors):.2f} | {errors.max():.2f} | {(errors > 1).sum()} "
        f"| {np.median(cells):.0f} |"
    )


if __name__ == "__main__":
    main()
