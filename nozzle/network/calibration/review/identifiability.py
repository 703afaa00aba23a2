"""Two ways in which the data fail to determine a parameter, although its slopes say otherwise.

Blind branches: elements in series with no tap between them, or side by side with no meter on
either, act as one resistance. Only the shape of its flow curve tells them apart, and that rests on
details of the elements' laws which real hardware does not follow so closely.

Saturation: a passage that is far wider than its neighbours costs almost no pressure. The data then
set only a lower limit to its size, though the slope at the fitted value suggests an interval.
"""

from collections import defaultdict
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from nozzle.network.calibration.data.columns import Mask
from nozzle.network.calibration.fit.rounds import Fit
from nozzle.network.calibration.fit.unknowns import Unknowns
from nozzle.network.calibration.request import members
from nozzle.network.elements.pipe import Pipe
from nozzle.network.model import Network
from nozzle.network.solver.batch import Name
from nozzle.network.solver.state import Array

_ALIKE, _ALIKE_IN_ELEMENT, _ALIKE_WITH_PIPE = 0.01, 0.9, 0.98
"""Cosines between sensitivities. A pipe's friction follows the Reynolds number, a real handle."""
_LINEAR = 0.05
"""Below this relative error, the model is as good as linear over the interval."""
_REACH = 4.0
_FADED = 0.5
_POINTS = 4


def blind_pairs(
    network: Network, sensors: list[Name], unknowns: Unknowns, data: Array, seen: Mask
) -> Mask:
    """The pairs that act on the same blind branches, and move the readings alike."""
    branch = _blind_branches(network, sensors)
    pipes = {element.id for element in network.elements if isinstance(element, Pipe)}
    acts_on = [set(members(parameter)) for parameter in unknowns.parameters]
    by_branches = defaultdict(list)
    for j, field in enumerate(unknowns.fields):
        resists = not field.thermal and branch.keys() >= acts_on[j]
        if resists and seen[j]:
            by_branches[frozenset(branch[member] for member in acts_on[j])].append(j)
    pairs = np.zeros(data.shape, bool)
    for together in by_branches.values():
        for j, k in combinations(together, 2):
            least = _ALIKE_IN_ELEMENT if acts_on[j] == acts_on[k] else _ALIKE
            if pipes & acts_on[j] or pipes & acts_on[k]:
                least = _ALIKE_WITH_PIPE
            pairs[j, k] = pairs[k, j] = data[j, k] ** 2 > least**2 * data[j, j] * data[k, k]
    return pairs


@dataclass(eq=False)
class _Branch:
    ends: frozenset[str]
    elements: list[str]
    metered: bool


def _blind_branches(network: Network, sensors: list[Name]) -> dict[str, int]:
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
        ids = [element.id] * element.RESISTS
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


def saturating(fit: Fit, errors: Array, candidates: Mask) -> Mask:
    """Raise each loosely known parameter by four errors, at the points that respond to it most."""
    misfit, survey = fit.misfit, fit.survey
    faded = np.zeros(errors.size, bool)
    for j in np.flatnonzero(candidates & (errors > _LINEAR * fit.values[: errors.size])):
        values = fit.values.copy()
        values[j] = min(values[j] + _REACH * errors[j], misfit.unknowns.upper[j])
        if values[j] < fit.values[j] + errors[j]:
            continue
        slopes = survey.slopes[:, :, j]
        telling = np.argsort(-(slopes**2).sum(axis=1))[:_POINTS]
        change = misfit.change(survey, values, misfit.watched[telling])
        expected = slopes[telling][~np.isnan(change)] * (values[j] - fit.values[j])
        faded[j] = np.sqrt(np.nansum(change**2)) < _FADED * np.linalg.norm(expected)
    return faded
