"""The report on one network's solution."""

from nozzle.network import FlowRequest, FlowSolution
from nozzle.network.cases import AS_DRAWN
from nozzle.network.elements.base import BaseElement
from nozzle.reports.flow_figures import cooled_walls, side_by_side
from nozzle.reports.network_diagram import BOX, MAX_ELEMENTS, diagram
from nozzle.reports.pages import amount, render, shown_in
from nozzle.reports.units import unit_of
from nozzle.tables.systems import UnitSystem

_MAX_LISTED = 400
_CASES_A_TABLE = 6


def network_report(
    solution: FlowSolution,
    *,
    request: FlowRequest | None = None,
    name: str | None = None,
    revision: int | None = None,
    units: UnitSystem | None = None,
) -> str:
    """A printable HTML page that needs no other file. `request` adds the diagram and the inputs."""
    network = request.network if request else None
    drawable = network is not None and len(network.elements) <= MAX_ELEMENTS
    states = [(AS_DRAWN, solution), *solution.cases.items()]
    margins = [(at.backflow_margin, of, case) for case, s in states for of, at in s.exits.items()]
    metal = [
        (w.hottest, w.element, case) for case, s in states for w in cooled_walls(s) if w.hottest
    ]
    with shown_in(units):
        return render(
            "network.html",
            name,
            revision,
            solution=solution,
            network=network,
            warnings=solution.warnings,
            adiabatic=any(each.outlet_temperature is None for each in solution.elements.values()),
            least_margin=min(margins, default=None),
            hottest=max(metal, default=None),
            diagram=diagram(network, solution) if network and drawable else None,
            box=BOX,
            walls=list(cooled_walls(solution)),
            cases=[case for case, _ in states],
            compared=list(side_by_side(solution)) if solution.cases else [],
            inputs=[(e, _inputs(e)) for e in (network.elements[:_MAX_LISTED] if network else ())],
            settings=[
                (
                    case.name,
                    [f"{key} {amount(v, unit_of(key), 6)}" for key, v in case.values.items()],
                )
                for case in (network.cases if network else ())
            ],
            most=_MAX_LISTED,
            most_drawn=MAX_ELEMENTS,
            across=_CASES_A_TABLE,
        )


def _inputs(element: BaseElement) -> list[str]:
    """Each field that says something, with its label and unit."""
    found = []
    for name, field in element.FIELDS.items():
        value = getattr(element, name)
        if value is None or value == field.default:
            continue
        if field.kind == "number":
            text = amount(value, field.unit, 6)
        elif field.kind == "table":
            text = ", ".join(f"{each:g}" for each in value) + f" {field.unit}".rstrip()
        elif field.kind == "flag":
            text = "yes" if value else "no"
        else:
            text = field.choices[value] if field.kind == "choice" else value
        found.append(f"{field.label}: {text}")
    return found
