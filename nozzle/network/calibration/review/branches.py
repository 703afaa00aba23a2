"""Which elements the sensors can see only together.

Elements in series with no tap between them, or side by side with no meter on either, act as one
resistance. Only the shape of its flow curve tells them apart, and that rests on details of the
elements' laws which real hardware does not follow so closely.
"""

from collections import defaultdict
from dataclasses import dataclass

from nozzle.network.elements.vortex import Vortex
from nozzle.network.model import Network
from nozzle.network.solver.batch import Name


@dataclass(eq=False)
class _Branch:
    ends: frozenset[str]
    elements: list[str]
    metered: bool


def blind_branches(network: Network, sensors: list[Name]) -> dict[str, int]:
    """A number for each element with resistance. Those that act as one share theirs."""
    read = set(sensors)
    gauged = (each for each in network.elements if (each.id, "pressure_drop") in read)
    read |= {(end, "pressure") for each in gauged for end in (each.from_, each.to)}
    hidden = [
        node.id
        for node in network.nodes
        if node.pressure is None and node.mass_flow is None and (node.id, "pressure") not in read
    ]
    is_hidden = set(hidden)
    at: dict[str, list[_Branch]] = defaultdict(list)
    unmetered: dict[frozenset[str], _Branch] = {}
    done: list[list[str]] = []

    def add(branch: _Branch) -> None:
        if not branch.metered and (twin := unmetered.setdefault(branch.ends, branch)) is not branch:
            twin.elements += branch.elements
        else:
            for end in branch.ends:
                at[end].append(branch)

    def remove(branch: _Branch) -> None:
        if not branch.metered:
            del unmetered[branch.ends]
        for end in branch.ends:
            at[end].remove(branch)
        hidden.extend(branch.ends & is_hidden)

    for element in network.elements:
        ids = [] if isinstance(element, Vortex) else [element.id]
        add(_Branch(frozenset((element.from_, element.to)), ids, (element.id, "mass_flow") in read))
    while hidden:
        node = hidden.pop()
        if not 1 <= len(branches := list(at[node])) <= 2:
            continue
        for branch in branches:
            remove(branch)
        ends = frozenset(end for branch in branches for end in branch.ends if end != node)
        elements, *shorter = sorted((branch.elements for branch in branches), key=len, reverse=True)
        for others in shorter:
            elements += others
        if len(ends) == 2:
            add(_Branch(ends, elements, any(branch.metered for branch in branches)))
        else:
            done.append(elements)
    left = dict.fromkeys(branch for branches in at.values() for branch in branches)
    done += [branch.elements for branch in left]
    return {element: number for number, elements in enumerate(done) for element in elements}
