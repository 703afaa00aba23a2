"""Residuals that are not random, or too large for any instrument.

These tests need no sigma. They are what judges a fit whose sigmas were estimated from it.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from nozzle._schema import Notice
from nozzle.network.calibration.data.columns import Mask, listed, quantity, typical
from nozzle.network.calibration.fit.rounds import Fit
from nozzle.network.calibration.results import SuspectSensor
from nozzle.network.solver.state import Array

_CHANCE = 0.004
"""That one kind of test faults a sound campaign, with all its sensors."""
_FEWEST, _MOST_NAMED, _MOST_INPUTS = 8, 3, 40
_LEAST_PATTERN, _LEAST_CORRELATION = 0.3, 0.35
"""In sigmas, and as a coefficient. A large campaign shows smaller ones, which do little harm."""
_IMPLAUSIBLE = 5.0
"""Times the scatter of a typical instrument."""


class _Pattern(NamedTuple):
    chance: float
    size: float
    """Its root mean square, in sigmas."""
    words: str


def scattering_sensors(fit: Fit) -> dict[int, SuspectSensor]:
    """Of those with no stated sigma, the few that miss by most beyond any real instrument."""
    campaign, usual = fit.campaign, fit.sigmas.sensors.usual
    kinds = np.array([quantity(name) for name in campaign.sensors])
    misses = {}
    for j in np.flatnonzero(fit.sigmas.from_residuals).tolist():
        # A meter in a leg that is nearly dead works at the bottom of its range.
        level = max(usual[j], usual[kinds == kinds[j]].max() / 50)
        share = fit.sigmas.sensors.absolute[j] / level
        misses[j] = share / typical(campaign.sensors[j]).scatter, share
    found = {}
    for j in sorted(misses, key=misses.__getitem__, reverse=True)[:_MOST_NAMED]:
        if misses[j][0] > _IMPLAUSIBLE:
            message = (
                f"{campaign.named(j)} scatters about the fit by {100 * misses[j][1]:.2g} %, far "
                "more than a working instrument does; or the network is wrong near it."
            )
            found[j] = SuspectSensor(column=campaign.columns[j], kind="noisy", message=message)
    return found


def trending_sensors(fit: Fit) -> dict[int, SuspectSensor]:
    """The few whose residuals are most clearly one-sided, or follow something."""
    campaign = fit.campaign
    patterns = {j: list(_patterns(fit, j)) for j in range(len(campaign.sensors))}
    limit = _CHANCE / max(sum(map(len, patterns.values())), 1)
    clearest = {
        j: min(clear)
        for j, each in patterns.items()
        if (clear := [one for one in each if one.chance < limit and one.size > _LEAST_PATTERN])
    }
    return {
        j: SuspectSensor(
            column=campaign.columns[j],
            kind="biased",
            message=f"{campaign.named(j)} {clearest[j].words}; or the network is wrong near it.",
        )
        for j in sorted(clearest, key=clearest.__getitem__)[:_MOST_NAMED]
    }


def _patterns(fit: Fit, j: int) -> Iterator[_Pattern]:
    campaign, watched = fit.campaign, fit.misfit.watched
    points = watched[~np.isnan(fit.survey.standardized[watched, j])]
    if points.size < _FEWEST:
        return
    residuals = fit.survey.standardized[points, j].astype(float)
    level = fit.survey.predicted[points, j]
    side = "high" if residuals.mean() > 0 else "low"
    trials = [
        (np.empty((points.size, 0)), [f"reads too {side} on the whole"]),
        (level[:, None], ["has an error that changes with its reading"]),
        (((level - level.mean()) ** 2)[:, None], ["has an error that bends with its reading"]),
        (points[:, None].astype(float), ["has an error that drifts from row to row"]),
    ]
    if 0 < len(campaign.input_names) <= min(_MOST_INPUTS, points.size / 3):
        words = [f"has an error that follows {'.'.join(name)}" for name in campaign.input_names]
        trials.append((campaign.inputs[points], words))
    for causes, words in trials:
        yield from map(_Pattern, *_regress(residuals, causes), words)


def _regress(residuals: Array, causes: Array) -> tuple[Array, Array]:
    """For each cause, or else for the mean: the chance of so large a coefficient, and the size of
    all that is explained. The errors hold for uneven scatter too (MacKinnon and White's HC3).
    """
    # SciPy is imported here because it is slow to load.
    from scipy.special import stdtr

    spread = causes.std(axis=0)
    varies = spread > 1e-9 * np.abs(causes).max(axis=0, initial=0)
    scaled = (causes - causes.mean(axis=0)) / np.where(varies, spread, np.inf)
    design = np.column_stack([np.ones(residuals.size), scaled])
    solver = np.linalg.pinv(design.T @ design, 1e-12, hermitian=True) @ design.T
    coefficients = solver @ residuals
    left = (residuals - design @ coefficients) / np.maximum(
        1 - (design * solver.T).sum(axis=1), 1e-9
    )
    errors = np.sqrt(np.maximum(solver**2 @ left**2, (solver**2).sum(axis=1) * np.median(left**2)))
    ratios = np.abs(coefficients) / np.maximum(errors, 1e-12)
    chances = 2 * stdtr(residuals.size - design.shape[1], -ratios)
    if not causes.size:
        return chances, np.abs(coefficients)
    return chances[1:], np.full(varies.size, (scaled @ coefficients[1:]).std())


def correlation_notices(fit: Fit, explained: bool) -> Iterator[Notice]:
    """Error bars take the residuals as independent, from row to row and from sensor to sensor.

    If they are `explained` by a suspect, only what nearly all the sensors do is of note.
    """
    from scipy.special import ndtri

    campaign, residuals = fit.campaign, fit.survey.standardized
    columns, serial = np.array(campaign.columns), np.zeros(len(campaign.sensors), bool)
    for j, column in enumerate(residuals.T):
        known = column[~np.isnan(column)].astype(float)
        if known.size >= _FEWEST and known.std() > _LEAST_PATTERN:
            least = -ndtri(_CHANCE / columns.size) / np.sqrt(known.size)
            known -= known.mean()
            serial[j] = known[1:] @ known[:-1] > max(least, _LEAST_CORRELATION) * (known @ known)
    if serial.mean() > (0.75 if explained else 0):
        remedy = 'If the file is a time series, map its clock to "time", so that it is averaged.'
        message = (
            f"The residuals of {listed(columns[serial].tolist())} run on from one point to the "
            "next, so the points are not independent and the error bars are too narrow. A sensor "
            f"may lag or drift. {remedy * (campaign.log is None)}"
        )
        yield Notice(code="correlated_residuals", message=message.strip())
    elif (
        not (campaign.averages or explained)
        and (together := _moving_together(residuals[fit.misfit.watched])).any()
    ):
        message = (
            f"The residuals of {listed(columns[together].tolist())} rise and fall together, so "
            "the error bars are too narrow. The usual cause is scatter in a boundary column: give "
            "it a sigma."
        )
        yield Notice(code="correlated_residuals", message=message)


def _moving_together(residuals: Array) -> Mask:
    from scipy.special import ndtri

    known = (~np.isnan(residuals)).astype(float)
    values = np.nan_to_num(residuals).astype(float)
    values = (values - values.sum(axis=0) / np.maximum(known.sum(axis=0), 1)) * known
    pairs, squares = known.T @ known, (values**2).T @ known
    correlations = np.abs(values.T @ values) / np.sqrt(squares * squares.T + 1e-300)
    np.fill_diagonal(correlations, 0)
    least = np.tanh(-ndtri(_CHANCE / pairs.size) / np.sqrt(np.maximum(pairs - 6, 1e-9)))
    large = np.minimum(squares, squares.T) > _LEAST_PATTERN**2 * pairs
    return ((correlations > np.maximum(least, _LEAST_CORRELATION)) & large).any(axis=1)
