"""The figures of a network's solution that its report, exports and command all show."""

from collections.abc import Iterator
from typing import NamedTuple

from nozzle.network.results import FlowSolution, SteadyState


class CooledWall(NamedTuple):
    """A jet plate's or a duct's. A plate's means are RMS."""

    element: str
    htc: float
    heat_flow: float | None
    mean: float | None
    hottest: float | None


class Figure(NamedTuple):
    """One reading of one node or element: as drawn, and then in each load case."""

    part: str
    label: str
    unit: str
    values: list[float | None]


def cooled_walls(state: SteadyState) -> Iterator[CooledWall]:
    for name, element in state.elements.items():
        if plate := element.plate:
            metal = plate.wall_temperature_rms, plate.wall_temperature_max
            yield CooledWall(name, plate.htc_rms, plate.heat_flow, *metal)
        elif wall := element.wall:
            metal = wall.wall_temperature_mean, wall.wall_temperature_max
            yield CooledWall(name, wall.htc, wall.heat_flow, *metal)


def side_by_side(solution: FlowSolution) -> Iterator[Figure]:
    """Margins and metal temperatures first, since those are what a load case breaks."""
    states = [solution, *solution.cases.values()]
    margins = [{name: at.backflow_margin for name, at in s.exits.items()} for s in states]
    metal = [{w.element: w.hottest for w in cooled_walls(s) if w.hottest} for s in states]
    inflows = [{name: n.mass_flow for name, n in s.nodes.items() if n.mass_flow} for s in states]
    flows = [{name: element.mass_flow for name, element in s.elements.items()} for s in states]
    for label, unit, by_case in (
        ("backflow margin", "", margins),
        ("hottest metal", "K", metal),
        ("inflow", "kg/s", inflows),
        ("flow", "kg/s", flows),
        ("pressure", "Pa", [{name: n.pressure for name, n in s.nodes.items()} for s in states]),
        (
            "temperature",
            "K",
            [{name: n.temperature for name, n in s.nodes.items()} for s in states],
        ),
    ):
        for part in dict.fromkeys(name for values in by_case for name in values):
            yield Figure(part, label, unit, [values.get(part) for values in by_case])
