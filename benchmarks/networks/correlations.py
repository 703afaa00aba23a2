"""Compare the elements' correlations with measurements. Errors are predicted / measured - 1."""

import argparse
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from nozzle.network.elements.parts.convection import roughness_functions
from nozzle.network.elements.parts.discharge import in_crossflow, jobson, mcgreehan_schotsch
from nozzle.network.elements.pin_bank import pin_friction

# Rohde's Reynolds numbers are not given.
_REYNOLDS = 32_000.0


def _comparisons(folder: Path) -> Iterator[tuple[str, np.ndarray]]:
    def read(name: str) -> np.ndarray:
        return np.loadtxt(folder / f"{name}.csv", delimiter=",", skiprows=1, unpack=True)

    ratio, flow = read("perry1949_sharp_orifice")
    yield "Jobson's flow; Perry", np.vectorize(jobson)(-np.log(ratio), 1.4) / flow

    crossing = np.vectorize(in_crossflow)
    speed, cd = read("rohde1969_crossflow")
    share = crossing(mcgreehan_schotsch(_REYNOLDS, 0.51, 0.0), speed) / cd
    yield "McGreehan and Schotsch's Cd; Rohde, sharp, U/Vi below 0.5", share[speed < 0.5]
    yield "The same, U/Vi of 0.5 to 1.4", share[speed >= 0.5]

    radius, heads, cd = read("rohde1969_inlet_radius")
    speed, still = (heads - 1) ** -0.5, np.vectorize(mcgreehan_schotsch)(_REYNOLDS, 1.06, radius)
    share = crossing(still, speed) / (cd * np.sqrt(heads / (heads - 1)))
    yield "The same, L/d 1.06, sharp and rounded, U/Vi below 0.3", share[speed < 0.3]
    yield "The same, U/Vi of 0.3 and more", share[speed >= 0.3]

    angle, e_plus, *measured = read("han1984_ribs")
    found = np.vectorize(roughness_functions)(e_plus, 10.0, angle, 1.0)
    for name, share in zip("RG", np.divide(found, measured), strict=True):
        yield f"Ribs at 90 degrees, {name}; Han, Park and Lei", share[angle == 90]
        yield f"Ribs at 45 and 60 degrees, {name}; the same", share[angle < 90]

    reynolds, friction = read("chyu1990_pin_friction")
    yield "Metzger's pin friction; Chyu", 4 * np.vectorize(pin_friction)(reynolds) / friction


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="with the measurements, as CSV files")
    print("| Correlation; data | Points | Mean | RMS | Worst |\n|---|---|---|---|---|")
    for name, share in _comparisons(parser.parse_args().folder):
        error = 100 * (share - 1)
        print(
            f"| {name} | {error.size} | {error.mean():+.1f} % | {np.sqrt(np.mean(error**2)):.1f} % "
            f"| {error[np.abs(error).argmax()]:+.1f} % |"
        )


if __name__ == "__main__":
    main()
