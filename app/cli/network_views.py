"""A network's solution as tables."""

from app.cli.numbers import figure, in_unit, percent
from app.cli.terminal import say, show_table, show_warnings
from nozzle.network import FlowSolution


def show_flow(solution: FlowSolution) -> None:
    say(f"Converged in {solution.iterations} iterations.", "bold")
    show_table(
        ["Node", "Pressure, kPa", "Temperature, K", "Inflow, g/s", ""],
        (
            [
                name,
                in_unit(node.pressure, "Pa", 6),
                figure(node.temperature),
                in_unit(node.mass_flow, "kg/s") if node.mass_flow else "",
                _flags(boundary=node.boundary, stagnant=node.stagnant),
            ]
            for name, node in solution.nodes.items()
        ),
        "lrrrl",
    )
    show_table(
        ["Element", "Flow, g/s", "Drop, kPa", "Pressure ratio", ""],
        (
            [
                name,
                in_unit(element.mass_flow, "kg/s"),
                in_unit(element.pressure_drop, "Pa"),
                figure(element.pressure_ratio),
                _flags(choked=element.choked, reversed=element.reversed),
            ]
            for name, element in solution.elements.items()
        ),
        "lrrrl",
    )
    show_table(
        ["Jet plate", "H, W/(m2 K)", "Wall RMS, K", "Hottest row, K"],
        (
            [
                name,
                *map(
                    figure, (plate.htc_rms, plate.wall_temperature_rms, plate.wall_temperature_max)
                ),
            ]
            for name, element in solution.elements.items()
            if (plate := element.plate)
        ),
        "lrrr",
    )
    show_table(
        ["Exit", "Backflow margin", "At element"],
        ([name, percent(at.backflow_margin), at.element] for name, at in solution.exits.items()),
        "lrl",
    )
    show_warnings(solution.warnings)


def _flags(**flags: bool) -> str:
    return ", ".join(name for name, raised in flags.items() if raised)
