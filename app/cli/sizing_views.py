"""A sizing as tables."""

from app.cli.numbers import in_unit, shown_unit
from app.cli.terminal import say, show_table, show_warnings
from nozzle.network import Sizing
from nozzle.network.sizing.problem import DIGITS
from nozzle.network.sizing.results import LimitState


def show_sizing(sizing: Sizing) -> None:
    if sizing.feasible:
        say(sizing.message, "bold yellow" if sizing.warnings else "bold green")
    else:
        say(f"NOT FEASIBLE. {sizing.message}", "bold red")
    if goal := sizing.objective:
        value, start = (in_unit(each, goal.unit) for each in (goal.value, goal.start))
        unit = shown_unit(goal.unit)
        say(f"{goal.reading} in case '{goal.case}' is {value} {unit}; it was {start}.")
    show_table(
        ["Variable", "Unit", "Start", "Sized", ""],
        (
            [
                each.label,
                shown_unit(each.unit),
                in_unit(each.start, each.unit, DIGITS),
                in_unit(each.value, each.unit, DIGITS),
                f"on its {each.on_bound} bound" if each.on_bound else "",
            ]
            for each in sizing.variables
        ),
        "llrrl",
    )
    show_table(
        ["Reading", "Case", "Unit", "Value", "", "Limit", ""], map(_limit, sizing.limits), "lllrlrl"
    )
    show_warnings(sizing.warnings)


def _limit(state: LimitState) -> list[str]:
    """A broken limit gets as many digits as it takes to show that."""
    for digits in range(DIGITS, 17):
        value, limit = (in_unit(each, state.unit, digits) for each in (state.value, state.limit))
        if state.met or value != limit:
            break
    note = "BROKEN" if not state.met else "binds" if state.binding else ""
    return [state.reading, state.case, shown_unit(state.unit), value, state.side, limit, note]
