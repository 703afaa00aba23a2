"""What the export of a network's solution holds."""

from nozzle.network import FlowSolution
from nozzle.reports.contents.base import Contents, contents, own_fields
from nozzle.reports.grid import flat


@contents.register
def _flow(result: FlowSolution) -> Contents:
    nodes, elements, exits = (
        [{"id": name} | flat(state) for name, state in states.items()]
        for states in (result.nodes, result.elements, result.exits)
    )
    margins = {name: {"backflow_margin": e.backflow_margin} for name, e in result.exits.items()}
    return Contents(
        own_fields(result, FlowSolution, "nodes elements exits"),
        {"Nodes": nodes, "Elements": elements, "Exits": exits},
        result.warnings,
        main=[
            *({"kind": "node"} | row | margins.get(row["id"], {}) for row in nodes),
            *({"kind": "element"} | row for row in elements),
        ],
    )
