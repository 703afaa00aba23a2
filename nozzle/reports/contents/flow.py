"""What the export of a network's solution holds."""

from nozzle.network import FlowSolution
from nozzle.network.cases import AS_DRAWN
from nozzle.network.results import SteadyState
from nozzle.reports.contents.base import Contents, contents, measured, own_fields
from nozzle.reports.flow_figures import side_by_side
from nozzle.reports.grid import Row, flat


@contents.register
def _flow(result: FlowSolution) -> Contents:
    """With load cases, each table has a row for each case, and one more sets them side by side."""
    states: list[tuple[Row, SteadyState]] = [({"case": AS_DRAWN} if result.cases else {}, result)]
    states += [({"case": name}, state) for name, state in result.cases.items()]
    sheets: dict[str, list[Row]] = {"Nodes": [], "Elements": [], "Exits": []}
    main: list[Row] = []
    for case, state in states:
        nodes, elements, exits = (
            [case | {"id": name} | flat(part) for name, part in parts.items()]
            for parts in (state.nodes, state.elements, state.exits)
        )
        for sheet, rows in zip(sheets.values(), (nodes, elements, exits), strict=True):
            sheet += rows
        margins = {name: {"backflow_margin": e.backflow_margin} for name, e in state.exits.items()}
        main += [{"kind": "node"} | row | margins.get(row["id"], {}) for row in nodes]
        main += [{"kind": "element"} | row for row in elements]
    if result.cases:
        sheets["Load cases"] = _compared(result)
    summary = own_fields(result, FlowSolution, "nodes elements exits cases")
    return Contents(summary, sheets, result.warnings, main=main)


def _compared(result: FlowSolution) -> list[Row]:
    # A column's unit is looked up by its name, so a case called `pressure` must not pass for one.
    columns = [AS_DRAWN, *(f"Case '{name}'" for name in result.cases)]
    return [
        {"id": row.part, "quantity": row.label}
        | {
            column: measured({"value": value}, row.unit, levels="value")["value"]
            for column, value in zip(columns, row.values, strict=True)
        }
        | measured({}, row.unit)
        for row in side_by_side(result)
    ]
