"""Compare the plate model with the authors' program, and with Florschuetz's measurements."""

import argparse
import csv
import json
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import ArrayLike
from pydantic import ValidationError

from nozzle import air
from nozzle.plate import Simulation, SimulationRequest, simulate

# The comparison is of ratios, so these matter only through the Prandtl number.
_DIAMETER, _HOLES, _KELVIN, _WARMER = 2.54e-3, 12, 300.0, 20.0
_FACTORS = (1.0, 0.96, 0.92, 0.88, 0.85, 0.8)


class Array(NamedTuple):
    """One tested array of jets."""

    xn_d: float
    yn_d: float
    zn_d: float
    layout: str
    discharge_coefficient: float
    mean_reynolds: float
    initial_flow_ratio: float = 0.0

    def __str__(self) -> str:
        return f"({self.xn_d:g}, {self.yn_d:g}, {self.zn_d:g}) {self.layout}"


def read_measurements(path: Path, column: str) -> dict[Array, np.ndarray]:
    """One column of each array, from its first row to its last; NaN where it is blank."""
    rows = defaultdict(dict)
    with path.open(newline="", encoding="utf-8") as file:
        for line in csv.DictReader(file):
            fields = (line[n] if n == "layout" else float(line.get(n, 0)) for n in Array._fields)
            rows[Array(*fields)][int(line["row"])] = float(line[column] or "nan")
    return {array: np.array([found[i] for i in sorted(found)]) for array, found in rows.items()}


def predict(array: Array, rows: int = 10) -> Simulation | None:
    """None where the model refuses a flow that would run backwards."""
    xn, yn, zn = (ratio * _DIAMETER for ratio in array[:3])
    hole_flow = array.mean_reynolds * air.properties(_KELVIN).viscosity * np.pi * _DIAMETER / 4
    flow = float(rows * _HOLES * hole_flow)
    try:
        request = SimulationRequest(
            case="laboratory",
            design={"xn": xn, "yn": yn, "zn": zn, "d": _DIAMETER, "layout": array.layout},
            conditions={
                "length": rows * xn,
                "width": _HOLES * yn,
                "coolant_temperature": _KELVIN,
                "mass_flow": flow,
                "initial_crossflow": array.initial_flow_ratio * flow,
                "initial_crossflow_temperature": _KELVIN + _WARMER,
                "discharge_coefficient": array.discharge_coefficient,
            },
        )
    except ValidationError:
        print(f"Refused as backflow: {array}, initial flow ratio {array.initial_flow_ratio:g}\n")
        return None
    return simulate(request)


def compare_with_program(path: Path) -> None:
    reference = json.loads(path.read_text(encoding="utf-8"))
    errors = defaultdict(list)
    for entry in reference["designs"]:
        request = SimulationRequest(
            conditions=reference["conditions"], limits=reference["limits"], design=entry["design"]
        )
        result = simulate(request)
        for name, expected in entry["expected"].items():
            errors[name].append(abs(getattr(result, name) / expected - 1))
    print(f"| Output | Largest difference over {len(reference['designs'])} designs, % |\n|---|---|")
    for name, found in errors.items():
        print(f"| `{name}` | {100 * max(found):.2g} |")


def compare_with_measurements(data: Path, plot: Path | None) -> None:
    heat = data / "impingement" / "cr3630_heat.csv"
    measured = read_measurements(heat, "nusselt")
    # The smaller file repeats five of these arrays, and has two more.
    known = {array[:4] for array in measured}
    more = read_measurements(data / "measured_nusselt.csv", "nusselt")
    measured |= {array: nusselt for array, nusselt in more.items() if array[:4] not in known}
    models = {array: model for array in sorted(measured) if (model := predict(array))}
    pairs = {a: (measured[a], np.array(model.profile.nusselt)) for a, model in models.items()}
    closed = {array: pair for array, pair in pairs.items() if not array.initial_flow_ratio}
    print("Without initial crossflow\n")
    tabulate(closed)
    print("With initial crossflow\n")
    tabulate({array: pair for array, pair in pairs.items() if array.initial_flow_ratio})
    eta = [
        (np.array(models[array].profile.coolant_temperature) - _KELVIN) / _WARMER - values
        for array, values in read_measurements(heat, "eta").items()
        if array.initial_flow_ratio and array in models
    ]
    print(f"The initial flow's share of the wall's air, eta, is {rms(eta):.3f} RMS off.\n")
    if plot:
        draw(closed).savefig(plot, dpi=90)


def tabulate(pairs: dict[Array, tuple[np.ndarray, np.ndarray]]) -> None:
    ratios = defaultdict(list)
    for array, (measured, model) in pairs.items():
        ratios[str(array)].extend(model / measured)
    ratios["all"] = every = np.concatenate(list(ratios.values()))
    print(
        "| (xn/d, yn/d, zn/d) | Rows | Mean error, % | RMS, % | Worst, % |\n|---|---|---|---|---|"
    )
    for name, found in ratios.items():
        error = 100 * (np.array(found) - 1)
        print(
            f"| {name} | {error.size} | {error.mean():+.1f} | {rms(error):.1f} "
            f"| {error[abs(error).argmax()]:+.1f} |"
        )
    shares = (f"{factor:g}: {100 * np.mean(factor * every <= 1):.0f} %" for factor in _FACTORS)
    print(f"\nRows that are not overpredicted, by nusselt_factor: {'; '.join(shares)}\n")


def compare_flows(path: Path) -> None:
    """Each row's jet velocity, in per cent of the mean jet's."""
    errors = defaultdict(list)
    for array, measured in read_measurements(path, "jet_velocity_ratio").items():
        if model := predict(array):
            flows = np.array(model.profile.mass_flow)
            gap = "zn/d = 1" if array.zn_d == 1 else "zn/d of 2 or 3"
            errors[gap].append(100 * (flows / flows.mean() - measured))
    print("| Gap | Tests | RMS error of a jet, % of the mean | Worst |\n|---|---|---|---|")
    for gap, found in errors.items():
        print(f"| {gap} | {len(found)} | {rms(found):.1f} | {np.abs(found).max():.0f} |")


def rms(errors: ArrayLike) -> float:
    return float(np.sqrt(np.nanmean(np.square(errors))))


def draw(pairs: dict[Array, tuple[np.ndarray, np.ndarray]]) -> Figure:
    """A panel for each array, and one of all rows together."""
    figure = Figure(figsize=(11, 2.7 * (len(pairs) // 4 + 1)), layout="constrained")
    *panels, parity = figure.subplots(len(pairs) // 4 + 1, 4).flat
    for spare in panels[len(pairs) :]:
        spare.remove()
    span = np.array([15, 85])
    parity.fill_between(span, 0.88 * span, 1.12 * span, color="0.9", label="±12 %")
    parity.set(xlabel="Measured Nu", ylabel="Model's Nu", title="All rows")
    parity.legend()
    for panel, (array, (measured, model)) in zip(panels, pairs.items(), strict=False):
        rows = np.arange(1, measured.size + 1)
        panel.plot(rows, model, color="#0072b2", label="model")
        panel.plot(rows, measured, "o", color="#d55e00", markersize=4, label="measured")
        panel.set(title=str(array), xlabel="Row", ylabel="Nu", ylim=span)
        parity.plot(measured, model, ".", color="#0072b2")
    panels[0].legend()
    return figure


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of reference data")
    parser.add_argument("--plot", type=Path, help="where to save the picture")
    options = parser.parse_args()
    compare_with_program(options.data / "plate_reference.json")
    print()
    compare_with_measurements(options.data, options.plot)
    compare_flows(options.data / "impingement" / "cr3630_flow.csv")


if __name__ == "__main__":
    main()
