"""Where CalculiX would answer otherwise than we do, at the flow that we found."""

import math
from collections.abc import Iterator

import numpy as np

from nozzle.network.calculix.translation import Draft, Fields
from nozzle.network.results import ElementState, FlowSolution

_NEARLY_CHOKED = 0.65
_INERTIAL = 20
_NOTABLE_SHARE = 0.003
"""Of a temperature."""
_NOTABLE_KELVIN = 0.3
_FAR = 0.27
"""The logarithm of a ratio of temperatures."""


def at_this_flow(draft: Draft, solution: FlowSolution) -> Iterator[tuple[str, str]]:
    """Each element or node, with the rest of a sentence about it."""
    for name, state in solution.elements.items():
        if state.mass_flow:
            yield from ((name, remark) for remark in _of_element(draft, solution, name, state))
    for name in draft.mixed:
        if solution.nodes[name].mass_flow > 0:
            remark = "takes in gas, and the deck gives it no temperature; its initial one was used"
            yield name, f"{remark}, unless other gas arrives there"


def _of_element(
    draft: Draft, solution: FlowSolution, name: str, state: ElementState
) -> Iterator[str]:
    section, fields = draft.sections[name], draft.elements[name]
    low, high = section.unsure_reynolds
    if low < (state.reynolds or 0) < high:
        yield f"has a Reynolds number below {high:,.0f}, where CalculiX's law is not ours"
    if state.reversed and section.one_way:
        yield "flows backwards, for which CalculiX's law is not ours"
    if _is_nearly_choked(fields, state):
        yield "is choked or nearly so, which CalculiX treats in another way"
    after = solution.nodes[fields["from" if state.reversed else "to"]].temperature
    leaving = state.outlet_temperature or state.temperature
    if _sees_outlet(fields, state) and abs(after / leaving - 1) > _NOTABLE_SHARE:
        yield (
            "leads to a node whose temperature is set by more than its own gas. CalculiX lets that "
            "temperature act back on the element, and we do not"
        )
    span = np.linspace(state.temperature, after, 33)
    heats = np.interp((span[1:] + span[:-1]) / 2, *draft.heats)
    middle = draft.specific_heat(span[16])
    miss = abs((after - state.temperature) * (heats.mean() / middle - 1))
    far = "table" in draft.gas and abs(math.log(after / state.temperature)) > _FAR
    if far or miss > _NOTABLE_KELVIN:
        yield (
            "passes gas that then changes much in temperature. We follow its properties, and "
            "CalculiX takes them at the mean of the two nodes"
        )


def _is_nearly_choked(fields: Fields, state: ElementState) -> bool:
    mach = state.mach or 0
    if fields["type"] == "carbon_seal":
        # CalculiX's seal has no inertia to limit its flow.
        return (state.reynolds or 0) * fields["clearance"] / fields["length"] > _INERTIAL
    if fields.get("head_at") == ("from" if state.reversed else "to"):
        # On the outlet's head, the flow is greatest before the outlet is sonic.
        mach *= math.sqrt(1 + 1.4 * fields["zeta"])
    return fields["type"] in ("pipe", "loss") and (state.choked or mach > _NEARLY_CHOKED)


def _sees_outlet(fields: Fields, state: ElementState) -> bool:
    """Whether CalculiX's law reads the temperature of the node downstream."""
    if fields["type"] == "vortex":
        return (fields["radius_to"] < fields["radius_from"]) != state.reversed
    return fields["type"] == "carbon_seal" or "isothermal" in fields or "radius_to" in fields
