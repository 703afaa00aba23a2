"""The words under a drawing."""

import textwrap

from nozzle import __version__
from nozzle.plate.checks.constraints import caveat_of
from nozzle.plate.drawings.holes import Band, bands, count_holes, millimetres
from nozzle.plate.inputs import Design
from nozzle.plate.results import Simulation

LINE_LENGTH = 76


def mm(metres: float) -> str:
    return f"{millimetres(metres):.10g}"


def notes(simulation: Simulation, name: str | None, revision: int | None) -> list[str]:
    """Lines that are enough to make the plate from, and that say if it should not be made."""
    from nozzle.tables.writing import printable

    design, plate, parts = simulation.design, simulation.conditions, bands(simulation)
    title = printable(name or "").strip()[:200] or "Jet plate"
    lines = [
        title if revision is None else f"{title}, Rev. {revision}",
        f"Plate {mm(plate.length)} x {mm(plate.width)} mm. "
        f"Gap to the cooled wall {mm(design.zn)} mm.",
    ]
    if isinstance(design, Design):
        lines += _pattern(parts[0])
    else:
        lines.append(f"{count_holes(simulation)} through holes in {len(parts)} zones.")
        for number, band in enumerate(parts, 1):
            reach = f"Zone {number}, x = {mm(band.start)} to {mm(band.end)} mm:"
            lines.append(" ".join([reach, *_pattern(band)]))
    lines.append("The crossflow runs along x, from the closed end at x = 0.")
    if plate.initial_crossflow:
        lines[-1] = "The crossflow runs along x. Air from upstream enters the gap at x = 0."
    if any(0 < band.stagger < band.yn / 2 for band in parts):
        lines.append("The offset is less than the half pitch simulated, to keep the holes whole.")
    if caveat := caveat_of(simulation):
        lines.append(f"Its constraints are met. {caveat}")
    if not simulation.feasible:
        broken = [each.label for each in simulation.constraints if not each.satisfied]
        lines.append(f"NOT FEASIBLE. It breaks: {'; '.join(broken)}.")
    if simulation.warnings:
        codes = ", ".join(notice.code.replace("_", " ") for notice in simulation.warnings)
        lines.append(f"See the simulation's warnings: {codes}.")
    lines.append(f"Nozzle {__version__}")
    return [part for line in lines for part in textwrap.wrap(line, LINE_LENGTH)]


def _pattern(band: Band) -> list[str]:
    x, y = band.origins[0]
    return [
        f"{band.rows * band.holes_per_row} through holes of diameter {mm(band.d)} mm: "
        f"{band.rows} x {band.holes_per_row}, {band.layout}.",
        f"Pitch {mm(band.xn)} mm along x, {mm(band.yn)} mm along y."
        + (f" Even rows offset by {mm(band.stagger)} mm." if band.stagger else ""),
        f"First hole at x = {mm(x)}, y = {mm(y)} mm from the lower left corner.",
    ]


def text_height(simulation: Simulation) -> float:
    """In mm, such that a line of notes is about as long as the plate's longer side."""
    plate = simulation.conditions
    return float(f"{1000 * max(plate.length, plate.width) / 42:.2g}")
