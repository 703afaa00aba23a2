"""Which further sensors would most narrow the parameters that the data leave undetermined.

Each candidate has a typical instrument's scatter and gain error, and is read at the campaign's own
operating points. They are chosen one at a time, each given those before it.
"""

from collections import defaultdict

import numpy as np

from nozzle.network.calibration.data.columns import Mask, quantity, typical
from nozzle.network.calibration.fit.rounds import Fit
from nozzle.network.calibration.request import members
from nozzle.network.calibration.results import SuggestedSensor
from nozzle.network.calibration.review.uncertainty import Uncertainty
from nozzle.network.solver.batch import Name, input_names, reading_names
from nozzle.network.solver.state import Array, Indices

_MOST, _CANDIDATES, _SLOPES = 5, 300, 4_000_000
_MEASURABLE = ("pressure", "pressure_drop", "mass_flow", "temperature", "wall_temperature_max")
_ENOUGH = 0.02
"""A relative error below which further narrowing earns no credit."""


def suggest_sensors(fit: Fit, uncertainty: Uncertainty, sample: Indices) -> list[SuggestedSensor]:
    unknowns, predictor = fit.misfit.unknowns, fit.misfit.predictor
    wanting = ~uncertainty.identifiable
    names = _candidates(fit, wanting)[: max(1, _SLOPES // (sample.size * len(unknowns.properties)))]
    if not names:
        return []
    slopes = _normalized_slopes(fit, names, sample)
    assert fit.survey.sums is not None
    curvature, sensors = fit.survey.sums.curvature.copy(), list(fit.campaign.sensors)
    own, labels = slice(unknowns.count), np.array(unknowns.labels)
    sizes = np.maximum(fit.values, unknowns.size)[own]
    found: list[SuggestedSensor] = []
    while names and wanting.any() and len(found) < _MOST:
        predictor.report()
        before = uncertainty.errors
        after = _errors_with(uncertainty.covariance[own, own], slopes)
        gains = np.log(before / after)[:, wanting]
        useful = np.log((before / sizes).clip(_ENOUGH, 1) / (after / sizes).clip(_ENOUGH, 1))
        best = int(np.argmax(useful[:, wanting].sum(axis=1) + gains.sum(axis=1) / 4))
        curvature[own, own] += slopes[best].T @ slopes[best]
        sensors.append(names.pop(best))
        slopes = np.delete(slopes, best, axis=0)
        uncertainty = Uncertainty(predictor.network, sensors, unknowns, fit.values, curvature)
        narrowed = wanting & (uncertainty.errors < before / 2)
        determined = wanting & uncertainty.identifiable & (uncertainty.errors < 0.9 * before)
        if not (narrowed | determined).any():
            break
        found.append(
            SuggestedSensor(
                column=".".join(sensors[-1]),
                determines=labels[determined].tolist(),
                narrows=labels[narrowed & ~determined].tolist(),
            )
        )
        wanting &= ~determined
    return found


def _candidates(fit: Fit, wanting: Mask) -> list[Name]:
    """Readings of those parameters' elements, then of their nodes, then of their neighbours."""
    network, parameters = fit.misfit.predictor.network, fit.misfit.unknowns.parameters
    owners = {member for j in np.flatnonzero(wanting).tolist() for member in members(parameters[j])}
    ends = {end for e in network.elements if e.id in owners for end in (e.from_, e.to)}
    distance = defaultdict(lambda: 3, {e.id: 2 for e in network.elements if {e.from_, e.to} & ends})
    distance |= dict.fromkeys(ends, 1) | dict.fromkeys(owners, 0)
    taken = {*fit.campaign.sensors, *input_names(network)}
    free = [n for n in reading_names(network) if n[1] in _MEASURABLE and n not in taken]
    return sorted(free, key=lambda name: distance[name[0]])[:_CANDIDATES] if owners else []


def _normalized_slopes(fit: Fit, names: list[Name], sample: Indices) -> Array:
    """By candidate, point and parameter; scaled up to the whole campaign, and less what the
    candidate's own gain error could mimic."""
    solved = fit.misfit.predictor.read(fit.values, names, sample)
    assert solved.jacobian is not None
    readings, slopes = np.nan_to_num(solved.readings).T, np.nan_to_num(solved.jacobian)
    levels, kinds = np.sqrt((readings**2).mean(axis=1)), np.array([quantity(n) for n in names])
    # No instrument is infinitely good near zero.
    levels = np.maximum(levels, [levels[kinds == kind].max() / 100 + 1e-30 for kind in kinds])
    scatter, gain = np.array([typical(name) for name in names]).T
    weights = np.sqrt(np.count_nonzero(~fit.misfit.aside) / sample.size) / (scatter * levels)
    slopes = slopes.transpose(1, 0, 2) * weights[:, None, None]
    shapes = (readings * (gain * weights)[:, None])[:, :, None]
    root = np.sqrt(1 + shapes.mT @ shapes)
    return slopes - shapes @ (shapes.mT @ slopes) / (root * (1 + root))


def _errors_with(covariance: Array, slopes: Array) -> Array:
    """By candidate and parameter."""
    spread = slopes @ covariance
    inner = np.eye(slopes.shape[1]) + spread @ slopes.mT
    fall = (spread * np.linalg.solve(inner, spread)).sum(axis=1)
    return np.sqrt(np.maximum(covariance.diagonal() - fall, 1e-12 * covariance.diagonal()))
