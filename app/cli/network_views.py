"""A network's solution as tables."""

from app.cli.numbers import figure, in_unit, percent
from app.cli.terminal import say, show_table, show_warnings
from nozzle.network import FlowSolution
from nozzle.network.cases import AS_DRAWN
from nozzle.network.results import SteadyState
from nozzle.reports.flow_figures import Figure, cooled_walls, side_by_side


def show_flow(solution: FlowSolution) -> None:
    say(f"Converged in {solution.iterations} iterations.", "bold")
    _show_state(solution)
    if solution.cases:
        show_table(
            ["Load cases", AS_DRAWN, *solution.cases],
            (_compared(row) for row in side_by_side(solution)),
            "l" + "r" * (1 + len(solution.cases)),
        )
    show_warnings(solution.warnings)


def _show_state(state: SteadyState) -> None:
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
            for name, node in state.nodes.items()
        ),
        "lrrrl",
    )
    show_table(
        ["Element", "Flow, g/s", "Drop, kPa", "Ratio", "Mach", "Outlet, K", ""],
        (
            [
                name,
                in_unit(element.mass_flow, "kg/s"),
                in_unit(element.pressure_drop, "Pa"),
                figure(element.pressure_ratio),
                "" if element.mach is None else f"{element.mach:.3f}",
                figure(element.outlet_temperature or element.temperature),
                _flags(choked=element.choked, reversed=element.reversed, shut=element.shut),
            ]
            for name, element in state.elements.items()
        ),
        "lrrrrrl",
    )
    show_table(
        ["Cooled wall", "H, W/(m2 K)", "Heat, W", "Mean metal, K", "Hottest metal, K"],
        ([wall.element, *map(figure, wall[1:])] for wall in cooled_walls(state)),
        "lrrrr",
    )
    show_table(
        ["Exit", "Backflow margin", "At element"],
        ([name, percent(at.backflow_margin), at.element] for name, at in state.exits.items()),
        "lrl",
    )


def _compared(row: Figure) -> list[str]:
    unit = {"Pa": ", kPa", "kg/s": ", g/s", "K": ", K", "": ""}[row.unit]
    cells = (
        "" if value is None else in_unit(value, row.unit, 5) if unit else percent(value)
        for value in row.values
    )
    return [f"{row.part} {row.label}{unit}", *cells]


def _flags(**flags: bool) -> str:
    return ", ".join(name for name, raised in flags.items() if raised)
