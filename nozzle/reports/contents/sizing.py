"""What the export of a sizing holds."""

from nozzle.network import Sizing
from nozzle.reports.contents.base import Contents, contents, own_fields
from nozzle.reports.grid import flat, measured


@contents.register
def _sizing(result: Sizing) -> Contents:
    goals = [result.objective] if result.objective else []
    states = {
        part.capitalize(): [
            {"case": case, "id": name} | flat(state)
            for case, solution in result.cases.items()
            for name, state in getattr(solution, part).items()
        ]
        for part in ("nodes", "elements", "exits")
    }
    return Contents(
        own_fields(result, Sizing, "objective variables limits binding_limit network cases"),
        {
            "Variables": [
                measured(flat(each), each.unit, levels="value start bounds.low bounds.high")
                for each in result.variables
            ],
            "Objective": [
                measured(flat(each), each.unit, levels="value start without_drills")
                for each in goals
            ],
            "Limits": [
                measured(flat(each), each.unit, levels="value limit") for each in result.limits
            ],
            **states,
        },
        result.warnings,
        {"feasible": result.feasible},
    )
