"""Write calibration.json, measurements.csv and log/: synthetic rig tests of a cooled vane.

Compressor bleed passes a pipe and a metering orifice to the vane's two inserts. Each blows through
a jet plate onto the wall, and leaves by film holes or the trailing-edge slot. The rest crosses the
vane to the disc cavity, and leaks to the rims through two labyrinth seals.

The readings are Nozzle's own solution for the values in `TRUE`, with Gaussian noise added. The
log's instruments also lag, have gain errors, and have noise that is correlated over a second.
"""

import csv
import json
from datetime import datetime, timedelta
from itertools import accumulate
from pathlib import Path
from typing import Any

import numpy as np

from nozzle.network import Network, solve_many

POINTS = 120
TRUE = {
    ("meter", "cd"): 0.77,
    ("fore_jets", "cd"): 0.72,
    ("aft_jets", "cd"): 0.84,
    ("showerhead", "cd"): 0.63,
    ("suction_film", "cd"): 0.76,
    ("slot", "cd"): 0.69,
    ("transfer", "cd"): 0.74,
    ("front_seal", "clearance"): 0.00037,
    ("rear_seal", "clearance"): 0.00026,
}
BOUNDS = {"cd": [0.4, 1.1], "clearance": [0.0001, 0.0008]}
SIGMA: dict[str, Any] = {
    "manifold.pressure": 900.0,
    "inserts.pressure": 900.0,
    "fore_gap.pressure": 800.0,
    "aft_gap.pressure": 800.0,
    "cavity.pressure": 700.0,
    "supply.mass_flow": {"relative": 0.006},
    "fore_jets.mass_flow": 0.0006,
    "transfer.mass_flow": 0.0005,
}
UNITS = {"pressure": ("bar", 1e5, 0, 4), "temperature": ("degC", 1, 273.15, 1)}
GRAMS = ("g/s", 1e-3, 0, 2)
INSTRUMENTS = {
    "pressure": ("PT", 0.001, 0.5),
    "temperature": ("TT", 0.002, 4),
    "mass_flow": ("FT", 0.005, 2),
}
"""For the log: the start of a tag, the gain error on the data sheet, and the lag in s."""
HOLDS, HOLD, RAMP, INTERVAL = 6, 30, 5, 0.5


def network() -> dict[str, Any]:
    """The vane as drawn, before the test."""

    def element(name: str, kind: str, start: str, end: str, **sizes: Any) -> dict[str, Any]:
        return {"id": name, "type": kind, "from": start, "to": end, **sizes}

    def holes(name: str, start: str, end: str, diameter: float, count: int) -> dict[str, Any]:
        return element(name, "orifice", start, end, diameter=diameter, count=count, cd=0.7)

    plate = {"width": 0.09, "xn": 0.006, "yn": 0.005, "zn": 0.003, "d": 0.001, "cd": 0.79}
    seal = {"diameter": 0.12, "clearance": 0.0003, "cd": 0.7}
    exits = {"stagnation": 1.08e6, "suction": 0.88e6, "wake": 0.86e6}
    exits |= {"front_rim": 0.85e6, "rear_rim": 0.72e6}
    inner = ["manifold", "inserts", "fore_gap", "aft_gap", "cavity", "bore"]
    swirl = {"radius_from": 0.11, "radius_to": 0.06, "rpm": 12000, "swirl_ratio": 0.4}
    return {
        "nodes": [
            {"id": "bleed", "pressure": 1.3e6, "temperature": 640},
            *({"id": name} for name in inner),
            *({"id": name, "pressure": p, "temperature": 1150} for name, p in exits.items()),
        ],
        "elements": [
            element("supply", "pipe", "bleed", "manifold", length=1.5, diameter=0.03),
            holes("meter", "manifold", "inserts", 0.023, 1),
            element("fore_jets", "jet_plate", "inserts", "fore_gap", length=0.06, **plate),
            element("aft_jets", "jet_plate", "inserts", "aft_gap", length=0.048, **plate),
            holes("showerhead", "fore_gap", "stagnation", 0.0008, 100),
            holes("suction_film", "fore_gap", "suction", 0.0008, 70),
            element("slot", "orifice", "aft_gap", "wake", area=6e-5, cd=0.7),
            holes("transfer", "manifold", "cavity", 0.005, 4),
            element("front_seal", "labyrinth", "cavity", "front_rim", fins=4, **seal),
            element("swirl", "vortex", "cavity", "bore", **swirl),
            element("rear_seal", "labyrinth", "bore", "rear_rim", fins=6, **seal),
        ],
    }


def operating_points(rng: np.random.Generator) -> dict[str, Any]:
    """A climb from half to full load, with the back pressures trimmed at each point."""
    load = np.linspace(0.5, 1.05, POINTS)
    points = {"bleed.temperature": np.round(640 * load**0.3 + rng.normal(0, 3, POINTS), 1) + 0.05}
    for node in network()["nodes"]:
        if "pressure" in node:
            trim = rng.uniform(0.96, 1.03, POINTS) if node["id"] != "bleed" else 1
            points[f"{node['id']}.pressure"] = np.round(node["pressure"] * load * trim, -1)
    return points


def exact_readings(points: dict[str, Any]) -> dict[str, Any]:
    built = network()
    for (name, field), value in TRUE.items():
        next(each for each in built["elements"] if each["id"] == name)[field] = value
    exact = solve_many(Network.model_validate(built), points).readings
    return {column: exact[column] for column in SIGMA}


def scatter(column: str, values: Any) -> Any:
    sigma = SIGMA.get(column, {"relative": 0.0003})
    return sigma["relative"] * values if isinstance(sigma, dict) else sigma


def readings(points: dict[str, Any], rng: np.random.Generator) -> dict[str, Any]:
    return {c: rng.normal(v, scatter(c, v)) for c, v in exact_readings(points).items()}


def lagged(values: Any, seconds: float) -> Any:
    keep = np.exp(-INTERVAL / seconds)
    return np.array(list(accumulate(values, lambda shown, true: true + keep * (shown - true))))


def logged_test(rng: np.random.Generator) -> tuple[list[list[str]], dict[str, Any]]:
    """A logger's file of a few of the operating points, with ramps between; and its rig."""
    corners = (np.arange(HOLDS)[:, None] * (HOLD + RAMP) + [0, HOLD]).ravel()
    time = np.arange(0, corners[-1], INTERVAL)
    held = np.linspace(0, POINTS - 1, HOLDS).astype(int).repeat(2)
    points = {c: np.interp(time, corners, v[held]) for c, v in operating_points(rng).items()}
    cells = {"Time [s]": [f"{each:.1f}" for each in time]}
    rig: dict[str, Any] = {"name": "Vane rig", "table": {"columns": {}}, "bias": {}}
    for number, (column, true) in enumerate((points | exact_readings(points)).items(), 101):
        kind = column.rpartition(".")[2]
        (prefix, gain, lag), (unit, scale, zero, digits) = INSTRUMENTS[kind], UNITS.get(kind, GRAMS)
        noise = lagged(rng.standard_normal(time.size + 20), 1)[20:]
        shown = (
            lagged(true, lag) * rng.normal(1, gain) + scatter(column, true) * noise / noise.std()
        )
        cells[f"{prefix}{number} [{unit}]"] = [f"{(v - zero) / scale:.{digits}f}" for v in shown]
        rig["table"]["columns"][f"{prefix}{number}"] = column
        rig["bias"][column] = {"relative": gain}
    title = ["Vane rig, logger file (synthetic data, from make_calibration.py)"]
    return [title, list(cells), *map(list, zip(*cells.values(), strict=True))], rig


def rig_file(columns: dict[str, Any]) -> list[list[str]]:
    """With a title, a row of units, time stamps, and a few readings that the logger missed."""
    start = datetime(2025, 3, 4, 9)
    times = [f"{start + timedelta(minutes=2 * i):%Y-%m-%d %H:%M}" for i in range(POINTS)]
    cells = {"Time": ["", *times]}
    for column, values in columns.items():
        unit, scale, zero, digits = UNITS.get(column.rpartition(".")[2], GRAMS)
        cells[column] = [unit, *(f"{(value - zero) / scale:.{digits}f}" for value in values)]
    cells["cavity.pressure"][41:44] = ["#N/A"] * 3
    cells["fore_jets.mass_flow"][87] = ""
    title = ["Vane rig, load sweep (synthetic data, from make_calibration.py)"]
    return [title, [], list(cells), *map(list, zip(*cells.values(), strict=True))]


def write(path: Path, content: list[list[str]] | dict[str, Any]) -> None:
    path.parent.mkdir(exist_ok=True)
    with path.open("w", newline="", encoding="utf-8") as file:
        if isinstance(content, dict):
            file.write(json.dumps(content, indent=2) + "\n")
        else:
            csv.writer(file, lineterminator="\n").writerows(content)


def main(folder: Path) -> None:
    rng = np.random.default_rng(1)
    points = operating_points(rng)
    write(folder / "measurements.csv", rig_file(points | readings(points, rng)))
    parameters = [{"element": e, "name": name, "bounds": BOUNDS[name]} for e, name in TRUE]
    request = {"network": network(), "parameters": parameters, "sigma": SIGMA}
    write(folder / "calibration.json", request)
    log, rig = logged_test(rng)
    write(folder / "log" / "log.csv", log)
    write(folder / "log" / "rig.json", rig)


if __name__ == "__main__":
    main(Path(__file__).parent)
